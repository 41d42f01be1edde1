//! Each generator's way from a heading's text to its id.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::syntax::Ids;

impl Ids {
    pub(super) fn slug(&self, text: &str) -> String {
        let text = text.trim();
        let lower = text.to_lowercase();
        let is_word = |c: char| (c.is_alphanumeric() && !is_combining_mark(c)) || c == '_';
        let hyphenated = |text: &str, keeps: &dyn Fn(char) -> bool| -> String {
            let kept = text.chars().filter(|&c| keeps(c) || c == ' ' || c == '-');
            kept.map(|c| if c == ' ' { '-' } else { c }).collect()
        };
        let (slug, otherwise) = match self {
            Self::GitHub => (
                hyphenated(&lower, &|c| is_word(c) || is_combining_mark(c)),
                "section",
            ),
            Self::Hugo | Self::HugoAscii => {
                let is_ascii = *self == Self::HugoAscii;
                let text = if is_ascii {
                    lower.nfd().collect()
                } else {
                    lower
                };
                let keeps =
                    |c: char| is_word(c) && (c.is_ascii() || !(is_ascii || is_fancy_number(c)));
                (hyphenated(&text, &keeps), "heading")
            }
            Self::Blackfriday => (words(&lower, |c| !c.is_alphanumeric(), "-"), "heading"),
            Self::Kramdown => {
                let text = lower.trim_start_matches(|c: char| !c.is_ascii_alphabetic());
                (hyphenated(text, &|c| c.is_ascii_alphanumeric()), "section")
            }
            Self::MdBook => {
                let spaced = lower.replace(char::is_whitespace, " ");
                (
                    hyphenated(&spaced, &|c| c.is_alphanumeric() || c == '_'),
                    "section",
                )
            }
            Self::Python { separator, unicode } => {
                let text = match unicode {
                    true => lower,
                    false => lower
                        .nfkd()
                        .filter(char::is_ascii)
                        .collect::<String>()
                        .to_lowercase(),
                };
                let kept =
                    text.replace(|c: char| !(is_word(c) || c.is_whitespace() || c == '-'), "");
                let is_gap = |c: char| c.is_whitespace() || separator.contains(c);
                let edge = |is_there: bool| if is_there { separator.as_str() } else { "" };
                let (kept, middle) = (kept.trim(), words(&kept, is_gap, separator));
                let last = edge(kept.ends_with(is_gap) && !middle.is_empty());
                ([edge(kept.starts_with(is_gap)), &middle, last].concat(), "")
            }
            Self::Pymdownx {
                separator,
                lower: is_lower,
            } => {
                let text = if *is_lower { &lower } else { text };
                // There an emoji is an image, which leaves no space behind at either end.
                let is_emoji = |c: char| emojis::get(c.encode_utf8(&mut [0; 4])).is_some();
                let text = text.trim_matches(|c| c == ' ' || c == '\u{fe0f}' || is_emoji(c));
                let kept = text.nfc().filter(|&c| is_word(c) || c == '-' || c == ' ');
                (kept.collect::<String>().replace(' ', separator), "")
            }
            Self::Zola => {
                let plain = text
                    .chars()
                    .map(|c| deunicode::deunicode_char(c).unwrap_or("-"));
                let plain = plain.collect::<String>().to_lowercase();
                (
                    words(&plain, |c| !c.is_ascii_alphanumeric(), "-"),
                    "section",
                )
            }
            Self::ZolaVerbatim => (
                text.replace(|c: char| c.is_ascii_whitespace(), "_"),
                "section",
            ),
        };
        if slug.is_empty() {
            otherwise.to_owned()
        } else {
            slug
        }
    }

    /// What stands between an id that is taken and its number.
    pub(super) fn counter_mark(&self) -> char {
        match self {
            Self::Python { .. } | Self::Pymdownx { .. } => '_',
            _ => '-',
        }
    }
}

/// Such as `²`, `½` and `①`, which Go does not count as digits.
fn is_fancy_number(c: char) -> bool {
    matches!(c, '²' | '³' | '¹' | '¼'..='¾' | '\u{2070}'..='\u{2089}' | '\u{2150}'..='\u{2189}' | '①'..='⓿')
}

fn words(text: &str, is_gap: impl Fn(char) -> bool, separator: &str) -> String {
    let words: Vec<_> = text.split(is_gap).filter(|word| !word.is_empty()).collect();
    words.join(separator)
}
