//! Finds formulas, before Markdown's escapes and emphasis can eat into them.

use super::Piece;
use super::blocks::Reader;
use super::line::Line;
use super::spans::Scanner;
use crate::respell;
use crate::syntax::{Delimiters, Display};

impl Reader<'_> {
    /// The number of lines in the formula that opens the first of them, or else 1.
    pub(super) fn formula_lines(&self, lines: &[Line<'_>]) -> usize {
        let text = lines[0].trimmed().text;
        let all = self.syntax.math.iter();
        let mut displayed = all.filter(|marks| marks.display != Display::Never);
        let found = displayed.find_map(|it| Some((text.strip_prefix(&it.open)?, &*it.close)));
        let environment = text.strip_prefix("\\begin{").map(|rest| (rest, "\\end{"));
        match found.or(environment.filter(|_| self.syntax.math_environments)) {
            Some((rest, close)) if !rest.contains(close) => {
                let inside = |line: &&Line<'_>| !line.is_blank() && !line.text.contains(close);
                let len = 1 + lines[1..].iter().take_while(inside).count();
                len + usize::from(lines.get(len).is_some_and(|line| !line.is_blank()))
            }
            _ => 1,
        }
    }
}

impl Scanner<'_> {
    /// Sets aside the formula that starts at `at`, and gives its end.
    pub(super) fn formula(&mut self, at: usize) -> Option<usize> {
        let (text, syntax) = (self.text, self.syntax);
        let opens =
            |marks: &&Delimiters| !marks.open.is_empty() && text[at..].starts_with(&marks.open);
        let Some(marks) = syntax.math.iter().find(opens) else {
            return self.environment(at);
        };
        let start = at + marks.open.len();
        let close = self.closer(&marks.open, start, |rest| rest.starts_with(&marks.close))?;
        let (tex, end) = (&text[start..close], close + marks.close.len());
        if tex.trim().is_empty() || (marks.open == "$" && !self.is_between_dollars(start, close)) {
            return None;
        }
        let is_alone = || {
            let rest = text[end..].trim_start_matches([' ', '\t']);
            respell::margin(text, at).is_some() && (rest.is_empty() || rest.starts_with('\n'))
        };
        let is_display = match marks.display {
            Display::Alone => is_alone(),
            Display::OnlyAlone => is_alone().then_some(true)?,
            display => display == Display::Always,
        };
        let mut tex = without_margins(tex);
        if marks.is_escaped {
            tex = unescaped(&tex);
        }
        Some(self.set_aside(at..end, Piece::Math { tex, is_display }))
    }

    /// Tells `$x$` from the `$5 or $6` of two prices.
    fn is_between_dollars(&self, start: usize, close: usize) -> bool {
        let (tex, after) = (&self.text[start..close], &self.text[close + 1..]);
        let is_padded = tex.starts_with(' ') && tex.ends_with(' ');
        (tex == tex.trim() || (is_padded && tex.contains(['\\', '^', '_'])))
            && !after.starts_with(|c: char| c.is_ascii_digit())
            && self.in_one_block(start, close)
    }

    fn environment(&mut self, at: usize) -> Option<usize> {
        const OPEN: &str = "\\begin{";
        let text = self.text;
        let rest = text[at..].strip_prefix(OPEN)?;
        respell::margin(text, at).filter(|_| self.syntax.math_environments)?;
        let after = rest.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '*');
        let closing = format!("\\end{{{}}}", &rest[..rest.len() - after.len()]);
        let end = self.closer(OPEN, at, |rest| rest.starts_with(&closing))? + closing.len();
        let (tex, is_display) = (without_margins(&text[at..end]), true);
        Some(self.set_aside(at..end, Piece::Math { tex, is_display }))
    }
}

/// Without the indentation and the quote marks that its lines have from their containers.
fn without_margins(tex: &str) -> String {
    let is_quoted = (tex.split('\n').skip(1)).all(|line| line.trim_start().starts_with('>'));
    let lines = tex.split('\n').enumerate().map(|(index, line)| {
        line.trim_start_matches(|c: char| c.is_whitespace() || (c == '>' && is_quoted && index > 0))
    });
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}

fn unescaped(tex: &str) -> String {
    let mut chars = tex.chars().peekable();
    let unescaped = std::iter::from_fn(|| match chars.next()? {
        '\\' => Some(chars.next_if(char::is_ascii_punctuation).unwrap_or('\\')),
        other => Some(other),
    });
    unescaped.collect()
}
