//! From an element's name to the `>` after its attributes.

use std::mem;

use super::State;
use super::content::{Content, MAX_WORD, Reference};
use super::element::Ancestors;
use super::raw::Raw;
use super::script::Script;
use super::style::Style;
use super::url::Url;
use crate::place::{Begun, Opener, SPACE_REFERENCE};
use crate::write::name::is_custom;
use crate::{Kind, Layer, Next, Place, Slot};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tag {
    element: String,
    is_end: bool,
    part: Part,
    /// The `type` of a script, or what says which sort of `<meta>` it is.
    sort: Option<String>,
}

/// In a name, `*` stands for a value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Part {
    Element { is_after_value: bool },
    Between { is_after_slash: bool },
    Name(String),
    AfterName(String),
    BeforeValue(Content),
    Value(Option<char>, Reference, Content),
}

const BETWEEN: Part = Part::Between {
    is_after_slash: false,
};

impl Tag {
    pub(super) fn new(is_end: bool) -> Self {
        Self {
            element: String::new(),
            is_end,
            part: Part::Element {
                is_after_value: false,
            },
            sort: None,
        }
    }

    /// The end tag of a raw element, whose name is already read.
    pub(super) fn closing(element: &str) -> Self {
        Self {
            // A raw `<title>` inside SVG must not close SVG's own.
            element: format!("/{element}"),
            ..Self::new(true)
        }
    }

    /// Gives the state that follows, if `c` ends the tag.
    pub(super) fn step(&mut self, c: char, ancestors: &mut Ancestors) -> Option<State> {
        let is_space = c.is_ascii_whitespace();
        let ends_name = is_space || matches!(c, '/' | '>');
        match &mut self.part {
            Part::Value(quote, reference, content) => {
                if !quote.map_or(is_space || c == '>', |quote| quote == c) {
                    reference.step(c, content);
                    return None;
                }
                if let Content::Word(word) = content {
                    self.sort = Some(mem::take(word));
                }
            }
            Part::BeforeValue(_) | Part::AfterName(_) if is_space => return None,
            Part::BeforeValue(content) if c != '>' => {
                let quote = matches!(c, '"' | '\'').then_some(c);
                let content = mem::replace(content, Content::Text);
                self.part = Part::Value(quote, Reference::default(), content);
                return quote.map_or_else(|| self.step(c, ancestors), |_| None);
            }
            Part::Element { is_after_value } if !ends_name => {
                if mem::take(is_after_value) && (c.is_ascii_alphabetic() || c == '=') {
                    return Some(State::Lost);
                }
                push(&mut self.element, ancestors.fold(c));
                return None;
            }
            Part::Element { .. } if !self.is_end => ancestors.meet(&self.element),
            Part::Name(name) | Part::AfterName(name) if c == '=' => {
                let name = mem::take(name);
                self.part = Part::BeforeValue(self.content_of(&name, ancestors));
                return None;
            }
            Part::Name(name) if is_space => {
                self.part = Part::AfterName(mem::take(name));
                return None;
            }
            Part::Name(name) if !ends_name => {
                push(name, c.to_ascii_lowercase());
                return None;
            }
            Part::Between { .. } | Part::AfterName(_) if !ends_name => {
                self.part = Part::Name(c.to_ascii_lowercase().into());
                return None;
            }
            _ => {}
        }
        if c == '>' {
            return Some(self.end(ancestors));
        }
        let is_after_slash = c == '/';
        self.part = Part::Between { is_after_slash };
        None
    }

    fn end(&self, ancestors: &mut Ancestors) -> State {
        if self.is_end {
            ancestors.leave(&self.element);
            return State::Text;
        }
        let is_self_closing = matches!(self.part, Part::Between { .. }) && self.part != BETWEEN;
        let is_foreign = ancestors.is_foreign();
        let content = match ancestors.enter(&self.element, is_self_closing) {
            None => return State::Text,
            Some("script") => script_content(self.sort.as_deref().unwrap_or(""), ancestors),
            Some("style") => Content::Style(Style::default()),
            Some(_) => Content::Text,
        };
        State::Raw(Raw::new(&self.element, is_foreign, content))
    }

