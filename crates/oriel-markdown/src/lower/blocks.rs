//! Reads blocks as kramdown and Python-Markdown do, and writes them as CommonMark.
//!
//! Each container takes its margin off its lines and reads them again, so a line is visited once
//! for each level that it is in.

use std::collections::HashSet;

use super::line::Line;
use super::{Piece, Pieces, Target, kramdown};
use crate::attributes::Attributes;
use crate::respell::Shifts;
use crate::syntax::{Flavour, Syntax};

/// The text in CommonMark, or the offset at which it nests too deeply.
pub(crate) fn blocks(
    text: &str,
    syntax: &Syntax,
    max_depth: usize,
    pieces: &mut Pieces,
) -> Result<(String, Shifts), usize> {
    // The reader recurses, so an application's own limit holds only up to here.
    const DEEPEST: usize = 200;
    let mut reader = Reader {
        text,
        syntax,
        pieces,
        out: String::with_capacity(text.len() + 64),
        shifts: Shifts::default(),
        margin: String::new(),
        first_margin: None,
        levels_left: max_depth.min(DEEPEST),
        too_deep: None,
        in_markup: false,
        markdown_in_all_html: syntax.markdown_in_all_html,
        unclosed: HashSet::new(),
    };
    reader.read(&mut Line::all(text));
    (reader.too_deep).map_or(Ok((reader.out, reader.shifts)), Err)
}

pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) syntax: &'a Syntax,
    pub(super) pieces: &'a mut Pieces,
    out: String,
    shifts: Shifts,
    /// What the open containers put before each line.
    margin: String,
    /// The margin of the next line, if it has the markers of containers that just opened.
    first_margin: Option<String>,
    levels_left: usize,
    too_deep: Option<usize>,
    /// Whether the nearest container is an HTML element.
    pub(super) in_markup: bool,
    pub(super) markdown_in_all_html: bool,
    /// What was looked for in vain, and the offset up to which.
    pub(super) unclosed: HashSet<(&'static str, usize)>,
}

/// What came on the line before.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum After {
    Gap,
    Text,
    Block,
}

