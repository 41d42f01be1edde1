//! Includes and calls of components.

use std::ops::Range;

use oriel_escape::Cursor;

use super::analysis::Unit;
use super::capture::CaptureId;
use super::expression::{Call, Expression, span};
use super::flow::Variables;
use super::origin::Origin;
use super::tree::Node;
use super::variant::Edit;
use super::walk::Walker;
use crate::syntax::{Kind, Token};

/// An include or a call, over all the times that a walk has reached it.
pub(super) struct CallSite<'a> {
    cursor: Cursor,
    variables: Variables<'a>,
    /// What points it at its variant.
    pub(super) edits: Vec<Edit>,
}

impl<'a> Walker<'_, 'a> {
    pub(super) fn include(&mut self, target: &Token<'a>) {
        let Some(file) = self.analysis.forest.file(target.text) else {
            return;
        };
        let mut variables = self.flow.variables.clone();
        let mentioned = self.analysis.forest.mentioned(file);
        variables.keep(|name| name != "loop" && mentioned.contains(name));
        let rename = |name: &str| vec![(target.offset, target.end(), format!("\"{name}\""))];
        self.enter(Unit::Include(file), target.offset, variables, rename);
    }

    pub(super) fn call_with_body(
        &mut self,
        tag: Expression<'a, 'a>,
        body: &'a [Node<'a>],
        closing: &Range<usize>,
    ) {
        if let Some(call) = Call::read(tag) {
            let body = self.capture(span(tag).start, body);
            self.call(&call, Some(body), Some(closing));
        }
    }

    pub(super) fn call(
        &mut self,
        call: &Call<'a, 'a>,
        body: Option<Origin<'a>>,
        closing: Option<&Range<usize>>,
    ) {
        let Some((file, at)) = self.analysis.forest.component(&call.name()) else {
            return;
        };
        let mut variables = self.arguments(
            call,
            &self.analysis.forest.trees[file].components[at].parameters,
        );
        variables.set("body", body.unwrap_or(Origin::Data));
        let opening = span(call.name);
        let rename = |name: &str| {
            let spans = closing.into_iter().chain([&opening]);
            spans
                .map(|span| (span.start, span.end, name.to_owned()))
                .collect()
        };
        self.enter(Unit::Component(file, at), opening.start, variables, rename);
    }

    fn arguments(&mut self, call: &Call<'a, 'a>, parameters: &[Vec<Token<'a>>]) -> Variables<'a> {
        let mut spread = None;
        for tokens in &call.spreads {
            self.aside(tokens, &Origin::Data);
            let origin = self.tracer().derived(tokens);
            spread = Some(spread.map_or(origin.clone(), |earlier| origin.join(earlier)));
        }
        let mut variables = Variables::new();
        let mut rest = None;
        for parameter in parameters {
            let (name, unless_given) = match &parameter[..] {
                [at, name, ..] if at.is("@") => (name, self.tracer().derived(&parameter[1..2])),
                [dot, .., name] if dot.is(".") => {
                    rest = Some(name.text);
                    (name, Origin::Literals)
                }
                [name, .., last] if last.is("]") || last.is("}") => (name, Origin::Literals),
                [name, .., last] if last.kind == Kind::String => (name, Origin::Literal),
                [name, ..] => (name, Origin::Data),
                [] => continue,
            };
            variables.set(
                name.text,
                spread.clone().into_iter().fold(unless_given, Origin::join),
            );
        }
        for (name, tokens) in &call.arguments {
            let origin = self.tracer().origin(tokens);
            let is_declared = |parameter: &Vec<Token<'_>>| {
                parameter
                    .iter()
                    .find(|token| !token.is("@"))
                    .is_some_and(|first| first.is(name))
            };
            if parameters.iter().any(is_declared) {
                self.aside(tokens, &origin);
                variables.set(name, spread.clone().into_iter().fold(origin, Origin::join));
            } else {
                self.aside(tokens, &Origin::Data);
                let member = match origin {
                    Origin::Literal | Origin::Number => Origin::Literals,
                    origin if origin.is_rendered() => Origin::Rendered,
                    _ => Origin::Data,
                };
                if let Some(rest) = rest {
                    variables.set(rest, variables.get(rest).join(member));
                }
            }
        }
        variables
    }

    fn enter(
        &mut self,
        unit: Unit,
        offset: usize,
        variables: Variables<'a>,
        rename: impl Fn(&str) -> Vec<Edit>,
    ) {
        if self.flow.cursor == Cursor::unreachable() {
            return;
        }
        self.expect_colon();
        let id = (self.frame.file, offset);
        let (mut cursor, mut variables) = (self.flow.cursor.clone(), variables);
        if let Some(earlier) = self.calls.remove(&id) {
            cursor.join(&earlier.cursor);
            variables.join(&earlier.variables);
        }

        // To the unit, a capture is only a name, so that all its callers can share one outcome.
        let mut seen_inside = variables.clone();
        for (name, origin) in variables.iter() {
            if let Origin::Captured(_) = origin {
                seen_inside.set(name, Origin::Captured(vec![CaptureId::Given(name)]));
            }
        }
        let outcome = self.analysis.outcome(unit, cursor.clone(), seen_inside);
        let edits = outcome.variant.as_deref().map(&rename).unwrap_or_default();
        let was_lost = cursor.is_lost();
        let site = CallSite {
            cursor,
            variables: variables.clone(),
            edits,
        };
        self.calls.insert(id, site);

        for (name, cursor) in outcome.captures {
            if let Origin::Captured(ids) = variables.get(name)
                && !self.lend_captures(&ids, cursor)
                && !was_lost
            {
                let message = "this leaves a tag, quote or script open in text that is written \
                               elsewhere, so the places of later values cannot be told";
                self.analysis.warn(id, message);
                // The unit's own later values are among those, and the same text if it recurs.
                self.flow.cursor = Cursor::lost();
                return self.enter(unit, offset, variables, rename);
            }
        }
        self.flow.cursor = outcome.end;
    }
}
