use crate::read::Position;
use crate::{Dialect, Next, Place};

/// How many ways of reading one template are followed at a time.
const MAX_POSITIONS: usize = 32;

/// Every position that a browser could have reached at one point of a template, whichever of its
/// branches were taken.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cursor(Vec<Position>);

impl Cursor {
    /// At the start of a document.
    pub fn new(dialect: Dialect) -> Self {
        Self(vec![Position::new(dialect)])
    }

    /// Anywhere at all, from which no text leads back.
    pub fn lost() -> Self {
        Self(vec![Position::LOST])
    }

    /// At a point that is never reached, such as the one after a `break`.
    pub fn unreachable() -> Self {
        Self(Vec::new())
    }

    /// Whether it could be anywhere at all.
    pub fn is_lost(&self) -> bool {
        self.0.contains(&Position::LOST)
    }

    /// Whether it may be between tags, where markup can stand.
    pub fn may_be_in_text(&self) -> bool {
        self.0.iter().any(Position::is_in_text)
    }

    /// Whether it may be in what could become the scheme of a URL.
    pub fn may_be_in_scheme(&self) -> bool {
        self.0.iter().any(Position::is_in_scheme)
    }

    /// Moves past text of the template's own.
    pub fn advance(&mut self, text: &str) {
        for position in &mut self.0 {
            text.chars().for_each(|c| position.step(c));
        }
        self.tidy();
    }

    /// Moves past a value that was written as its [`place`](Self::place) demands.
    pub fn pass_value(&mut self) {
        self.0.iter_mut().for_each(Position::pass_value);
        self.tidy();
    }

    /// Adds the positions at which another branch ends.
    pub fn join(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
        self.tidy();
    }

    /// How a value must be written to be safe at every one of the positions.
    pub fn place(&self, next: Next<'_>) -> Place {
        let places = self.0.iter().map(|position| position.place(next));
        places.reduce(Place::merge).unwrap_or_else(Place::text)
    }

    fn tidy(&mut self) {
        self.0.sort_unstable();
        self.0.dedup();
        if self.0.len() > MAX_POSITIONS || (self.0.len() > 1 && self.is_lost()) {
            *self = Self::lost();
        }
    }
}
