//! Changes to an element's attributes from among its children.

use std::ops::Range;

use crate::Writer;

/// Attributes that have been written, and what they are to become.
pub struct StartTag {
    written: Range<usize>,
    /// Names, and values that are already escaped.
    attributes: Vec<(String, Option<String>)>,
}

impl StartTag {
    pub fn since(out: &Writer<'_>, start: usize) -> Self {
        Self {
            written: start..out.buffer.len(),
            attributes: split(&out.buffer[start..]),
        }
    }

    /// Takes back the attributes written since `start`, and puts them in the tag.
    pub fn set(&mut self, out: &mut Writer<'_>, start: usize) {
        for (name, value) in split(&out.buffer.split_off(start)) {
            match (self.position(&name), value) {
                (Some(at), Some(classes)) if name == "class" => {
                    let kept = self.classes_without(at, &classes);
                    self.attributes[at].1 = Some(format!("{kept} {classes}").trim().to_owned());
                }
                (Some(at), value) => self.attributes[at].1 = value,
                (None, value) => self.attributes.push((name, value)),
            }
        }
    }

    /// Takes back the attributes written since `start`, and removes them from the tag.
    pub fn unset(&mut self, out: &mut Writer<'_>, start: usize) {
        for (name, value) in split(&out.buffer.split_off(start)) {
            let Some(at) = self.position(&name) else {
                continue;
            };
            let classes = value.filter(|_| name == "class");
            match classes.map(|classes| self.classes_without(at, &classes)) {
                Some(kept) if !kept.is_empty() => self.attributes[at].1 = Some(kept),
                _ => drop(self.attributes.remove(at)),
            }
        }
    }

    pub fn rewrite(self, out: &mut Writer<'_>) {
        let mut tag = String::new();
        for (name, value) in &self.attributes {
            tag.extend([" ", name]);
            tag.extend(value.iter().flat_map(|value| ["=\"", value, "\""]));
        }
        out.buffer.replace_range(self.written, &tag);
    }

    fn position(&self, wanted: &str) -> Option<usize> {
        (self.attributes.iter()).position(|(name, _)| name.eq_ignore_ascii_case(wanted))
    }

    fn classes_without(&self, at: usize, unwanted: &str) -> String {
        let classes = self.attributes[at].1.as_deref().unwrap_or_default();
        let is_kept = |class: &&str| !unwanted.split_ascii_whitespace().any(|it| it == *class);
        let kept: Vec<_> = classes.split_ascii_whitespace().filter(is_kept).collect();
        kept.join(" ")
    }
}

/// Reads ` name="value" flag` as the macros write it, with no quote inside a value.
fn split(mut written: &str) -> Vec<(String, Option<String>)> {
    let mut attributes = Vec::new();
    while let Some(attribute) = written.strip_prefix(' ') {
        let (name, rest) =
            attribute.split_at(attribute.find([' ', '=']).unwrap_or(attribute.len()));
        let quoted = rest.strip_prefix("=\"").and_then(|it| it.split_once('"'));
        attributes.push((name.to_owned(), quoted.map(|(value, _)| value.to_owned())));
        written = quoted.map_or(rest, |(_, rest)| rest);
    }
    attributes
}
