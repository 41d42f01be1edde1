//! A character that holds the place of some HTML while the Markdown around it is parsed.
//!
//! Each is one that Unicode has not assigned, so no pass splits it and no heading's id keeps it.

use std::ops::{Range, RangeInclusive};

const UNASSIGNED: RangeInclusive<char> = '\u{a0000}'..=HOLE;

/// Stands for a shortcode's body in what its template writes.
pub(super) const HOLE: char = '\u{dfffd}';

pub(super) fn stand_in(index: usize) -> Option<char> {
    let code = u32::try_from(index).ok()?;
    char::from_u32(u32::from(*UNASSIGNED.start()).checked_add(code)?).filter(|&c| c < HOLE)
}

pub(crate) fn is_stand_in(c: char) -> bool {
    UNASSIGNED.contains(&c)
}

/// The index and the place of each stand-in. The place takes in the tags of a paragraph that holds
/// nothing else.
pub(crate) fn stand_ins(html: &str) -> Vec<(usize, Range<usize>)> {
    let mut found: Vec<(usize, Range<usize>)> = memchr::memchr2_iter(0xf2, 0xf3, html.as_bytes())
        .filter_map(|at| {
            let c = html[at..].chars().next().filter(|&c| is_stand_in(c))?;
            let index = c as usize - *UNASSIGNED.start() as usize;
            Some((index, at..at + c.len_utf8()))
        })
        .collect();
    let are_neighbours = |(_, a): &(_, Range<usize>), (_, b): &(_, Range<usize>)| {
        html[a.end..b.start].trim_start().is_empty()
    };
    for run in found.chunk_by_mut(are_neighbours) {
        let last = run.len() - 1;
        if html[..run[0].1.start].ends_with("<p>") && html[run[last].1.end..].starts_with("</p>") {
            run[0].1.start -= "<p>".len();
            run[last].1.end += "</p>".len();
        }
    }
    found
}
