use std::fmt::{self, Display, Write};

use oriel_view::escape::{self, Attribute};
use oriel_view::{Error, ErrorKind, Link, Markup, Output, Partial, Render, Result, Text};
use serde::Serialize;

use crate::document::{Index, Kind, Node};
use crate::draft::{Change, Draft};

/// One element of a file, to be changed for one render.
///
/// Values are escaped for the place that they go to. Every change returns a `Result`, so that a
/// rule of one change is one expression.
pub struct Element<'d, 'a> {
    pub(crate) draft: &'d mut Draft<'a>,
    pub(crate) index: Index,
}

impl<'a> Element<'_, 'a> {
    /// The job being rendered, which leads to the stash from inside a row.
    pub fn job(&self) -> &'a Render<'a> {
        self.draft.job
    }

    /// The value that an attribute has in the file.
    pub fn sample_attr(&self, name: &str) -> Option<&'a str> {
        self.node().attribute(name)
    }

    /// Replaces the content by text. In a `<script>` it goes in as a JSON string, and in a
    /// `<style>` as a CSS value.
    pub fn text(&mut self, text: impl Display) -> Result<()> {
        let kind = self.container()?;
        let draft = &mut *self.draft;
        let (text, start) = (format(text, &mut draft.scratch)?, draft.text.len());
        match kind {
            Kind::Script => escape::script(text, &mut draft.text)?,
            Kind::Style => escape::style(text, &mut draft.text),
            _ => escape::html(text, &mut draft.text),
        }
        draft.push(self.index, Change::Content(start..draft.text.len()));
        Ok(())
    }

    /// Replaces the content by a message, a number or a date, in the reader's language.
    pub fn message(&mut self, text: &Text) -> Result<()> {
        let locale = self.job().locale();
        match self.node().kind {
            Kind::Script | Kind::Style => self.text(locale.text(text)),
            _ => self.text(locale.prose(text)),
        }
    }

    /// Replaces the content by markup, which is written as it is.
    pub fn markup(&mut self, markup: &Markup) -> Result<()> {
        self.raw(markup.as_str())
    }

    /// Replaces the content by a value as JSON, as for `<script type="application/json">`.
    pub fn json(&mut self, value: &(impl Serialize + ?Sized)) -> Result<()> {
        let mut json = String::new();
        escape::script(value, &mut json)?;
        match self.node().kind {
            Kind::Script => self.raw(&json),
            _ => self.text(json),
        }
    }

    /// Sets an attribute. A URL that could run a script is made harmless, and an event handler gets
    /// the value as JSON.
    pub fn attr(&mut self, name: &str, value: impl Display) -> Result<()> {
        self.write_attr(name, |scratch, out| {
            out.push_str("=\"");
            Attribute::of(name).escape(format(value, scratch)?, out)?;
            out.push('"');
            Ok(true)
        })
    }

    /// Sets or removes an attribute that has no value, such as `hidden`.
    pub fn flag(&mut self, name: &str, on: bool) -> Result<()> {
        self.write_attr(name, |_, _| Ok(on))
    }

    /// Removes an attribute.
    pub fn remove_attr(&mut self, name: &str) -> Result<()> {
        self.flag(name, false)
    }

    /// Adds or removes one class, and keeps the others.
    pub fn class(&mut self, class: &str, on: bool) -> Result<()> {
        self.word("class", class, on)
    }

    /// Points the element at an action or a static file: sets `action` on a form, `src` on an image,
    /// a script and the like, and otherwise `href`.
    pub fn link(&mut self, link: impl Into<Link>) -> Result<()> {
        let url = self.job().urls().build(&link.into())?;
        self.attr(self.url_attribute(), url)
    }

    /// Removes the element.
    pub fn remove(&mut self) -> Result<()> {
        self.draft.remove(self.index);
        Ok(())
    }

    /// Removes the element if, as it stands now, it holds nothing but white space. One that never
    /// has content, such as an `<img>`, stays.
    pub fn remove_if_empty(&mut self) -> Result<()> {
        if self.node().kind != Kind::Void && self.draft.inner_html(self.index).trim().is_empty() {
            self.draft.remove(self.index);
        }
        Ok(())
    }

    /// Puts the content, whatever it becomes, inside a new element, such as `strong`.
    pub fn wrap_content(&mut self, name: &'static str) -> Result<()> {
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        // In these two, text that was escaped for HTML would be code.
        let is_code = ["script", "style"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(name));
        if !is_name || is_code || matches!(self.container()?, Kind::Script | Kind::Style) {
            return Err(self.unfit(&format!("an element {name:?} around its content")));
        }
        let [start, end] = ["<", "</"].map(|mark| self.draft.keep(&format!("{mark}{name}>")));
        self.draft.push(self.index, Change::Prepend(start));
        self.draft.push(self.index, Change::Append(end));
        Ok(())
    }

    /// Replaces the content by a template of any view.
    pub fn partial(&mut self, partial: impl Into<Partial>) -> Result<()> {
        let mut scratch = Output::new(self.job().format());
        self.job().embed(&partial.into(), &mut scratch)?;
        self.rendered(scratch.text())?;
        self.draft.out.adopt(scratch);
        Ok(())
    }

    /// In a layout, replaces the content by the page.
    pub fn content(&mut self) -> Result<()> {
        self.rendered(self.job().content().ok_or_else(|| {
            let message = "`content` is for layouts, and this template wraps no page";
            Error::new(ErrorKind::Render, message)
        })?)
    }

    /// In a layout, replaces the content by a slot. If that is empty, the file's content stays.
    pub fn slot(&mut self, name: &str) -> Result<()> {
        (self.job().slot(name)).map_or(Ok(()), |markup| self.rendered(&markup))
    }

    /// Moves the element, as it stands now, to a slot of the layout, as a page does with the
    /// `<link>` to its style sheet. In a page that is served whole, it stays.
    pub fn move_to_slot(&mut self, name: &'static str) -> Result<()> {
        if self.draft.is_fragment {
            let html = self.draft.outer_html(self.index);
            self.draft.out.add_to_slot(name, html);
            self.draft.remove(self.index);
        }
        Ok(())
    }

    pub(crate) fn node(&self) -> &'a Node {
        &self.draft.document.nodes[self.index]
    }

    pub(crate) fn url_attribute(&self) -> &'static str {
        match &*self.node().name {
            "form" => "action",
            "button" => "formaction",
            "object" => "data",
            "audio" | "embed" | "iframe" | "img" | "script" | "source" | "track" | "video" => "src",
            _ => "href",
        }
    }

    pub(crate) fn raw(&mut self, markup: &str) -> Result<()> {
        self.container()?;
        self.draft.set_content(self.index, markup);
        Ok(())
    }

    /// Takes what another template wrote, whose values were escaped for HTML only.
    fn rendered(&mut self, html: &str) -> Result<()> {
        match self.node().kind {
            Kind::Script | Kind::Style => Err(self.unfit("the HTML of another template")),
            _ => self.raw(html),
        }
    }

    fn container(&self) -> Result<Kind> {
        match self.node().kind {
            Kind::Void => Err(self.unfit("content; set an attribute instead")),
            kind => Ok(kind),
        }
    }

    #[cold]
    pub(crate) fn unfit(&self, what: &str) -> Error {
        let message = format!("a `<{}>` cannot take {what}", self.node().name);
        Error::new(ErrorKind::Render, message)
    }

    /// `write_value` writes what follows the name, and says whether to have the attribute at all.
    fn write_attr(
        &mut self,
        name: &str,
        write_value: impl FnOnce(&mut String, &mut String) -> Result<bool>,
    ) -> Result<()> {
        if !Attribute::is_valid_name(name) {
            let message = format!("{name:?} is not the name of an attribute");
            return Err(Error::new(ErrorKind::Render, message));
        }
        let draft = &mut *self.draft;
        let start = draft.keep(" ").start;
        let name = draft.keep(name);
        let is_present = write_value(&mut draft.scratch, &mut draft.text)?;
        let written = start..if is_present { draft.text.len() } else { start };
        draft.push(self.index, Change::Attribute { name, written });
        Ok(())
    }

    /// Adds a word to an attribute that is a list of them, or removes it.
    pub(crate) fn word(&mut self, attribute: &str, word: &str, on: bool) -> Result<()> {
        let word = Markup::text(word);
        let words = self.escaped_attr(attribute).split_ascii_whitespace();
        let words = words.filter(|known| *known != word.as_str());
        let words: Vec<_> = words.chain(on.then_some(word.as_str())).collect();
        let words = words.join(" ");
        self.write_attr(attribute, |_, out| {
            out.extend(["=\"", &words, "\""]);
            Ok(!words.is_empty())
        })
    }

    /// An attribute's value as it stands now, escaped.
    fn escaped_attr(&self, wanted: &str) -> &str {
        let Draft { text, document, .. } = &*self.draft;
        let own = self.draft.edits.iter().filter(|e| e.element == self.index);
        let edited = own.rev().find_map(|edit| match &edit.change {
            Change::Attribute { name, written } if text[name.clone()] == *wanted => {
                Some(&text[written.clone()])
            }
            _ => None,
        });
        let sample = || {
            let attribute = self.node().attributes.iter().find(|a| *a.name == *wanted)?;
            Some(&document.html[attribute.span.clone()])
        };
        (edited.or_else(sample).and_then(|all| all.split('"').nth(1))).unwrap_or("")
    }
}

impl fmt::Debug for Element<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.draft.document.place(self.index);
        write!(f, "<{}> at {place}", self.node().name)
    }
}

fn format(value: impl Display, scratch: &mut String) -> Result<&str> {
    scratch.clear();
    write!(scratch, "{value}")?;
    Ok(scratch)
}
