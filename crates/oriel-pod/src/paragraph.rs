//! A file as paragraphs of POD, without the program between them.

use std::ops::Range;

/// A part of the file, and where it starts.
#[derive(Clone, Copy)]
pub(crate) struct Span<'a> {
    pub(crate) text: &'a str,
    pub(crate) at: usize,
}

impl<'a> Span<'a> {
    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Self {
            at: self.at + range.start,
            text: &self.text[range],
        }
    }

    /// What follows the first `len` bytes, without space at its ends.
    pub(crate) fn after(self, len: usize) -> Self {
        let rest = self.text[len..].trim_ascii_start();
        Self {
            at: self.at + self.text.len() - rest.len(),
            text: rest.trim_ascii_end(),
        }
    }

    pub(crate) fn first_word(self) -> &'a str {
        self.text.split_ascii_whitespace().next().unwrap_or("")
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Paragraph<'a> {
    /// Its name, without the `=`, and what follows that.
    Command(Span<'a>, Span<'a>),
    Ordinary(Span<'a>),
    /// Indented paragraphs that follow each other, with the blank lines between them.
    Verbatim(Span<'a>),
    /// The offset of a `=cut` that ends no POD.
    StrayCut(usize),
}

pub(crate) struct Paragraphs<'a> {
    file: Span<'a>,
    at: usize,
    is_in_pod: bool,
}

impl<'a> Paragraphs<'a> {
    pub(crate) fn of(text: &'a str) -> Self {
        Self {
            file: Span { text, at: 0 },
            at: 0,
            is_in_pod: false,
        }
    }

    /// The line at `at`, with its line end.
    fn line(&self, at: usize) -> Option<&'a str> {
        let rest = &self.file.text[at..];
        let len = memchr::memchr(b'\n', rest.as_bytes()).map_or(rest.len(), |end| end + 1);
        (len > 0).then(|| &rest[..len])
    }

    /// Takes the rest of the paragraph whose first line starts at `start` and has been read.
    fn finish(&mut self, start: usize, is_verbatim: bool) -> Span<'a> {
        let mut next = self.at;
        while let Some(line) = self.line(next).filter(|line| command(line) != Some("cut")) {
            let follows_blank = next > self.at;
            next += line.len();
            if is_blank(line) {
                continue;
            } else if follows_blank && !(is_verbatim && is_indented(line)) {
                break;
            }
            self.at = next;
        }
        let len = self.file.text[start..self.at].trim_end_matches('\n').len();
        self.file.slice(start..start + len)
    }
}

impl<'a> Iterator for Paragraphs<'a> {
    type Item = Paragraph<'a>;

    fn next(&mut self) -> Option<Paragraph<'a>> {
        loop {
            let (start, line) = (self.at, self.line(self.at)?);
            self.at += line.len();
            match command(line) {
                Some("cut") if self.is_in_pod => self.is_in_pod = false,
                Some("cut") => return Some(Paragraph::StrayCut(start)),
                Some(name) => {
                    self.is_in_pod = true;
                    let (whole, end) = (self.finish(start, false), name.len() + 1);
                    return Some(Paragraph::Command(whole.slice(1..end), whole.after(end)));
                }
                None if !self.is_in_pod || is_blank(line) => {}
                None if is_indented(line) => {
                    return Some(Paragraph::Verbatim(self.finish(start, true)));
                }
                None => return Some(Paragraph::Ordinary(self.finish(start, false).after(0))),
            }
        }
    }
}

/// The name of the command that a text starts with.
pub(crate) fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('=')?;
    let (name, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
    let is_whole = rest.bytes().next().is_none_or(|b| b.is_ascii_whitespace());
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic());
    (is_name && is_whole || name == "cut").then_some(name)
}

fn is_blank(line: &str) -> bool {
    line.trim_ascii_start().is_empty()
}

fn is_indented(line: &str) -> bool {
    line.starts_with(|c: char| c.is_ascii_whitespace())
}
