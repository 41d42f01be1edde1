use std::{borrow::Cow, collections::BTreeMap, fmt, str::FromStr};

use super::Privilege;
use crate::{ArrayItem, BoxError, Error, ErrorKind, FromSql, Result, Value, sql::quote};

/// An item of one of PostgreSQL's access control lists: who may do what, and who said so.
///
/// It parses from, and displays as, the text of an `aclitem`.
///
/// ```
/// use oriel_db::{Grant, Privilege};
///
/// let grant: Grant = "reader=arw*/owner".parse()?;
/// assert_eq!((grant.grantee(), grant.grantor()), (Some("reader"), "owner"));
/// assert!(grant.can(Privilege::Select) && !grant.can(Privilege::Delete));
/// assert!(grant.can_grant(Privilege::Update));
/// # Ok::<(), oriel_db::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Grant {
    grantee: Option<String>,
    grantor: String,
    /// Each with whether it may be passed on.
    privileges: BTreeMap<Privilege, bool>,
}

impl Grant {
    /// The role that has the privileges, or `None` for `PUBLIC`, which is every role.
    pub fn grantee(&self) -> Option<&str> {
        self.grantee.as_deref()
    }

    /// The role that gave them.
    pub fn grantor(&self) -> &str {
        &self.grantor
    }

    /// The privileges, in PostgreSQL's order.
    pub fn privileges(&self) -> impl Iterator<Item = Privilege> {
        self.privileges.keys().copied()
    }

    /// Whether it gives this privilege.
    pub fn can(&self, privilege: Privilege) -> bool {
        self.privileges.contains_key(&privilege)
    }

    /// Whether it gives this privilege `WITH GRANT OPTION`.
    pub fn can_grant(&self, privilege: Privilege) -> bool {
        self.privileges.get(&privilege) == Some(&true)
    }

    fn parse(item: &str) -> Result<Self, String> {
        let (mut grantee, mut rest) = role(item)?;
        // Before roles, an item said which kind of name it held.
        if matches!(&*grantee, "group" | "user") && !rest.starts_with('=') {
            (grantee, rest) = role(rest)?;
        }
        let rest = rest.strip_prefix('=').ok_or("`=` must follow the role")?;
        let (letters, rest) = rest.split_once('/').unwrap_or((rest, ""));
        let privileges = privileges(letters)?;
        match role(rest)? {
            (grantor, _) if grantor.is_empty() => Err("it must end in `/` and the grantor".into()),
            (grantor, "") => Ok(Self {
                grantee: Some(grantee).filter(|name| !name.is_empty()),
                grantor,
                privileges,
            }),
            (_, extra) => Err(format!("`{extra}` follows the grantor")),
        }
    }
}

/// Reads a name, in which quotes may open and close anywhere. Returns what follows it too.
fn role(text: &str) -> Result<(String, &str), String> {
    let (mut name, mut rest, mut is_quoted) = (String::new(), text.trim_ascii_start(), false);
    loop {
        let mut ahead = rest.chars();
        match ahead.next() {
            Some('"') if is_quoted && ahead.as_str().starts_with('"') => name.extend(ahead.next()),
            Some('"') => is_quoted = !is_quoted,
            // Whether a letter outside ASCII gets quotes depends on the server's locale.
            Some(c) if is_quoted || is_plain(c) || !c.is_ascii() => name.push(c),
            None if is_quoted => return Err("a quote is not closed".into()),
            _ => return Ok((name, rest.trim_ascii_start())),
        }
        rest = ahead.as_str();
    }
}

fn privileges(letters: &str) -> Result<BTreeMap<Privilege, bool>, String> {
    let (mut privileges, mut letters) = (BTreeMap::new(), letters.chars().peekable());
    while let Some(letter) = letters.next() {
        let is_grantable = letters.next_if_eq(&'*').is_some();
        match Privilege::of_letter(letter) {
            Some(privilege) => *privileges.entry(privilege).or_default() |= is_grantable,
            // `RULE`, which servers accept and have ignored since version 8.2.
            None if letter == 'R' => {}
            None => return Err(format!("`{letter}` is not a privilege")),
        }
    }
    Ok(privileges)
}

fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(super) fn spelled(role: &str) -> Cow<'_, str> {
    match role.chars().all(is_plain) {
        true => role.into(),
        false => quote(role).into(),
    }
}

impl FromStr for Grant {
    type Err = Error;

    fn from_str(item: &str) -> Result<Self> {
        Self::parse(item).map_err(|why| {
            let message =
                format!("`{item}` is not an ACL item, such as `reader=arw*/owner`: {why}");
            Error::new(ErrorKind::InvalidValue, message)
        })
    }
}

impl fmt::Display for Grant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}=", spelled(self.grantee().unwrap_or_default()))?;
        for (privilege, &is_grantable) in &self.privileges {
            write!(
                f,
                "{}{}",
                privilege.letter(),
                if is_grantable { "*" } else { "" }
            )?;
        }
        write!(f, "/{}", spelled(&self.grantor))
    }
}

/// Select an `aclitem` as `text`, and a whole list as `text[]`.
impl FromSql for Grant {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        Ok(String::from_sql(value)?.parse()?)
    }
}

impl ArrayItem for Grant {}
