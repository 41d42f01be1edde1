//! kramdown's lines that start with `{:`, and its end-of-block marker.

use super::blocks::{After, Reader};
use super::line::Line;
use super::{Piece, Target};
use crate::attributes::{Attributes, Words};
use crate::syntax::Flavour;

/// The opening of `{::name key="value"}`, or of `{::name key="value" /}`, which has no body.
pub(super) struct Extension<'a> {
    pub(super) name: &'static str,
    options: &'a str,
    pub(super) has_body: bool,
    pub(super) len: usize,
}

impl<'a> Extension<'a> {
    pub(super) fn read(text: &'a str) -> Option<Self> {
        let inside = text.strip_prefix("{::")?;
        let end = inside.find(['{', '}', '\0'])?;
        let name = (["comment", "nomarkdown", "options"].into_iter())
            .find(|name| inside.starts_with(name))
            .filter(|_| inside[end..].starts_with('}'))?;
        let options = &inside[name.len()..end];
        Some(Self {
            name,
            options,
            has_body: !options.ends_with('/'),
            len: end + "{::}".len(),
        })
    }

    /// The length of its closing tag, if `text` starts with that.
    pub(super) fn closing(&self, text: &str) -> Option<usize> {
        let rest = text.strip_prefix("{:/")?;
        let rest = rest.strip_prefix(self.name).unwrap_or(rest);
        Some(text.len() - rest.strip_prefix('}')?.len())
    }
}

impl<'a> Reader<'a> {
    pub(super) fn kramdown_block(&mut self, lines: &[Line<'a>], after: After) -> Option<usize> {
        let (text, at) = (lines[0].text.trim(), lines[0].at);
        if self.syntax.flavour != Flavour::Kramdown {
            return None;
        }
        if let Some(extension) = Extension::read(text).filter(|it| it.len == text.len()) {
            return self.extension(&extension, lines);
        }
        let piece = if text == "^" {
            Piece::Nothing
        } else if let Some((name, list)) = named_list(text) {
            let known = self.pieces.named_lists.entry(name.to_owned());
            known.or_default().merge(&list);
            Piece::Nothing
        } else {
            let target = match after {
                After::Gap => Target::BlockAfter,
                _ => Target::BlockBefore,
            };
            Piece::Attributes(Attributes::whole(text, Flavour::Kramdown)?, target)
        };
        self.piece(at, piece);
        Some(1)
    }

    fn extension(&mut self, extension: &Extension<'_>, lines: &[Line<'a>]) -> Option<usize> {
        let mut options = Words(extension.options);
        if let Some((_, value)) = options.find(|(key, _)| *key == "parse_block_html") {
            self.markdown_in_all_html = value == Some("true");
        }
        let (mut used, mut piece) = (1, Piece::Nothing);
        if extension.has_body {
            let search = (extension.name, lines.last()?.end());
            let closes = |line: &Line<'_>| {
                let text = line.text.trim();
                extension.closing(text) == Some(text.len())
            };
            (!self.unclosed.contains(&search)).then_some(())?;
            let Some(end) = lines.iter().position(closes) else {
                self.unclosed.insert(search);
                return None;
            };
            if extension.name == "nomarkdown" {
                let body = lines[1..end].iter().flat_map(|line| [line.text, "\n"]);
                piece = Piece::Html(body.collect());
            }
            used = end + 1;
        }
        self.piece(lines[0].end() + 1, piece);
        Some(used)
    }
}

/// Whether an attribute list below this line is for the next block, as it is below a blank one.
pub(super) fn parts_blocks(text: &str) -> bool {
    text == "^" || text.starts_with("{::") || named_list(text).is_some()
}

/// `{:name: .class}`
fn named_list(text: &str) -> Option<(&str, Attributes)> {
    let inside = text.strip_prefix("{:")?;
    let rest = inside.trim_start_matches(|c: char| c.is_alphanumeric() || "-_".contains(c));
    let name = &inside[..inside.len() - rest.len()];
    let list = format!(
        "{{: {}",
        rest.strip_prefix(':').filter(|_| !name.is_empty())?
    );
    Some((name, Attributes::whole(&list, Flavour::Kramdown)?))
}
