//! The languages of an application, and the versions of its templates.

use std::sync::Arc;

use foldhash::HashSet;

use super::hook::{Bare, Translator};
use super::{Locale, tag};
use crate::{Config, Home, Render, Result, Stash, Steering, Urls, Views};

#[derive(Default)]
pub(crate) struct Languages {
    pub(crate) translator: Option<Box<dyn Translator>>,
    default: Locale,
    offered: Vec<Locale>,
    /// For each offered language, if URLs start with it: the usual table and the absolute one.
    prefixed: Vec<[Urls; 2]>,
    /// Where templates cannot change, those that have a version for some language.
    pub(crate) versioned: Option<HashSet<String>>,
}

impl Languages {
    pub(crate) fn setup(
        &mut self,
        home: &Home,
        config: &Config,
        urls: &Urls,
        development: bool,
    ) -> Result<()> {
        let Some(translator) = &mut self.translator else {
            return Ok(());
        };
        let offer = translator.setup(home, config, development)?;
        let languages = offer.tags.iter().map(|tag| translator.language(tag));
        self.offered = languages.map(Locale::new).collect();
        self.default = Locale::new(translator.language(&offer.default));
        let tables = (offer.tags.iter().filter(|_| offer.has_prefix))
            .map(|tag| [urls.in_language(tag), urls.in_language(tag).to_absolute()]);
        self.prefixed = tables.collect();
        Ok(())
    }

    #[inline]
    pub(crate) fn urls(&self, locale: &Locale, is_absolute: bool) -> Option<&Urls> {
        let mut tables = self.prefixed.iter().zip(&self.offered);
        let (tables, _) = tables.find(|(_, own)| own.tag() == locale.tag())?;
        Some(&tables[usize::from(is_absolute)])
    }
}

impl Views {
    /// The languages that the application offers, with the default first. There are none if it is
    /// not translated.
    pub fn locales(&self) -> &[Locale] {
        &self.languages.offered
    }

    /// The language of a render that names none.
    pub fn default_locale(&self) -> &Locale {
        &self.languages.default
    }

    /// The language with this tag, whether the application offers it or not. A malformed tag gives
    /// the default.
    pub fn locale(&self, tag: &str) -> Locale {
        match (tag::canonical(tag), &self.languages.translator) {
            (Some(tag), Some(translator)) => Locale::new(translator.language(&tag)),
            (Some(tag), None) => Locale::new(Arc::new(Bare(tag))),
            (None, _) => self.default_locale().clone(),
        }
    }

    /// The offered language that best suits a reader of this one, else the default.
    pub fn locale_for(&self, tag: &str) -> &Locale {
        self.nearest_locale(tag, |_| true)
            .unwrap_or(self.default_locale())
    }

    /// Of the offered languages that `is_allowed`: `pt-BR`, else `pt`, else any other Portuguese.
    #[doc(hidden)]
    pub fn nearest_locale(
        &self,
        tag: &str,
        is_allowed: impl Fn(&Locale) -> bool,
    ) -> Option<&Locale> {
        let tag = tag.trim();
        let fold = |byte: u8| if byte == b'_' { b'-' } else { byte | 0x20 };
        let same = |a: &str, b: &str| a.bytes().map(fold).eq(b.bytes().map(fold));
        let find = |fits: &dyn Fn(&str) -> bool| {
            (self.locales().iter()).find(|own| fits(own.tag()) && is_allowed(own))
        };
        // Browsers name Chinese by region, and sites by script.
        let is_traditional = ["zh-TW", "zh-HK", "zh-MO"].iter().any(|it| same(it, tag));
        let script = is_traditional.then_some("zh-Hant");
        let mut lineage = tag::lineage(tag);
        (lineage.next().into_iter().chain(script).chain(lineage))
            .find_map(|start| find(&|own| same(own, start)))
            .or_else(|| find(&|own| same(tag::language(own), tag::language(tag))))
    }

    /// Builds URLs for a reader: with the language in front, where the application has it there.
    pub fn urls_in(&self, locale: &Locale) -> &Urls {
        self.languages.urls(locale, false).unwrap_or(self.urls())
    }

    /// Whether URLs start with the language.
    #[doc(hidden)]
    pub fn has_language_prefix(&self) -> bool {
        !self.languages.prefixed.is_empty()
    }

    /// For [`View::check`](crate::View::check): the fault of a template that uses a message which
    /// is missing, or that leaves out an argument. `None` stands for arguments that are not known.
    pub fn require_message(&self, id: &str, arguments: Option<&[&str]>) -> Result<()> {
        let translator = self.languages.translator.as_ref();
        translator.map_or(Ok(()), |translator| translator.require(id, arguments))
    }

    /// The name of a template's version for the steering's language, if it has one in that format.
    #[doc(hidden)]
    pub fn find_version(&self, template: &str, steering: &Steering) -> Option<String> {
        self.version(&Render::new(self, template, &Stash::new(), steering))
    }

    /// `about.pt-BR`, else `about.pt`, for the job's `about`.
    #[inline]
    pub(crate) fn version(&self, job: &Render<'_>) -> Option<String> {
        if self.languages.offered.is_empty() || job.template.is_empty() {
            return None;
        }
        let has_own_roots = job.roots_before().is_empty() && job.roots_after().is_empty();
        let known = self.languages.versioned.as_ref().filter(|_| has_own_roots);
        if known.is_some_and(|known| !known.contains(job.template)) {
            return None;
        }
        let mut names =
            tag::lineage(job.locale().tag()).map(|tag| format!("{}.{tag}", job.template));
        names.find(|name| {
            let mut version: Render<'_> = *job;
            version.template = name;
            // If two views claim it, rendering it says so.
            !matches!(self.with_template(&version), Ok(None))
        })
    }

    pub(crate) fn versioned_templates(&self) -> HashSet<String> {
        let entries = self.entries.iter().filter(|_| !self.locales().is_empty());
        (entries.flat_map(|entry| entry.view.templates()))
            .filter_map(|name| Some(name.rsplit_once('.')?.0.to_owned()))
            .collect()
    }
}
