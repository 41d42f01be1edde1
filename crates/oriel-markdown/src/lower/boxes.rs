//! MkDocs' admonitions, folding boxes and tabs, whether indented or between `///` lines.

use super::Piece;
use super::blocks::Reader;
use super::line::{self, Line};
use crate::attributes::Attributes;
use crate::name::capitalise;
use crate::passes::Frame;
use crate::syntax::{Flavour, Syntax};

pub(super) fn opens_box(text: &str, syntax: &Syntax) -> bool {
    indented_opening(text, syntax).is_some() || named_opening(text, syntax).is_some()
}

impl<'a> Reader<'a> {
    /// `!!! note`, `??? note` or `=== "Tab"`, above an indented body.
    pub(super) fn indented_box(&mut self, lines: &mut [Line<'a>]) -> Option<usize> {
        let (first, body) = lines.split_first_mut()?;
        let (piece, title) = indented_opening(first.trimmed().text, self.syntax)?;
        let inside = |line: &&Line<'_>| line.is_blank() || line.indent() >= 4;
        let len = body.iter().take_while(inside).count();
        let last = body[..len].iter().rposition(|line| !line.is_blank());
        let body = &mut body[..last.map_or(0, |last| last + 1)];
        let least = body.iter().filter(|line| !line.is_blank());
        let least = least.map(|line| line.indent()).min().unwrap_or(0);
        let margin = least.min(first.indent() + 4);
        body.iter_mut()
            .for_each(|line| *line = line.dedented(margin));
        self.write_box(*first, piece, &title, body);
        Some(1 + body.len())
    }

    /// `/// name | Title`, then any options, a body, and `///`.
    pub(super) fn named_block(&mut self, lines: &mut [Line<'a>]) -> Option<usize> {
        let (first, rest) = lines.split_first_mut()?;
        let (slashes, name, title) = named_opening(first.trimmed().text, self.syntax)?;
        let mut depth = 1;
        let closing = line::unfenced(rest).find(|(_, line)| {
            match named_opening(line.dedented(3).text, self.syntax) {
                Some((inner, ..)) => depth += usize::from(inner == slashes),
                None => depth -= usize::from(line.dedented(3).text.trim_end() == slashes),
            }
            depth == 0
        });
        let len = closing.map_or(rest.len(), |(index, _)| index);
        let is_option = |line: &&Line<'_>| line.indent() >= 4 && !line.is_blank();
        let options = rest[..len].iter().take_while(is_option).count();
        let (options, body) = rest[..len].split_at_mut(options);
        let (piece, title) = named_piece(name, title, options);
        self.write_box(*first, piece, &title, body);
        Some(lines.len().min(len + 2))
    }

    fn write_box(&mut self, first: Line<'a>, piece: Piece, title: &str, body: &mut [Line<'a>]) {
        let start = self.pieces.add(piece, "");
        // It keeps a title's last `#` or `{…}` from being read as a heading's.
        let end = self.pieces.add(Piece::Nothing, "");
        self.nest("> ", "> ", |this| {
            this.write(first.at, &format!("# {start}{title}{end}"));
            this.read_nested(body);
        });
        self.piece(first.end(), Piece::Nothing);
    }
}

fn indented_opening(text: &str, syntax: &Syntax) -> Option<(Piece, String)> {
    let (mark, rest) = text.trim_end().split_at_checked(3)?;
    if syntax.flavour != Flavour::Python || !matches!(mark, "!!!" | "???" | "===") {
        return None;
    }
    let (flags, rest) = rest.split_at(rest.len() - rest.trim_start_matches(['+', '!']).len());
    let (kinds, title) = match rest.split_once(" \"") {
        Some((kinds, title)) => (kinds.trim(), Some(title.strip_suffix('"')?)),
        None => (rest.trim(), None),
    };
    let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | ' ');
    let folds = match (mark, flags) {
        ("===", _) if syntax.tabs && kinds.is_empty() => {
            let tab = Piece::Frame(Frame::tab(flags.contains('+'), flags.contains('!')));
            return Some((tab, title?.to_owned()));
        }
        ("!!!", "") if !kinds.is_empty() => None,
        ("???", "" | "+") if !kinds.is_empty() || title.is_some() => Some(flags == "+"),
        _ => return None,
    };
    (kinds.chars().all(is_plain)).then(|| callout(kinds, title, folds))
}

fn callout(kinds: &str, title: Option<&str>, folds: Option<bool>) -> (Piece, String) {
    let kinds = kinds.to_lowercase();
    let usual = || capitalise(kinds.split(' ').next().unwrap_or(""));
    let title = title.map_or_else(usual, str::to_owned);
    let frame = Frame::callout(&kinds, !title.is_empty(), folds);
    (Piece::Frame(frame), title)
}

/// The slashes, the name, and what follows a `|`.
fn named_opening<'t>(
    text: &'t str,
    syntax: &Syntax,
) -> Option<(&'t str, &'t str, Option<&'t str>)> {
    let rest = text.strip_prefix("///")?.trim_start_matches('/');
    let (name, title) = match rest.split_once('|') {
        Some((name, title)) => (name.trim(), Some(title.trim())),
        None => (rest.trim(), None),
    };
    let is_known = (syntax.named_blocks.iter()).any(|known| known.eq_ignore_ascii_case(name));
    is_known.then(|| (&text[..text.len() - rest.len()], name, title))
}

fn named_piece(name: &str, title: Option<&str>, options: &[Line<'_>]) -> (Piece, String) {
    let option = |key: &str| {
        let mut values = options.iter().filter_map(|line| {
            let value = line.trimmed().text.strip_prefix(key)?.strip_prefix(':')?;
            Some(value.trim().trim_matches(['"', '\'']))
        });
        values.next()
    };
    let flag = |key| option(key).is_some_and(|value| value.eq_ignore_ascii_case("true"));
    let untitled = |frame| (Piece::Frame(frame), String::new());
    match name {
        "tab" => {
            let tab = Piece::Frame(Frame::tab(flag("select"), flag("new")));
            (tab, title.unwrap_or("").to_owned())
        }
        "details" => callout(option("type").unwrap_or(""), title, Some(flag("open"))),
        "admonition" => callout(option("type").unwrap_or(""), title, None),
        "define" => untitled(Frame::element("div", "")),
        "html" => {
            // A selector, such as `div.grid#top[style='…']`.
            let selector = title.unwrap_or("").split('[').next().unwrap_or("");
            let rest = selector.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
            let element = &selector[..selector.len() - rest.len()];
            let list = Attributes::whole(&format!("{{:{rest}}}"), Flavour::Kramdown);
            let element = if element.is_empty() { "div" } else { element };
            untitled(Frame::element(element, &list.unwrap_or_default().to_html()))
        }
        _ if name.ends_with("caption") => untitled(Frame::element("div", " class=\"caption\"")),
        _ => callout(name, title, None),
    }
}
