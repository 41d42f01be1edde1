//! A text put together from several files, whose places are still theirs.

use std::ops::Range;

use crate::{Place, Source};

/// Builds a [`Source`] whose [`place`](Source::place) names the file and line that a part came from.
#[derive(Debug, Default)]
pub struct Splice {
    text: String,
    origins: Vec<Origin>,
}

/// Where the text from `start` on came from.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Origin {
    start: usize,
    file: Source,
    offset: usize,
    is_copy: bool,
}

impl Splice {
    /// Appends a part of a file.
    pub fn copy(&mut self, file: &Source, range: Range<usize>) {
        self.push(&file.text()[range.clone()], file, range.start, true);
    }

    /// Appends text that stands for what is at `offset` in a file.
    pub fn write(&mut self, text: &str, file: &Source, offset: usize) {
        self.push(text, file, offset, false);
    }

    fn push(&mut self, text: &str, file: &Source, offset: usize, is_copy: bool) {
        let start = self.text.len();
        let continues = |last: &Origin| {
            let expected = last.offset + if is_copy { start - last.start } else { 0 };
            last.is_copy == is_copy
                && expected == offset
                && std::ptr::eq(last.file.text(), file.text())
        };
        if !text.is_empty() && !self.origins.last().is_some_and(continues) {
            self.origins.push(Origin {
                start,
                file: file.clone(),
                offset,
                is_copy,
            });
        }
        self.text.push_str(text);
    }

    /// Cuts the text down to `len` bytes.
    pub fn truncate(&mut self, len: usize) {
        self.text.truncate(len);
        let kept = self.origins.partition_point(|origin| origin.start < len);
        self.origins.truncate(kept);
    }

    /// The text so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text as another version of `file`.
    pub fn finish(self, file: &Source) -> Source {
        match self.text == file.text() {
            true => file.clone(),
            false => file.spliced(self.text, self.origins),
        }
    }
}

impl Origin {
    pub(super) fn place(origins: &[Self], offset: usize) -> Option<Place> {
        let origin = origins[..origins.partition_point(|origin| origin.start <= offset)].last()?;
        let further = if origin.is_copy {
            offset - origin.start
        } else {
            0
        };
        Some(origin.file.place(origin.offset + further))
    }
}
