//! Changes to the text before it is parsed, for what events cannot mend.
//!
//! MkDocs' `!!! note` with an indented body becomes a quote that opens with the heading
//! `!!! note`, which [`callouts`](crate::passes::callouts) then recognises. A line that starts
//! with `:smile:` or `:::` gets a backslash, or the parser would take it for a definition.

use std::ops::Range;

use memchr::memmem;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Pairs of an offset in the new text and the one that it had in the old, ascending.
#[derive(Default)]
pub(crate) struct Shifts(Vec<(usize, usize)>);

impl Shifts {
    pub(crate) fn add(&mut self, new: usize, old: usize) {
        self.0.push((new, old));
    }

    pub(crate) fn undo(&self, offset: usize) -> usize {
        let passed = &self.0[..self.0.partition_point(|&(new, _)| new <= offset)];
        passed
            .last()
            .map_or(offset, |(new, old)| old + (offset - new))
    }
}

/// The first line of a `!!!` block.
pub(crate) struct Opening<'a> {
    pub(crate) kind: &'a str,
    pub(crate) title: Option<&'a str>,
    /// For a block that folds, whether it starts open.
    pub(crate) folds: Option<bool>,
}

impl<'a> Opening<'a> {
    pub(crate) fn read(line: &'a str) -> Option<Self> {
        let (mark, rest) = line.split_once(' ')?;
        let folds = match mark {
            "!!!" => None,
            "???" => Some(false),
            "???+" => Some(true),
            _ => return None,
        };
        let rest = rest.trim();
        let (words, title) = match rest.split_once(['"', '“']) {
            Some((words, title)) => (words, Some(title.strip_suffix(['"', '”'])?)),
            None => (rest, None),
        };
        let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | ' ');
        let kind = words.split(' ').next().filter(|kind| !kind.is_empty())?;
        let is_sentence = words
            .split_whitespace()
            .any(|word| ![kind, "inline", "end"].contains(&word));
        (words.chars().all(is_plain) && !is_sentence).then_some(Self { kind, title, folds })
    }
}

pub(crate) type Edit = (Range<usize>, String);

/// CommonMark asks for U+FFFD in the place of NUL, which the parser lets through.
pub(crate) fn without_nul(text: &str) -> Option<(String, Shifts)> {
    let found = memchr::memchr_iter(0, text.as_bytes());
    let edits: Vec<Edit> = found
        .map(|at| (at..at + 1, char::REPLACEMENT_CHARACTER.into()))
        .collect();
    (!edits.is_empty()).then(|| apply(text, &edits))
}

/// The text with one level of changes, or `None` if it needs none.
pub(crate) fn once(text: &str, options: Options) -> Option<(String, Shifts)> {
    let has = |needle: &str| memmem::find(text.as_bytes(), needle.as_bytes()).is_some();
    let has_colon_line = memchr::memchr_iter(b':', text.as_bytes())
        .any(|at| is_stray_colon(text, at) && margin(text, at).is_some());
    if !(has("!!! ") || has("??? ") || has("???+ ") || has_colon_line) {
        return None;
    }

    let mut edits: Vec<Edit> = Vec::new();
    let mut in_code = false;
    for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
        let at = range.start;
        let is_new = edits.last().is_none_or(|(done, _)| done.end <= at);
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Start(Tag::DefinitionListDefinition) if is_new => {
                let colon = at + text[range].find(':').unwrap_or(0);
                if is_stray_colon(text, colon) {
                    edits.push((colon..colon + 1, "\\:".into()));
                }
            }
            Event::Text(_) if is_new && !in_code => quote_block(text, at, &mut edits),
            _ => {}
        }
    }
    (!edits.is_empty()).then(|| apply(text, &edits))
}

fn is_stray_colon(text: &str, at: usize) -> bool {
    matches!(text.as_bytes()[at..], [b':', next, ..] if !next.is_ascii_whitespace())
}

/// What stands before `at` on its line, if that is only indentation and quote marks.
pub(crate) fn margin(text: &str, at: usize) -> Option<&str> {
    let before = text[..at].trim_end_matches([' ', '\t', '>']);
    (before.is_empty() || before.ends_with('\n')).then(|| &text[before.len()..at])
}

fn quote_block(text: &str, at: usize, edits: &mut Vec<Edit>) {
    let Some(margin) = margin(text, at).filter(|_| text[at..].starts_with(['!', '?'])) else {
        return;
    };
    let mut lines = text[at..].split_inclusive('\n');
    let Some(first) = lines.next().filter(|line| Opening::read(line).is_some()) else {
        return;
    };
    edits.push((at..at, "> # ".into()));

    let mut start = at + first.len();
    let (mut end, mut kept) = (start, edits.len());
    for line in lines {
        let inner = line.strip_prefix(margin).unwrap_or("");
        if line.trim_end() == margin.trim_end() {
            edits.push((start..start + line.len(), format!("{margin}>\n")));
        } else if let Some(indent) = ["    ", "\t"].iter().find(|&tab| inner.starts_with(tab)) {
            let from = start + margin.len();
            edits.push((from..from + indent.len(), "> ".into()));
            (end, kept) = (start + line.len(), edits.len());
        } else {
            break;
        }
        start += line.len();
    }
    edits.truncate(kept);
    // Without a blank line, whatever follows would continue the quote.
    edits.push((end..end, format!("{}\n", margin.trim_end())));
    if !text[..end].ends_with('\n') {
        edits.pop();
    }
}

pub(crate) fn apply(text: &str, edits: &[Edit]) -> (String, Shifts) {
    let (mut new, mut shifts) = (String::with_capacity(text.len() + 64), Shifts::default());
    let mut copied = 0;
    for (range, replacement) in edits {
        new.push_str(&text[copied..range.start]);
        new.push_str(replacement);
        shifts.0.push((new.len(), range.end));
        copied = range.end;
    }
    new.push_str(&text[copied..]);
    (new, shifts)
}
