//! Values in the parts of a URL.

use std::borrow::Cow;

use super::Spelling;
use crate::{Kind, Place, Slot};

/// What is written in place of a URL that could run a script.
pub const BLOCKED: &str = "about:invalid#blocked";

/// htmx runs what follows `js:`, and `data:` can hold a document.
pub(crate) const SCRIPT_SCHEMES: [&str; 4] = ["javascript", "js", "vbscript", "data"];

/// Whether following the URL could run a script.
pub fn runs_script(url: &str) -> bool {
    const INERT_DATA: [&str; 8] = [
        "data:image/png",
        "data:image/gif",
        "data:image/jpeg",
        "data:image/webp",
        "data:image/avif",
        "data:audio/",
        "data:video/",
        "data:font/",
    ];
    let starts_with = |prefix| starts_with(url, prefix);
    // A browser reads any type that ends in `+xml` as a document.
    let is_xml = || url.split(',').next().is_some_and(|kind| kind.contains('+'));
    has_script_prefix(url)
        || starts_with("vbscript:")
        || starts_with("data:") && (is_xml() || !INERT_DATA.into_iter().any(starts_with))
}

pub(super) fn has_script_prefix(text: &str) -> bool {
    starts_with(text, "javascript:") || starts_with(text, "js:")
}

/// Browsers skip some white space and controls in a scheme, and XML output drops others.
fn significant(url: &str) -> impl Iterator<Item = char> {
    (url.bytes().filter(u8::is_ascii_graphic)).map(|byte| byte.to_ascii_lowercase().into())
}

fn starts_with(url: &str, prefix: &str) -> bool {
    significant(url).take(prefix.len()).eq(prefix.chars())
}

impl Kind {
    /// Whether all of an attribute's value could run a script through a URL in it.
    pub fn holds_script_url(self, value: &str) -> bool {
        match (self, self.separator()) {
            (_, Some(separator)) => value.split(separator).any(runs_script),
            (Self::Url, _) => runs_script(value),
            (Self::Refresh, _) => refreshes_to_script(value, true),
            (Self::Prompt, _) => value.starts_with("js:") || value.starts_with("javascript:"),
            _ => false,
        }
    }
}

pub(super) fn fill<'a>(place: &Place, text: &'a str) -> Cow<'a, str> {
    let is_blank = |c: char| c == ' ' || c.is_ascii_control();
    match place.slot {
        Slot::QueryValue => {
            let has_meaning = |c| matches!(c, '%' | '&' | '#' | '+') || Some(c) == place.separator;
            return Spelling::Percent.of(text, |c| has_meaning(c) || is_blank(c));
        }
        Slot::EncodedQueryValue => return Spelling::Percent.of(text, |c| matches!(c, '&' | '#')),
        _ => {}
    }
    let mut urls = text.split(|c| Some(c) == place.separator);
    if is_dangerous(place, urls.next().unwrap_or(text)) || urls.any(runs_script) {
        return BLOCKED.into();
    }
    let last = text
        .rsplit(|c| Some(c) == place.separator)
        .next()
        .unwrap_or(text);
    let is_first = place.slot == Slot::UrlStart || last.len() < text.len();
    if place.is_before_mark
        && (is_first || place.slot == Slot::UrlScheme)
        && is_scheme(last, is_first)
    {
        if SCRIPT_SCHEMES
            .iter()
            .any(|scheme| significant(last).eq(scheme.chars()))
        {
            return BLOCKED.into();
        }
        // It may as well be a short path, which means the same encoded.
        let encoded = Spelling::Percent.of(last, |c| c.is_ascii_alphabetic());
        return format!("{}{encoded}", &text[..text.len() - last.len()]).into();
    }
    let is_one_source = place.separator == Some(',') && place.is_before_mark;
    match place.slot {
        // A second slash would make a host of the path.
        Slot::AfterSlash if starts_with(text, "/") || starts_with(text, "\\") => {
            Spelling::Percent.of(text, |c| matches!(c, '/' | '\\'))
        }
        Slot::QueryKey => Spelling::Percent.of(text, |c| c == '#'),
        _ => Spelling::Percent.of(text, |c| is_one_source && is_blank(c)),
    }
}

fn is_dangerous(place: &Place, text: &str) -> bool {
    match place.slot {
        Slot::UrlStart => runs_script(text),
        Slot::UrlScheme => runs_script(text) || ends_scheme(text),
        Slot::DataType => {
            let media_type: String = significant(text).take_while(|c| *c != ',').collect();
            ["htm", "xml", "xsl", "script", "multipart"]
                .iter()
                .any(|word| media_type.contains(word))
        }
        Slot::Refresh(is_first) => refreshes_to_script(text, is_first),
        // htmx minds the letter case here, so that a book about JavaScript keeps its title.
        Slot::Prompt(is_first) => {
            ["js", "javascript"]
                .iter()
                .any(|scheme| match text.split_once(':') {
                    Some((before, _)) => {
                        before == *scheme || (!is_first && scheme.ends_with(before))
                    }
                    None => {
                        place.is_before_mark && is_scheme(text, is_first) && scheme.contains(text)
                    }
                })
        }
        _ => false,
    }
}

/// Whether the text could be some of a scheme that runs scripts, and if `is_first` its start.
fn is_scheme(text: &str, is_first: bool) -> bool {
    let letters: String = significant(text).take("javascript".len() + 1).collect();
    let fits = |scheme: &&str| scheme.find(&letters).is_some_and(|at| at == 0 || !is_first);
    !letters.is_empty() && SCRIPT_SCHEMES.iter().any(fits)
}

/// Whether the text could complete such a scheme, colon and all.
fn ends_scheme(text: &str) -> bool {
    let start: String = significant(text).take("javascript:".len()).collect();
    let completes = |end: &str, scheme: &str| scheme.len() > end.len() && scheme.ends_with(end);
    (start.split_once(':'))
        .is_some_and(|(end, _)| SCRIPT_SCHEMES.iter().any(|scheme| completes(end, scheme)))
}

fn refreshes_to_script(content: &str, is_whole: bool) -> bool {
    let is_delay = |c: char| c.is_ascii_digit() || c == '.';
    if is_whole && !content.trim_start().starts_with(is_delay) {
        return false;
    }
    // It may be escaped already, with its quote as a character reference.
    let is_lead = |c: char| is_delay(c) || c.is_whitespace() || ";,urlURL='\"&#qot".contains(c);
    runs_script(content.trim_start_matches(is_lead))
}