    fn content_of(&self, name: &str, ancestors: &Ancestors) -> Content {
        let is_sort = match self.element.as_str() {
            "script" => name == "type",
            "meta" => matches!(name, "name" | "property" | "itemprop" | "http-equiv"),
            _ => false,
        };
        if is_sort && self.sort.is_none() {
            return Content::Word(String::new());
        }
        let may_refresh = |sort: &String| sort.contains("refresh") || sort.contains('*');
        let kind = match name.split_once('*') {
            None => ancestors.kind(name),
            Some((start, _)) if is_custom(start) => Kind::Text,
            Some((start, _)) if Kind::of(start).is_code() => Kind::of(start),
            // A value may choose among attributes of text and URLs, if it completes the name.
            Some((_, "")) => Kind::Url,
            Some(_) => return Content::Unknown,
        };
        match kind {
            Kind::Refresh if self.element != "meta" => Content::Text,
            Kind::Refresh if !self.sort.as_ref().is_none_or(may_refresh) => Content::Text,
            Kind::Text => Content::Text,
            Kind::Url if name.ends_with('*') => Content::Url(Url::or_text()),
            Kind::Url | Kind::Sources | Kind::Values | Kind::Refresh | Kind::Prompt => {
                Content::Url(Url::new(kind))
            }
            Kind::Json => Content::Script(Script::starting(Slot::JsonStart)),
            Kind::Expression => Content::Script(Script::starting(Slot::ExpressionStart)),
            Kind::Handler => Content::Script(Script::starting(Slot::Code)),
            Kind::Style => Content::Style(Style::default()),
            Kind::Document => ancestors.inner_document(),
        }
    }

    pub(super) fn pass_value(&mut self) {
        match &mut self.part {
            Part::Element {
                is_after_value: true,
            } => self.part = Part::Name("**".to_owned()),
            Part::Element { is_after_value } => *is_after_value = true,
            Part::Between { .. } | Part::AfterName(_) => self.part = Part::Name("*".to_owned()),
            // A loop of values must come to rest.
            Part::Name(name) if name.ends_with("**") => {}
            Part::Name(name) => name.push('*'),
            Part::BeforeValue(content) => {
                content.pass_value();
                let content = mem::replace(content, Content::Text);
                self.part = Part::Value(None, Reference::default(), content);
            }
            Part::Value(_, reference, content) => {
                reference.flush(content);
                content.pass_value();
            }
        }
    }

    pub(super) fn place(&self, next: Next<'_>, ancestors: &Ancestors) -> Place {
        // Such a name is there to take a value, even if its `=` is out of sight.
        let is_custom = matches!(&self.part, Part::Name(begun) if is_custom(begun));
        let name = |begun| Place {
            names: vec![begun],
            is_before_mark: next.text.trim_start().starts_with('=')
                || is_custom && !next.is_adjacent,
            ..Place::new(Slot::Name, &[Layer::Content])
        };
        let (mut place, layer) = match &self.part {
            Part::Element { is_after_value } => {
                let earlier = if *is_after_value { "*" } else { "" };
                return name(ancestors.element_begun(format!("{}{earlier}", self.element)));
            }
            Part::Between { .. } | Part::AfterName(_) => {
                return name(Begun::Attribute(String::new()));
            }
            Part::Name(begun) => return name(Begun::Attribute(begun.clone())),
            Part::BeforeValue(content) => (content.place(next), Layer::Unquoted(filler(next))),
            Part::Value(quote, reference, content) => {
                let mut content = content.clone();
                let mut place = content.place(next);
                if reference.is_begun() {
                    let could_be_scheme = matches!(place.slot, Slot::UrlStart | Slot::UrlScheme);
                    reference.clone().flush(&mut content);
                    place = content.place(next);
                    if could_be_scheme || place.slot > Slot::QueryValue || !place.layers.is_empty()
                    {
                        place.opener = Opener::Any;
                    }
                }
                (place, quote.map_or(Layer::Unquoted(""), Layer::Quoted))
            }
        };
        place.layers.push(layer);
        place
    }
}

fn push(name: &mut String, c: char) {
    if name.len() < MAX_WORD {
        name.push(c);
    }
}

/// What to write if the value that starts an unquoted attribute is empty.
fn filler(next: Next<'_>) -> &'static str {
    match next.text.chars().next().filter(|_| next.is_adjacent) {
        Some(c) if c.is_ascii_whitespace() || c == '>' => "\"\"",
        Some('"' | '\'') | None => SPACE_REFERENCE,
        Some(_) => "",
    }
}

fn script_content(media_type: &str, ancestors: &Ancestors) -> Content {
    let has = |words: &[&str]| words.iter().any(|word| media_type.contains(word));
    let code = [
        "script",
        "module",
        "json",
        "importmap",
        "speculationrules",
        "babel",
        "jsx",
    ];
    // What is safe in a script is also inert in a block of data, so a value may choose the type.
    if media_type.trim().is_empty() || has(&code) || has(&["*"]) {
        Content::Script(Script::starting(Slot::Code))
    } else if has(&["html", "template", "tmpl", "handlebars"]) {
        ancestors.inner_document()
    } else {
        Content::Text
    }
}
