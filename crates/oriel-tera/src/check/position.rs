//! Follows a page's literal text far enough to know what kind of place comes next.

use oriel_view::escape::Attribute;

#[derive(Clone, Default)]
pub(super) struct Position {
    state: State,
    element: String,
    attribute: String,
    /// The attribute's value so far.
    value: String,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Text,
    Comment,
    /// In an element whose content is not markup.
    Raw,
    ElementName,
    AttributeName,
    BetweenAttributes,
    BeforeValue,
    Unquoted,
    Quoted(char),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spot {
    Text,
    /// Where an element's or attribute's name stands.
    Tag,
    Unquoted,
    Attribute,
    UrlStart,
    ScriptUrl,
    Handler,
    Document,
    Script,
    Style,
}

impl Position {
    pub(super) fn spot(&self) -> Spot {
        match self.state {
            State::Raw if self.element == "script" => Spot::Script,
            State::Raw if self.element == "style" => Spot::Style,
            State::Text | State::Comment | State::Raw => Spot::Text,
            State::ElementName | State::AttributeName | State::BetweenAttributes => Spot::Tag,
            State::BeforeValue | State::Unquoted => Spot::Unquoted,
            State::Quoted(_) => match Attribute::of(&self.attribute) {
                Attribute::Url if self.value.trim_start().starts_with("javascript:") => {
                    Spot::ScriptUrl
                }
                Attribute::Url if !self.value.contains(['/', '?', '#', ':']) => Spot::UrlStart,
                Attribute::Script => Spot::Handler,
                Attribute::Style => Spot::Style,
                Attribute::Document => Spot::Document,
                _ => Spot::Attribute,
            },
        }
    }

    /// Where to go on after branches: at the start of a URL, if any of them ends there.
    pub(super) fn least_safe(self, others: impl IntoIterator<Item = Self>) -> Self {
        let is_open = |other: &Self| other.state == self.state && other.spot() == Spot::UrlStart;
        others.into_iter().find(is_open).unwrap_or(self)
    }

    pub(super) fn advance(&mut self, text: &str) {
        for (at, c) in text.char_indices() {
            self.state = self.step(c.to_ascii_lowercase(), &text[at + c.len_utf8()..]);
        }
    }

    fn step(&mut self, c: char, after: &str) -> State {
        match (self.state, c) {
            (State::Text, '<') if after.starts_with("!--") => State::Comment,
            (State::Text, '<') if after.chars().next().is_none_or(opens_tag) => self.start_tag(),
            (State::Comment, '-') if after.starts_with("->") => State::Text,
            (State::Raw, '<') if self.is_closed_by(after) => self.start_tag(),
            (State::Text | State::Comment | State::Raw, _) => self.state,

            (State::Quoted(quote), _) if c == quote => State::BetweenAttributes,
            (State::Quoted(_), _) => {
                self.value.push(c);
                self.state
            }
            (_, '>') => match &*self.element {
                "script" | "style" | "title" | "textarea" => State::Raw,
                _ => State::Text,
            },
            (State::BeforeValue, '"' | '\'') => {
                self.value.clear();
                State::Quoted(c)
            }
            (State::BeforeValue, _) if c.is_whitespace() => State::BeforeValue,
            _ if c.is_whitespace() => State::BetweenAttributes,
            (State::BeforeValue | State::Unquoted, _) => State::Unquoted,
            (State::ElementName, _) => {
                self.element.push(c);
                State::ElementName
            }
            (_, '=') => State::BeforeValue,
            (state, _) => {
                if state == State::BetweenAttributes {
                    self.attribute.clear();
                }
                self.attribute.push(c);
                State::AttributeName
            }
        }
    }

    fn start_tag(&mut self) -> State {
        self.element.clear();
        self.attribute.clear();
        State::ElementName
    }

    fn is_closed_by(&self, after: &str) -> bool {
        (after.strip_prefix('/'))
            .and_then(|name| name.get(..self.element.len()))
            .is_some_and(|name| name.eq_ignore_ascii_case(&self.element))
    }
}

fn opens_tag(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '/'
}
