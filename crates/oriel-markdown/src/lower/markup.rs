//! Blocks of HTML, which in kramdown and Python-Markdown run to their closing tag, past any blank
//! line, and hold Markdown where they have the attribute `markdown`.

use std::ops::Range;

use super::Piece;
use super::blocks::Reader;
use super::line::{self, Line};
use crate::syntax::Flavour;
use crate::tags::{self, Tag, Token};

const HOLD_BLOCKS: &str = "article aside blockquote body center dd details dialog div dl fieldset \
    figcaption figure footer form header hgroup li main menu nav noscript ol section table tbody td \
    tfoot thead tr ul";
const HOLD_SPANS: &str = "address caption dt h1 h2 h3 h4 h5 h6 legend p summary th";
const HOLD_NO_MARKDOWN: &str = "audio canvas colgroup head hr html iframe link math meta object \
    picture pre script style svg template textarea video";

fn among(names: &'static str, name: &str) -> Option<&'static str> {
    (names.split(' ')).find(|known| known.eq_ignore_ascii_case(name))
}

/// The block element whose tag `text` starts with.
fn element(text: &str) -> Option<&'static str> {
    let rest = text.strip_prefix('<')?;
    let rest = rest.strip_prefix('/').unwrap_or(rest);
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    (after.is_empty() || after.starts_with([' ', '\t', '>', '/'])).then_some(())?;
    let name = &rest[..rest.len() - after.len()];
    let mut kinds = [HOLD_BLOCKS, HOLD_SPANS, HOLD_NO_MARKDOWN].into_iter();
    kinds.find_map(|names| among(names, name))
}

pub(super) fn opens_block(text: &str) -> bool {
    text.starts_with("<!--") || element(text).is_some()
}

/// An element that holds Markdown.
struct Holder {
    /// Its attribute `markdown`, or else an empty place in its tag.
    attribute: Range<usize>,
    content: Range<usize>,
    holds_spans: bool,
}

