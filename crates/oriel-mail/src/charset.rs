use encoding_rs::{Encoding, UTF_8};
use oriel_view::Result;

use crate::invalid;

/// The label as it is written in a message. Mail programs know fewer spellings than browsers.
pub(crate) fn name(label: &str) -> &str {
    match Encoding::for_label(label.as_bytes()) == Some(UTF_8) {
        true => "utf-8",
        false => label,
    }
}

/// The text in a charset, with CRLF line ends.
pub(crate) fn encode(text: &str, label: &str) -> Result<Vec<u8>> {
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.output_encoding() == *encoding)
        .filter(|_| label.bytes().all(|byte| byte.is_ascii_graphic()))
        .ok_or_else(|| invalid(format!("mail cannot be written in the charset {label:?}")))?;
    let text = text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\n', "\r\n");
    if encoding == UTF_8 {
        return Ok(text.into_bytes());
    }

    // encoding_rs follows browsers, which read ASCII and ISO 8859 labels as larger Windows charsets.
    let label = label.to_ascii_lowercase();
    let is_narrower =
        encoding.name().starts_with("windows-") && !label.contains(&encoding.name()[8..]);
    let is_foreign = |byte: &u8| match byte {
        0x80..=0x9f => is_narrower,
        0xa0.. => label.ends_with("ascii"),
        _ => false,
    };
    // Likewise these two, whose own characters are all two bytes from A1 on.
    let is_euc = matches!(&*label, "gb2312" | "euc-kr");
    let leaves_euc = |text: &str, bytes: &[u8]| {
        let pairs = text.chars().filter(|c| !c.is_ascii()).count();
        is_euc && bytes.iter().filter(|&&byte| byte >= 0xa1).count() != 2 * pairs
    };
    let exactly = |text: &str| {
        let (bytes, _, replaced) = encoding.encode(text);
        let is_exact = !replaced && !bytes.iter().any(is_foreign) && !leaves_euc(text, &bytes);
        is_exact.then(|| bytes.into_owned())
    };
    exactly(&text).ok_or_else(|| {
        let mut chars = text.matches(|c: char| !c.is_ascii());
        let missing = chars
            .find(|c| exactly(c).is_none())
            .unwrap_or("a control character");
        invalid(format!(
            "the charset `{label}` has no `{missing}`; use `utf-8`"
        ))
    })
}
