//! What has the last word on a value, as far as a template's source shows it.

use super::capture::CaptureId;
use super::expression::{
    Call, Expression, bracketed, branches, filter, function, split, unwrapped, variables,
};
use super::flow::Variables;
use super::forest::Forest;
use crate::syntax::Kind;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin<'a> {
    /// Anything from the stash.
    Data,
    /// What was escaped as HTML without regard to where it would go, as by `partial()`.
    Rendered,
    /// The text of these `set` blocks or bodies of components. It may also be data.
    Captured(Vec<CaptureId<'a>>),
    /// A helper of the application's, which is believed if it marks its result as safe.
    Custom,
    Literal,
    /// A list or map of literals.
    Literals,
    Number,
    /// `safe`
    Trusted,
    /// `url()` or `asset()`
    Link,
    SafeUrl,
    UrlEncoded,
    Json,
    /// JSON that is marked as safe.
    ScriptJson,
    Css,
    EscapedHtml,
}

const RENDERING: [&str; 7] = [
    "partial", "field", "content", "slot", "super", "markdown", "escape",
];

/// Filters that leave text as fit for its place as it was.
pub(super) fn keeps_form(filter: &str) -> bool {
    matches!(filter, "trim" | "trim_start" | "trim_end" | "indent")
}

/// Filters that leave markup marked as safe.
pub(super) fn keeps_markup(filter: &str) -> bool {
    keeps_form(filter)
        || matches!(
            filter,
            "safe" | "escape" | "upper" | "lower" | "capitalize" | "title" | "replace" | "default"
        )
}

/// Whether it is none of Tera's filters or Oriel's.
pub(super) fn is_custom(filter: &str) -> bool {
    const OTHERS: &str = "\
        abs css date escape_html escape_xml first float get group_by int into_slot join json keys \
        last length markdown newlines_to_br nth pairs pluralize reverse round safe_url \
        script_json sort split str truncate unique urlencode values wordcount";
    !keeps_markup(filter) && !OTHERS.split(' ').any(|known| known == filter)
}

impl Origin<'_> {
    /// The origin of a value that may come from either.
    pub(super) fn join(self, other: Self) -> Self {
        use Origin::*;

        match (self, other) {
            (one, other) if one == other => one,
            (Captured(mut ids), Captured(more)) => {
                ids.extend(more);
                ids.sort_unstable();
                ids.dedup();
                Captured(ids)
            }
            (Number, Literal) | (Literal, Number) => Literal,
            (Literals, other) | (other, Literals) => other.join(Data),
            (Number | Literal, other) | (other, Number | Literal) => other,
            (Rendered | ScriptJson, _) | (_, Rendered | ScriptJson) => Rendered,
            (captured @ Captured(_), _) | (_, captured @ Captured(_)) => captured,
            (Link, SafeUrl) | (SafeUrl, Link) => SafeUrl,
            (Data, _) | (_, Data) => Data,
            _ => Custom,
        }
    }

    /// Whether it may be marked as safe although it holds users' text.
    pub(super) fn is_rendered(&self) -> bool {
        matches!(self, Self::Rendered | Self::Captured(_) | Self::ScriptJson)
    }
}

/// Finds the origins of expressions at one point of a template.
pub(super) struct Tracer<'s, 'a> {
    pub(super) forest: &'s Forest<'a>,
    pub(super) variables: &'s Variables<'a>,
}

