//! A page's text with its includes and shortcodes worked out.

use std::ops::Range;

use oriel_view::{Result, Source, Splice};

use super::margin::{indentation, margin_of};
use super::stand_in::{stand_in, stand_ins};
use super::{Rendered, text_of};
use crate::passes::Html;
use crate::{Document, FrontMatter, Markdown, tags};

/// Markdown being put together. What it is told to [keep](Self::keep) is not parsed, and every part
/// remembers its file and line.
#[derive(Debug)]
pub struct Expansion {
    file: Source,
    splice: Splice,
    line_start: usize,
    /// Each piece of HTML, with the offset of its stand-in.
    kept: Vec<(String, usize)>,
    kept_len: usize,
    shift: Shift,
}

/// How the lines that are copied change their indentation.
#[derive(Clone, Debug, Default)]
struct Shift {
    less: usize,
    more: String,
}

/// What [`Expansion::open`] leaves for [`Expansion::close`] to do.
#[derive(Debug)]
#[must_use]
pub struct Wrapper {
    after: String,
    outer: Shift,
    /// For a body that is blocks of its own, what their lines start with.
    margin: Option<String>,
}

impl Expansion {
    /// Starts with a file's front matter, which ends at `start`.
    pub fn new(file: &Source, start: usize) -> Self {
        let mut splice = Splice::default();
        splice.copy(file, 0..start);
        Self {
            file: file.clone(),
            splice,
            line_start: start,
            kept: Vec::new(),
            kept_len: 0,
            shift: Shift::default(),
        }
    }

    /// The text so far.
    pub fn text(&self) -> &str {
        self.splice.text()
    }

    /// The bytes of that text and of all that is kept.
    pub fn size(&self) -> usize {
        self.text().len() + self.kept_len
    }

    /// Appends a part of a file.
    pub fn copy(&mut self, file: &Source, range: Range<usize>) {
        if self.shift.less == 0 && self.shift.more.is_empty() {
            self.note_lines(&file.text()[range.clone()]);
            return self.splice.copy(file, range);
        }
        let mut start = range.start;
        for line in file.text()[range].split_inclusive('\n') {
            let end = start + line.len();
            if file.text()[..start].ends_with('\n') {
                self.splice.write(&self.shift.more, file, start);
                start += indentation(line).min(self.shift.less);
            }
            self.note_lines(&file.text()[start..end]);
            self.splice.copy(file, start..end);
            start = end;
        }
    }

    /// Appends Markdown that stands for what is at `offset` in a file.
    pub fn write(&mut self, text: &str, file: &Source, offset: usize) {
        self.note_lines(text);
        self.splice.write(text, file, offset);
    }

    /// Appends HTML that is not to be read as Markdown.
    pub fn keep(&mut self, html: &str, file: &Source, offset: usize) {
        let stand_in = self.stand_in(html);
        self.write(&stand_in, file, offset);
    }

    /// The text that is to become this HTML, wherever it is [written](Self::write).
    pub fn stand_in(&mut self, html: &str) -> String {
        match stand_in(self.kept.len()) {
            Some(stand_in) if !html.is_empty() => {
                self.kept.push((html.to_owned(), self.text().len()));
                self.kept_len += html.len();
                stand_in.into()
            }
            _ => html.to_owned(),
        }
    }

    /// Takes out the text so far, to be read again, and starts anew with what precedes `start`.
    pub fn take_source(&mut self, start: usize) -> Source {
        let splice = std::mem::take(&mut self.splice);
        self.splice.copy(&self.file, 0..start);
        self.line_start = start;
        splice.finish(&self.file)
    }

    /// The text, with the HTML that was kept in its places.
    pub fn into_text(self) -> String {
        let (old, mut kept) = (self.splice.text(), self.kept);
        let (mut text, mut copied) = (String::new(), 0);
        for (index, range) in stand_ins(old) {
            if let Some((html, _)) = kept.get_mut(index) {
                text.extend([&old[copied..range.start], &std::mem::take(html)]);
                copied = range.end;
            }
        }
        text + &old[copied..]
    }

