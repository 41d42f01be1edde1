use std::str::FromStr;

use oriel_view::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::invalid;

/// One address, perhaps with a name.
///
/// Make one from text such as `sam@example.com` or `"Doe, Sam" <sam@example.com>`, or from a pair of
/// name and address, in which the name may be any text at all. `into` leaves the check to the
/// render; `parse` checks at once, as a form needs.
///
/// ```
/// use oriel_mail::Mailbox;
///
/// assert!("Sam's Wiki :: news <news@example.com>".parse::<Mailbox>().is_ok());
/// assert!("sam@example.com, kim@example.com".parse::<Mailbox>().is_err());
/// ```
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(transparent)]
pub struct Mailbox(Given);

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(
    untagged,
    expecting = "an address must be text, or a table of `name` and `address`"
)]
enum Given {
    Text(String),
    Pair(Pair),
}

// Read from a table only: serde would also take a list of two addresses for a name and an address.
#[derive(Clone, Debug, Deserialize, Serialize)]
struct Pair {
    #[serde(default)]
    name: String,
    #[serde(alias = "email")]
    address: String,
    #[serde(flatten)]
    _table_only: (),
}

/// A mailbox whose address is valid, with its domain in ASCII.
#[derive(Debug)]
pub(crate) struct Checked {
    pub(crate) name: String,
    pub(crate) address: lettre::Address,
}

impl Mailbox {
    pub(crate) fn check(&self) -> Result<Checked> {
        let (given, parts) = match &self.0 {
            Given::Text(text) => (text, name_and_address(text.trim())),
            Given::Pair(pair) => (&pair.address, Ok((pair.name.clone(), pair.address.trim()))),
        };
        let checked = parts.and_then(|(name, address)| {
            let address = ascii_address(address)?;
            Ok(Checked { name, address })
        });
        checked.map_err(|why| {
            let shown = given.replace('\r', "\\r").replace('\n', "\\n");
            invalid(format!("`{shown}` is not a mail address: {why}"))
        })
    }

    /// Cuts a list at each comma that follows an address.
    pub(crate) fn split(list: &str) -> Vec<Self> {
        let mut pieces = Vec::new();
        let (mut start, mut has_address) = (0, false);
        for (at, c) in unquoted(list) {
            has_address |= c == '@';
            if has_address && matches!(c, ',' | ';') {
                pieces.push(&list[start..at]);
                (start, has_address) = (at + 1, false);
            }
        }
        pieces.push(&list[start..]);
        let pieces = pieces.into_iter().filter(|piece| !piece.trim().is_empty());
        pieces.map(Self::from).collect()
    }
}

/// Checks each mailbox that was given under `key`.
pub(crate) fn check<'a>(
    key: &str,
    mailboxes: impl IntoIterator<Item = &'a Mailbox>,
) -> Result<Vec<Checked>> {
    let checked = mailboxes
        .into_iter()
        .map(Mailbox::check)
        .collect::<Result<_>>();
    checked.map_err(|error| error.context(format_args!("in `{key}`")))
}

/// The characters outside double quotes, with their offsets.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut quoted, mut escaped) = (false, false);
    text.char_indices().filter(move |&(_, c)| {
        match c {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            _ => return !quoted,
        }
        false
    })
}

// People write names with dots, colons and commas and no quotes, so the RFC's grammar is too strict.
fn name_and_address(text: &str) -> Result<(String, &str), &'static str> {
    if text.contains(['\r', '\n']) {
        return Err("it holds a line break");
    }
    if Mailbox::split(text).len() > 1 {
        return Err("it is a list; give each address on its own");
    }
    let Some((name, address)) = text
        .strip_suffix('>')
        .and_then(|rest| rest.rsplit_once('<'))
    else {
        return Ok((String::new(), text));
    };
    let name = name.trim();
    if unquoted(name).any(|(_, c)| c == '@') && name.ends_with('>') {
        return Err("it is a list; give each address on its own");
    }
    Ok((display_name(name), address.trim()))
}

/// The name without the quotes that are around the whole of it.
pub(crate) fn display_name(name: &str) -> String {
    let name = name.trim();
    let quoted = name
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    match quoted.filter(|_| unquoted(name).next().is_none()) {
        Some(quoted) => unescape(quoted),
        None => name.to_owned(),
    }
}

fn unescape(quoted: &str) -> String {
    let mut chars = quoted.chars();
    std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next(),
        c => Some(c),
    })
    .collect()
}

fn ascii_address(text: &str) -> Result<lettre::Address, &'static str> {
    if text.contains(|c: char| c.is_control() || (c.is_whitespace() && c != ' ')) {
        return Err("it holds a line break or another invisible character");
    }
    let (user, domain) = text.rsplit_once('@').ok_or("it has no `@`")?;
    // These come along when an address is copied from a page. A domain loses them by itself.
    let is_invisible = |c| matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    if user.contains(is_invisible) {
        return Err("it holds an invisible character");
    }
    let domain = match domain
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
    {
        Some(ip) if ip.parse::<std::net::Ipv4Addr>().is_ok() => domain.to_owned(),
        _ => idna::domain_to_ascii_strict(domain).map_err(|_| "what follows `@` is no domain")?,
    };
    // RFC 5321, 4.5.3.1.3.
    if user.len() + "@".len() + domain.len() > 254 {
        return Err("it is longer than 254 bytes");
    }
    lettre::Address::new(user, domain).map_err(|cause| match cause {
        lettre::address::AddressError::InvalidUser => "what precedes `@` is no user name",
        _ => "what follows `@` is no domain",
    })
}

impl FromStr for Mailbox {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mailbox = Self::from(text);
        mailbox.check().map(|_| mailbox)
    }
}

impl From<String> for Mailbox {
    fn from(text: String) -> Self {
        Self(Given::Text(text))
    }
}

impl From<&String> for Mailbox {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&str> for Mailbox {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// A name and an address.
impl<N: Into<String>, A: Into<String>> From<(N, A)> for Mailbox {
    fn from((name, address): (N, A)) -> Self {
        Self(Given::Pair(Pair {
            name: name.into(),
            address: address.into(),
            _table_only: (),
        }))
    }
}
