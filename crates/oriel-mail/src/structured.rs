//! Fields of an application's own that programs parse. In these only a name may be encoded
//! (RFC 2047, section 5).

use oriel_view::Result;
use url::Url;

use crate::header::{MAX_LINE, fold, is_plain, mailbox_list, one_line, phrase};
use crate::mailbox::display_name;
use crate::{Mailbox, invalid};

#[derive(Clone, Copy)]
enum Syntax {
    Mailboxes,
    /// RFC 2919.
    ListId,
    /// Each in angle brackets (RFC 2369).
    Urls,
    Phrases,
    /// Message ids, dates and keywords.
    Tokens,
}

impl Syntax {
    fn of(name: &str) -> Option<Self> {
        Some(match &*name.to_ascii_lowercase() {
            "sender"
            | "resent-from"
            | "resent-sender"
            | "resent-to"
            | "resent-cc"
            | "disposition-notification-to"
            | "return-receipt-to"
            | "errors-to"
            | "mail-followup-to"
            | "mail-reply-to" => Self::Mailboxes,
            "list-id" => Self::ListId,
            "list-archive" | "list-help" | "list-owner" | "list-post" | "list-subscribe"
            | "list-unsubscribe" | "archived-at" => Self::Urls,
            "keywords" => Self::Phrases,
            "in-reply-to"
            | "references"
            | "resent-message-id"
            | "resent-date"
            | "return-path"
            | "auto-submitted"
            | "precedence"
            | "list-unsubscribe-post"
            | "feedback-id"
            | "content-id"
            | "content-language"
            | "content-disposition" => Self::Tokens,
            _ => return None,
        })
    }
}

/// The folded field, or `None` if one of this name holds free text.
pub(crate) fn field(name: &str, text: &str) -> Result<Option<String>> {
    let Some(syntax) = Syntax::of(name) else {
        return Ok(None);
    };
    let text = one_line(text);
    let written = match syntax {
        Syntax::Mailboxes => mailboxes(&text),
        Syntax::ListId => list_id(&text),
        Syntax::Urls if !text.is_ascii() => urls(&text),
        Syntax::Phrases if !is_plain(&text) => Ok(phrases(&text)),
        Syntax::Urls | Syntax::Phrases | Syntax::Tokens => Err(invalid("it must be ASCII")),
    };
    let field = match written {
        Ok(value) => fold(name, &value),
        // The application may know more of the syntax, such as groups and comments.
        Err(_) if text.is_ascii() => fold(name, &text),
        Err(error) => return Err(error.context(format_args!("in the header `{name}`"))),
    };
    match field.lines().all(|line| line.len() <= MAX_LINE) {
        true => Ok(Some(field)),
        false => Err(invalid(format!(
            "the header `{name}` has a word that does not fit a line of {MAX_LINE} bytes"
        ))),
    }
}

fn mailboxes(text: &str) -> Result<String> {
    let checked: Result<Vec<_>> = Mailbox::split(text).iter().map(Mailbox::check).collect();
    Ok(mailbox_list(&checked?))
}

fn list_id(text: &str) -> Result<String> {
    let wrong = || invalid("it must look like `Name <news.example.com>`");
    let parts = text
        .strip_suffix('>')
        .and_then(|rest| rest.rsplit_once('<'));
    let (name, id) = parts.ok_or_else(wrong)?;
    let id = match id.is_ascii() {
        true => id.to_owned(),
        false => idna::domain_to_ascii(id).map_err(|_| wrong())?,
    };
    Ok(match &*display_name(name) {
        "" => format!("<{id}>"),
        name => format!("{} <{id}>", phrase(name)),
    })
}

fn urls(mut text: &str) -> Result<String> {
    let wrong = || invalid("it must be URLs in angle brackets, and else ASCII");
    let mut out = String::new();
    while let Some((before, rest)) = text.split_once('<') {
        let (url, rest) = rest.split_once('>').ok_or_else(wrong)?;
        out += &format!("{before}<{}>", Url::parse(url).map_err(|_| wrong())?);
        text = rest;
    }
    Some(out + text)
        .filter(|out| out.is_ascii())
        .ok_or_else(wrong)
}

fn phrases(text: &str) -> String {
    let names = text
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty());
    // An encoded word must not touch the comma.
    names.map(phrase).collect::<Vec<_>>().join(" , ")
}