impl<'a> Tracer<'_, 'a> {
    pub(super) fn origin(&self, tokens: Expression<'_, 'a>) -> Origin<'a> {
        let choices = (branches(tokens).into_iter())
            .flat_map(|branch| split(branch, "or"))
            .filter_map(|choice| split(choice, "and").last());
        (choices
            .map(|choice| self.choice(choice))
            .reduce(Origin::join))
        .unwrap_or(Origin::Data)
    }

    fn choice(&self, tokens: Expression<'_, 'a>) -> Origin<'a> {
        if split(tokens, "if").count() > 1 {
            return self.derived(tokens);
        }
        if split(tokens, "~").count() > 1 {
            // Joining takes away the mark of safety.
            let is_literal =
                |operand| matches!(self.choice(operand), Origin::Literal | Origin::Number);
            return if split(tokens, "~").all(is_literal) {
                Origin::Literal
            } else {
                Origin::Data
            };
        }
        let is_arithmetic = |operator| {
            split(tokens, operator)
                .next()
                .is_some_and(|first| (1..tokens.len()).contains(&first.len()))
        };
        if Call::read(tokens).is_none() && ["+", "-", "*", "/", "%"].into_iter().any(is_arithmetic)
        {
            return Origin::Number;
        }
        let mut parts = split(tokens, "|");
        let head = self.head(parts.next().unwrap_or(tokens));
        parts.fold(head, |input, part| self.filtered(input, part))
    }

    fn head(&self, tokens: Expression<'_, 'a>) -> Origin<'a> {
        if bracketed(tokens, "(").is_some() {
            return self.origin(unwrapped(tokens));
        }
        match (tokens, function(tokens)) {
            ([only], _) if only.kind == Kind::Number => Origin::Number,
            ([only], _) if only.kind == Kind::String => Origin::Literal,
            ([first, ..], _) if tokens.iter().all(|token| token.kind != Kind::Word) => {
                match first.kind {
                    Kind::Number => Origin::Number,
                    _ => Origin::Literals,
                }
            }
            ([name], _) if !name.is("loop") => self.variables.get(name.text),
            ([root, dot, _], _) if root.is("loop") && dot.is(".") => self.variables.get("loop"),
            (_, Some(("url" | "asset", _))) => Origin::Link,
            (_, Some(("partial", [label, _, name])))
                if label.is("name")
                    && name.kind == Kind::String
                    && self.forest.is_static_partial(name.text) =>
            {
                Origin::Trusted
            }
            (_, Some(_)) if self.derived(tokens) == Origin::Data => Origin::Custom,
            _ => self.derived(tokens),
        }
    }

    pub(super) fn filtered(&self, input: Origin<'a>, tokens: Expression<'_, 'a>) -> Origin<'a> {
        use Origin::*;

        let (name, arguments) = filter(tokens).unwrap_or(("str", tokens));
        let has_literal_arguments =
            variables(arguments).next().is_none() && self.derived(arguments) == Data;
        match (name, input) {
            ("int" | "float" | "length" | "round" | "abs" | "wordcount", _) => Number,
            ("safe_url", _) => SafeUrl,
            ("urlencode", _) => UrlEncoded,
            ("json", _) => Json,
            ("script_json", _) | ("safe", Json | ScriptJson) => ScriptJson,
            ("css", _) => Css,
            ("escape_html" | "escape_xml", _) => EscapedHtml,
            ("markdown", _) => Rendered,
            (_, captured @ Captured(_)) if keeps_markup(name) => captured,
            ("safe", _) => Trusted,
            ("escape", _) => Rendered,
            ("default", input)
                if let [_, _, value @ ..] = arguments
                    && split(arguments, ",").count() == 1 =>
            {
                input.join(self.origin(value))
            }
            ("replace", input @ (UrlEncoded | ScriptJson)) if has_literal_arguments => input,
            (_, Literal) if keeps_markup(name) && has_literal_arguments => Literal,
            // Trimming by a pattern could bare a scheme or cut an escape in two.
            (_, input)
                if keeps_form(name)
                    && (arguments.is_empty() || name == "indent" && has_literal_arguments) =>
            {
                input
            }
            _ if is_custom(name) => Custom,
            (_, input) if input.is_rendered() => Rendered,
            (_, Trusted | Custom) if self.derived(arguments) == Data => Custom,
            _ => self.derived(arguments),
        }
    }

    /// The origin of what is made from these tokens in some unknown way.
    pub(super) fn derived(&self, tokens: Expression<'_, 'a>) -> Origin<'a> {
        let renders = tokens.windows(2).any(|pair| {
            let is_helper = |at: usize| {
                RENDERING
                    .iter()
                    .chain(&["script_json"])
                    .any(|name| pair[at].is(name))
            };
            (is_helper(0) && pair[1].is("("))
                || (pair[0].is("|") && is_helper(1))
                || (pair[0].is("/") && pair[1].is(">"))
        });
        match renders || variables(tokens).any(|name| self.variables.get(name).is_rendered()) {
            true => Origin::Rendered,
            false => Origin::Data,
        }
    }
}
