//! Hugo.

mod cascade;
mod config;
mod dialect;
mod expand;
pub(super) mod former;
mod language;
mod listings;
mod mounts;
mod permalink;
mod target;
mod timing;
mod urls;

use oriel_markdown::Markdown;
use oriel_view::Result;

use self::language::Language;
use self::mounts::Mount;
use self::target::Kind;
use self::urls::Sections;
use super::inventory::holds_pages;
use super::{
    Address, Addresses, Adopted, Expander, Generator, Inventory, Page, Published, Reach, Schedule,
    Visibility,
};
use crate::Report;
use crate::project::Project;

struct Hugo {
    /// The default one first.
    languages: Vec<Language>,
    content: Vec<Mount>,
    statics: Vec<Mount>,
}

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Adopted {
    if !config::read(project, report)? {
        return Ok(None);
    }
    let project = &*project;
    let read = |report| {
        let languages = Language::all(project, report)?;
        Ok(Hugo {
            content: Mount::of_content(project, &languages)?,
            statics: Mount::of_statics(project)?,
            languages,
        })
    };
    let hugo = read(report).map_err(|error| project.blame(error))?;
    let has_pages = hugo
        .content
        .iter()
        .any(|mount| holds_pages(project, &mount.source));
    Ok(has_pages.then(|| Box::new(hugo) as _))
}

impl Generator for Hugo {
    fn inventory(&self, project: &Project, report: &mut Report) -> Result<Inventory> {
        self.inventory_of(project, report)
    }

    fn languages(&self, _project: &Project) -> Vec<super::Language> {
        let (first, others) = self.languages.split_at(1);
        let built = first
            .iter()
            .chain(others.iter().filter(|it| !it.is_disabled));
        built.map(|language| language.described.clone()).collect()
    }

    fn arrange(&self, project: &Project, pages: &mut [Page], report: &mut Report) {
        for page in pages.iter_mut() {
            former::note_key(project, page);
            if !["index", "_index"].contains(&page.file_name().stem()) {
                page.leave_folder();
            }
        }
        self.cascade(pages, report);
        let sections = Sections::of(pages);
        for page in pages {
            let language = self.language_of(page);
            language.date(page);
            language.place(page, &sections);
            hide(page, language, report);
        }
    }

    fn is_draft(&self, page: &Page) -> Result<bool> {
        match self.language_of(page).is_on("buildDrafts") {
            true => Ok(false),
            false => page.is_marked_draft(),
        }
    }

    fn schedule(&self, page: &Page) -> Result<Schedule> {
        self.language_of(page).schedule(page)
    }

    fn folder_key(&self, home: &str) -> String {
        let mut others = self.languages[1..].iter();
        let language = others
            .find(|language| home.starts_with(&language.folder))
            .unwrap_or(&self.languages[0]);
        language.folder_key(&home[language.folder.len()..])
    }

    fn addresses(&self, project: &Project, shown: &[Page], _data: &[Page], out: &mut Addresses) {
        out.published_at(project.config.text("baseURL"));
        for language in self
            .languages
            .iter()
            .filter(|language| !language.is_disabled)
        {
            let is_in = |page: &&Page| self.language_of(page).code == language.code;
            language.add_listings(&shown.iter().filter(is_in).collect::<Vec<_>>(), out);
        }
        if let [first, _, ..] = &self.languages[..] {
            out.redirect(&format!("{}/", first.code), "");
            out.add(&format!("{}/sitemap.xml", first.code), Address::Sitemap);
        }
        if let Some(name) = project.config.text("sitemap.filename") {
            out.add(&name, Address::Sitemap);
        }
        if self.languages[0].is_on("enableRobotsTXT") {
            out.robots(project, "layouts/robots.txt");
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

impl Hugo {
    fn language_of(&self, page: &Page) -> &Language {
        self.language(page.language.as_deref().unwrap_or(""))
            .unwrap_or(&self.languages[0])
    }

    fn language(&self, code: &str) -> Option<&Language> {
        self.languages
            .iter()
            .find(|language| language.code.eq_ignore_ascii_case(code))
    }
}

/// Follows a page's build options.
fn hide(page: &mut Page, language: &Language, report: &mut Report) {
    let option = |name: &str| {
        let text = ["build", "_build"]
            .iter()
            .find_map(|table| page.front.text(&format!("{table}.{name}")));
        text.map(|text| text.to_lowercase())
    };
    let (render, list, resources) = (option("render"), option("list"), option("publishResources"));
    let is_headless = page
        .switch("headless")
        .map(|flag| flag == Some(true))
        .unwrap_or_else(|error| {
            report.warnings.push(error.context("this page is hidden"));
            true
        });
    let outputs = page.front.list("outputs");
    let kind = language.kind(page);
    if language.disables(kind.name()) {
        page.visibility = Visibility::Excluded;
    } else if is_headless
        || !matches!(render.as_deref(), None | Some("always" | "true"))
        || !outputs.is_empty()
            && !outputs
                .iter()
                .any(|format| format.eq_ignore_ascii_case("html"))
    {
        page.visibility = Visibility::Data;
    }
    match list.as_deref() {
        None | Some("always" | "true") => {}
        Some("local") => {
            page.reach = Reach {
                in_menu: page.reach.in_menu,
                ..Reach::NOWHERE
            }
        }
        Some(_) => page.reach = Reach::NOWHERE,
    }
    page.reach.in_sitemap &= page.front.flag("sitemap.disable") != Some(true);
    page.reach.in_menu &= !matches!(kind, Kind::Term);
    page.lends_files = resources.as_deref() == Some("false");
}
