//! Zola.

mod dialect;
mod expand;
mod listings;
mod slugs;

use std::collections::HashMap;

use oriel_markdown::{FrontMatter, Markdown};
use oriel_view::Result;

use self::slugs::Slugs;
use super::inventory::{holds_pages, left_out};
use super::patterns::{self, Star};
use super::settings::{self, configure};
use super::{
    Addresses, Adopted, Expander, File, Generator, Inventory, Language, Page, Published, Reach,
    Visibility, hugo,
};
use crate::project::Project;
use crate::{Report, path};

const ROOT: &str = "content/";

struct Zola {
    first_language: String,
    /// The other languages, each with its settings.
    languages: Vec<(String, FrontMatter)>,
}

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Adopted {
    // Hugo has a `config.toml` too, in which the key is `baseURL`.
    let sets_base = |line: &str| {
        line.trim_start_matches([' ', '\t', '"', '\''])
            .starts_with("base_url")
    };
    let is_ours = project.has("zola.toml")
        || (project.files.source("config.toml")).is_ok_and(|config| {
            // By lines, since a damaged config is no less Zola's.
            let is_table = |line: &str| line.starts_with('[') && line.trim_end().ends_with(']');
            config
                .text()
                .lines()
                .take_while(|line| !is_table(line))
                .any(sets_base)
        });
    if !is_ours || !configure(project, &["zola.toml", "config.toml"], report)? {
        return Ok(None);
    }
    let first_language = settings::text_or(&project.config, "default_language", "en");
    let mut languages = settings::named_tables(project.config.get("languages"));
    languages.retain(|(code, _)| *code != first_language);
    Ok(holds_pages(project, ROOT).then(|| {
        Box::new(Zola {
            first_language,
            languages,
        }) as _
    }))
}

impl Generator for Zola {
    fn inventory(&self, project: &Project, report: &mut Report) -> Result<Inventory> {
        let (is_ignored, is_ignored_static) = (
            ignoring(project, "ignored_content", ROOT)?,
            ignoring(project, "ignored_static", "static/")?,
        );
        let mut inventory = Inventory::new(project, ROOT);
        // Whether each folder that has a page of its own is a section.
        let mut folders = HashMap::new();
        for mut file in File::under(project, ROOT).filter(|file| !is_ignored(&file.name)) {
            if file.is_markdown() {
                let code = file
                    .take_language(|code| self.languages.iter().any(|(known, _)| known == code));
                if let stem @ ("index" | "_index") =
                    path::without_extension(&file.path[path::parent(&file.path).len()..])
                {
                    folders.insert(path::parent(&file.name).to_owned(), stem == "_index");
                }
                file.path
                    .insert_str(0, &path::folder(code.as_deref().unwrap_or("")));
                file.language = code
                    .or_else(|| (!self.languages.is_empty()).then(|| self.first_language.clone()));
            }
            inventory.add(file);
        }
        for file in &mut inventory.attachments {
            let own = path::parent(&file.name);
            file.is_public = folders.contains_key(own)
                || path::lineage(own).any(|folder| folders.get(folder) == Some(&false));
        }
        let statics = File::under(project, "static/");
        inventory
            .statics
            .extend(statics.filter(|file| !is_ignored_static(&file.name)));
        inventory.report_links(project, is_ignored, report);
        Ok(inventory)
    }

    fn languages(&self, project: &Project) -> Vec<Language> {
        let first = project
            .config
            .get(&format!("languages.{}", self.first_language));
        let first = [(self.first_language.clone(), settings::table(first))];
        let describe = |(code, table): &(String, FrontMatter)| Language {
            title: table.text("title"),
            description: table.text("description"),
            ..Language::new(code)
        };
        first.iter().chain(&self.languages).map(describe).collect()
    }

    fn arrange(&self, project: &Project, pages: &mut [Page], report: &mut Report) {
        let slugs = Slugs::of(project, "paths");
        let keeps_dates = project.config.flag("slugify.paths_keep_dates") == Some(true);
        let sections: HashMap<_, _> = (pages.iter().filter(|page| is_section(page)))
            .map(|page| (page.home.clone(), page.front.clone()))
            .collect();
        for page in pages {
            hugo::former::add_spellings(page);
            if !["index", "_index"].contains(&page.file_name().stem()) {
                page.leave_folder();
            }
            if is_section(page) {
                page.key.clone_from(&page.home);
                // Each language has its own draft sections, but they share the folder.
                page.governs_folder = self.languages.is_empty();
            } else {
                slugs.place(page, keeps_dates);
            }
            if page.is_index && !path::parent(&page.name).is_empty() {
                page.files_key = Some(page.key.clone());
            }
            if let Some(key) = missing_order(page, &sections) {
                let why = format!(
                    "its section is sorted by `{key}`, and Zola renders no page that lacks one"
                );
                report.warnings.push(left_out(project, &page.stored, &why));
                page.visibility = Visibility::Excluded;
            }
            hide(page, &sections);
        }
    }

