//! Calls of helpers whose literal arguments name something that does not exist.

use oriel_view::{Error, ErrorKind, Format, Result, Steering, Views};

use crate::helpers::{check_name, links};
use crate::syntax::{Kind, Piece, Token};

/// Tera refuses brackets long before this depth, and each level costs a pass over those inside it.
const DEEPEST: usize = 64;

pub(super) struct Caller<'a> {
    pub(super) views: &'a Views,
    pub(super) template: &'a str,
    /// `None` for a format of the application's own.
    pub(super) format: Option<Format>,
    pub(super) has_own_t: bool,
}

/// Each argument's name, with its value if that is a string literal.
struct Arguments<'a>(Vec<(&'a str, Option<&'a str>)>);

impl Caller<'_> {
    pub(super) fn check(&self, pieces: &[Piece<'_>]) -> Vec<(usize, Error)> {
        let mut faults = Vec::new();
        for piece in pieces {
            let (Piece::Output(tokens) | Piece::Tag(tokens)) = piece else {
                continue;
            };
            let words = tokens.iter().enumerate();
            for (at, token) in words.filter(|(_, it)| it.kind == Kind::Word && it.depth < DEEPEST) {
                let previous = tokens[..at].last().map(|previous| previous.text);
                let result = match (previous, Arguments::read(&tokens[at + 1..])) {
                    (Some("|" | "filter"), _) if token.is("markdown") => {
                        self.template_exists("oriel/markdown", None)
                    }
                    (Some("|" | "." | "filter" | "component" | "is"), _) | (_, None) => continue,
                    (_, Some(arguments)) => self.call(token.text, &arguments),
                };
                faults.extend(result.err().map(|fault| (token.offset, fault)));
            }
        }
        faults
    }

    fn call(&self, function: &str, arguments: &Arguments<'_>) -> Result<()> {
        let literal = |name| arguments.literal(name);
        match function {
            "url" if let Some(action) = literal("action") => self.url(action, arguments),
            "asset" if let Some(path) = literal("path") => {
                let link = oriel_view::asset(path.to_owned());
                self.views.urls().build(&link).map(drop)
            }
            "partial" | "layout" if let Some(name) = literal("name") => {
                self.template_exists(name, literal("view"))
            }
            "t" if let Some(id) = literal("id").filter(|_| !self.has_own_t) => {
                let names: Vec<_> = arguments.0.iter().map(|(name, _)| *name).collect();
                let given = (!arguments.has("args")).then_some(&names[..]);
                self.views.require_message(id, given)
            }
            _ => Ok(()),
        }
    }

    fn url(&self, action: &str, arguments: &Arguments<'_>) -> Result<()> {
        let params = self.views.urls().params(action)?;
        let known = [&links::URL_ARGUMENTS[..], &params].concat();
        for (name, _) in &arguments.0 {
            check_name("url", name, &known)?;
        }
        match params.iter().find(|param| !arguments.has(param)) {
            Some(param) if !arguments.has("params") => Err(links::missing_param(action, param)),
            _ => Ok(()),
        }
    }

    fn template_exists(&self, name: &str, view: Option<&str>) -> Result<()> {
        let Some(format) = self.format else {
            return Ok(());
        };
        let mut steering = Steering::new();
        steering.format(format);
        if let Some(view) = view {
            steering.view(view.to_owned());
        }
        match self.views.require(name, self.template, &steering) {
            // `Views::check` reports it, once.
            Err(error) if error.kind() == ErrorKind::Ambiguous => Ok(()),
            result => result,
        }
    }
}

impl<'a> Arguments<'a> {
    /// Reads `(name=value, …)`, if the tokens start with that.
    fn read(tokens: &[Token<'a>]) -> Option<Self> {
        let (open, rest) = tokens.split_first().filter(|(open, _)| open.is("("))?;
        let end = rest.iter().position(|token| token.depth <= open.depth)?;
        let arguments = rest[..end].split(|token| token.is(",") && token.depth == open.depth + 1);
        let arguments = arguments.filter_map(|argument| match argument {
            [name, _, value] if value.kind == Kind::String => Some((name.text, Some(value.text))),
            [name, ..] => Some((name.text, None)),
            [] => None,
        });
        Some(Self(arguments.collect()))
    }

    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(known, _)| *known == name)
    }

    fn literal(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find(|(known, _)| *known == name)?.1
    }
}
