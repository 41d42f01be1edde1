//! Pages in parts, each small enough that a browser can fetch one for every hit.

use std::ops::Range;

use oriel_markdown::Heading;
use serde::Serialize;

use super::words;
use crate::content::Item;
use crate::path;

/// In bytes. Fifty of these are most of what a search downloads.
const LONGEST: usize = 5000;

pub(super) struct Part {
    pub(super) item: usize,
    /// In the item's text.
    pub(super) range: Range<usize>,
}

/// What a hit is made from.
#[derive(Serialize)]
pub(super) struct Excerpt<'a> {
    pub(super) title: &'a str,
    pub(super) url: &'a str,
    pub(super) sections: Vec<Section<'a>>,
    /// Whether it starts, and whether it ends, in the middle of a section.
    pub(super) is_cut: [bool; 2],
}

#[derive(Serialize)]
pub(super) struct Section<'a> {
    pub(super) anchor: String,
    pub(super) heading: &'a str,
    pub(super) text: &'a str,
}

/// At least one range. Each ends before a heading, after a line or between words, if it can.
pub(super) fn cut(text: &str, headings: &[Heading]) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    loop {
        let near = within(headings, &(start..start + LONGEST));
        let labels: usize = near.iter().map(label_size).sum();
        let limit = start + LONGEST - labels.min(LONGEST * 3 / 4);
        if limit >= text.len() {
            ranges.push(start..text.len());
            return ranges;
        }
        let late = text.floor_char_boundary(start.midpoint(limit))..text.floor_char_boundary(limit);
        let tail = &text[late.clone()];
        let end = (within(headings, &late).last().map(Heading::offset))
            .or_else(|| Some(late.start + tail.rfind('\n')? + 1))
            .or_else(|| Some(late.start + tail.rfind(' ')? + 1))
            .or_else(|| Some(late.start + tail.rfind(words::is_gap)?))
            .unwrap_or(late.end);
        ranges.push(start..end);
        start = end;
    }
}

/// What a section adds to an excerpt, beside its text.
fn label_size(heading: &Heading) -> usize {
    heading.id().len() + heading.text().len() + 40
}

pub(super) fn within<'a>(headings: &'a [Heading], range: &Range<usize>) -> &'a [Heading] {
    let before = |offset| headings.partition_point(|heading| heading.offset() < offset);
    &headings[before(range.start)..before(range.end)]
}

/// The sections in a range of an item's text, each with its heading unless that is the title.
pub(super) fn sections<'a>(
    item: &'a Item,
    range: &Range<usize>,
) -> impl Iterator<Item = (Option<&'a Heading>, Range<usize>)> + use<'a> {
    let inside = within(item.headings(), range);
    let open = within(item.headings(), &(0..range.start)).last();
    let starts = inside.iter().map(|it| (Some(it), it.offset()));
    let ends = inside.iter().map(Heading::offset).chain([range.end]);
    let starts = std::iter::once((open, range.start)).chain(starts);
    starts.zip(ends).map(|((heading, start), end)| {
        let heading = heading.filter(|it| it.text() != item.teaser.title);
        (heading, start..end)
    })
}

impl<'a> Excerpt<'a> {
    pub(super) fn new(item: &'a Item, text: &'a str, range: &Range<usize>) -> Self {
        let section = |(heading, range): (Option<&'a Heading>, Range<usize>)| Section {
            anchor: heading.map_or_else(String::new, |it| format!("#{}", path::encode(it.id()))),
            heading: heading.map_or("", Heading::text),
            text: &text[range],
        };
        let is_cut =
            |at| 0 < at && at < text.len() && within(item.headings(), &(at..at + 1)).is_empty();
        Self {
            title: &item.teaser.title,
            url: &item.teaser.url,
            sections: (sections(item, range).filter(|(_, range)| !range.is_empty()))
                .map(section)
                .collect(),
            is_cut: [range.start, range.end].map(is_cut),
        }
    }
}
