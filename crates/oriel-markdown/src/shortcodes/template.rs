//! What a shortcode's template is given, and what it gives back.

use std::collections::BTreeMap;

use oriel_view::{Error, ErrorKind, Markup, Source, Stash};
use serde_json::Value;

use super::Call;
use super::stand_in::HOLE;

impl Call {
    /// Puts the arguments in a stash, with `body`, the text between the tags, and `inner`, which
    /// marks where that text is to be shown as Markdown.
    pub fn fill(&self, stash: &mut Stash, body: Option<&str>) {
        stash.set("args", self.arguments.positional.clone());
        for (name, value) in &self.arguments.named {
            // A Rust template takes its arguments by their types.
            let name = name.clone();
            match (value, value.as_i64(), value.as_f64()) {
                (Value::String(text), ..) => stash.set(name, text.clone()),
                (Value::Bool(flag), ..) => stash.set(name, *flag),
                (_, Some(integer), _) => stash.set(name, integer),
                (_, _, Some(number)) => stash.set(name, number),
                _ => stash.set(name, value.clone()),
            };
        }
        let inner = body.map(|_| HOLE.to_string()).unwrap_or_default();
        stash.set("body", body.unwrap_or_default().to_owned());
        stash.set("inner", Markup::raw(inner));
    }
}

/// A template's result, divided where it shows `inner`.
#[derive(Clone, Debug, Default)]
pub struct Rendered {
    /// All of it, if it does not show `inner`.
    pub before: String,
    /// What follows `inner`.
    pub after: Option<String>,
}

impl Rendered {
    /// What a shortcode without a template gives: its body alone.
    pub fn bare() -> Self {
        Self::around("", "")
    }

    /// HTML around the body.
    pub fn around(before: impl Into<String>, after: impl Into<String>) -> Self {
        let (before, after) = (before.into(), Some(after.into()));
        Self { before, after }
    }

    /// Divides a template's result.
    pub fn of(html: &str) -> Self {
        let html = html.trim();
        let Some((before, after)) = html.split_once(HOLE) else {
            let before = html.to_owned();
            return Self {
                before,
                after: None,
            };
        };
        // A template in Markdown puts a paragraph around it.
        let (before, after) = (before.strip_suffix("<p>").zip(after.strip_prefix("</p>")))
            .filter(|(before, after)| before.ends_with('\n') && after.starts_with('\n'))
            .unwrap_or((before, after));
        Self::around(before, after.replace(HOLE, ""))
    }
}

/// The shortcodes that have no template: how often each is used, and where first.
#[derive(Clone, Debug, Default)]
pub struct Missing(BTreeMap<String, (usize, Source, usize)>);

impl Missing {
    /// Counts one use.
    pub fn count(&mut self, name: &str, file: &Source, offset: usize) {
        let unused = || (0, file.clone(), offset);
        let (uses, ..) = self.0.entry(name.to_owned()).or_insert_with(unused);
        *uses += 1;
    }

    /// Counts another page's uses.
    pub fn add(&mut self, other: &Self) {
        for (name, (uses, file, offset)) in &other.0 {
            let unused = || (0, file.clone(), *offset);
            self.0.entry(name.clone()).or_insert_with(unused).0 += uses;
        }
    }

    /// One message for each name. `folder` is where its template belongs.
    pub fn faults<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = Error> + 'a {
        self.0.iter().map(move |(name, (uses, file, offset))| {
            let uses = match uses {
                1 => "1 use shows only its".to_owned(),
                _ => format!("{uses} uses show only their"),
            };
            let message = format!(
                "the shortcode `{name}` has no template, so {uses} inner text: \
                 write `{folder}/{name}.html`"
            );
            Error::new(ErrorKind::NotFound, message).at(file.place(*offset))
        })
    }
}
