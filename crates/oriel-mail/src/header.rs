//! Header fields, written so that any text comes back as it was and none can start a new field.
//!
//! lettre's encoder lets through control characters, text that looks like an encoded word, and
//! words longer than a line.

use base64::prelude::{BASE64_STANDARD, Engine};
use oriel_view::Result;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::mailbox::Checked;
use crate::{invalid, structured};

/// The longest line that SMTP carries, without its CRLF.
pub(crate) const MAX_LINE: usize = 998;
const FOLD_AT: usize = 76;

/// Fields that the view writes itself, and the key that sets each, if any does.
const RESERVED: [(&str, Option<&str>); 11] = [
    ("From", Some("from")),
    ("To", Some("to")),
    ("Cc", Some("cc")),
    ("Bcc", Some("bcc")),
    ("Reply-To", Some("reply_to")),
    ("Subject", Some("subject")),
    ("Content-Type", Some("parts")),
    ("Content-Transfer-Encoding", Some("parts")),
    ("Date", None),
    ("Message-ID", None),
    ("MIME-Version", None),
];

/// Fields in order, each folded and ending in CRLF.
#[derive(Debug, Default)]
pub(crate) struct Header(Vec<String>);

impl Header {
    /// Adds a value that is already fit for a header.
    pub(crate) fn raw(&mut self, name: &str, value: &str) {
        self.0.push(fold(name, value));
    }

    /// Adds a value and a parameter, folded only between its pieces, since not every reader unfolds
    /// inside quotes.
    pub(crate) fn with_parameter(&mut self, name: &str, value: &str, key: &str, text: &str) {
        let pieces = parameter(key, text).join(";\r\n ");
        let field = format!("{name}: {value}; {pieces}\r\n");
        self.0.push(match field.len() <= FOLD_AT {
            true => field,
            false => format!("{name}: {value};\r\n {pieces}\r\n"),
        });
    }

    /// Adds any text.
    pub(crate) fn text(&mut self, name: &str, text: &str) {
        let text = one_line(text);
        let plain = is_plain(&text).then(|| fold(name, &text));
        match plain.filter(|field| field.lines().all(|line| line.len() <= MAX_LINE)) {
            Some(field) => self.0.push(field),
            None => {
                let room = FOLD_AT.saturating_sub(name.len() + ": =?utf-8?b??=".len());
                self.raw(name, &encoded_words(&text, (room / 4 * 3).max(6)));
            }
        }
    }

    /// Adds a field of the application's own.
    pub(crate) fn extra(&mut self, name: &str, text: &str) -> Result<()> {
        let is_allowed = |byte: u8| byte.is_ascii_graphic() && byte != b':';
        if !(1..FOLD_AT).contains(&name.len()) || !name.bytes().all(is_allowed) {
            return Err(invalid(format!("{name:?} cannot be the name of a header")));
        }
        match RESERVED
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
        {
            Some((_, Some(key))) => Err(invalid(format!("set the header `{name}` with `{key}`"))),
            Some((_, None)) => Err(invalid(format!("the mail view sets the header `{name}`"))),
            None => {
                match structured::field(name, text)? {
                    Some(field) => self.0.push(field),
                    None => self.text(name, text),
                }
                Ok(())
            }
        }
    }

    /// Adds a list of mailboxes, unless it is empty.
    pub(crate) fn mailboxes(&mut self, name: &str, mailboxes: &[Checked]) {
        if !mailboxes.is_empty() {
            self.raw(name, &mailbox_list(mailboxes));
        }
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(crate) fn fields(&self) -> &[String] {
        &self.0
    }

    /// Writes the fields and the empty line after them.
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        out.extend(self.0.iter().flat_map(|field| field.bytes()));
        out.extend(b"\r\n");
    }
}

/// The text with one space for each run of line breaks and other controls.
pub(crate) fn one_line(text: &str) -> String {
    let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    let pieces: Vec<_> = text
        .split(is_break)
        .filter(|piece| !piece.is_empty())
        .collect();
    pieces.join(" ").trim_matches(' ').to_owned()
}

pub(crate) fn mailbox_list(mailboxes: &[Checked]) -> String {
    let write = |Checked { name, address }: &Checked| match &*one_line(name) {
        "" => address.to_string(),
        name => format!("{} <{address}>", phrase(name)),
    };
    mailboxes.iter().map(write).collect::<Vec<_>>().join(", ")
}

/// A parameter of any value: quoted if that is safe, and else as RFC 2231 says.
fn parameter(key: &str, value: &str) -> Vec<String> {
    const PIECE: usize = 48;
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
    if is_plain(value) && value.len() <= MAX_LINE / 4 {
        return vec![format!("{key}={}", quoted(value))];
    }
    let (mut pieces, mut piece) = (Vec::new(), "utf-8''".to_owned());
    for character in value.matches(|_| true) {
        if piece.len() >= PIECE {
            pieces.push(std::mem::take(&mut piece));
        }
        piece.extend(utf8_percent_encode(character, ESCAPED));
    }
    if pieces.is_empty() {
        return vec![format!("{key}*={piece}")];
    }
    let pieces = pieces.iter().chain([&piece]).enumerate();
    pieces
        .map(|(index, piece)| format!("{key}*{index}*={piece}"))
        .collect()
}

pub(crate) fn is_plain(text: &str) -> bool {
    text.is_ascii() && !text.contains("=?")
}

pub(crate) fn phrase(name: &str) -> String {
    let is_atom = |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_alphanumeric());
    if !is_plain(name) || name.len() > MAX_LINE / 4 {
        encoded_words(name, 45)
    } else if name.split(' ').all(is_atom) {
        name.to_owned()
    } else {
        quoted(name)
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// RFC 2047 words, each of at most `bytes` bytes and of whole characters.
fn encoded_words(mut text: &str, bytes: usize) -> String {
    let mut words = Vec::new();
    while !text.is_empty() {
        let (word, rest) = text.split_at(text.floor_char_boundary(bytes));
        words.push(format!("=?utf-8?b?{}?=", BASE64_STANDARD.encode(word)));
        text = rest;
    }
    words.join(" ")
}

pub(crate) fn fold(name: &str, value: &str) -> String {
    let mut field = format!("{name}:");
    let mut line_start = 0;
    for (index, word) in value.split(' ').enumerate() {
        // Some readers keep the space of a fold that comes before the first word, but a line with
        // an encoded word may not be longer.
        let may_fold = (index > 0 && !word.is_empty()) || word.starts_with("=?");
        if may_fold && field.len() - line_start + 1 + word.len() > FOLD_AT {
            field.push_str("\r\n");
            line_start = field.len();
        }
        field.push(' ');
        field.push_str(word);
    }
    field + "\r\n"
}
