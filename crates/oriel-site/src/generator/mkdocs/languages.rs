//! The plugin `i18n`, which tells a page's language by its folder or by a part of its name.

use super::plugins;
use crate::generator::{Addresses, File, Page, settings};
use crate::path;
use crate::project::Project;

pub(super) struct Languages {
    /// Each code, and whether its pages are built.
    all: Vec<(String, bool)>,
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
            Some((
                table.text("locale")?,
                plugins::flag(table, "build") != Some(false),
            ))
        });
        Some(Self {
            all: all.collect(),
            first: first.text("locale")?,
            has_folders: plugin.text("docs_structure").as_deref() == Some("folder"),
            falls_back: plugin.flag("fallback_to_default") != Some(false),
        })
    }

    /// Moves a file to its language's part of the site, and says whether that is built.
    pub(super) fn place(&self, file: &mut File) -> bool {
        let is_language = |code: &str| self.all.iter().any(|(known, _)| known == code);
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
            .any(|(known, is_built)| *is_built && *known == code);
        file.language = Some(code);
        is_built
    }

    /// A page that has no translation answers in the first language.
    pub(super) fn add_fallbacks(&self, shown: &[Page], out: &mut Addresses) {
        let others = self
            .all
            .iter()
            .filter(|(code, is_built)| self.falls_back && *is_built && *code != self.first);
        for (code, _) in others {
            for page in shown
                .iter()
                .filter(|page| page.language.as_ref() == Some(&self.first))
            {
                out.redirect(&format!("{code}/{}", page.key), &page.key);
            }
        }
    }
}
