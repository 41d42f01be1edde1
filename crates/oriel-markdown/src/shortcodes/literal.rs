//! Changes to the text that keep another generator's `{{ … }}` and `{% … %}` from being read as
//! Markdown or HTML.

use std::ops::Range;

use memchr::memmem;
use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use crate::respell::{self, Edit, Shifts};
use crate::tags::{self, Token};

/// The shortcodes in a text, but for those whose opening `is_barred`. None spans a blank line.
pub(crate) fn spans(text: &str, is_barred: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let opens = |at: usize| matches!(text.as_bytes().get(at + 1), Some(b'{' | b'%'));
    if !memchr::memchr_iter(b'{', text.as_bytes()).any(opens) {
        return spans;
    }
    let mut end = 0;
    for paragraph in text.split_inclusive("\n\n") {
        let start = end;
        end += paragraph.len();
        // An ending that is missing once is not looked for again.
        let mut endings = [Some("}}"), Some("%}")];
        for at in memchr::memchr_iter(b'{', paragraph.as_bytes()).map(|at| start + at) {
            let ending = match text.as_bytes().get(at + 1) {
                Some(b'{') => &mut endings[0],
                Some(b'%') => &mut endings[1],
                _ => continue,
            };
            if spans.last().is_some_and(|last| at < last.end) || is_barred(at) {
                continue;
            }
            match ending.and_then(|ending| text[at + 2..end].find(ending)) {
                Some(inside) => spans.push(at..at + inside + "{{}}".len()),
                None => *ending = None,
            }
        }
    }
    spans
}

/// The text with the inside of each shortcode escaped, or `None` if it needs no change.
pub(crate) fn escape(text: &str, options: Options) -> Option<(String, Shifts)> {
    if spans(text, |_| false).is_empty() {
        return None;
    }
    let zones = Zones::of(text, options);
    let is_barred = |at| covers(&zones.code, at) || covers(&zones.markup, at);
    let mut edits = Vec::new();
    for span in spans(text, is_barred) {
        if covers(&zones.code, span.end - 1) || text[span.clone()].contains("```") {
            continue;
        }
        let in_html = covers(&zones.html, span.start);
        let margin = match text[span.clone()].contains('\n') {
            true => margin_of_line(text, span.start).trim_end(),
            false => "",
        };
        let mut start = span.start;
        for line in text[span].split_inclusive('\n') {
            let inner = line.strip_prefix(margin).unwrap_or(line);
            start += line.len();
            for (at, byte) in (start - inner.len()..).zip(inner.bytes()) {
                match byte {
                    b'<' if in_html => edits.push((at..at + 1, "&lt;".into())),
                    b'&' if in_html => edits.push((at..at + 1, "&amp;".into())),
                    b'{' | b'}' | b'%' => {}
                    _ if byte.is_ascii_punctuation() && !in_html => {
                        edits.push((at..at, "\\".into()));
                    }
                    _ => {}
                }
            }
        }
    }
    (!edits.is_empty()).then(|| respell::apply(text, &edits))
}

/// The text with Jekyll's and Hugo's `highlight` blocks as code, or `None` if it has none.
pub(crate) fn fence(text: &str, options: Options) -> Option<(String, Shifts)> {
    let found: Vec<_> = memmem::find_iter(text.as_bytes(), Highlight::NAME)
        .filter_map(|at| Highlight::around(text, at))
        .collect();
    if found.is_empty() {
        return None;
    }
    let code = Zones::of(text, options).code;
    let (mut edits, mut open) = (Vec::<Edit>::new(), None);
    for tag in found {
        if !tag.closes {
            // The tag that closed the last block may hold this one among its arguments.
            let is_new = edits
                .last()
                .is_none_or(|(done, _)| done.end <= tag.span.start);
            if open.is_none() && is_new && !covers(&code, tag.span.start) {
                open = Some(tag);
            }
        } else if let Some(opening) = open.take_if(|open| open.span.end <= tag.span.start) {
            edits.push(as_code(text, &opening, &tag));
        }
    }
    (!edits.is_empty()).then(|| respell::apply(text, &edits))
}

/// A tag that opens or closes a `highlight` block.
struct Highlight<'a> {
    span: Range<usize>,
    language: &'a str,
    closes: bool,
}

impl<'a> Highlight<'a> {
    const NAME: &'static str = "highlight";

