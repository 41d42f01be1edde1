//! Words that are one slip apart: a letter added, dropped or replaced, or two swapped.

use rayon::prelude::*;

use super::words::{self, Entry};

/// Any shorter word is one slip from too many others.
const SHORTEST: usize = 4;

/// A number that differs by a digit is another number.
fn is_spelt(word: &str) -> bool {
    !words::is_signs(word) && !word.contains(|c: char| c.is_ascii() && !c.is_ascii_alphabetic())
}

pub(super) fn meant<'a>(typed: &str, entries: &'a [Entry]) -> Vec<&'a Entry> {
    let letters = Vec::from_iter(typed.chars());
    if letters.len() < SHORTEST || !is_spelt(typed) {
        return Vec::new();
    }
    let is_meant = |Entry(word, _): &&Entry| {
        let shares_an_end =
            word.starts_with(letters[0]) || word.ends_with(letters[letters.len() - 1]);
        shares_an_end && is_spelt(word) && is_one_slip(&letters, &Vec::from_iter(word.chars()))
    };
    entries.iter().filter(is_meant).collect()
}

fn is_one_slip(a: &[char], b: &[char]) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    match (&a[same..], &b[same..]) {
        ([_, a @ ..], b) | (b, [_, a @ ..]) if a == b => true,
        ([_, a @ ..], [_, b @ ..]) if a == b => true,
        ([a1, a2, a @ ..], [b1, b2, b @ ..]) => (a1, a2, a) == (b2, b1, b),
        _ => false,
    }
}

/// The positions of the entries, by their [`keys`] modulo the number of buckets.
pub(super) fn buckets(entries: &[Entry]) -> Vec<Vec<usize>> {
    const AVERAGE: usize = 100;
    let keyed = entries.par_iter().enumerate();
    let keyed: Vec<_> = keyed
        .filter_map(|(at, it)| Some((at, keys(&it.0)?)))
        .collect();
    // An odd number, since the lowest bits of a key are poorly mixed.
    let count = (keyed.len() * 2 / AVERAGE) | 1;
    let mut buckets = vec![Vec::new(); count];
    for (at, keys) in keyed {
        for key in keys {
            buckets[key as usize % count].push(at);
        }
    }
    buckets.iter_mut().for_each(Vec::dedup);
    buckets
}

/// The two keys that an export files a word under. One slip spares its first half or its second,
/// so a browser finds it under one of six keys: either half, at three lengths.
fn keys(word: &str) -> Option<[u32; 2]> {
    let letters = Vec::from_iter(word.chars());
    let length = letters.len();
    (length >= SHORTEST - 1 && is_spelt(word)).then(|| {
        let half = (length - 1) / 2;
        [&letters[..half], &letters[length - half..]].map(|half| {
            let numbers = half.iter().map(|&c| u32::from(c)).chain([length as u32]);
            // FNV-1a, which is short to write in the browser too.
            numbers.fold(0x811c_9dc5_u32, |hash, it| {
                (hash ^ it).wrapping_mul(0x0100_0193)
            })
        })
    })
}
