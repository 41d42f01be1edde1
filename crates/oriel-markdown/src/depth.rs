//! The limit on nesting.

use oriel_view::{Error, ErrorKind};
use pulldown_cmark::{Event, Options, Parser, TagEnd};

/// The most columns that one level of a list can be indented by.
const WIDEST_LEVEL: usize = 17;

/// Whether an author would count the element as a level.
pub(crate) fn nests(tag: TagEnd) -> bool {
    use TagEnd::*;
    matches!(
        tag,
        BlockQuote(_)
            | List(_)
            | DefinitionList
            | FootnoteDefinition
            | Emphasis
            | Strong
            | Strikethrough
            | Image
    )
}

pub(crate) fn too_deep(limit: usize) -> Error {
    let message = format!("the Markdown nests more than {limit} levels deep (`max_depth`)");
    Error::new(ErrorKind::Limit, message)
}

/// Where a text that goes far past the limit first passes it.
///
/// The parser reads all before it gives any event, and takes time for each open level on each
/// line. So it gets a copy in which no line can open much more than the limit. That copy is too
/// deep just where the text is, and not where such a line is only code.
pub(crate) fn first_excess(text: &str, options: Options, limit: usize) -> Option<usize> {
    let mut cuts = Vec::new();
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
    for start in [0].into_iter().chain(ends.map(|end| end + 1)) {
        cuts.extend(far_into_margin(&text.as_bytes()[start..], limit).map(|at| start + at));
    }
    let mut copy = (!cuts.is_empty()).then(|| text.as_bytes().to_vec())?;
    cuts.into_iter().for_each(|at| copy[at] = b'x');

    let mut depth = 0;
    let mut events = Parser::new_ext(str::from_utf8(&copy).ok()?, options).into_offset_iter();
    events.find_map(|(event, range)| {
        match event {
            Event::Start(tag) if nests(tag.to_end()) => depth += 1,
            Event::End(tag) if nests(tag) => depth -= 1,
            _ => {}
        }
        (depth > limit).then_some(range.start)
    })
}

/// The offset of an ASCII byte in a line's margin that no text within the limit can reach.
fn far_into_margin(line: &[u8], limit: usize) -> Option<usize> {
    let widest = limit.saturating_add(1).saturating_mul(WIDEST_LEVEL);
    let (mut at, mut marks, mut columns) = (0, 0, 0);
    loop {
        let (byte, mut len) = (*line.get(at)?, 1);
        match byte {
            b'>' | b':' => marks += 1,
            b'-' | b'+' | b'*' | b'.' | b')' if matches!(line.get(at + 1), Some(b' ' | b'\t')) => {
                marks += 1;
            }
            b' ' | b'0'..=b'9' => columns += 1,
            b'\t' => columns += 4,
            // A footnote's label, whose colon is the mark.
            b'[' if line.get(at + 1) == Some(&b'^') => {
                let is_end = |pair: &[u8]| pair == b"]:" || b"\n\r".contains(&pair[0]);
                len = (line[at..].windows(2).position(is_end))
                    .filter(|end| line[at + end] == b']')?
                    + 1;
            }
            _ => return None,
        }
        if marks > limit.saturating_add(1) || columns > widest {
            return (!is_rule(&line[at..])).then_some(at);
        }
        at += len;
    }
}

/// Whether the rest of a line is like `- - -`, which may be a rule of any length.
fn is_rule(rest: &[u8]) -> bool {
    let line = rest.split(|byte| b"\n\r".contains(byte)).next();
    let mut marks = (line.into_iter().flatten()).filter(|byte| !b" \t".contains(byte));
    let first = marks.next().filter(|first| b"-*".contains(first));
    first.is_some_and(|first| marks.all(|mark| mark == first))
}
