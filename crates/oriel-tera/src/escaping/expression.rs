//! The parts of an expression, found among its tokens.

use std::ops::Range;

use crate::syntax::{Kind, Token};

pub(super) type Expression<'t, 'a> = &'t [Token<'a>];

/// Splits at an operator, outside of any brackets.
pub(super) fn split<'t, 'a>(
    tokens: Expression<'t, 'a>,
    operator: &'static str,
) -> impl Iterator<Item = Expression<'t, 'a>> {
    let depth = tokens.first().map_or(0, |first| first.depth);
    let mut is_field = false;
    tokens.split(move |token| {
        let is_operator = token.depth == depth && token.is(operator) && !is_field;
        is_field = token.is(".");
        is_operator
    })
}

/// The parts of `a if b else c` that can be its value.
pub(super) fn branches<'t, 'a>(tokens: Expression<'t, 'a>) -> Vec<Expression<'t, 'a>> {
    let tokens = unwrapped(tokens);
    // A condition that is itself conditional has an `else` that gives no value.
    if split(tokens, "else").any(|part| split(part, "if").count() > 2) {
        return vec![tokens];
    }
    let values = split(tokens, "else").filter_map(|part| split(part, "if").next());
    values.map(unwrapped).collect()
}

/// Without the parentheses around all of it.
pub(super) fn unwrapped<'t, 'a>(mut tokens: Expression<'t, 'a>) -> Expression<'t, 'a> {
    while let Some(inner) = bracketed(tokens, "(") {
        tokens = inner;
    }
    tokens
}

/// What is inside, if the tokens are one pair of these brackets.
pub(super) fn bracketed<'t, 'a>(
    tokens: Expression<'t, 'a>,
    bracket: &str,
) -> Option<Expression<'t, 'a>> {
    let [open, inner @ .., _] = tokens else {
        return None;
    };
    (open.is(bracket) && inner.iter().all(|token| token.depth > open.depth)).then_some(inner)
}

/// The name and the arguments, if the tokens are no more than `name(…)`.
pub(super) fn function<'t, 'a>(
    tokens: Expression<'t, 'a>,
) -> Option<(&'a str, Expression<'t, 'a>)> {
    let (name, rest) = tokens
        .split_first()
        .filter(|(name, _)| name.kind == Kind::Word)?;
    Some((name.text, bracketed(rest, "(")?)).filter(|_| !name.is("not"))
}

/// The name and the arguments, if the tokens are no more than `name` or `name(…)`.
pub(super) fn filter<'t, 'a>(tokens: Expression<'t, 'a>) -> Option<(&'a str, Expression<'t, 'a>)> {
    match tokens {
        [name] => Some((name.text, &[])),
        _ => function(tokens),
    }
}

/// How many tokens the name at the start, such as `ui.Card`, takes.
pub(super) fn name_length(tokens: Expression<'_, '_>) -> usize {
    let steps = tokens
        .iter()
        .skip(1)
        .step_by(2)
        .take_while(|token| token.is("."));
    tokens.len().min(1 + 2 * steps.count())
}

pub(super) fn span(tokens: Expression<'_, '_>) -> Range<usize> {
    match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) => first.offset..last.end(),
        _ => 0..0,
    }
}

/// The words that could be variables.
pub(super) fn variables<'t, 'a>(tokens: Expression<'t, 'a>) -> impl Iterator<Item = &'a str> {
    tokens.iter().enumerate().filter_map(move |(at, token)| {
        let is_member = match &tokens[..at] {
            [.., a, b] if a.is(".") && b.is(".") => false,
            [.., mark] => mark.is(".") || mark.is("|"),
            [] => false,
        };
        let is_label =
            matches!(&tokens[at + 1..], [a, b, ..] if a.is("(") || (a.is("=") && !b.is("=")));
        (token.kind == Kind::Word && !is_member && !is_label).then_some(token.text)
    })
}

/// `<Name a="text" b={value} c {...more}`, and its `>` or `/>`.
pub(super) struct Call<'t, 'a> {
    pub(super) name: Expression<'t, 'a>,
    pub(super) arguments: Vec<(&'a str, Expression<'t, 'a>)>,
    pub(super) spreads: Vec<Expression<'t, 'a>>,
    /// How many tokens it takes.
    pub(super) length: usize,
}

impl<'t, 'a> Call<'t, 'a> {
    /// Reads the call that the tokens start with.
    pub(super) fn read(tokens: Expression<'t, 'a>) -> Option<Self> {
        let (open, rest) = tokens.split_first().filter(|(open, _)| open.is("<"))?;
        rest.first().filter(|name| name.kind == Kind::Word)?;
        let (name, mut rest) = rest.split_at(name_length(rest));
        let (mut arguments, mut spreads) = (Vec::new(), Vec::new());
        let value = |rest: Expression<'t, 'a>| {
            let inside = rest
                .iter()
                .skip(1)
                .take_while(|token| token.depth > open.depth)
                .count();
            match rest.first()?.kind {
                Kind::String => Some(rest.split_at(1)),
                _ if rest[0].is("{") => Some((&rest[1..=inside], rest.get(inside + 2..)?)),
                _ => None,
            }
        };
        let after = loop {
            let found;
            match rest {
                [slash, end, after @ ..] if slash.is("/") && end.is(">") => break after,
                [end] if end.is(">") => break &[],
                [name, equals, after @ ..] if equals.is("=") => {
                    (found, rest) = value(after)?;
                    arguments.push((name.text, found));
                }
                [name, after @ ..] if name.kind == Kind::Word => {
                    arguments.push((name.text, &rest[..1]));
                    rest = after;
                }
                _ => {
                    (found, rest) = value(rest)?;
                    spreads.push(found);
                }
            }
        };
        Some(Self {
            name,
            arguments,
            spreads,
            length: tokens.len() - after.len(),
        })
    }

    pub(super) fn name(&self) -> String {
        self.name.iter().map(|token| token.text).collect()
    }
}
