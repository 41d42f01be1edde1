//! Finds what other dialects write inside a block: formulas, attribute lists, keys and paired marks.

use std::collections::HashMap;
use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::kramdown::Extension;
use super::{Piece, Pieces, Target, keys};
use crate::attributes::Attributes;
use crate::respell::{self, Edit, Shifts};
use crate::shortcodes::covers;
use crate::syntax::{Flavour, Syntax};

/// The text with a token for each piece, or `None` if it has none.
pub(crate) fn spans(
    text: &str,
    syntax: &Syntax,
    options: Options,
    pieces: &mut Pieces,
) -> Option<(String, Shifts)> {
    let starts = first_bytes(syntax);
    let is_start = |byte: &u8| starts[usize::from(*byte)];
    if !starts.contains(&true) || !text.as_bytes().iter().any(is_start) {
        return None;
    }
    let (verbatim, block_starts) = survey(text, options);
    let mut scanner = Scanner {
        text,
        syntax,
        pieces,
        verbatim,
        block_starts,
        edits: Vec::new(),
        open_pairs: vec![None; syntax.pairs.len()],
        searched: HashMap::new(),
    };
    let (mut at, bytes) = (0, text.as_bytes());
    while let Some(&byte) = bytes.get(at) {
        let is_free = (is_start(&byte) || byte == b'\\') && !covers(&scanner.verbatim, at);
        at = match is_free.then(|| scanner.span(at)).flatten() {
            Some(end) => end,
            None if is_free && is_escape(&bytes[at..]) => at + 2,
            None => at + 1,
        };
    }
    let mut edits = scanner.edits;
    edits.sort_by_key(|(range, _)| range.start);
    (!edits.is_empty()).then(|| respell::apply(text, &edits))
}

fn is_escape(bytes: &[u8]) -> bool {
    matches!(bytes, [b'\\', next, ..] if next.is_ascii_punctuation())
}

/// For each byte, whether something that is turned on starts with it.
fn first_bytes(syntax: &Syntax) -> [bool; 256] {
    let has_lists = syntax.heading_attributes || syntax.block_attributes || syntax.span_attributes;
    let switched = [
        ("{", has_lists),
        ("+", syntax.keys),
        ("\\", syntax.math_environments),
        ("]", syntax.flavour.is_classic()),
    ];
    let marks = (switched
        .into_iter()
        .filter_map(|(mark, on)| on.then_some(mark)))
    .chain(syntax.math.iter().map(|marks| marks.open.as_str()))
    .chain(syntax.pairs.iter().map(|(mark, _)| *mark));
    let mut starts = [false; 256];
    for byte in marks.filter_map(|mark| mark.bytes().next()) {
        starts[usize::from(byte)] = true;
    }
    starts
}

/// The parts of a text that are not Markdown's running text, and where each of its blocks starts.
fn survey(text: &str, options: Options) -> (Vec<Range<usize>>, Vec<usize>) {
    let parser = Parser::new_ext(text, options).into_offset_iter();
    let definitions = parser.reference_definitions().iter();
    let mut verbatim: Vec<_> = definitions.map(|(_, link)| link.span.clone()).collect();
    let (mut starts, mut text_end) = (Vec::new(), 0);
    for (event, range) in parser {
        match event {
            Event::Code(_)
            | Event::InlineHtml(_)
            | Event::FootnoteReference(_)
            | Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock)
            | Event::Start(Tag::Link {
                link_type: LinkType::Autolink | LinkType::Email | LinkType::Shortcut,
                ..
            }) => verbatim.push(range.clone()),
            Event::End(TagEnd::Link | TagEnd::Image) => verbatim.push(text_end..range.end),
            Event::Start(Tag::Paragraph | Tag::Heading { .. } | Tag::Item | Tag::TableRow) => {
                starts.push(range.start);
            }
            _ => {}
        }
        text_end = match event {
            Event::Start(_) => range.start,
            _ => range.end,
        };
    }
    verbatim.sort_by_key(|range| range.start);
    verbatim.dedup_by(|next, last| {
        let overlaps = next.start < last.end;
        last.end = if overlaps {
            last.end.max(next.end)
        } else {
            last.end
        };
        overlaps
    });
    starts.sort_unstable();
    (verbatim, starts)
}

pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) syntax: &'a Syntax,
    pieces: &'a mut Pieces,
    verbatim: Vec<Range<usize>>,
    block_starts: Vec<usize>,
    edits: Vec<Edit>,
    /// For each kind of pair, where one is open.
    pub(super) open_pairs: Vec<Option<usize>>,
    /// For each opening, how far its closer has been looked for. No text is searched twice.
    searched: HashMap<&'a str, usize>,
}