    fn addresses(&self, project: &Project, shown: &[Page], data: &[Page], out: &mut Addresses) {
        out.published_at(project.config.text("base_url"));
        out.feed_limit = settings::count(&project.config, "feed_limit");
        if project.config.flag("generate_robots_txt") != Some(false) {
            out.robots(project, "templates/robots.txt");
        }
        let mut first = settings::table(
            project
                .config
                .get(&format!("languages.{}", self.first_language)),
        );
        settings::complete(first.values_mut(), project.config.values());
        let others = self
            .languages
            .iter()
            .map(|(code, config)| (path::folder(code), code, config));
        for (prefix, code, config) in others.chain([(String::new(), &self.first_language, &first)])
        {
            let is_in = |page: &&Page| page.language.as_ref().is_none_or(|own| own == code);
            let pages: Vec<_> = shown.iter().chain(data).filter(is_in).collect();
            listings::add(project, config, &prefix, &pages, out);
        }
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

fn is_section(page: &Page) -> bool {
    page.file_name().stem() == "_index"
}

/// Zola matches its patterns against whole paths, and its manual has them match bare names.
fn ignoring(project: &Project, key: &str, folder: &'static str) -> Result<impl Fn(&str) -> bool> {
    let globs = patterns::globs(&project.config.list(key), Star::Anything)
        .map_err(|error| project.blame(error))?;
    Ok(move |name: &str| {
        let spellings = [
            name,
            &name[path::parent(name).len()..],
            &format!("/{folder}{name}"),
        ];
        spellings
            .iter()
            .any(|name| patterns::any_matches(&globs, name))
    })
}

/// The key that a page's section is sorted by, if the page lacks it.
fn missing_order(page: &Page, sections: &HashMap<String, FrontMatter>) -> Option<&'static str> {
    let section = sections.get(&page.parent).filter(|_| !is_section(page))?;
    let has = |key| page.front.get(key).is_some();
    let is_dated = has("date") || page.file_name().date().is_some();
    let key = match &*section.text("sort_by")? {
        "date" if !is_dated => "date",
        "update_date" if !is_dated && !has("updated") => "date",
        "weight" if !has("weight") => "weight",
        "title" | "title_bytes" if !has("title") => "title",
        _ => return None,
    };
    // The section above a transparent one renders its pages too.
    let is_passed_on = section.flag("transparent") == Some(true)
        && (sections.get(path::parent(&page.parent)))
            .is_none_or(|above| above.text("sort_by").is_none_or(|order| order == "none"));
    (!is_passed_on && page.front.flag("draft") != Some(true)).then_some(key)
}

fn hide(page: &mut Page, sections: &HashMap<String, FrontMatter>) {
    let front = &page.front;
    let above = || path::lineage(&page.home).filter_map(|home| sections.get(home));
    if front.flag("render") == Some(false) {
        page.visibility = if is_section(page) {
            Visibility::Data
        } else {
            Visibility::Excluded
        };
    } else if !matches!(page.visibility, Visibility::Shown) {
        return;
    } else if above().any(|section| section.flag("draft") == Some(true)) {
        page.visibility = Visibility::Draft;
    } else if let Some(url) = front.text("redirect_to").filter(|_| is_section(page)) {
        page.visibility = Visibility::Moved(if url.contains("://") {
            url
        } else {
            format!("/{}", url.trim_start_matches('/'))
        });
    }
    if front.flag("hidden") == Some(true) {
        page.reach = Reach::NOWHERE;
    }
    let own = [
        Some(front),
        sections.get(&page.parent).filter(|_| !is_section(page)),
    ];
    page.reach.in_search &= own
        .iter()
        .flatten()
        .all(|front| front.flag("in_search_index") != Some(false));
    page.reach.in_feeds &= front.flag("include_in_feeds") != Some(false);
}
