//! Which encoding a file is in: the one that it marks or declares, else one that is beyond doubt.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_2022_JP, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_MAC_CYRILLIC,
};

use super::declaration;
use super::mojibake::{is_northern, oddities, western_doubts};

/// With fewer bytes beyond ASCII than this, the detector's statistics say little.
const ENOUGH: usize = 64;

/// The encoding, or why there is no telling.
pub(super) fn detect(bytes: &[u8]) -> Result<&'static Encoding, String> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("this is UTF-32".into());
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(bytes)) {
        return Ok(encoding);
    }
    // Editors convert a file to UTF-8 and leave its declaration, so sound UTF-8 outweighs that.
    if let Ok(text) = str::from_utf8(bytes) {
        let shifts = text.is_ascii() && (text.contains("\x1b$B") || text.contains("\x1b$@"));
        return Ok(if shifts { ISO_2022_JP } else { UTF_8 });
    }

    // UTF-8 with a stray byte would turn to nonsense under any legacy encoding.
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    match declared(bytes)? {
        Some(encoding) if sound < stray * if encoding.is_single_byte() { 1 } else { 4 } => {
            Ok(encoding)
        }
        _ if sound >= stray => Ok(UTF_8),
        _ => guess(bytes).ok_or_else(|| "this could be in any of several encodings".into()),
    }
}

/// The legacy encoding that the file declares. A declaration of ASCII or Unicode tells nothing
/// that the bytes do not, and in a template it may speak of the output.
pub(super) fn declared(bytes: &[u8]) -> Result<Option<&'static Encoding>, String> {
    let label = declaration::label(bytes);
    let Some(label) = label.filter(|label| !label.to_ascii_lowercase().ends_with("ascii")) else {
        return Ok(None);
    };
    match declaration::encoding(label) {
        Some(encoding) => Ok((encoding.output_encoding() != UTF_8).then_some(encoding)),
        None => Err(format!("the declared encoding `{label}` cannot be read")),
    }
}

/// In UTF-16, the letters of most alphabets have a byte near zero, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(1024)].as_chunks::<2>();
    let low = |side: usize| pairs.iter().filter(|pair| pair[side] < 7).count();
    let mostly = |many: usize, few: usize| many >= 2 && many * 4 > pairs.len() && few * 4 < many;
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find_map(|(encoding, side)| mostly(low(side), low(1 - side)).then_some(encoding))
}

fn guess(bytes: &[u8]) -> Option<&'static Encoding> {
    let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let mut guess = detector.guess(None, Utf8Detection::Deny);
    let (evidence, western) = (
        bytes.iter().filter(|byte| !byte.is_ascii()).count(),
        read(WINDOWS_1252),
    );
    // In `£5` there is no letter to go by, and the detector would make one up.
    if guess.is_single_byte()
        && western
            .chars()
            .all(|c| c.is_ascii() || "£€©®°½«»".contains(c))
    {
        guess = WINDOWS_1252;
    }

    let text = read(guess);
    let odd = oddities(&text);
    let has_controls = text.contains(|c| matches!(c, '\0' | '\u{80}'..='\u{9f}'));
    let has_rival = || {
        [MACINTOSH, X_MAC_CYRILLIC]
            .into_iter()
            .any(|rival| oddities(&read(rival)) < odd)
    };
    if has_controls || odd * 8 > evidence || has_rival() {
        return None;
    }
    let is_long = evidence >= ENOUGH;
    if text != western {
        return is_long.then_some(guess);
    }
    let has_no_doubts = western_doubts(&text) * 64 <= evidence || is_northern(&text);
    let is_clear = has_no_doubts && (is_long || odd * 16 <= evidence && !is_paired(&text));
    is_clear.then_some(guess)
}

/// Chinese or Korean that is read as Western shows as pairs which no word has.
fn is_paired(western: &str) -> bool {
    let runs = || {
        western
            .split(|c: char| c.is_ascii())
            .filter(|run| !run.is_empty())
    };
    let is_no_word = |run: &str| run.chars().count() > 2 || !run.chars().any(char::is_lowercase);
    runs().all(|run| run.chars().count() % 2 == 0) && runs().any(is_no_word)
}
