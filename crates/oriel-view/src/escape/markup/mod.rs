//! The inner loop of HTML escaping: sixteen bytes at a time on x86-64, else one at a time.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use self::portable as escape;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) use self::sse2::escape;

#[inline]
const fn entity(byte: u8) -> Option<&'static str> {
    match byte {
        b'&' => Some("&amp;"),
        b'<' => Some("&lt;"),
        b'>' => Some("&gt;"),
        b'"' => Some("&quot;"),
        b'\'' => Some("&#39;"),
        _ => None,
    }
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
pub(super) fn portable(text: &str, out: &mut String) {
    let mut done = 0;
    for (at, byte) in text.bytes().enumerate() {
        if let Some(entity) = entity(byte) {
            out.extend([&text[done..at], entity]);
            done = at + 1;
        }
    }
    out.push_str(&text[done..]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vector_and_portable_paths_agree() {
        let mut rng = fastrand::Rng::with_seed(1);
        let alphabet: Vec<char> = "&<>\"'$%=?;\0aé概🙂".chars().collect();
        for round in 0..6_000 {
            let plainness = rng.u32(1..30);
            let letter = |_| match rng.u32(0..plainness) {
                0 => alphabet[rng.usize(..alphabet.len())],
                _ => rng.alphabetic(),
            };
            let text: String = (0..round % 300).map(letter).collect();
            let (mut quick, mut plain) = (String::from("é"), String::from("é"));
            escape(&text, &mut quick);
            portable(&text, &mut plain);
            assert_eq!(quick, plain);
        }
    }

    #[test]
    fn the_longest_entity_fits_at_every_length() {
        for len in 0..300 {
            let mut out = String::new();
            escape(&"\"".repeat(len), &mut out);
            assert_eq!(out, "&quot;".repeat(len));
        }
    }
}
