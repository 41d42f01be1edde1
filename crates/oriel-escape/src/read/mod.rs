//! Follows a page one character at a time, as the HTML Standard's tokenizer does, and inside it
//! each language that a page can hold.

mod content;
mod element;
mod raw;
mod script;
mod style;
mod tag;
mod url;

use self::element::Ancestors;
pub(crate) use self::element::is_special;
use self::raw::Raw;
use self::tag::Tag;
use crate::{Dialect, Next, Place, Slot};

/// One state of a browser's reading. It keeps only what decides how later text is read, so that
/// branches come together again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    state: State,
    ancestors: Ancestors,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum State {
    Text,
    /// After `<`.
    TagOpen,
    /// After `</`.
    EndTagOpen,
    /// After `<!` and this.
    Declaration(String),
    /// In a doctype or the like, which the next `>` ends.
    Bogus,
    Comment(Dashes),
    /// In CDATA, after this many `]`.
    Cdata(u8),
    Tag(Tag),
    Raw(Raw),
    Lost,
}

/// How near a comment is to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Dashes {
    /// After `<!--`, which `>` ends at once.
    Opening,
    /// After `<!---`.
    OpeningAndOne,
    None,
    One,
    Two,
    /// After `--!`.
    Bang,
}

impl Position {
    pub(crate) const LOST: Self = Self {
        state: State::Lost,
        ancestors: Ancestors::new(Dialect::Html, 0),
    };

    pub(crate) fn new(dialect: Dialect) -> Self {
        Self::inside(Ancestors::new(dialect, 0))
    }

    fn inside(ancestors: Ancestors) -> Self {
        let state = State::Text;
        Self { state, ancestors }
    }

    pub(crate) fn is_in_text(&self) -> bool {
        self.state == State::Text
    }

    pub(crate) fn is_in_scheme(&self) -> bool {
        let slot = self.place(Next::UNKNOWN).slot;
        matches!(slot, Slot::UrlStart | Slot::UrlScheme | Slot::Prompt(_))
    }

    pub(crate) fn step(&mut self, c: char) {
        self.state = match (&mut self.state, c) {
            (State::Text | State::TagOpen, '<') => State::TagOpen,
            (State::Text | State::Lost, _) => return,

            (State::TagOpen, '/') => State::EndTagOpen,
            (State::TagOpen, '!') => State::Declaration(String::new()),
            (State::TagOpen | State::EndTagOpen, _) if self.ancestors.starts_name(c) => {
                self.state = State::Tag(Tag::new(self.state == State::EndTagOpen));
                return self.step(c);
            }
            (State::EndTagOpen | State::Declaration(_) | State::Bogus, '>') => State::Text,
            (State::TagOpen, '?') | (State::EndTagOpen | State::Bogus, _) => State::Bogus,
            (State::TagOpen, _) => State::Text,

            (State::Declaration(so_far), _) => {
                so_far.push(c);
                match so_far.as_str() {
                    "--" => State::Comment(Dashes::Opening),
                    "[CDATA[" if self.ancestors.is_foreign() => State::Cdata(0),
                    so_far if so_far == "-" || "[CDATA[".starts_with(so_far) => return,
                    _ => State::Bogus,
                }
            }
            (State::Comment(dashes), _) => dashes.step(c).map_or(State::Text, State::Comment),
            (State::Cdata(2), '>') => State::Text,
            (State::Cdata(brackets), ']') => State::Cdata((*brackets + 1).min(2)),
            (State::Cdata(_), _) => State::Cdata(0),

            (State::Tag(tag), _) => match tag.step(c, &mut self.ancestors) {
                Some(state) => state,
                None => return,
            },
            (State::Raw(raw), _) => {
                if !raw.is_ended_by(c) {
                    return raw.step(c);
                }
                self.state = State::Tag(Tag::closing(raw.element()));
                return self.step(c);
            }
        };
        if self.state == State::Lost {
            *self = Self::LOST;
        }
    }

    pub(crate) fn pass_value(&mut self) {
        match &mut self.state {
            State::TagOpen | State::EndTagOpen => {
                self.state = State::Tag(Tag::new(self.state == State::EndTagOpen));
                self.pass_value();
            }
            State::Declaration(_) => self.state = State::Bogus,
            State::Comment(dashes) => *dashes = Dashes::None,
            State::Tag(tag) => tag.pass_value(),
            State::Raw(raw) => raw.pass_value(),
            State::Text | State::Bogus | State::Cdata(_) | State::Lost => {}
        }
    }

    pub(crate) fn place(&self, next: Next<'_>) -> Place {
        let could_end_comment = || {
            let after_dashes = next.text.strip_prefix('-').unwrap_or(next.text);
            after_dashes.starts_with('>') || after_dashes.starts_with("!>")
        };
        match &self.state {
            State::TagOpen | State::EndTagOpen => Tag::new(false).place(next, &self.ancestors),
            State::Declaration(_) => Place::new(Slot::CommentEnd, &[]),
            State::Comment(_) if could_end_comment() => Place::new(Slot::CommentEnd, &[]),
            State::Text | State::Bogus | State::Comment(_) | State::Cdata(_) => Place::text(),
            State::Tag(tag) => tag.place(next, &self.ancestors),
            State::Raw(raw) => raw.place(next),
            State::Lost => Place::new(Slot::Unknown, &[]),
        }
    }
}

impl Dashes {
    /// `None` at the comment's end.
    fn step(self, c: char) -> Option<Self> {
        Some(match (self, c) {
            (Self::Opening | Self::OpeningAndOne | Self::Two | Self::Bang, '>') => return None,
            (Self::Opening, '-') => Self::OpeningAndOne,
            (Self::OpeningAndOne | Self::One | Self::Two, '-') => Self::Two,
            (Self::None | Self::Bang, '-') => Self::One,
            (Self::Two, '!') => Self::Bang,
            _ => Self::None,
        })
    }
}
