//! One language's messages, ready to write.

use std::borrow::Cow;
use std::sync::Arc;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use foldhash::HashMap;
use oriel_view::locale::tag;

use crate::catalog::Catalog;
use crate::file::{File, definitions};
use crate::marks::{self, Isolator};
use crate::needs::Needs;
use crate::{built_in, functions};

pub(crate) struct Messages {
    bundle: FluentBundle<Arc<FluentResource>>,
    entries: HashMap<Box<str>, Entry>,
    is_rtl: bool,
    /// Where to look next.
    fallback: Option<Arc<Self>>,
}

pub(crate) enum Entry {
    /// It takes no argument, so it was written once, at the start.
    Constant { prose: String, plain: String },
    Pattern {
        arguments: Vec<String>,
        /// Those that it gives to `DATETIME`.
        dates: Vec<String>,
    },
}

impl Messages {
    pub(crate) fn new(catalog: &Catalog, tag: &str) -> Self {
        let fallback = match &*catalog.default {
            default if default != tag => Some(catalog.messages(default)),
            "en" => None,
            // Oriel may have no words of its own in the default language.
            _ => Some(Arc::new(Self::of("en", &built_in::files("en"), &[], None))),
        };
        let (own, beneath) = (catalog.layers(tag), catalog.layers(&catalog.default));
        Self::of(tag, &own, &beneath, fallback)
    }

    /// What is `beneath` can only be referred to: a term that the default language has, say.
    fn of(tag: &str, own: &[&File], beneath: &[&File], fallback: Option<Arc<Self>>) -> Self {
        let locale = tag::lineage(tag).find_map(|tag| tag.parse().ok());
        let mut bundle = FluentBundle::new_concurrent(vec![locale.unwrap_or_default()]);
        functions::add_to(&mut bundle, tag);
        let all = || beneath.iter().chain(own).copied();
        all().for_each(|file| bundle.add_resource_overriding(Arc::clone(&file.resource)));

        let mut messages = Self {
            bundle,
            entries: HashMap::default(),
            is_rtl: tag::is_rtl(tag),
            fallback,
        };
        let known = definitions(all());
        for (id, definition) in definitions(own.iter().copied()) {
            let needs = Needs::of(definition.pattern, &known);
            let Some(prose) = messages.format(&id, &FluentArgs::new(), true) else {
                continue;
            };
            let entry = match needs.arguments.is_empty() {
                true => Entry::Constant {
                    plain: marks::without(Cow::Borrowed(&prose)).into_owned(),
                    prose,
                },
                false => Entry::Pattern {
                    arguments: needs.arguments.into_iter().map(str::to_owned).collect(),
                    dates: needs.dates.into_iter().map(str::to_owned).collect(),
                },
            };
            messages.entries.insert(id.into(), entry);
        }
        messages
    }

    #[inline]
    pub(crate) fn get(&self, id: &str) -> Option<&Entry> {
        self.entries.get(id)
    }

    /// The nearest language that has a message, from this one on.
    pub(crate) fn nearest(&self, id: &str) -> Option<(&Self, &Entry)> {
        let mut chain = std::iter::successors(Some(self), |messages| messages.fallback.as_deref());
        chain.find_map(|messages| Some((messages, messages.get(id)?)))
    }

    /// An argument that is not given is written as its name, in braces.
    pub(crate) fn format(
        &self,
        id: &str,
        arguments: &FluentArgs<'_>,
        is_prose: bool,
    ) -> Option<String> {
        let pattern = match id.split_once('.') {
            Some((id, name)) => self.bundle.get_message(id)?.get_attribute(name)?.value(),
            None => self.bundle.get_message(id)?.value()?,
        };
        let mut out = Isolator::new(self.is_rtl, is_prose);
        (self.bundle)
            .write_pattern(&mut out, pattern, Some(arguments), &mut Vec::new())
            .ok()?;
        Some(out.finish())
    }
}
