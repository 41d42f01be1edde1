//! Messages in a file: `data-t="id"` for an element's content, and `data-t-NAME="id"` for an
//! attribute. Their arguments are the stash's values of the same names.

use oriel_view::locale::hook::Manner;
use oriel_view::locale::number;
use oriel_view::{Error, Render, Result, Text, Value, Views, t};
use serde_json::Value as Json;

use crate::document::{Document, Index};
use crate::draft::Draft;

pub(crate) struct Messages {
    uses: Vec<Use>,
    root: Option<Index>,
}

struct Use {
    element: Index,
    attribute: Option<String>,
    id: String,
}

impl Messages {
    pub(crate) fn of(document: &Document) -> Self {
        let uses = document.within(None).flat_map(|element| {
            let attributes = document.nodes[element].attributes.iter();
            attributes.filter_map(move |marker| {
                let attribute = match marker.name.strip_prefix("data-t")? {
                    "" => None,
                    rest => Some(rest.strip_prefix('-')?.to_owned()),
                };
                let id = marker.value.trim().to_owned();
                Some(Use {
                    element,
                    attribute,
                    id,
                })
            })
        });
        Self {
            uses: uses.collect(),
            root: document.find(|node| node.is("html")),
        }
    }

    /// Where a message is missing, the designer's text stays.
    pub(crate) fn fill(&self, draft: &mut Draft<'_>) -> Result<()> {
        let (job, locale) = (draft.job, draft.job.locale());
        if self.uses.is_empty() || job.views().locales().is_empty() {
            return Ok(());
        }
        if let Some(root) = self.root {
            draft.edit(root, |html| html.attr("lang", locale.tag()))?;
            draft.edit(root, |html| html.attr("dir", locale.dir()))?;
        }
        for used in &self.uses {
            let manner = Manner {
                zone: locale.time_zone(),
                is_prose: used.attribute.is_none(),
            };
            if let Some(text) = locale.language().write(&message(job, &used.id), manner) {
                draft.edit(used.element, |element| match &used.attribute {
                    Some(name) => element.attr(name, text),
                    None => element.text(text),
                })?;
            }
        }
        Ok(())
    }

    pub(crate) fn check(&self, document: &Document, views: &Views) -> Vec<Error> {
        let fault = |used: &Use| {
            let fault = views.require_message(&used.id, None).err()?;
            Some(fault.at(document.place(used.element)))
        };
        let uses = self.uses.iter().filter(|_| !views.locales().is_empty());
        uses.filter_map(fault).collect()
    }
}

fn message(job: &Render<'_>, id: &str) -> Text {
    let names = job.locale().language().arguments(id);
    names.into_iter().fold(t(id.to_owned()), |message, name| {
        match job.stash().value(&name).and_then(argument) {
            Some(value) => message.with(name, value),
            None => message,
        }
    })
}

fn argument(value: Value<'_>) -> Option<Text> {
    if let Some(text) = value.downcast::<Text>() {
        return Some(text.clone());
    }
    match serde_json::to_value(value).ok()? {
        Json::Number(value) => Some(number(value)),
        Json::String(text) => Some(text.into()),
        Json::Bool(flag) => Some(flag.to_string().into()),
        Json::Null => Some("".into()),
        Json::Array(_) | Json::Object(_) => None,
    }
}
