use serde::Serialize;

/// Who wrote a feed or an entry. Text converts to one: `Sam Doe`, `Sam Doe <sam@example.com>` or
/// `sam@example.com (Sam Doe)`.
#[derive(Clone, Debug, Serialize)]
#[must_use]
pub struct Author {
    pub(crate) name: String,
    pub(crate) email: Option<String>,
}

impl Author {
    /// An author whose name is exactly this text.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            email: None,
        }
    }

    /// Sets the mail address, which the feed makes public.
    pub fn email(mut self, email: impl Into<String>) -> Self {
        self.email = Some(email.into());
        self
    }
}

impl From<&str> for Author {
    fn from(text: &str) -> Self {
        let text = text.trim();
        let name_first = text
            .strip_suffix('>')
            .and_then(|rest| rest.rsplit_once('<'));
        let address_first = text.strip_suffix(')').and_then(|rest| rest.split_once('('));
        let address_first = address_first.map(|(email, name)| (name, email));
        match name_first.or(address_first).unwrap_or((text, text)) {
            (name, email) if is_address(email.trim()) => {
                Self::new(name.trim().trim_matches('"')).email(email.trim())
            }
            _ => Self::new(text),
        }
    }
}

impl From<&String> for Author {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for Author {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

pub(crate) fn is_address(text: &str) -> bool {
    let is_part = |part: &str| {
        let fits = |c: char| c.is_alphanumeric() || ".!#$%&'*+-/=?^_`{|}~".contains(c);
        !part.is_empty() && part.chars().all(fits)
    };
    text.split_once('@')
        .is_some_and(|(local, domain)| is_part(local) && is_part(domain))
}
