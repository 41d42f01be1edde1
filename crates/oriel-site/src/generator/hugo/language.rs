//! One language of a site, with the settings that hold for it.

use oriel_markdown::FrontMatter;
use oriel_view::Result;

use super::cascade::Cascade;
use super::permalink::Rule;
use super::target::Kind;
use crate::generator::dates::Zone;
use crate::generator::{self, Page, settings};
use crate::project::Project;
use crate::{Report, path};

pub(super) struct Language {
    /// In lower case.
    pub(super) code: String,
    /// What the paths of its pages start with.
    pub(super) folder: String,
    /// What their keys start with.
    pub(super) prefix: String,
    pub(super) config: FrontMatter,
    pub(super) is_disabled: bool,
    /// What its own table says of it.
    pub(super) described: generator::Language,
    pub(super) zone: Zone,
    pub(super) cascade: Vec<Cascade>,
    pub(super) permalinks: Vec<Rule>,
    /// Their plural names.
    pub(super) taxonomies: Vec<String>,
}

impl Language {
    /// The default one first.
    pub(super) fn all(project: &Project, report: &mut Report) -> Result<Vec<Self>> {
        let first = settings::text_or(&project.config, "defaultContentLanguage", "en");
        let mut tables = settings::named_tables(project.config.get("languages"));
        tables.sort_by_key(|(code, table)| {
            (
                !code.eq_ignore_ascii_case(&first),
                settings::count(table, "weight").unwrap_or(usize::MAX),
            )
        });
        if tables.is_empty() {
            tables.push((first, FrontMatter::default()));
        }
        let languages = tables.into_iter().enumerate();
        languages
            .map(|(index, (code, table))| Self::new(project, &code, table, index == 0, report))
            .collect()
    }

    fn new(
        project: &Project,
        code: &str,
        mut config: FrontMatter,
        is_first: bool,
        report: &mut Report,
    ) -> Result<Self> {
        let code = code.to_lowercase();
        let is_disabled = config.flag("disabled") == Some(true)
            || (project.config.list("disableLanguages").iter())
                .any(|other| other.eq_ignore_ascii_case(&code));
        let described = describe(&code, &config, &project.config);
        let shared = project
            .config
            .values()
            .iter()
            .filter(|(key, _)| !key.eq_ignore_ascii_case("languages"));
        settings::complete(
            config.values_mut(),
            &shared
                .map(|(key, value)| (key.clone(), value.clone()))
                .collect(),
        );
        let folder_if = |is_wanted: bool| {
            if is_wanted {
                path::folder(&code)
            } else {
                String::new()
            }
        };
        let taxonomies = match config.get("taxonomies").and_then(|table| table.as_object()) {
            Some(table) => table
                .values()
                .filter_map(|plural| Some(plural.as_str()?.to_lowercase()))
                .filter(|plural| !plural.is_empty())
                .collect(),
            None => vec!["categories".to_owned(), "tags".to_owned()],
        };
        Ok(Self {
            folder: folder_if(!is_first),
            prefix: folder_if(
                !is_first || config.flag("defaultContentLanguageInSubdir") == Some(true),
            ),
            zone: Zone::named(config.text("timeZone"), project, report),
            cascade: Cascade::all(&config)?,
            permalinks: Rule::all(&config, |message| {
                report
                    .warnings
                    .extend(is_first.then(|| project.fault(message)))
            })?,
            code,
            config,
            is_disabled,
            described,
            taxonomies,
        })
    }

    pub(super) fn is_on(&self, key: &str) -> bool {
        self.config.flag(key) == Some(true)
    }

    pub(super) fn disables(&self, kind: &str) -> bool {
        self.config
            .list("disableKinds")
            .iter()
            .any(|name| name.eq_ignore_ascii_case(kind))
    }

    pub(super) fn kind(&self, page: &Page) -> Kind {
        let path = self.logical_path(page);
        match page.is_section || path.is_empty() {
            true => self.kind_of_folder(path),
            false => Kind::Page,
        }
    }

    pub(super) fn kind_of_folder(&self, path: &str) -> Kind {
        let (top, rest) = path.split_once('/').unwrap_or((path, ""));
        match self.taxonomies.contains(&top.to_lowercase()) {
            _ if path.is_empty() => Kind::Home,
            true if rest.is_empty() => Kind::Taxonomy,
            true => Kind::Term,
            false => Kind::Section,
        }
    }

    /// Such as `guide/setup`, for `guide/setup.fr.md` or `guide/setup/index.md`.
    pub(super) fn logical_path<'a>(&self, page: &'a Page) -> &'a str {
        match page.is_index {
            true => path::parent(page.untranslated()).trim_end_matches('/'),
            false => path::without_extension(page.untranslated()),
        }
    }
}

/// Hugo has renamed each of the first three settings.
fn describe(code: &str, own: &FrontMatter, shared: &FrontMatter) -> generator::Language {
    const TAG: &[&str] = &["locale", "languageCode"];
    let text = |table: &FrontMatter, keys: &[&str]| keys.iter().find_map(|key| table.text(key));
    let shared_tag = || text(shared, TAG).filter(|tag| tag.to_lowercase().starts_with(code));
    generator::Language {
        code: code.to_owned(),
        tag: text(own, TAG).or_else(shared_tag),
        name: text(own, &["label", "languageName"]),
        direction: text(own, &["direction", "languageDirection"]),
        title: own.text("title"),
        description: text(own, &["params.description", "description"]),
    }
}
