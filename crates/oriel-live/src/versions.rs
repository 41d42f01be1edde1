//! An update that differs between languages is still one entry, so that it has one id.

use std::borrow::Cow;

/// Starts the data of such an entry. No other has it, since line ends are stored as `\n`.
const MARK: char = '\r';

/// Each language's tag and data, with the default's first.
pub(crate) type Versions<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

pub(crate) fn pack(versions: &Versions<'_>) -> String {
    match &versions[..] {
        [(_, data), others @ ..] if others.iter().all(|(_, other)| other == data) => {
            data.to_string()
        }
        _ => format!("{MARK}{}", serde_json::json!(versions)),
    }
}

pub(crate) fn unpack(data: &str) -> Versions<'_> {
    let packed = data.strip_prefix(MARK);
    (packed.and_then(|json| serde_json::from_str(json).ok()))
        .unwrap_or_else(|| vec![("".into(), data.into())])
}

/// The version for a language, else the first.
pub(crate) fn choose<'a, T>(versions: &'a [(impl AsRef<str>, T)], language: &str) -> Option<&'a T> {
    let own = versions.iter().find(|(tag, _)| tag.as_ref() == language);
    own.or(versions.first()).map(|(_, version)| version)
}