    /// Starts the HTML around a shortcode's body, which stays in the page as Markdown. It loses the
    /// indentation that would make it code.
    pub fn open(&mut self, html: Rendered, body: &str, file: &Source, offset: usize) -> Wrapper {
        let (line, outer) = (&self.text()[self.line_start..], self.shift.clone());
        let (mut margin, opens_line) = margin_of(line);
        let is_block = |token| matches!(token, tags::Token::Open(tag) if tags::is_block(tag.name));
        let has_blocks = match tags::scan(&html.before).any(is_block) {
            true => opens_line || body.contains('\n'),
            false => opens_line && body.contains('\n'),
        };
        let after = html.after.unwrap_or_default();
        if !has_blocks {
            self.keep(&html.before, file, offset);
            let margin = None;
            return Wrapper {
                after,
                outer,
                margin,
            };
        }

        let is_blank = line.trim_start_matches([' ', '\t', '>']).is_empty();
        let lines = body.split('\n').skip(1);
        let least = (lines.filter(|line| !line.trim().is_empty())).map(indentation);
        if let Some(less) = least.min().filter(|_| !margin.contains('>')) {
            margin.truncate(less.saturating_sub(outer.less) + outer.more.len());
            let more = margin.clone();
            self.shift = Shift { less, more };
        }
        if is_blank {
            self.splice.truncate(self.line_start);
            self.write(&format!("{margin}\n{margin}"), file, offset);
        } else if !opens_line {
            self.write(&format!("\n{margin}\n{margin}"), file, offset);
        }
        if !html.before.is_empty() {
            self.keep(&html.before, file, offset);
            self.write(&format!("\n{margin}\n{margin}"), file, offset);
        }
        let margin = Some(margin);
        Wrapper {
            after,
            outer,
            margin,
        }
    }

    /// Ends what [`open`](Self::open) started.
    pub fn close(&mut self, wrapper: Wrapper, file: &Source, offset: usize) {
        self.shift = wrapper.outer;
        let gap = (wrapper.margin).map(|margin| format!("\n{margin}\n{margin}"));
        let gap = gap.unwrap_or_default();
        self.write(&gap, file, offset);
        if !wrapper.after.is_empty() {
            self.keep(&wrapper.after, file, offset);
            self.write(&gap, file, offset);
        }
    }

    /// Renders the page. What precedes `divider` in its HTML is its `summary`, unless it has one.
    pub fn render(
        self,
        markdown: &Markdown,
        mut front: FrontMatter,
        divider: Option<&str>,
    ) -> Result<Document> {
        let (source, kept) = (self.splice.finish(&self.file), self.kept);
        let (mut html, _) = markdown.html(&source, &front)?;
        if !kept.is_empty() {
            restore(&mut html, &kept, markdown.max_bytes);
        }
        if let Some((head, _)) = divider.and_then(|divider| html.text.split_once(divider))
            && front.get("summary").or(front.get("excerpt")).is_none()
        {
            let summary = text_of(head).into();
            front.values_mut().insert("summary".into(), summary);
        }
        Ok(Document::new(&source, front, html, None))
    }

    /// The text, in which the stand-ins are numbered in the order in which HTML was kept.
    pub(crate) fn into_source(self) -> Source {
        self.splice.finish(&self.file)
    }

    fn note_lines(&mut self, appended: &str) {
        if let Some(at) = appended.rfind('\n') {
            self.line_start = self.text().len() + at + 1;
        }
    }
}

/// A stand-in may have been copied, as into a table of contents, but not without end.
fn restore(html: &mut Html, kept: &[(String, usize)], mut room: usize) {
    let with_html = |(index, range)| {
        let (html, offset): &(String, usize) = kept.get(index)?;
        let fitting = room.checked_sub(html.len()).map(|left| {
            room = left;
            html.clone()
        });
        Some((range, fitting.unwrap_or_default(), *offset))
    };
    html.replace(stand_ins(&html.text).into_iter().filter_map(with_html));
}
