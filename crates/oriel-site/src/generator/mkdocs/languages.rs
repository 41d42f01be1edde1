//! The plugin `i18n`, which tells a page's language by its folder or by a part of its name.

use super::plugins;
use crate::generator::{Addresses, File, Language, Page, settings};
use crate::path;
use crate::project::Project;

pub(super) struct Languages {
    /// Each with whether its pages are built.
    all: Vec<(Language, bool)>,
    first: String,
    has_folders: bool,
    falls_back: bool,
}

impl Languages {
    pub(super) fn of(project: &Project) -> Option<Self> {
        let plugin = plugins::all(project, "i18n").pop()?;
        let tables = settings::tables(plugin.get("languages"));
        let first = tables
            .iter()
            .find(|table| table.flag("default") == Some(true))?;
        let all = tables.iter().filter_map(|table| {
            let language = Language {
                name: table.text("name"),
                title: table.text("site_name"),
                description: table.text("site_description"),
                ..Language::new(&table.text("locale")?)
            };
            Some((language, plugins::flag(table, "build") != Some(false)))
        });
        Some(Self {
            all: all.collect(),
            first: first.text("locale")?,
            has_folders: plugin.text("docs_structure").as_deref() == Some("folder"),
            falls_back: plugin.flag("fallback_to_default") != Some(false),
        })
    }

    /// The default one first.
    pub(super) fn built(&self) -> Vec<Language> {
        let built = (self.all.iter()).filter(|(it, is_built)| *is_built || it.code == self.first);
        let mut built = Vec::from_iter(built.map(|(language, _)| language.clone()));
        built.sort_by_key(|language| language.code != self.first);
        built
    }

    /// Moves a file to its language's part of the site, and says whether that is built.
    pub(super) fn place(&self, file: &mut File) -> bool {
        let is_language = |code: &str| self.all.iter().any(|(known, _)| known.code == code);
        let code = match file.path.split_once('/') {
            _ if !self.has_folders => file.take_language(is_language),
            Some((code, rest)) if is_language(code) => {
                let code = code.to_owned();
                file.path = rest.to_owned();
                Some(code)
            }
            _ => None,
        };
        let code = code.unwrap_or_else(|| self.first.clone());
        if code != self.first {
            file.path.insert_str(0, &path::folder(&code));
        }
        let is_built = self
            .all
            .iter()
            .any(|(known, is_built)| *is_built && known.code == code);
        file.language = Some(code);
        is_built
    }

    /// A page that has no translation answers in the first language.
    pub(super) fn add_fallbacks(&self, shown: &[Page], out: &mut Addresses) {
        for Language { code, .. } in self.built().iter().skip(1).filter(|_| self.falls_back) {
            for page in shown
                .iter()
                .filter(|page| page.language.as_ref() == Some(&self.first))
            {
                out.redirect(&format!("{code}/{}", page.key), &page.key);
            }
        }
    }
}
