//! Finds the next byte that HTML needs escaped: sixteen at a time on x86-64, else one at a time.

const SPECIAL: [bool; 256] = {
    let mut table = [false; 256];
    table[b'&' as usize] = true;
    table[b'<' as usize] = true;
    table[b'>' as usize] = true;
    table[b'"' as usize] = true;
    table[b'\'' as usize] = true;
    table
};

#[inline]
pub(super) fn find_special(bytes: &[u8]) -> Option<usize> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[expect(unsafe_code, reason = "calls a function that needs a CPU feature")]
    // SAFETY: this is compiled only for targets that have SSE2.
    return unsafe { sse2::find_special(bytes) };

    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable(bytes)
}

#[inline]
fn portable(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|&byte| SPECIAL[usize::from(byte)])
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use std::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_or_si128, _mm_set_epi64x, _mm_set1_epi8,
    };

    #[inline]
    #[target_feature(enable = "sse2")]
    pub(super) fn find_special(bytes: &[u8]) -> Option<usize> {
        let Some(last) = bytes.last_chunk::<16>() else {
            let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) else {
                return super::portable(bytes);
            };
            // The halves overlap, so a hit in the upper one counts from the end.
            let at = first_hit(i64::from_le_bytes(*low), i64::from_le_bytes(*high))?;
            return Some(if at < 8 { at } else { bytes.len() + at - 16 });
        };
        let (chunks, _) = bytes.as_chunks::<16>();
        for (index, chunk) in chunks.iter().enumerate() {
            if let Some(at) = first_hit_in(chunk) {
                return Some(index * 16 + at);
            }
        }
        first_hit_in(last).map(|at| bytes.len() - 16 + at)
    }

    #[inline]
    #[target_feature(enable = "sse2")]
    fn first_hit_in(chunk: &[u8; 16]) -> Option<usize> {
        let both = i128::from_le_bytes(*chunk);
        first_hit(both as i64, (both >> 64) as i64)
    }

    #[inline]
    #[target_feature(enable = "sse2")]
    fn first_hit(low: i64, high: i64) -> Option<usize> {
        let bytes = _mm_set_epi64x(high, low);
        let all = |byte: u8| _mm_set1_epi8(byte.cast_signed());
        // `&` and `'` differ only in bit 0, `<` and `>` only in bit 1.
        let amp_or_apostrophe = _mm_cmpeq_epi8(_mm_or_si128(bytes, all(1)), all(b'\''));
        let angle = _mm_cmpeq_epi8(_mm_or_si128(bytes, all(2)), all(b'>'));
        let quote = _mm_cmpeq_epi8(bytes, all(b'"'));
        let hits = _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(amp_or_apostrophe, angle), quote));
        (hits != 0).then(|| hits.trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vector_and_portable_scans_agree() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let bytes: Vec<u8> = (0..rng.usize(0..70)).map(|_| rng.u8(..)).collect();
            assert_eq!(find_special(&bytes), portable(&bytes), "{bytes:?}");
        }
    }
}
