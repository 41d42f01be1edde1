//! Filling without code: by id from the stash, forms from their state, and layouts with their page.

use std::collections::BTreeMap;

use oriel_view::{Error, ErrorKind, FormState, Link, Markup, Result, Value};
use serde_json::Value as Json;

use crate::Element;
use crate::document::{Document, Index, Kind};
use crate::draft::{Change, Draft};
use crate::form::{Control, Field};

pub(crate) struct Automatic {
    /// The elements that a key may fill.
    keyed: Vec<(Index, String)>,
    forms: Vec<Form>,
    content: Option<Index>,
    head: Option<Index>,
}

struct Form {
    is_post: bool,
    fields: Vec<Field>,
}

impl Automatic {
    pub(crate) fn new(document: &Document) -> Self {
        let all = || document.within(None);
        let keyed = all().filter_map(|index| {
            let node = &document.nodes[index];
            match node.attribute("id") {
                // Designers name these after the page, for its styles.
                _ if node.is("html") || node.is("head") || node.is("body") => None,
                None if document.title == Some(index) => Some((index, "title".to_owned())),
                // The key `title` names the page, and not the book that its form is for.
                Some("title") if Control::of(node).is_some() => None,
                id => Some((index, id?.to_owned())),
            }
        });
        let mut forms: BTreeMap<Option<Index>, Vec<Index>> = BTreeMap::new();
        for index in all() {
            let form = document.around(index, "form");
            forms.entry(form).or_default().push(index);
        }
        let forms = forms.into_iter().map(|(form, inside)| Form {
            is_post: (form.and_then(|form| document.nodes[form].attribute("method")))
                .is_some_and(|method| method.eq_ignore_ascii_case("post")),
            fields: Field::group(document, &inside),
        });
        Self {
            keyed: keyed.collect(),
            forms: forms.collect(),
            content: (document.with_id("content")).or(document.find(|node| node.is("main"))),
            head: document.find(|node| node.is("head")),
        }
    }

    pub(crate) fn fill(&self, draft: &mut Draft<'_>) -> Result<()> {
        let job = draft.job;
        let page = job.content().filter(|_| !job.is_partial());
        for (index, key) in &self.keyed {
            // A value must not take the place of the part of a layout that holds the page.
            let inside = *index..draft.document.nodes[*index].end;
            if page.is_none() || !self.content.is_some_and(|at| inside.contains(&at)) {
                draft.edit(*index, |element| by_key(element, key))?;
            }
        }
        let state = FormState::of(job.stash());
        for form in &self.forms {
            form.fill(draft, state)?;
        }
        match page {
            Some(_) => self.wrap(draft),
            None => Ok(()),
        }
    }

    fn wrap(&self, draft: &mut Draft<'_>) -> Result<()> {
        if let (Some(head), Some(markup)) = (self.head, draft.job.slot("head")) {
            let span = draft.keep(&markup);
            draft.push(head, Change::Append(span));
        }
        let content = self.content.ok_or_else(|| {
            let message =
                "this layout has no place for the page: add `id=\"content\"` or a `<main>`";
            Error::new(ErrorKind::Render, message)
        })?;
        draft.edit(content, |element| element.content())
    }
}

impl Form {
    fn fill(&self, draft: &mut Draft<'_>, state: Option<&FormState>) -> Result<()> {
        // A search box on the same page has nothing to do with the form that was sent.
        let is_about_this = |state: &&FormState| {
            let knows = |name| !(state.values(name).is_empty() && state.errors(name).is_empty());
            self.is_post || self.fields.iter().any(|field| knows(&field.name))
        };
        if let Some(state) = state.filter(is_about_this) {
            return (self.fields.iter()).try_for_each(|field| field.fill(draft, state));
        }
        let samples = self.fields.iter().filter_map(|field| field.message);
        samples.for_each(|message| draft.remove(message));
        Ok(())
    }
}

fn by_key(element: &mut Element<'_, '_>, key: &str) -> Result<()> {
    let (job, node) = (element.job(), element.node());
    let holds_markup = matches!(node.kind, Kind::Markup | Kind::Preformatted)
        && Control::of(node).is_none()
        && element.url_attribute() != "src";
    if holds_markup
        && job.content().is_some()
        && let Some(markup) = job.slot(key)
    {
        return element.raw(&markup);
    }
    match job.stash().value(key) {
        Some(value) => show(element, key, value),
        None => Ok(()),
    }
}

fn show(element: &mut Element<'_, '_>, key: &str, value: Value<'_>) -> Result<()> {
    let markup = (value.downcast::<Markup>()).or_else(|| value.downcast::<Option<_>>()?.as_ref());
    if let Some(link) = value.downcast::<Link>() {
        return element.link(link.clone());
    } else if value.is_opaque() {
        return Ok(());
    } else if element.node().kind == Kind::Script {
        return element.json(&value);
    } else if let Some(markup) = markup.filter(|_| Control::of(element.node()).is_none()) {
        return element.markup(markup);
    } else if let Some(text) = value.as_str() {
        return show_text(element, text);
    }
    let json = serde_json::to_value(value).map_err(|cause| {
        Error::new(ErrorKind::Data, cause).context(format!("`{key}` in the stash"))
    })?;
    show_json(element, &json)
}

/// Shows the field of `record` that an attribute names, with dots between the levels.
pub(crate) fn show_field(
    element: &mut Element<'_, '_>,
    attribute: &str,
    record: &Json,
) -> Result<()> {
    let path = element.sample_attr(attribute).unwrap_or_default();
    let field = path
        .split('.')
        .try_fold(record, |parent, name| match parent {
            Json::Null => Ok(parent),
            _ => parent.get(name).ok_or_else(|| {
                let known = parent.as_object().into_iter().flat_map(|it| it.keys());
                let hint = oriel_view::did_you_mean(name, known);
                Error::new(
                    ErrorKind::Data,
                    format!("the record has no field `{path}`{hint}"),
                )
            }),
        })?;
    match (element.node().kind, field) {
        (Kind::Script, _) => element.json(field),
        (_, Json::Array(_) | Json::Object(_)) => Err(element.unfit("a list or a map")),
        _ => show_json(element, field),
    }
}

fn show_json(element: &mut Element<'_, '_>, json: &Json) -> Result<()> {
    match json {
        Json::Array(_) | Json::Object(_) => Ok(()),
        Json::Null => show_text(element, ""),
        Json::String(text) => show_text(element, text),
        Json::Bool(_) | Json::Number(_) => show_text(element, &json.to_string()),
    }
}

fn show_text(element: &mut Element<'_, '_>, text: &str) -> Result<()> {
    let node = element.node();
    match &*node.name {
        _ if Control::of(node).is_some() => element.value(text),
        "input" => element.attr("value", text),
        "meta" => element.attr("content", text),
        "link" => element.attr("href", text),
        _ if element.url_attribute() == "src" => element.attr("src", text),
        _ => element.text(text),
    }
}
