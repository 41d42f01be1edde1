//! Whether code runs on the database that is being checked, where it asks for the dialect.

use proc_macro2::TokenTree;

use super::tokens::{has_word, is};
use crate::Dialect;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Surely,
    /// Among the arms of a `match` on the dialect, before the one that is taken.
    ByArm,
    Doubtful,
}

impl Reach {
    /// That of a statement or an arm, and that of those after it.
    pub(super) fn at(self, statement: &[TokenTree], dialect: Dialect) -> (Self, Self) {
        match (self, statement) {
            (Self::ByArm, _) => {
                let pattern = statement.split(|it| is(it, "=")).next().unwrap_or_default();
                match names(pattern, dialect) || matches!(pattern, [any] if is(any, "_")) {
                    true => (Self::Surely, Self::Doubtful),
                    false => (Self::Doubtful, Self::ByArm),
                }
            }
            (_, [head @ .., TokenTree::Group(body)])
                if head.first().is_some_and(|word| is(word, "if"))
                    && body.stream().into_iter().any(|it| is(&it, "return")) =>
            {
                (self, self.under(head, dialect).1)
            }
            _ => (self, self),
        }
    }

    /// That of the block after `if …` or `match …`, and that of an `else` after it.
    pub(super) fn under(self, head: &[TokenTree], dialect: Dialect) -> (Self, Self) {
        let is_negation =
            |pair: &[TokenTree]| is(&pair[0], "!") && !matches!(pair[1], TokenTree::Group(_));
        if self == Self::Doubtful || !has_word(head, &|it| it.eq_ignore_ascii_case("dialect")) {
            (self, self)
        } else if is(&head[0], "match") {
            (Self::ByArm, self)
        } else if !has_word(head, &|word| Dialect::from_name(word).is_some()) {
            (Self::Doubtful, Self::Doubtful)
        } else if names(head, dialect) == head.windows(2).any(is_negation) {
            (Self::Doubtful, self)
        } else {
            (self, Self::Doubtful)
        }
    }
}

fn names(tokens: &[TokenTree], dialect: Dialect) -> bool {
    has_word(tokens, &|word| Dialect::from_name(word) == Some(dialect))
}