impl<'a> Reader<'a> {
    /// Whatever follows the element on its last line is left there to be read next.
    pub(super) fn markup(&mut self, lines: &mut [Line<'a>]) -> Option<usize> {
        let (first, limit) = (lines[0].trimmed(), lines.last()?.end());
        opens_block(first.text).then_some(())?;
        let search = (element(first.text).unwrap_or(""), limit);
        let closed = (!self.unclosed.contains(&search)).then(|| self.extent(lines, false));
        let (end, holders) = closed.flatten().or_else(|| {
            self.unclosed.insert(search);
            self.extent(lines, true)
        })?;

        let mut copied = first.at;
        for holder in holders {
            let rest = joined(lines, holder.attribute.end..holder.content.start);
            self.raw(lines, copied..holder.attribute.start, &rest);
            copied = holder.content.end;
            self.content(lines, &holder);
        }
        self.raw(lines, copied..end, "\n");
        let last = index_at(lines, end);
        lines[last] = lines[last].clipped(end, limit).trimmed();
        Some(last + usize::from(lines[last].is_blank()))
    }

    /// Writes HTML as it stands, but for its fences, which Python-Markdown finds even there.
    fn raw(&mut self, lines: &[Line<'a>], mut range: Range<usize>, ending: &str) {
        let (mut next, last) = (index_at(lines, range.start) + 1, index_at(lines, range.end));
        while next < last && self.syntax.flavour == Flavour::Python {
            let Some(fence) = lines[next].fence() else {
                next += 1;
                continue;
            };
            if !lines[next + 1..last].iter().any(|line| line.closes(fence)) {
                break;
            }
            let before = joined(lines, range.start..lines[next].at);
            self.piece(range.start, Piece::Html(before));
            next += self.fence(&lines[next..last]).unwrap_or(1);
            range.start = lines[next].at;
        }
        self.piece(range.start, Piece::Html(joined(lines, range) + ending));
    }

    /// Where the first element ends, and the elements in it that hold Markdown. One that is never
    /// closed has no end, unless it `stops_at_gap`.
    fn extent(&self, lines: &[Line<'a>], stops_at_gap: bool) -> Option<(usize, Vec<Holder>)> {
        let (first, limit) = (lines[0].trimmed(), lines.last()?.end());
        let root = element(first.text).unwrap_or("");
        let (mut at, mut depth, mut holders) = (first.at, 0usize, Vec::new());
        while let Some(token) = tags::scan(&self.text[at..limit]).next() {
            let rest = &self.text[at..limit];
            let through = |end: &str| rest.find(end).map_or(limit, |len| at + len + end.len());
            at = match token {
                Token::Text(text) => match text.find("\n\n") {
                    Some(gap) if stops_at_gap => return Some((at + gap, holders)),
                    _ => at + text.len(),
                },
                Token::Hidden(span) => at + span.end,
                Token::Close(name) => {
                    depth = depth.saturating_sub(usize::from(name.eq_ignore_ascii_case(root)));
                    through(">")
                }
                Token::Open(tag) => {
                    let is_empty = rest[tag.span.clone()].ends_with("/>")
                        || among("hr link meta", tag.name).is_some();
                    depth += usize::from(tag.is(root) && !is_empty);
                    let holder = (!is_empty).then(|| self.holder(lines, at, &tag)).flatten();
                    let next = match (&holder, tags::scan(rest).nth(1)) {
                        (Some(holder), _) => holder.content.end,
                        (None, Some(Token::Hidden(script))) => at + script.end,
                        _ => at + tag.span.end,
                    };
                    holders.extend(holder);
                    next
                }
            };
            if depth == 0 {
                return Some((at, holders));
            }
        }
        stops_at_gap.then_some((limit, holders))
    }

    /// `tag` was read from the offset `at`.
    fn holder(&self, lines: &[Line<'a>], at: usize, tag: &Tag<'_>) -> Option<Holder> {
        let (html, start) = (&self.text[at..at + tag.span.end], at + tag.span.end);
        let given = tag.attributes().find(|attribute| attribute.is("markdown"));
        let ends_word = |at: usize| html[at..].starts_with([' ', '\n', '>']);
        let bare = (html
            .match_indices("markdown")
            .map(|(at, word)| at..at + word.len()))
        .find(|word| html[..word.start].ends_with([' ', '\n']) && ends_word(word.end))
        .filter(|word| html[..word.start].matches('"').count() % 2 == 0);
        // Python-Markdown sets HTML aside only at the top, so in a list or a box it holds Markdown.
        let is_python = self.syntax.flavour == Flavour::Python;
        let is_implied = self.markdown_in_all_html || (is_python && self.is_nested());
        let (attribute, mode) = match (given, bare) {
            _ if !(self.syntax.markdown_in_html || is_implied) => return None,
            (Some(given), _) => {
                let name = html[..given.span.start].rfind(given.name)?;
                (name..given.span.end, given.value)
            }
            (None, Some(word)) => (word, "1"),
            (None, None) if is_implied && element(html).is_some() => (0..0, "1"),
            (None, None) => return None,
        };
        if mode == "0" || among(HOLD_NO_MARKDOWN, tag.name).is_some() {
            return None;
        }
        let holds_spans = among(HOLD_BLOCKS, tag.name).is_none()
            || (is_python && among("dd li td", tag.name).is_some());
        Some(Holder {
            attribute: at + html[..attribute.start].trim_end().len()..at + attribute.end,
            content: start..closing(lines, start, tag.name)?,
            holds_spans: mode == "span" || (holds_spans && mode != "block"),
        })
    }

    fn content(&mut self, lines: &[Line<'a>], holder: &Holder) {
        let Range { start, end } = holder.content;
        let outer = &lines[index_at(lines, start)..=index_at(lines, end)];
        let mut inner: Vec<_> = outer.iter().map(|line| line.clipped(start, end)).collect();
        let indents = inner[1..].iter().filter(|line| !line.is_blank());
        let common = indents.map(|line| line.indent()).min().unwrap_or(0);
        // Four columns past the tag make code, as they do anywhere.
        let margin = match outer[0].indent() {
            own if common >= own + 4 && !holder.holds_spans => own,
            _ => common,
        };
        inner[0] = inner[0].trimmed();
        inner
            .iter_mut()
            .for_each(|line| *line = line.dedented(margin));

        let was_in_markup = std::mem::replace(&mut self.in_markup, true);
        self.piece(start, Piece::Bare(holder.holds_spans));
        self.read_nested(&mut inner);
        self.piece(end, Piece::Bare(false));
        self.in_markup = was_in_markup;
    }
}

/// Where the tag stands that closes an element whose Markdown starts at `start`, or else the end.
fn closing(lines: &[Line<'_>], start: usize, name: &str) -> Option<usize> {
    let mut depth = 1;
    let is_named = |text: &str| {
        tags::starts_with(text.as_bytes(), name)
            && !text[name.len()..].starts_with(|c: char| c.is_alphanumeric() || c == '-')
    };
    for (_, line) in line::unfenced(&lines[index_at(lines, start)..]) {
        let line = line.clipped(start, usize::MAX);
        for (at, _) in line::find_marks(line.text, b'<').filter(|(_, in_code)| !in_code) {
            let rest = &line.text[at + 1..];
            match rest.strip_prefix('/') {
                Some(rest) => depth -= usize::from(is_named(rest)),
                None => depth += usize::from(is_named(rest)),
            }
            if depth == 0 {
                return Some(line.at + at);
            }
        }
    }
    Some(lines.last()?.end())
}

/// The index of the line that an offset is on.
fn index_at(lines: &[Line<'_>], at: usize) -> usize {
    lines
        .partition_point(|line| line.at <= at)
        .saturating_sub(1)
}

/// What the lines hold between two offsets.
fn joined(lines: &[Line<'_>], Range { start, end }: Range<usize>) -> String {
    let lines = lines[index_at(lines, start)..=index_at(lines, end)].iter();
    let parts: Vec<_> = lines.map(|line| line.clipped(start, end).text).collect();
    parts.join("\n")
}
