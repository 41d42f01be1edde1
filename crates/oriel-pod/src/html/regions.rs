//! `=begin`, `=end` and `=for`: text that is meant for one format.

use super::{Open, Writer, Written};
use crate::paragraph::Span;

pub(super) struct Region<'a> {
    pub(super) name: &'a str,
    pub(super) at: usize,
    content: Content,
}

/// What paragraphs are taken for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Pod,
    Html,
    Hidden,
}

impl Content {
    /// For a name such as `html`, `:html` or `man,html`.
    fn of(name: &str) -> Self {
        let formats = name.strip_prefix(':');
        let is_html = |format: &str| format.eq_ignore_ascii_case("html");
        match formats.unwrap_or(name).split(',').any(is_html) {
            true if formats.is_some() => Self::Pod,
            true => Self::Html,
            false => Self::Hidden,
        }
    }
}

impl<'a> Writer<'a> {
    fn region(&self) -> Option<&Region<'a>> {
        self.open.iter().rev().find_map(|open| match open {
            Open::Region(region) => Some(region),
            Open::List(_) => None,
        })
    }

    pub(super) fn content(&self) -> Content {
        self.region().map_or(Content::Pod, |region| region.content)
    }

    pub(super) fn begin(&mut self, text: Span<'a>, at: usize) -> Written {
        let name = text.first_word();
        if name.is_empty() {
            self.faults
                .add(at, || "`=begin` needs a format, such as `html`");
            return Ok(());
        }
        let content = match self.content() {
            Content::Hidden => Content::Hidden,
            _ => Content::of(name),
        };
        self.enter(Open::Region(Region { name, at, content }), at)
    }

    pub(super) fn end(&mut self, text: Span<'a>, at: usize) {
        match self.region().map(|region| region.name) {
            Some(name) if name == text.first_word() => {
                self.close_lists(at, "this `=end`");
                self.open.pop();
            }
            Some(name) => self
                .faults
                .add(at, || format!("this has to be `=end {name}`")),
            None => self.faults.add(at, || "this `=end` has no `=begin`"),
        }
    }

    pub(super) fn for_one(&mut self, text: Span<'a>, at: usize) -> Written {
        let name = text.first_word();
        match Content::of(name) {
            Content::Pod => self.ordinary(text.after(name.len()))?,
            Content::Html => self.raw(text.after(name.len())),
            Content::Hidden if name.is_empty() => {
                self.faults
                    .add(at, || "`=for` needs a format, such as `html`");
            }
            Content::Hidden => {}
        }
        Ok(())
    }

    pub(super) fn raw(&mut self, html: Span<'a>) {
        self.links.push((self.out.len(), html.at));
        self.out.extend([html.text, "\n\n"]);
    }
}