    /// The tag whose name is at `at`.
    fn around(text: &'a str, at: usize) -> Option<Self> {
        const LONGEST_ARGUMENTS: usize = 256;
        let (before, from) = (text[..at].trim_end_matches(' '), at + Self::NAME.len());
        let closing = before.strip_suffix("end").or(before.strip_suffix('/'));
        let before = closing.unwrap_or(before).trim_end_matches([' ', '-']);
        let (before, ending) = [("{{<", ">}}"), ("{{%", "%}}"), ("{%", "%}")]
            .into_iter()
            .find_map(|(opening, ending)| Some((before.strip_suffix(opening)?, ending)))?;
        let after = &text[from..text.floor_char_boundary(from + LONGEST_ARGUMENTS)];
        let (arguments, _) = after.lines().next()?.split_once(ending)?;
        let language = arguments.split_whitespace().next().unwrap_or("");
        (arguments.is_empty() || arguments.starts_with(' '))
            .then(|| Self {
                span: before.len()..from + arguments.len() + ending.len(),
                language: language.trim_matches(['"', '\'', '`', '-']),
                closes: closing.is_some(),
            })
            .filter(|tag| !tag.language.contains('`'))
    }
}

fn as_code(text: &str, opening: &Highlight<'_>, closing: &Highlight<'_>) -> Edit {
    let (start, end) = (opening.span.start, closing.span.end);
    let code = &text[opening.span.end..closing.span.start];
    let opens_line = respell::margin(text, start).is_some();
    if !opens_line && !code.contains('\n') {
        // Unlike backticks, this is code inside a block of HTML too.
        let inert = |c: char| match c.is_ascii_punctuation() {
            true => format!("&#{};", u32::from(c)),
            false => c.into(),
        };
        let code: String = code.chars().map(inert).collect();
        return (start..end, format!("<code>{code}</code>"));
    }

    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let ticks = "`".repeat(longest_run.max(2) + 1);
    // The blank line ends any HTML block, in which a fence would be none.
    let margin = margin_of_line(text, start);
    let mut new = match opens_line {
        true => String::new(),
        false => format!("\n{margin}"),
    };
    new.extend(["\n", margin, &ticks, opening.language, "\n"]);
    let mut lines: Vec<_> = code.split('\n').collect();
    let is_blank = |line: &str| line.trim().is_empty() || line.trim_end() == margin.trim_end();
    lines.pop_if(|line| is_blank(line));
    let skipped = lines.first().is_some_and(|line| is_blank(line));
    for line in &lines[usize::from(skipped)..] {
        // A line outside the margin would end the list or the quote, and the fence with it.
        let inner = match line.strip_prefix(margin) {
            None if is_blank(line) => "",
            inner => inner.unwrap_or(line),
        };
        new.extend([margin, inner, "\n"]);
    }
    new.extend([margin, &ticks]);
    let rest = text[end..].trim_start_matches([' ', '\t']);
    if !rest.starts_with('\n') {
        new.extend(["\n", margin]);
    }
    (start..text.len() - rest.len(), new)
}

/// The indentation and quote marks of the line that `at` is on.
fn margin_of_line(text: &str, at: usize) -> &str {
    // It is repeated on each line of a block.
    const WIDEST: usize = 64;
    let line = &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at];
    let width = line.len() - line.trim_start_matches([' ', '\t', '>']).len();
    &line[..width.min(WIDEST)]
}

/// The parts of a text in which Markdown's escapes do not work, each kind in order.
#[derive(Default)]
struct Zones {
    code: Vec<Range<usize>>,
    /// Blocks of HTML.
    html: Vec<Range<usize>>,
    /// Tags, comments, scripts, styles and `<…>` links.
    markup: Vec<Range<usize>>,
}

impl Zones {
    fn of(text: &str, options: Options) -> Self {
        let mut zones = Self::default();
        for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
            match event {
                Event::Code(_) | Event::Start(Tag::CodeBlock(_)) => zones.code.push(range),
                Event::InlineHtml(_)
                | Event::Start(Tag::Link {
                    link_type: LinkType::Autolink | LinkType::Email,
                    ..
                }) => zones.markup.push(range),
                Event::Start(Tag::HtmlBlock) => {
                    for token in tags::scan(&text[range.clone()]) {
                        if let Token::Open(tags::Tag { span, .. }) | Token::Hidden(span) = token {
                            let span = range.start + span.start..range.start + span.end;
                            zones.markup.push(span);
                        }
                    }
                    zones.html.push(range);
                }
                _ => {}
            }
        }
        zones
    }
}

/// Whether one of the ascending ranges holds `at`.
pub(crate) fn covers(ranges: &[Range<usize>], at: usize) -> bool {
    let next = ranges.get(ranges.partition_point(|range| range.end <= at));
    next.is_some_and(|range| range.start <= at)
}