impl<'a> Reader<'a> {
    fn read(&mut self, lines: &mut [Line<'a>]) {
        let (mut next, mut after) = (0, After::Gap);
        while next < lines.len() && self.too_deep.is_none() {
            let (line, rest) = (lines[next], &mut lines[next..]);
            let (used, kind) = if line.is_blank() {
                self.write(line.at, "");
                (1, After::Gap)
            } else if let Some(used) = self.block(rest, after) {
                let is_gap = kramdown::parts_blocks(line.text);
                (used, if is_gap { After::Gap } else { After::Block })
            } else {
                (self.text_lines(rest, after), After::Text)
            };
            (next, after) = (next + used, kind);
        }
    }

    /// Writes the block that the lines start with, and says how many of them it has used up.
    fn block(&mut self, lines: &mut [Line<'a>], after: After) -> Option<usize> {
        let (line, is_python) = (lines[0], self.syntax.flavour == Flavour::Python);
        if line.indent() >= 4 {
            let found = self.in_markup.then(|| self.markup(lines)).flatten();
            // Python-Markdown finds fences before it looks at indentation.
            let is_fence = is_python && after == After::Text;
            return (found.or_else(|| is_fence.then(|| self.fence(lines))?))
                .or_else(|| (after != After::Text).then(|| self.copy(line)));
        }
        (self.markup(lines))
            .or_else(|| self.fence(lines))
            .or_else(|| self.indented_box(lines))
            .or_else(|| self.named_block(lines))
            .or_else(|| self.kramdown_block(lines, after))
            .or_else(|| self.single_line(line.trimmed(), after))
            .or_else(|| self.quote(lines))
            .or_else(|| self.item(lines, after))
            .or_else(|| self.table(lines, after))
    }

    pub(super) fn fence(&mut self, lines: &[Line<'a>]) -> Option<usize> {
        let (fence, indent) = (lines[0].fence()?, lines[0].indent());
        let closes = |line: &Line<'_>| line.indent() < indent + 4 && line.closes(fence);
        let code = &lines[1..];
        let code = &code[..code.iter().position(closes).unwrap_or(code.len())];
        self.copy(lines[0].trimmed());
        for line in code {
            self.copy(line.dedented(indent));
        }
        self.write(lines[code.len()].end(), fence);
        Some(lines.len().min(code.len() + 2))
    }

    fn single_line(&mut self, line: Line<'a>, after: After) -> Option<usize> {
        let (text, syntax) = (line.text.trim_end(), self.syntax);
        let hashes = text.len() - text.trim_start_matches('#').len();
        let is_underline = ['=', '-'].map(|c| text.trim_matches(c)).contains(&"");
        if self.is_heading(text) {
            let gap = if text[hashes..].starts_with(' ') {
                ""
            } else {
                " "
            };
            self.write(line.at, &[&text[..hashes], gap, &text[hashes..]].concat());
        } else if is_rule(text) || (is_underline && after == After::Text) {
            self.copy(line);
        } else if let Some((short, long)) = abbreviation(text).filter(|_| syntax.abbreviations) {
            self.pieces.abbreviations.insert(short.into(), long.into());
            self.piece(line.at, Piece::Nothing);
        } else if after != After::Text && syntax.contents_marker.as_deref() == Some(text) {
            self.piece(line.at, Piece::Contents);
        } else if after == After::Text
            && syntax.block_attributes
            && let Some(list) = Attributes::whole(text, syntax.flavour)
        {
            self.piece(line.at, Piece::Attributes(list, Target::BlockBefore));
        } else if is_link_definition(text) {
            if after == After::Text {
                self.piece(line.at, Piece::Nothing);
            }
            self.copy(line);
        } else {
            return None;
        }
        Some(1)
    }

    pub(super) fn is_heading(&self, text: &str) -> bool {
        let title = text.trim_start_matches('#');
        (1..=6).contains(&(text.len() - title.len()))
            && (title.starts_with([' ', '\t']) || self.syntax.tight_headings)
    }

    /// Writes a line of a paragraph, or all the lines of a formula, in which nothing is a block.
    fn text_lines(&mut self, lines: &[Line<'a>], after: After) -> usize {
        let first = lines[0].trimmed();
        let formula = self.formula_lines(lines);
        if first.text.starts_with('<') {
            let guard = self.pieces.add(Piece::Nothing, "");
            self.write(first.at.saturating_sub(guard.len()), &(guard + first.text));
        } else {
            self.copy(if after == After::Text {
                lines[0]
            } else {
                first
            });
        }
        for line in &lines[1..formula] {
            self.write(line.at, &format!("    {}", line.trimmed().text));
        }
        formula
    }

    /// Writes inside a container, which puts `marker` before its first line and `margin` before
    /// the others.
    pub(super) fn nest(&mut self, marker: &str, margin: &str, write: impl FnOnce(&mut Self)) {
        let (outer, in_markup) = (self.margin.len(), std::mem::take(&mut self.in_markup));
        let first = self.first_margin.take();
        self.first_margin = Some(first.unwrap_or_else(|| self.margin.clone()) + marker);
        self.margin.push_str(margin);
        write(self);
        self.margin.truncate(outer);
        self.in_markup = in_markup;
    }

    pub(super) fn is_nested(&self) -> bool {
        !self.margin.is_empty()
    }

    pub(super) fn read_nested(&mut self, lines: &mut [Line<'a>]) {
        match self.levels_left.checked_sub(1) {
            Some(left) => {
                self.levels_left = left;
                self.read(lines);
                self.levels_left += 1;
            }
            None => self.too_deep = Some(lines.first().map_or(0, |line| line.at)),
        }
    }

    /// Writes a piece as a block. A heading is the one block that any other gives way to.
    pub(super) fn piece(&mut self, at: usize, piece: Piece) {
        let token = self.pieces.add(piece, "");
        self.write(at.saturating_sub("# ".len()), &format!("# {token}"));
    }

    pub(super) fn copy(&mut self, line: Line<'_>) -> usize {
        self.write(line.at, line.text);
        1
    }

    pub(super) fn write(&mut self, at: usize, text: &str) {
        let first = self.first_margin.take();
        self.shifts.add(self.out.len(), at);
        self.out.push_str(first.as_ref().unwrap_or(&self.margin));
        self.shifts.add(self.out.len(), at);
        self.out.extend([text, "\n"]);
    }
}

pub(super) fn is_rule(text: &str) -> bool {
    ['-', '*', '_'].into_iter().any(|mark| {
        text.trim_start_matches([mark, ' ', '\t']).is_empty() && text.matches(mark).count() >= 3
    })
}

fn abbreviation(text: &str) -> Option<(&str, &str)> {
    let (short, long) = text.strip_prefix("*[")?.split_once(']')?;
    Some((short.trim(), long.trim_start().strip_prefix(':')?.trim()))
}

fn is_link_definition(text: &str) -> bool {
    let found = text.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    found.is_some_and(|(label, rest)| {
        let mut words = rest.strip_prefix(':').unwrap_or("").split_whitespace();
        !label.starts_with('^')
            && words.next().is_some()
            && (words.next()).is_none_or(|title| title.starts_with(['"', '\'', '(']))
    })
}
