//! Tables, which in kramdown and Python-Markdown may have a bare `|` inside code. kramdown's may
//! also lack a head, have rules between their rows, and rows longer than the first.

use pulldown_cmark::Options;

use super::Piece;
use super::blocks::{After, Reader};
use super::line::{self, Line};
use crate::syntax::Flavour;

/// Every row is filled up to the widest.
const WIDEST: usize = 64;

impl<'a> Reader<'a> {
    pub(super) fn table(&mut self, lines: &[Line<'a>], after: After) -> Option<usize> {
        let is_kramdown = self.syntax.flavour == Flavour::Kramdown;
        let is_row = |line: &&Line<'_>| line.text.contains('|') && line.fence().is_none();
        let has_head = lines.get(1).is_some_and(|line| is_rule(line.text));
        let is_headless =
            is_kramdown && after != After::Text && lines[0].trimmed().text.starts_with('|');
        if !(has_head || is_headless) || self.syntax.without.0.contains(Options::ENABLE_TABLES) {
            return None;
        }
        let lines = &lines[..lines.iter().take_while(is_row).count()];
        let first = lines.iter().position(|line| !is_rule(line.text));
        let Some((first, head)) = first.map(|first| (first, lines[first])) else {
            // Nothing but rules, which are text.
            lines.iter().for_each(|line| _ = self.copy(*line));
            return Some(lines.len()).filter(|&len| len > 0);
        };
        let rule = lines.get(first + 1).filter(|line| is_rule(line.text));
        let sides = rule.map_or(Vec::new(), |rule| cells(&rule.text.replace('+', "|")));
        let body = &lines[first + if rule.is_some() { 2 } else { 0 }..];
        let body = body
            .iter()
            .filter(|row| !(is_kramdown && is_rule(row.text)));
        let body: Vec<_> = body.map(|row| (row.at, cells(row.text))).collect();

        let mut titles = match rule {
            Some(_) => cells(head.text),
            None => vec![self.pieces.add(Piece::Headless, "")],
        };
        if is_kramdown {
            let widest = body.iter().map(|(_, cells)| cells.len().min(WIDEST)).max();
            titles.resize(titles.len().max(widest.unwrap_or(0)), String::new());
        }
        let sides = (0..titles.len()).map(|column| {
            let side = sides.get(column).map_or("", |side| side.trim());
            match (side.starts_with(':'), side.ends_with(':')) {
                (true, true) => ":-:|",
                (true, false) => ":-|",
                (false, true) => "-:|",
                (false, false) => "-|",
            }
        });
        self.piece(head.at, Piece::Nothing);
        self.write(head.at, &format!("|{} |", titles.join("|")));
        self.write(head.end(), &format!("|{}", sides.collect::<String>()));
        for (at, cells) in body {
            self.write(at, &format!("|{} |", cells.join("|")));
        }
        self.piece(lines.last()?.end(), Piece::Nothing);
        Some(lines.len())
    }
}

fn is_rule(text: &str) -> bool {
    (text.trim_start_matches(['|', '+', ':', '-', '=', ' ', '\t'])).is_empty()
        && text.contains('|')
        && text.contains(['-', '='])
}

/// A row's cells, with each `|` in their code escaped.
fn cells(row: &str) -> Vec<String> {
    let row = row.trim();
    let row = row.strip_prefix('|').unwrap_or(row);
    let (mut cells, mut cell, mut copied) = (Vec::new(), String::new(), 0);
    for (at, in_code) in line::find_marks(row, b'|') {
        if row[..at].ends_with('\\') {
            continue;
        }
        cell.push_str(&row[copied..at]);
        copied = at + 1;
        match in_code {
            true => cell.push_str("\\|"),
            false => cells.push(std::mem::take(&mut cell)),
        }
    }
    cell.push_str(&row[copied..]);
    if !cell.is_empty() || cells.is_empty() {
        cells.push(cell);
    }
    cells
}
