//! MkDocs, with Material and the usual plugins.

mod blog;
mod dialect;
mod expand;
mod languages;
mod plugins;

use std::collections::{HashMap, HashSet};

use oriel_markdown::Markdown;
use oriel_view::{Format, Result};
use serde_json::Value;

use self::blog::Blog;
use self::languages::Languages;
use super::inventory::holds_pages;
use super::patterns::{self, IgnoreList};
use super::settings::{self, configure};
use super::{
    Address, Addresses, Adopted, Expander, File, Generator, Inventory, Language, Page, Published,
    Schedule, Visibility,
};
use crate::project::Project;
use crate::{Report, path};

struct MkDocs {
    root: String,
    urls: Urls,
    excluded: IgnoreList,
    drafts: IgnoreList,
    not_in_menu: IgnoreList,
    blogs: Vec<Blog>,
    languages: Option<Languages>,
}

#[derive(Clone, Copy)]
enum Urls {
    Folders,
    Files,
}

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Adopted {
    if !configure(project, &["mkdocs.yml", "mkdocs.yaml"], report)? {
        return Ok(None);
    }
    inherit(project, report)?;
    let list = |usual: &str, key| {
        let lines = [usual.to_owned(), project.config.list(key).join("\n")].join("\n");
        IgnoreList::new(&lines).map_err(|error| project.blame(error))
    };
    let urls = match plugins::flag(&project.config, "use_directory_urls") {
        Some(false) => Urls::Files,
        _ if plugins::all(project, "offline")
            .iter()
            .any(|plugin| plugins::flag(plugin, "enabled") != Some(false)) =>
        {
            Urls::Files
        }
        _ => Urls::Folders,
    };
    let generator = MkDocs {
        root: project.folder("docs_dir", "docs"),
        excluded: list("/templates/", "exclude_docs")?,
        drafts: list("", "draft_docs")?,
        not_in_menu: list("", "not_in_nav")?,
        blogs: Blog::all(project, urls),
        languages: Languages::of(project),
        urls,
    };
    Ok(holds_pages(project, &generator.root).then(|| Box::new(generator) as _))
}

/// Adds the settings of the files that the config builds on.
fn inherit(project: &mut Project, report: &mut Report) -> Result<()> {
    let (mut next, mut heir, mut seen) = (
        project.config.list("INHERIT").pop(),
        String::new(),
        HashSet::new(),
    );
    while let Some(written) = next {
        // A path may leave the project only to come back by the name of its folder.
        let returning = || {
            written
                .strip_prefix("../")?
                .strip_prefix(&project.folder_name()?)?
                .strip_prefix('/')
                .map(str::to_owned)
        };
        let name = path::join(path::parent(&heir), &written)
            .or_else(returning)
            .filter(|name| project.files.info(name).is_some());
        heir = name.filter(|name| seen.insert(name.clone())).ok_or_else(|| {
            project.fault(format!(
                "nothing is published, since the inherited `{written}` may hide pages: make it a file inside the project that inherits from none of its heirs"
            ))
        })?;
        let parent = settings::read(project, &heir, report)?;
        settings::merge(project.config.values_mut(), parent.values());
        next = parent.list("INHERIT").pop();
    }
    Ok(())
}

/// The title that the navigation gives each file.
fn gather_labels<'a>(nav: &'a Value, labels: &mut HashMap<&'a str, &'a str>) {
    for item in nav.as_array().into_iter().flatten() {
        for (title, below) in item.as_object().into_iter().flatten() {
            match below.as_str() {
                Some(name) => _ = labels.entry(name).or_insert(title),
                None => gather_labels(below, labels),
            }
        }
    }
}

