//! The ways in which a file names its own encoding.

use encoding_rs::Encoding;

/// The label in an XML declaration, a `@charset` rule, an editor's `-*- coding: … -*-` line, Pod's
/// `=encoding` or a `<meta>` element.
pub(super) fn label(bytes: &[u8]) -> Option<&str> {
    let start = bytes.trim_ascii_start();
    let xml = || value_of(before(after(start, "<?xml")?, "?>"), "encoding", b'=');
    let css = || word(after(start, "@charset")?);
    let editor = || {
        let mut top = lines(bytes).take(2);
        top.find_map(|line| value_of(&line[find(line, "-*-")?..], "coding", b':'))
    };
    let pod = || lines(bytes).find_map(|line| word(after(line, "=encoding ")?));
    let label = xml().or_else(css).or_else(editor);
    label.or_else(|| meta(bytes)).or_else(pod)
}

/// As browsers read the label, or as Python, Perl and Emacs spell it.
pub(super) fn encoding(label: &str) -> Option<&'static Encoding> {
    let plain = label.to_ascii_lowercase().replace(['-', '_'], "");
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    known(label).or_else(|| match &*plain {
        "macroman" | "applemac" => known("macintosh"),
        "maccyrillic" => known("x-mac-cyrillic"),
        "cp932" | "shiftjis" => known("shift_jis"),
        "cp936" => known("gbk"),
        "cp949" => known("euc-kr"),
        "cp950" => known("big5"),
        "latin9" => known("iso-8859-15"),
        plain => known(plain),
    })
}

fn meta(mut rest: &[u8]) -> Option<&str> {
    const UNREAD: [(&str, &str); 5] = [
        ("<!--", "-->"),
        ("{#", "#}"),
        ("<script", "</script"),
        ("<textarea", "</textarea"),
        ("<title", "</title"),
    ];
    loop {
        rest = &rest[rest.iter().position(|byte| b"<{`~".contains(byte))?..];
        // From its first code on, a Markdown file may only be showing the element.
        if rest.starts_with(b"`") || rest.starts_with(b"~~~") {
            return None;
        }
        let mut skipped = 1;
        if let Some((_, end)) = UNREAD
            .iter()
            .find(|(start, _)| after(rest, start).is_some())
        {
            skipped = find(rest, end)?;
        } else if let Some(tag) = after(rest, "<meta") {
            let tag = before(tag, ">");
            let may_declare = find(tag, "content").is_none() || find(tag, "http-equiv").is_some();
            match value_of(tag, "charset", b'=') {
                Some(label) if may_declare => return Some(label),
                _ => skipped += tag.len(),
            }
        }
        rest = &rest[skipped..];
    }
}

fn value_of<'a>(text: &'a [u8], key: &str, sign: u8) -> Option<&'a str> {
    let rest = text[find(text, key)? + key.len()..].trim_ascii_start();
    word(rest.strip_prefix(&[sign])?)
}

/// The label that the text starts with, after any space and quote.
fn word(text: &[u8]) -> Option<&str> {
    let text = text.trim_ascii_start();
    let text = after(text, "\"").or(after(text, "'")).unwrap_or(text);
    let is_in_label = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_:.".contains(byte);
    let word = &text[..text.iter().take_while(is_in_label).count()];
    str::from_utf8(word).ok().filter(|word| !word.is_empty())
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = bytes.split(|byte| b"\r\n".contains(byte));
    lines.filter(|line| !line.is_empty())
}

fn after<'a>(text: &'a [u8], prefix: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start
        .eq_ignore_ascii_case(prefix.as_bytes())
        .then_some(rest)
}

fn before<'a>(text: &'a [u8], end: &str) -> &'a [u8] {
    &text[..find(text, end).unwrap_or(text.len())]
}

fn find(text: &[u8], piece: &str) -> Option<usize> {
    (text.windows(piece.len())).position(|window| window.eq_ignore_ascii_case(piece.as_bytes()))
}
