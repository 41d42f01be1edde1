//! Zola.

mod dialect;
mod expand;

use oriel_markdown::FileName;
use oriel_markdown::Markdown;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Expander, Generator, Inventory, Page, Published, configure, hugo};
use crate::Report;
use crate::path;
use crate::project::Project;

struct Zola;

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Option<Box<dyn Generator>> {
    // Hugo has a `config.toml` too, in which the key is `baseURL`.
    let is_ours = |name| {
        project
            .read(name)
            .is_ok_and(|config| config.get("base_url").is_some())
    };
    (project.has("zola.toml") || is_ours("config.toml")).then_some(())?;
    configure(project, &["zola.toml", "config.toml"], report)?;
    Some(Box::new(Zola))
}

impl Generator for Zola {
    fn inventory(&self, project: &Project, report: &mut Report) -> Inventory {
        let root = project.folder("contentDir", "content");
        Inventory::of_folder(project, &root, |_| false, report).without_templates(project, report)
    }

    fn arrange(&self, _project: &Project, pages: &mut [Page], _report: &mut Report) {
        pages.iter_mut().for_each(add_spellings);
    }

    fn markdown(&self, project: &Project, markdown: Markdown) -> Markdown {
        dialect::markdown(project, markdown)
    }

    fn expander<'a>(
        &self,
        site: &'a Published<'a>,
        report: &mut Report,
    ) -> Option<Box<dyn Expander + 'a>> {
        expand::expander(site, report)
    }
}

/// Adds the URLs that Zola and Hugo would give a page.
pub(super) fn add_spellings(page: &mut Page) {
    if ["path", "url"]
        .iter()
        .all(|key| page.front.get(key).is_none())
    {
        let in_zola = (!page.is_section).then(|| zola_key(&page.key));
        let spellings = in_zola
            .into_iter()
            .chain([hugo::permalink::hugo_key(&page.key)]);
        page.other_keys
            .extend(spellings.filter_map(|key| path::page_key(&key)));
    }
}

/// The last part loses its date, its accents and its punctuation.
fn zola_key(key: &str) -> String {
    let name = FileName::of_stem(key.trim_end_matches('/')).slug();
    let plain: String = name.nfd().filter(|&c| !is_combining_mark(c)).collect();
    let words = plain.split(|c: char| !c.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    format!("{}{}", path::parent(key), words.join("-").to_lowercase())
}
