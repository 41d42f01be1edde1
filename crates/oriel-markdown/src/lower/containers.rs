//! Quotes, list items, definitions and footnotes.

use super::blocks::{After, Reader, is_rule};
use super::line::Line;
use super::{Piece, Target, boxes, markup};
use crate::attributes::Attributes;
use crate::syntax::Flavour;

impl<'a> Reader<'a> {
    pub(super) fn quote(&mut self, lines: &mut [Line<'a>]) -> Option<usize> {
        let unquoted = |line: Line<'a>| {
            let line = line.dedented(3);
            (line.text.starts_with('>')).then(|| line.after(1).dedented(1))
        };
        lines[0] = unquoted(lines[0])?;
        let mut len = 1;
        while let Some(&line) = lines.get(len) {
            match unquoted(line) {
                Some(inner) => lines[len] = inner,
                None if self.is_lazy(line, lines[len - 1]) => {}
                None => break,
            }
            len += 1;
        }
        self.nest("> ", "> ", |this| this.read_nested(&mut lines[..len]));
        self.piece(lines[len - 1].end(), Piece::Nothing);
        Some(len)
    }

    pub(super) fn item(&mut self, lines: &mut [Line<'a>], after: After) -> Option<usize> {
        let (indent, line) = (lines[0].indent(), lines[0].trimmed());
        let marker = marker(line.text)?;
        let is_number = marker.ends_with('.');
        if is_number && marker != "1." && after == After::Text {
            // The parser would not let this list interrupt a paragraph, and at the top nor do they.
            self.is_nested().then_some(())?;
            self.piece(line.at, Piece::Nothing);
        }
        let is_note = marker.starts_with('[');
        let width = if is_note { 4 } else { marker.len() + 1 };
        let least = (indent + width).min(4);
        let rest = line.after(marker.len());
        // kramdown goes by where the text starts, and Python-Markdown by fours.
        let usual = match self.syntax.flavour {
            Flavour::Kramdown if !is_note => indent + marker.len() + rest.indent().clamp(1, 4),
            _ => 4,
        };
        lines[0] = rest.trimmed();

        let (mut len, mut margin) = (1, None);
        for next in 1..lines.len() {
            let (line, before) = (lines[next], lines[next - 1]);
            if line.is_blank() {
                continue;
            }
            let is_lazy = self.is_lazy(line.trimmed(), before);
            // A list goes inside a numbered item even if it is indented by only two.
            let is_sublist =
                line.indent() >= indent + 2 && self::marker(line.trimmed().text).is_some();
            if line.indent() < least && !is_lazy && !is_sublist {
                break;
            }
            // Authors also indent by less, and then the first block sets the margin.
            if !is_lazy {
                margin.get_or_insert(line.indent().min(usual));
            }
            lines[next] = line.dedented(margin.unwrap_or(usual));
            len = next + 1;
        }

        self.nest(&format!("{marker} "), &" ".repeat(width), |this| {
            if this.syntax.flavour == Flavour::Kramdown
                && let Some((list, len)) = Attributes::read(lines[0].text, Flavour::Kramdown)
            {
                this.piece(line.at, Piece::Attributes(list, Target::BlockBefore));
                lines[0] = lines[0].after(len).trimmed();
            }
            if lines[0].is_blank() {
                this.piece(line.at, Piece::Nothing);
            }
            let first = usize::from(lines[0].is_blank());
            this.read_nested(&mut lines[first..len]);
        });
        Some(len)
    }

    /// Whether a line goes on with the one before it, though it lacks its container's margin.
    fn is_lazy(&self, line: Line<'_>, before: Line<'_>) -> bool {
        let text = line.trimmed().text;
        let opens_block = || {
            marker(text).is_some()
                || text.starts_with('>')
                || line.fence().is_some()
                || is_rule(text)
                || self.is_heading(text)
                || markup::opens_block(text)
                || boxes::opens_box(text, self.syntax)
                || self.syntax.flavour == Flavour::Kramdown
                    && (text.starts_with("{:") || text.trim_end() == "^")
        };
        !line.is_blank() && !before.is_blank() && !opens_block()
    }
}

/// The `-`, `1.`, `:` or `[^note]:` that a line starts with.
fn marker(text: &str) -> Option<&str> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let len = match text.as_bytes() {
        [b'[', b'^', ..] => {
            let end = text.find(']')?;
            return (end > 2 && text[end..].starts_with("]:")).then(|| &text[..end + 2]);
        }
        [b'-' | b'*' | b'+' | b':', ..] => 1,
        _ if (1..=9).contains(&digits) && text[digits..].starts_with('.') => digits + 1,
        _ => return None,
    };
    text[len..].starts_with([' ', '\t']).then(|| &text[..len])
}
