//! Values in places that Tera's escaping cannot protect.

use std::mem;

use oriel_view::{Error, ErrorKind};

use super::position::{Position, Spot};
use crate::syntax::{Kind, Piece, Token};

/// An open `if` or `for`, whose branches all start from the same position.
struct Fork {
    start: Position,
    ends: Vec<Position>,
    has_else: bool,
}

pub(super) fn check(pieces: &[Piece<'_>]) -> Vec<(usize, Error)> {
    let mut faults = Vec::new();
    let mut position = Position::default();
    let mut forks: Vec<Fork> = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Text(text) => position.advance(text),
            Piece::Tag(tokens) => match tokens.first().map(|keyword| keyword.text) {
                Some("if" | "for") => forks.push(Fork {
                    start: position.clone(),
                    ends: Vec::new(),
                    has_else: false,
                }),
                Some(keyword @ ("elif" | "else")) if let Some(fork) = forks.last_mut() => {
                    fork.has_else = keyword == "else";
                    fork.ends
                        .push(mem::replace(&mut position, fork.start.clone()));
                }
                Some("endif" | "endfor") if let Some(fork) = forks.pop() => {
                    let skipped = (!fork.has_else).then_some(fork.start);
                    position = position.least_safe(fork.ends.into_iter().chain(skipped));
                }
                _ => {}
            },
            Piece::Output(tokens) => {
                if let Some(advice) = write(tokens, &mut position)
                    && let Some(first) = tokens.first()
                {
                    faults.push((first.offset, Error::new(ErrorKind::Syntax, advice)));
                }
            }
        }
    }
    faults
}

/// Moves past an expression, and says what to do about it if it is not safe where it stands.
fn write(expression: &[Token<'_>], position: &mut Position) -> Option<&'static str> {
    let start = position.clone();
    let mut found = None;
    let mut ends = Vec::new();
    for outcome in outcomes(expression) {
        *position = start.clone();
        let operands = split(outcome, "~");
        for operand in &operands {
            let origin = match Origin::of(operand) {
                // Joining takes away the mark that keeps JSON from being escaped.
                Origin::Filter("script_json") if operands.len() > 1 => Origin::Filter("json"),
                origin => origin,
            };
            found = found.or(advice(position.spot(), origin));
            position.advance(match origin {
                Origin::Link => "/",
                Origin::Literal(text) if position.spot() == Spot::UrlStart => text,
                _ => "x",
            });
        }
        ends.push(position.clone());
    }
    *position = mem::take(position).least_safe(ends);
    found
}

/// The parts of `a if b else c or d` that can be written: all but the conditions.
fn outcomes<'a, 'b>(expression: &'a [Token<'b>]) -> impl Iterator<Item = &'a [Token<'b>]> {
    (split(expression, "else").into_iter())
        .map(|branch| split(branch, "if")[0])
        .flat_map(|value| split(value, "or"))
        .filter_map(|choice| split(choice, "and").pop())
}

fn split<'a, 'b>(tokens: &'a [Token<'b>], operator: &str) -> Vec<&'a [Token<'b>]> {
    (tokens.split(|token| token.depth == 0 && token.is(operator))).collect()
}

/// What has the last word on a value.
#[derive(Clone, Copy)]
enum Origin<'a> {
    Literal(&'a str),
    Number,
    Link,
    Filter(&'a str),
    Other,
}

impl<'a> Origin<'a> {
    fn of(operand: &[Token<'a>]) -> Self {
        let outer: Vec<_> = operand.iter().filter(|token| token.depth == 0).collect();
        let is_arithmetic = |token: &&Token<'_>| ["+", "-", "*", "%"].iter().any(|op| token.is(op));
        if let Some([_, name]) = outer.windows(2).rfind(|pair| pair[0].is("|")) {
            return match name.text {
                "int" | "float" | "length" | "round" | "abs" | "wordcount" => Self::Number,
                name => Self::Filter(name),
            };
        }
        match outer[..] {
            [only] if only.kind == Kind::String => Self::Literal(only.text),
            [name, _, _] if (name.is("url") || name.is("asset")) && outer[1].is("(") => Self::Link,
            [first, ..] if first.kind == Kind::Number || first.is("loop") => Self::Number,
            _ if outer.iter().any(is_arithmetic) => Self::Number,
            _ => Self::Other,
        }
    }
}

fn advice(spot: Spot, origin: Origin<'_>) -> Option<&'static str> {
    use Origin::{Filter, Link, Literal, Number};

    Some(match (spot, origin) {
        (Spot::Text, _) | (_, Literal(_) | Number | Filter("safe")) => return None,
        (Spot::UrlStart | Spot::Script | Spot::Handler | Spot::Style, Link)
        | (Spot::UrlStart, Filter("safe_url" | "urlencode"))
        | (Spot::Script, Filter("script_json"))
        | (Spot::Handler, Filter("json"))
        | (Spot::Style, Filter("css")) => return None,

        (Spot::Attribute, Filter("script_json")) => {
            "the quotes in `script_json` would end this attribute: use `| json`"
        }
        (Spot::Attribute, _) => return None,
        (Spot::Tag, _) => {
            "a value inside a tag could add attributes: put it in a quoted attribute, or choose \
             between literals with `if`"
        }
        (Spot::Unquoted, _) => "a value in an unquoted attribute could add others: add quotes",
        (Spot::UrlStart, _) => {
            "a value at the start of a URL could be a `javascript:` one: add `| safe_url`, or use \
             `url()`"
        }
        (Spot::ScriptUrl, _) => "no value is safe in a `javascript:` URL: use a `data-` attribute",
        (Spot::Handler, _) => "a value in an event handler could run as code: add `| json`",
        (Spot::Script, _) => "a value in a script could run as code: add `| script_json`",
        (Spot::Style, _) => "a value in CSS could add rules of its own: add `| css`",
        (Spot::Document, Filter("escape_html")) => return None,
        (Spot::Document, _) => "`srcdoc` is read as HTML once more: add `| escape_html`",
    })
}