impl<'a> Scanner<'a> {
    /// Deals with whatever starts at `at`, and gives its end.
    fn span(&mut self, at: usize) -> Option<usize> {
        (self.formula(at))
            .or_else(|| self.extension(at))
            .or_else(|| self.attributes(at))
            .or_else(|| self.keys(at))
            .or_else(|| self.spaced_url(at))
            .or_else(|| self.pair(at))
    }

    pub(super) fn set_aside(&mut self, range: Range<usize>, piece: Piece) -> usize {
        let token = self.pieces.add(piece, &self.text[range.clone()]);
        self.edits.push((range.clone(), token));
        range.end
    }

    /// The first unescaped place from `start` on that `closes`, unless a blank line comes before it.
    pub(super) fn closer(
        &mut self,
        opening: &'a str,
        start: usize,
        closes: impl Fn(&str) -> bool,
    ) -> Option<usize> {
        let searched = self.searched.entry(opening).or_default();
        let mut at = Some(start).filter(|start| start >= searched)?;
        let found = loop {
            let rest = &self.text[at..];
            let ends_block = || {
                let next = rest[1..].trim_start_matches([' ', '\t', '>']);
                next.starts_with('\n') || next.starts_with("```")
            };
            match rest.chars().next() {
                None | Some('\0') => break false,
                Some('\n') if ends_block() => break false,
                _ if closes(rest) => break true,
                _ if is_escape(rest.as_bytes()) => at += 2,
                Some(other) => at += other.len_utf8(),
            }
        };
        *searched = at;
        (found && !covers(&self.verbatim, at)).then_some(at)
    }

    pub(super) fn in_one_block(&self, start: usize, end: usize) -> bool {
        let passed = |at| self.block_starts.partition_point(|&start| start <= at);
        passed(start) == passed(end)
    }

    fn extension(&mut self, at: usize) -> Option<usize> {
        let text = self.text;
        (self.syntax.flavour == Flavour::Kramdown).then_some(())?;
        let extension = Extension::read(&text[at..])?;
        let start = at + extension.len;
        if !extension.has_body {
            return Some(self.set_aside(at..start, Piece::Nothing));
        }
        let close = self.closer(extension.name, start, |rest| {
            extension.closing(rest).is_some()
        })?;
        let piece = match extension.name {
            "nomarkdown" => Piece::Span(text[start..close].to_owned()),
            _ => Piece::Nothing,
        };
        Some(self.set_aside(at..close + extension.closing(&text[close..])?, piece))
    }

    fn attributes(&mut self, at: usize) -> Option<usize> {
        let (text, syntax) = (self.text, self.syntax);
        let (list, len) = Attributes::read(&text[at..], syntax.flavour)?;
        let (before, end) = (&text[..at], at + len);
        if before.ends_with(['{', '$']) || covers(&self.verbatim, end - 1) {
            return None;
        }
        let rest = text[end..].trim_start_matches([' ', '\t', '#']);
        let ends_line = rest.is_empty() || rest.starts_with('\n');
        if respell::margin(text, at).is_some() && !before.ends_with('>') {
            // The other flavours' lists for blocks have been found already.
            let is_for_block = syntax.block_attributes && !syntax.flavour.is_classic();
            (is_for_block && ends_line).then_some(())?;
            self.edits.push((at..at, "# ".into()));
            return Some(self.set_aside(at..end, Piece::Attributes(list, Target::BlockBefore)));
        }
        let follows_span =
            before.ends_with([')', ']', '*', '_', '`', '>', ':', '+', '=', '^', '~']);
        let may_apply = (syntax.span_attributes && (follows_span || rest.starts_with('|')))
            || (syntax.heading_attributes && ends_line);
        may_apply.then(|| self.set_aside(at..end, Piece::Attributes(list, Target::Nearest)))
    }

    fn keys(&mut self, at: usize) -> Option<usize> {
        let (html, len) = self.syntax.keys.then(|| keys::read(&self.text[at..]))??;
        Some(self.set_aside(at..at + len, Piece::Span(html)))
    }

    /// Before CommonMark, `[a](my file.md)` was a link.
    fn spaced_url(&mut self, at: usize) -> Option<usize> {
        let rest = self.text[at..].strip_prefix("](")?;
        let len = rest.find(['(', ')', '"', '<', '>', '`', '\n', '\0'])?;
        let url = rest[..len].trim_end();
        let is_link = self.syntax.flavour.is_classic() && rest[len..].starts_with([')', '"']);
        let range = at + "](".len()..at + "](".len() + url.len();
        (is_link && url.trim().contains(' ') && !url.contains("{{")).then(|| {
            self.edits
                .push((range.clone(), format!("<{}>", url.trim())));
            range.end
        })
    }
}
