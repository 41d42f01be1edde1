//! Splits text into words, and gives each the spelling that it is found by.

use std::ops::Range;

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A longer word is known by this many characters.
const LONGEST: usize = 48;

/// A folded word, and its term.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(super) struct Entry(pub(super) String, pub(super) usize);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Gap,
    Letter,
    /// Of a script that puts no spaces between words, or an emoji.
    Sign,
    /// Part of the character before it.
    Mark,
}

fn kind(c: char) -> Kind {
    match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' => Kind::Letter,
        '\0'..='\u{7f}' => Kind::Gap,
        '\u{ad}' | '\u{200c}' | '\u{200d}' => Kind::Mark,
        '\u{1160}'..='\u{11ff}' | '\u{ff9e}' | '\u{ff9f}' => Kind::Mark,
        '\u{1f300}'..='\u{1faff}' => Kind::Sign,
        _ if is_combining_mark(c) => Kind::Mark,
        _ if !c.is_alphanumeric() => Kind::Gap,
        '\u{e00}'..='\u{eff}'
        | '\u{1000}'..='\u{109f}'
        | '\u{1100}'..='\u{115f}'
        | '\u{1780}'..='\u{17ff}'
        | '\u{3005}'..='\u{9fff}'
        | '\u{ac00}'..='\u{d7a3}'
        | '\u{f900}'..='\u{faff}'
        | '\u{ff66}'..='\u{ff9d}'
        | '\u{20000}'..='\u{3ffff}' => Kind::Sign,
        _ => Kind::Letter,
    }
}

pub(super) fn is_gap(c: char) -> bool {
    kind(c) == Kind::Gap
}

/// Whether a word is made of signs, which are neither completed, inflected nor corrected.
pub(super) fn is_signs(word: &str) -> bool {
    word.starts_with(|c| kind(c) == Kind::Sign)
}

/// The next run of letters, or the next sign.
fn unit(text: &str, from: usize) -> Option<(Kind, Range<usize>)> {
    let bytes = text.as_bytes();
    // Most text is ASCII, which needs no decoding.
    let past_ascii = |mut at: usize, letters: bool| {
        while (bytes.get(at))
            .is_some_and(|it| it.is_ascii() && it.is_ascii_alphanumeric() == letters)
        {
            at += 1;
        }
        at
    };
    let from = past_ascii(from, false);
    let (skipped, first) = (text[from..].char_indices())
        .find(|&(_, c)| matches!(kind(c), Kind::Letter | Kind::Sign))?;
    let (start, own) = (from + skipped, kind(first));
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let mut end = past_ascii(start, true).max(start + first.len_utf8());
    for c in text[end..].chars() {
        let goes_on = match kind(c) {
            Kind::Mark => true,
            Kind::Letter => own == Kind::Letter,
            Kind::Sign => false,
            // `1.52.1` is one word.
            Kind::Gap => c == '.' && is_digit(end - 1) && is_digit(end + 1),
        };
        if !goes_on {
            break;
        }
        end += c.len_utf8();
    }
    // So are `C++` and `C#`.
    if end == start + 1 && first.is_ascii_alphabetic() {
        let suffix = ["++", "#"].iter().find(|it| text[end..].starts_with(*it));
        end += suffix.map_or(0, |it| it.len());
    }
    Some((own, start..end))
}

/// Whether the signs in a run are words on their own, as well as in pairs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Signs {
    Paired,
    AlsoSingle,
}

/// Visits the words in order. Where a script has no spaces, each two neighbours are a word.
pub(super) fn split(text: &str, signs: Signs, mut visit: impl FnMut(Range<usize>)) {
    let (mut next, mut is_paired) = (unit(text, 0), false);
    while let Some((own, range)) = next {
        next = unit(text, range.end);
        let partner = (next.as_ref())
            .filter(|(kind, it)| [own, *kind] == [Kind::Sign; 2] && it.start == range.end);
        if signs == Signs::AlsoSingle || !(is_paired || partner.is_some()) {
            visit(range.clone());
        }
        if let Some((_, partner)) = partner {
            visit(range.start..partner.end);
        }
        is_paired = partner.is_some();
    }
}

/// The folded words, as a query has them.
pub(super) fn of(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    split(text, Signs::Paired, |range| words.push(fold(&text[range])));
    words.retain(|word| !word.is_empty());
    words
}

/// Without letter case, accents, vowel points and ligatures.
pub(super) fn fold(word: &str) -> String {
    if word.is_ascii() {
        return word[..word.len().min(LONGEST)].to_ascii_lowercase();
    }
    let mut plain = String::new();
    for c in word.nfkd().flat_map(char::to_lowercase) {
        match c {
            '\u{300}'..='\u{36f}' | '\u{591}'..='\u{5c7}' | '\u{64b}'..='\u{65f}' => {}
            '\u{640}' | '\u{670}' | '\u{ad}' | '\u{200c}' | '\u{200d}' => {}
            '\u{fe00}'..='\u{fe0f}' => {}
            'ß' => plain.push_str("ss"),
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'þ' => plain.push_str("th"),
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' | 'ð' => plain.push('d'),
            'ı' => plain.push('i'),
            'ς' => plain.push('σ'),
            _ => plain.push(c),
        }
    }
    plain.nfc().take(LONGEST).collect()
}

/// What a page is found by when the query is its whole title.
pub(super) fn as_title(words: &[String]) -> String {
    format!("={}", words.join(" "))
}
