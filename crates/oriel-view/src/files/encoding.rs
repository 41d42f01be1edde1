use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The encoding of text with no byte-order mark, or `None` if it could well be more than one.
pub(super) fn detect(bytes: &[u8]) -> Option<&'static Encoding> {
    // In UTF-16, every ASCII character has a zero byte, always on the same side.
    let (pairs, _) = bytes[..bytes.len().min(1024)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let mostly = |many: usize, few: usize| many >= 2 && many * 4 > pairs.len() && few * 4 < many;
    if mostly(zeros(1), zeros(0)) {
        return Some(UTF_16LE);
    }
    if mostly(zeros(0), zeros(1)) {
        return Some(UTF_16BE);
    }
    if str::from_utf8(bytes).is_ok() {
        return Some(UTF_8);
    }

    // UTF-8 with a stray byte would turn to nonsense under any legacy encoding.
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    if sound >= stray {
        return Some(UTF_8);
    }
    legacy(bytes)
}

fn legacy(bytes: &[u8]) -> Option<&'static Encoding> {
    // With fewer bytes beyond ASCII than this, the detector's statistics say little.
    const ENOUGH: usize = 64;

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let (western, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
    if guess.decode_without_bom_handling(bytes).0 != western {
        let evidence = bytes.iter().filter(|byte| !byte.is_ascii()).count();
        return (evidence >= ENOUGH).then_some(guess);
    }

    // Chinese or Korean that is read as Western shows as pairs which no word has.
    let runs = || {
        western
            .split(|c: char| c.is_ascii())
            .filter(|run| !run.is_empty())
    };
    let is_paired = runs().all(|run| run.chars().count() % 2 == 0);
    let is_no_word = |run: &str| run.chars().count() > 2 || !run.chars().any(char::is_lowercase);
    (!is_paired || !runs().any(is_no_word)).then_some(guess)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

    use super::*;

    fn read_back(text: &str, saved_as: &'static Encoding) -> Option<String> {
        let (bytes, ..) = saved_as.encode(text);
        Some(detect(&bytes)?.decode(&bytes).0.into_owned())
    }

    #[test]
    fn western_text_is_read_however_short() {
        for text in [
            "café",
            "Größe",
            "ação",
            "It’s “so” – 5 €",
            "Un café très serré",
        ] {
            assert_eq!(read_back(text, WINDOWS_1252).as_deref(), Some(text));
        }
    }

    #[test]
    fn short_text_in_other_encodings_is_never_misread() {
        let samples = [
            ("概要", GBK),
            ("Un café serré", GBK),
            ("한국", EUC_KR),
            ("日本", SHIFT_JIS),
            ("Привет", WINDOWS_1251),
            ("Łódź", WINDOWS_1250),
        ];
        for (text, encoding) in samples {
            let line = format!("title = \"{text}\"");
            assert!(
                read_back(&line, encoding).is_none_or(|read| read == line),
                "{text}"
            );
        }
    }

    #[test]
    fn longer_text_in_other_encodings_is_read() {
        let text = "Эта страница рассказывает о том, как установить и настроить программу на новой машине.";
        assert_eq!(read_back(text, WINDOWS_1251).as_deref(), Some(text));
    }
}
