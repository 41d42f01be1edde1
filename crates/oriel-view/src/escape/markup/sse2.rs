//! Values are short, so a call of `memcpy`, or even a bounds check, costs more than the copy. Every
//! write here has a fixed size and goes to room reserved beforehand, and what it wrote too much is
//! written over by the next.
#![expect(
    unsafe_code,
    reason = "this loop is most of the time that a page takes"
)]

use std::arch::x86_64::{
    _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_or_si128, _mm_set_epi64x, _mm_set1_epi8,
};
use std::mem::MaybeUninit;

/// Text is taken in blocks of this size, so that a long one does not claim six times its room.
const BLOCK: usize = 128;

/// For each byte, eight that begin with what stands for it, and how many of them count.
static WRITTEN: [([u8; 8], u8); 256] = {
    let mut table = [([0; 8], 1); 256];
    let mut byte = 0;
    while byte < 256 {
        let (bytes, len) = &mut table[byte];
        bytes[0] = byte as u8;
        if let Some(entity) = super::entity(byte as u8) {
            assert!(entity.len() <= 6, "`room_for` counts on this");
            bytes
                .split_at_mut(entity.len())
                .0
                .copy_from_slice(entity.as_bytes());
            *len = entity.len() as u8;
        }
        byte += 1;
    }
    table
};

/// No byte becomes more than six, and no write reaches more than sixteen past what is kept.
const fn room_for(block: &[u8]) -> usize {
    block.len() * 6 + 16
}

#[inline]
pub(in crate::escape) fn escape(text: &str, out: &mut String) {
    // SAFETY: all that is appended is `text` with some ASCII replaced by other ASCII, so the string
    // is UTF-8 again at the end. Nothing unwinds before then: a `str` cannot overflow a capacity.
    let out = unsafe { out.as_mut_vec() };
    for block in text.as_bytes().chunks(BLOCK) {
        out.reserve(room_for(block));
        // SAFETY: the room has just been reserved, and the first `written` bytes of it are filled.
        unsafe {
            let written = escape_block(block, out.spare_capacity_mut());
            out.set_len(out.len() + written);
        }
    }
}

/// Fills the start of `room`, and says how much of it.
///
/// # Safety
///
/// `room` must be at least `room_for(block)` long.
#[inline]
#[target_feature(enable = "sse2")]
unsafe fn escape_block(block: &[u8], room: &mut [MaybeUninit<u8>]) -> usize {
    let mut write = |at: usize, bytes: &[u8]| {
        debug_assert!(at + bytes.len() <= room.len());
        // SAFETY: `at` is never more than six times the bytes read, nor `bytes` longer than sixteen.
        unsafe { room.get_unchecked_mut(at..at + bytes.len()) }.write_copy_of_slice(bytes);
    };
    let (mut rest, mut len) = (block, 0);

    while let Some((chunk, after)) = rest.split_first_chunk::<16>() {
        write(len, chunk);
        if let Some(at) = first_special(*chunk) {
            let (entity, entity_len) = &WRITTEN[usize::from(chunk[at])];
            write(len + at, entity);
            (rest, len) = (&rest[at + 1..], len + at + usize::from(*entity_len));
        } else {
            (rest, len) = (after, len + 16);
        }
    }

    // A plain end goes in one piece, which overlaps plain text that is already written.
    if let Some(last) = block.last_chunk::<16>() {
        if first_special(*last).is_none() {
            write(len + rest.len() - 16, last);
            return len + rest.len();
        }
    } else if let (Some(low), Some(high)) = (block.first_chunk::<8>(), block.last_chunk::<8>()) {
        let mut halves = [0; 16];
        halves[..8].copy_from_slice(low);
        halves[8..].copy_from_slice(high);
        if first_special(halves).is_none() {
            write(0, low);
            write(block.len() - 8, high);
            return block.len();
        }
    }

    for &byte in rest {
        let (bytes, bytes_len) = &WRITTEN[usize::from(byte)];
        write(len, bytes);
        len += usize::from(*bytes_len);
    }
    len
}

#[inline]
#[target_feature(enable = "sse2")]
fn first_special(chunk: [u8; 16]) -> Option<usize> {
    let both = i128::from_le_bytes(chunk);
    let bytes = _mm_set_epi64x((both >> 64) as i64, both as i64);
    let all = |byte: u8| _mm_set1_epi8(byte.cast_signed());
    // `&` and `'` differ only in bit 0, `<` and `>` only in bit 1.
    let amp_or_apostrophe = _mm_cmpeq_epi8(_mm_or_si128(bytes, all(1)), all(b'\''));
    let angle = _mm_cmpeq_epi8(_mm_or_si128(bytes, all(2)), all(b'>'));
    let quote = _mm_cmpeq_epi8(bytes, all(b'"'));
    let hits = _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(amp_or_apostrophe, angle), quote));
    (hits != 0).then(|| hits.trailing_zeros() as usize)
}