impl Generator for MkDocs {
    fn inventory(&self, project: &Project, report: &mut Report) -> Result<Inventory> {
        let patterns = plugins::excluded(project).map_err(|error| project.blame(error))?;
        let is_excluded =
            |name: &str| self.excluded.ignores(name) || patterns::any_matches(&patterns, name);
        let yields_to_index = |file: &File| {
            let index = format!("{}index.md", path::parent(&file.name));
            file.name[path::parent(&file.name).len()..] == *"README.md"
                && project.has(&format!("{}{index}", self.root))
                && !is_excluded(&index)
        };
        let mut inventory = Inventory::new(project, &self.root);
        for mut file in File::under(project, &self.root) {
            let is_draft_file = !file.is_markdown() && self.drafts.ignores(&file.name);
            if is_excluded(&file.name) || is_draft_file || yields_to_index(&file) {
                continue;
            }
            self.blogs
                .iter()
                .for_each(|blog| blog.place_file(&mut file));
            if self
                .languages
                .as_ref()
                .is_none_or(|languages| languages.place(&mut file))
            {
                inventory.add(file);
            }
        }
        inventory.lend_static(project);
        inventory.report_links(project, is_excluded, report);
        Ok(inventory)
    }

    fn languages(&self, _project: &Project) -> Vec<Language> {
        (self.languages.as_ref().map(Languages::built)).unwrap_or_default()
    }

    fn arrange(&self, project: &Project, pages: &mut [Page], report: &mut Report) {
        plugins::add_folder_defaults(project, &self.root, pages, report);
        let mut labels = HashMap::new();
        self.navigation(project)
            .into_iter()
            .for_each(|nav| gather_labels(nav, &mut labels));
        for page in pages {
            let label = labels.get(&*page.name).map(|label| (*label).to_owned());
            page.label = label.or_else(|| Some(page.file_name().title()));
            if !["index", "README"].contains(&page.file_name().stem()) {
                page.leave_folder();
            }
            page.key = self.urls.key(&page.path);
            if let Some(blog) = self.blog_of(page) {
                blog.place(page);
            }
            if self.drafts.ignores(&page.name) && matches!(page.visibility, Visibility::Shown) {
                page.visibility = Visibility::Draft;
            }
            page.reach.in_menu &= !self.not_in_menu.ignores(&page.name);
            page.reach.in_search &= page.front.flag("search.exclude") != Some(true);
        }
    }

    fn is_draft(&self, page: &Page) -> Result<bool> {
        match self.blog_of(page) {
            Some(blog) if blog.shows_drafts() => Ok(false),
            _ => page.is_marked_draft(),
        }
    }

    fn schedule(&self, page: &Page) -> Result<Schedule> {
        let waits = self.blog_of(page).is_some_and(|blog| blog.holds_back(page));
        Ok(Schedule {
            start: page.due().filter(|_| waits),
            end: None,
        })
    }

    fn addresses(&self, project: &Project, shown: &[Page], _data: &[Page], out: &mut Addresses) {
        out.published_at(project.config.text("site_url"));
        out.add("sitemap.xml.gz", Address::PackedSitemap);
        let keys: HashMap<_, _> = shown.iter().map(|page| (&*page.name, &*page.key)).collect();
        plugins::add_redirects(project, self.urls, &keys, out);
        for blog in &self.blogs {
            blog.add_listings(project, &self.root, shown, out);
        }
        if let Some(languages) = &self.languages {
            languages.add_fallbacks(shown, out);
        }
        let dated: Vec<_> = shown.iter().filter(|page| page.date.is_some()).collect();
        for plugin in plugins::all(project, "rss") {
            out.feed_limit = settings::count(&plugin, "length").or(Some(20));
            for (kind, extension, format) in [
                ("rss", "xml", Format::RSS),
                ("json", "json", Format::JSON_FEED),
            ] {
                for event in ["created", "updated"] {
                    let usual = format!("feed_{kind}_{event}.{extension}");
                    let name = settings::text_or(
                        &plugin,
                        &format!("feeds_filenames.{kind}_{event}"),
                        &usual,
                    );
                    out.feed(&name, format, None, &dated);
                }
            }
        }
    }

    fn navigation<'a>(&self, project: &'a Project) -> Option<&'a Value> {
        project.config.get("nav")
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

impl MkDocs {
    fn blog_of(&self, page: &Page) -> Option<&Blog> {
        self.blogs.iter().find(|blog| blog.has(page))
    }
}

impl Urls {
    /// The key of the Markdown file of this name.
    fn key(self, name: &str) -> String {
        let (folder, stem) = (path::parent(name), path::without_extension(name));
        match self {
            _ if matches!(stem.get(folder.len()..), Some("index" | "README")) => folder.to_owned(),
            Self::Folders => format!("{stem}/"),
            Self::Files => format!("{stem}.html"),
        }
    }
}
