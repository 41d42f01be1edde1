//! What a template writes: its own text, and values.

use std::ops::Range;

use oriel_escape::{Cursor, Next};
use oriel_view::Markup;

use super::escaper::Escaper;
use super::expression::{Call, Expression, branches, filter, function, span, split, variables};
use super::origin::{Origin, is_custom, keeps_markup};
use super::tree::Node;
use super::walk::Walker;
use crate::syntax::{self, Kind};

/// How many values in a row are remembered in case a colon follows.
const MAX_IN_SCHEME: usize = 16;

impl<'a> Walker<'_, 'a> {
    pub(super) fn text(&mut self, text: &str) {
        let is_scheme = |c: char| c.is_ascii_alphabetic() || c <= ' ';
        let after_scheme = text.trim_start_matches(is_scheme);
        self.flow
            .cursor
            .advance(&text[..text.len() - after_scheme.len()]);
        // A character reference may stand for a letter or a colon.
        let could_be_colon = [":", "&#", "&colon"]
            .iter()
            .any(|start| after_scheme.starts_with(start));
        if could_be_colon && self.flow.cursor.may_be_in_scheme() {
            self.expect_colon();
        } else if !after_scheme.is_empty() {
            self.flow.in_scheme.clear();
        }
        self.flow.cursor.advance(after_scheme);
    }

    pub(super) fn output(&mut self, tokens: Expression<'a, 'a>, next: Next<'_>) {
        self.any_of(branches(tokens), |this, branch| this.branch(branch, next));
    }

    fn branch(&mut self, tokens: Expression<'a, 'a>, next: Next<'_>) {
        let mut parts = split(tokens, "|");
        let head = parts.next().unwrap_or(tokens);
        let filters = &tokens[head.len()..];
        if parts.all(passes_markup) {
            if let Some(call) = Call::read(head).filter(|call| call.length == head.len()) {
                self.aside(filters, &Origin::Data);
                return self.call(&call, None, None);
            }
            if matches!(function(head), Some(("super", _))) {
                self.aside(filters, &Origin::Data);
                return self.parent_block();
            }
        }
        let origin = self.tracer().origin(tokens);
        self.aside(tokens, &origin);
        if !self.pass_as_it_is(tokens, next) {
            self.write(span(tokens), false, origin, next);
        }
    }

    /// Moves past literals, and `~` between them and values, if none of it needs a filter.
    fn pass_as_it_is(&mut self, tokens: Expression<'a, 'a>, next: Next<'_>) -> bool {
        let operands: Vec<_> = split(tokens, "~").collect();
        let has_choices = ["if", "or", "and"]
            .into_iter()
            .any(|word| split(tokens, word).count() > 1);
        let literal = |operand: Expression<'_, '_>| match operand {
            [text] if text.kind == Kind::String => {
                Some(Markup::text(&syntax::unescaped(text.text)).to_string())
            }
            [text, pipe, safe]
                if text.kind == Kind::String
                    && pipe.is("|")
                    && safe.is("safe")
                    && operands.len() == 1 =>
            {
                Some(syntax::unescaped(text.text).into_owned())
            }
            _ => None,
        };
        if has_choices || !operands.iter().any(|operand| literal(operand).is_some()) {
            return false;
        }
        let (mut cursor, place) = (self.flow.cursor.clone(), self.flow.cursor.place(next));
        for operand in &operands {
            let origin = match self.tracer().origin(operand) {
                // Joining takes away the mark of safety.
                Origin::ScriptJson => Origin::Json,
                Origin::Trusted if operands.len() > 1 => Origin::Data,
                origin => origin,
            };
            // What follows in the expression could be a colon.
            if Escaper::of(&origin, cursor.place(next).before_colon()).is_some() {
                return false;
            }
            match literal(operand) {
                Some(text) => cursor.advance(&text),
                None => pass(&mut cursor, &origin),
            }
        }
        self.expect_colon();
        self.record(span(tokens), false, Origin::Trusted, place);
        self.flow.cursor = cursor;
        true
    }

    pub(super) fn filter_section(
        &mut self,
        filters: Expression<'a, 'a>,
        body: &'a [Node<'a>],
        next: Next<'_>,
    ) {
        self.aside(filters, &Origin::Data);
        if split(filters, "|").all(passes_markup) {
            return self.nodes(body);
        }
        let names = || split(filters, "|").filter_map(filter).map(|(name, _)| name);
        let tracer = self.tracer();
        let origin =
            split(filters, "|").fold(Origin::Rendered, |input, part| tracer.filtered(input, part));
        if names().all(|name| keeps_markup(name) || is_custom(name)) {
            let place = self.flow.cursor.place(next);
            self.record(span(filters), true, Origin::Custom, place);
            return self.nodes(body);
        }
        self.apart(|this| this.nodes(body));
        if names().last() != Some("into_slot") {
            self.write(span(filters), true, origin, next);
        }
    }

    fn write(
        &mut self,
        span: Range<usize>,
        is_section: bool,
        mut origin: Origin<'a>,
        next: Next<'_>,
    ) {
        let place = self.flow.cursor.place(next);
        if let Origin::Captured(ids) = &origin {
            if self.captures.can_go(ids, &place) {
                self.record(span, is_section, origin.clone(), place);
                return self.write_captures(ids);
            }
            self.apart(|this| this.write_captures(ids));
            origin = Origin::Rendered;
        }
        if self.flow.cursor.may_be_in_scheme() {
            if self.flow.in_scheme.len() >= MAX_IN_SCHEME {
                self.expect_colon();
            }
            self.flow.in_scheme.push((self.frame.file, span.start));
        }
        pass(&mut self.flow.cursor, &origin);
        self.record(span, is_section, origin, place);
    }

    /// Walks what an expression renders on the way to its value, apart from the captures that are
    /// that value.
    pub(super) fn aside(&mut self, tokens: Expression<'a, 'a>, origin: &Origin<'a>) {
        let mut rest = tokens;
        while let [first, after @ ..] = rest {
            if let Some(call) = Call::read(rest)
                .filter(|call| self.analysis.forest.component(&call.name()).is_some())
            {
                self.apart(|this| this.call(&call, None, None));
                rest = &rest[call.length..];
                continue;
            }
            if first.is("super") && after.first().is_some_and(|open| open.is("(")) {
                self.apart(Self::parent_block);
            }
            rest = after;
        }
        for name in branches(tokens).into_iter().flat_map(variables) {
            let Origin::Captured(mut ids) = self.flow.variables.get(name) else {
                continue;
            };
            match origin {
                Origin::Number => continue,
                Origin::Captured(kept) => ids.retain(|id| !kept.contains(id)),
                _ => {}
            }
            self.apart(|this| this.write_captures(&ids));
        }
    }
}

/// Whether markup comes out of the filter as fit for its place as it went in.
fn passes_markup(tokens: Expression<'_, '_>) -> bool {
    filter(tokens).is_some_and(|(name, arguments)| {
        keeps_markup(name) && variables(arguments).next().is_none()
    })
}

fn pass(cursor: &mut Cursor, origin: &Origin<'_>) {
    let settles_scheme =
        matches!(origin, Origin::Link | Origin::Number) && cursor.may_be_in_scheme();
    if settles_scheme {
        cursor.advance("0");
    }
    cursor.pass_value();
}
