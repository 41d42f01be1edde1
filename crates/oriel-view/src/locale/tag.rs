//! Language tags (BCP 47).

use std::borrow::Cow;

/// RFC 5646, section 4.4.1, asks for room for this many.
const LONGEST: usize = 35;

const RTL_LANGUAGES: [&str; 13] = [
    "ar", "arc", "ckb", "dv", "fa", "he", "iw", "ks", "ps", "sd", "ug", "ur", "yi",
];
const RTL_SCRIPTS: [&str; 7] = ["Adlm", "Arab", "Hebr", "Nkoo", "Rohg", "Syrc", "Thaa"];

#[rustfmt::skip]
const NAMES: [(&str, &str); 46] = [
    ("ar", "العربية"), ("bg", "Български"), ("bn", "বাংলা"), ("ca", "Català"), ("cs", "Čeština"),
    ("cy", "Cymraeg"), ("da", "Dansk"), ("de", "Deutsch"), ("el", "Ελληνικά"), ("en", "English"),
    ("es", "Español"), ("et", "Eesti"), ("eu", "Euskara"), ("fa", "فارسی"), ("fi", "Suomi"),
    ("fr", "Français"), ("gl", "Galego"), ("he", "עברית"), ("hi", "हिन्दी"), ("hr", "Hrvatski"),
    ("hu", "Magyar"), ("id", "Bahasa Indonesia"), ("it", "Italiano"), ("ja", "日本語"),
    ("ko", "한국어"), ("lt", "Lietuvių"), ("lv", "Latviešu"), ("nb", "Norsk bokmål"),
    ("nl", "Nederlands"), ("pl", "Polski"), ("pt", "Português"), ("ro", "Română"),
    ("ru", "Русский"), ("sk", "Slovenčina"), ("sl", "Slovenščina"), ("sr", "Српски"),
    ("sv", "Svenska"), ("sw", "Kiswahili"), ("th", "ไทย"), ("tr", "Türkçe"), ("uk", "Українська"),
    ("ur", "اردو"), ("vi", "Tiếng Việt"), ("zh", "中文"), ("zh-Hans", "简体中文"),
    ("zh-Hant", "繁體中文"),
];

/// The usual spelling of a tag, as `pt-BR` for `pt_br`, if it is well-formed.
pub fn canonical(tag: &str) -> Option<String> {
    let tag = Some(tag.trim()).filter(|tag| tag.len() <= LONGEST)?;
    let mut parts = Vec::new();
    for part in tag.split(['-', '_']) {
        let is_sound = match parts.is_empty() {
            true => (2..=3).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphabetic()),
            false => {
                (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric())
            }
        };
        let mut part = is_sound.then(|| part.to_ascii_lowercase())?;
        match (parts.len(), part.len()) {
            (1.., 2) => part.make_ascii_uppercase(),
            (1, 4) => part[..1].make_ascii_uppercase(),
            _ => {}
        }
        parts.push(part);
    }
    Some(parts.join("-"))
}

/// The tag and its ever shorter beginnings: `zh-Hant-TW`, `zh-Hant`, `zh`.
pub fn lineage(tag: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once(['-', '_'])?.0))
}

/// The language alone, as `pt` of `pt-BR`.
pub fn language(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or(tag)
}

/// Whether the tag's script, or else its language's usual one, runs from right to left.
pub fn is_rtl(tag: &str) -> bool {
    match tag.split('-').nth(1).filter(|part| part.len() == 4) {
        Some(script) => RTL_SCRIPTS.contains(&script),
        None => RTL_LANGUAGES.contains(&language(tag)),
    }
}

pub(super) fn name(tag: &str) -> Cow<'_, str> {
    let known = |start| NAMES.iter().find(|(known, _)| *known == start);
    match lineage(tag).find_map(known) {
        Some((start, name)) if *start == tag => Cow::Borrowed(name),
        Some((start, name)) => format!("{name} ({})", &tag[start.len() + 1..]).into(),
        None => tag.into(),
    }
}
