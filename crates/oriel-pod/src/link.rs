//! The parts of an `L<…>`.

use crate::codes::{Inline, plain};

type Inlines<'a> = Vec<Inline<'a>>;

pub(crate) struct Link<'a> {
    /// What the author gave, or else what perlpodspec infers.
    pub(crate) label: Inlines<'a>,
    address: Address<'a>,
}

enum Address<'a> {
    Url(Inlines<'a>),
    /// A name and a section, either of which may be empty.
    Page(Inlines<'a>, Inlines<'a>),
}

pub(crate) enum Target {
    Url(String),
    /// A page of the Unix manual, and its section there.
    Manual(String, String),
    /// A page of POD, and the text of a heading or item in it, which may be empty.
    Page(String, String),
    /// The text of a heading or item in this page.
    Section(String),
    Nowhere,
}

impl<'a> Link<'a> {
    pub(crate) fn of(content: &[Inline<'a>]) -> Self {
        let (label, rest) = split(content, '|').unwrap_or_else(|| (Vec::new(), content.to_vec()));
        let address = Address::of(trim(rest));
        Self {
            label: match label.is_empty() {
                true => address.label(),
                false => label,
            },
            address,
        }
    }

    pub(crate) fn target(&self) -> Target {
        let (name, section) = match &self.address {
            Address::Url(url) => return Target::Url(plain(url)),
            Address::Page(name, section) => (plain(name), plain(section)),
        };
        match (manual_page(&name), &*name, &*section) {
            (Some((name, section)), ..) => Target::Manual(name.to_owned(), section.to_owned()),
            (None, "", "") => Target::Nowhere,
            (None, "", _) => Target::Section(section),
            (None, ..) => Target::Page(name, section),
        }
    }
}

impl<'a> Address<'a> {
    fn of(parts: Inlines<'a>) -> Self {
        let has_space = |part: &Inline<'_>| match part {
            Inline::Text(text) => text.contains(|c: char| c.is_ascii_whitespace()),
            Inline::Code(_) => false,
        };
        let is_phrase = parts.iter().any(has_space);
        if !is_phrase && matches!(parts.first(), Some(Inline::Text(text)) if is_url(text)) {
            Self::Url(parts)
        } else if let Some(section) = unquoted(&parts) {
            Self::Page(Vec::new(), section)
        } else if let Some((name, section)) = split(&parts, '/') {
            let section = trim(section);
            Self::Page(trim(name), unquoted(&section).unwrap_or(section))
        } else if is_phrase {
            Self::Page(Vec::new(), parts)
        } else {
            Self::Page(parts, Vec::new())
        }
    }

    fn label(&self) -> Inlines<'a> {
        let (quote, inside) = (&[Inline::Text("\"")][..], &[Inline::Text(" in ")][..]);
        match self {
            Self::Url(url) => url.clone(),
            Self::Page(name, section) if section.is_empty() => name.clone(),
            Self::Page(name, section) if name.is_empty() => [quote, section, quote].concat(),
            Self::Page(name, section) => [quote, section, quote, inside, name].concat(),
        }
    }
}

/// `news:comp.lang.perl` is one, and `Foo::Bar` is not.
fn is_url(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        let is_in_scheme = |byte: u8| byte.is_ascii_alphanumeric() || b"_+".contains(&byte);
        !scheme.is_empty() && scheme.bytes().all(is_in_scheme) && !rest.starts_with(':')
    })
}

/// The two parts of `crontab(5)`.
fn manual_page(name: &str) -> Option<(&str, &str)> {
    let (name, section) = name.strip_suffix(')')?.rsplit_once('(')?;
    let is_section = section.bytes().all(|b| b.is_ascii_alphanumeric());
    (is_section && !name.is_empty() && !section.is_empty()).then_some((name, section))
}

/// What is on either side of the first `mark` that is in no code, so that `E<sol>` divides nothing.
fn split<'a>(parts: &[Inline<'a>], mark: char) -> Option<(Inlines<'a>, Inlines<'a>)> {
    parts.iter().enumerate().find_map(|(at, part)| {
        let Inline::Text(text) = part else {
            return None;
        };
        let (left, right) = text.split_once(mark)?;
        let some = |text: &'a str| Vec::from_iter((!text.is_empty()).then_some(Inline::Text(text)));
        Some((
            [&parts[..at], &some(left)].concat(),
            [&some(right), &parts[at + 1..]].concat(),
        ))
    })
}

fn trim(mut parts: Inlines<'_>) -> Inlines<'_> {
    if let Some(Inline::Text(first)) = parts.first_mut() {
        *first = first.trim_ascii_start();
    }
    if let Some(Inline::Text(last)) = parts.last_mut() {
        *last = last.trim_ascii_end();
    }
    parts.retain(|part| !matches!(part, Inline::Text("")));
    parts
}

fn unquoted<'a>(parts: &[Inline<'a>]) -> Option<Inlines<'a>> {
    let Some(Inline::Text(first)) = parts.first() else {
        return None;
    };
    let mut inside = [&[Inline::Text(first.strip_prefix('"')?)], &parts[1..]].concat();
    let Some(Inline::Text(last)) = inside.last_mut() else {
        return None;
    };
    *last = last.strip_suffix('"')?;
    Some(inside)
}
