//! Zola's taxonomies, numbered pages and feeds.

use std::collections::{HashMap, HashSet};

use oriel_markdown::{FileName, FrontMatter};
use oriel_view::Format;

use super::is_section;
use super::slugs::Slugs;
use crate::generator::{Address, Addresses, Page, addresses, settings};
use crate::path;
use crate::project::Project;

/// Those of one language, whose keys start with `prefix`.
pub(super) fn add(
    project: &Project,
    config: &FrontMatter,
    prefix: &str,
    all: &[&Page],
    out: &mut Addresses,
) {
    let mut names = [config.list("feed_filenames"), config.list("feed_filename")].concat();
    if names.is_empty() {
        let is_old = config.flag("generate_rss") == Some(true);
        names.push(if is_old { "rss.xml" } else { "atom.xml" }.to_owned());
    }
    let feeds = |key: &str, subject: Option<&str>, pages: &[&Page], out: &mut Addresses| {
        let dated: Vec<_> = pages
            .iter()
            .copied()
            .filter(|page| page.date.is_some())
            .collect();
        for name in names.iter().filter(|_| !dated.is_empty()) {
            let id = |home: &str, page: &Page| format!("{home}/{}", page.key);
            out.feed_with(
                &format!("{key}{name}"),
                format_of(project, name),
                subject,
                &dated,
                id,
            );
        }
    };
    let (sections, pages): (Vec<&Page>, Vec<&Page>) = all.iter().partition(|page| is_section(page));
    feeds(prefix, None, &pages, out);

    let members = members(&sections, &pages);
    for section in sections {
        let pages = members.get(&*section.home).map_or(&[][..], Vec::as_slice);
        add_pagers(&section.key, &section.front, pages.len(), out);
        if is_on(&section.front, &["generate_feeds", "generate_feed"]) {
            feeds(
                &section.key,
                section.front.text("title").as_deref(),
                pages,
                out,
            );
        }
    }

    let slugs = Slugs::of(project, "taxonomies");
    let root = project.folder("taxonomy_root", "");
    for taxonomy in settings::tables(config.get("taxonomies")) {
        let Some(name) = taxonomy
            .text("name")
            .filter(|_| taxonomy.flag("render") != Some(false))
        else {
            continue;
        };
        let index = format!("{prefix}{root}{}/", slugs.make(&name));
        let named = |page: &Page| page.front.list(&format!("taxonomies.{name}"));
        let mut terms = Vec::new();
        for (slug, (term, pages)) in addresses::terms(&pages, named, |term| slugs.make(term)) {
            let key = format!("{index}{slug}/");
            out.listing(&key, &term, &pages);
            add_pagers(&key, &taxonomy, pages.len(), out);
            if is_on(&taxonomy, &["feed", "rss"]) {
                feeds(&key, Some(&term), &pages, out);
            }
            terms.push((term, key, pages.len()));
        }
        if !terms.is_empty() {
            let title = FileName::of_stem(&name).title();
            out.add(&index, Address::Terms { title, terms });
        }
    }
}

/// The pages of each section, with those that transparent sections pass on to it.
fn members<'a>(sections: &[&Page], pages: &[&'a Page]) -> HashMap<&'a str, Vec<&'a Page>> {
    let transparent: HashSet<_> = (sections.iter())
        .filter(|section| section.front.flag("transparent") == Some(true))
        .map(|section| &*section.home)
        .collect();
    let mut members: HashMap<_, Vec<_>> = HashMap::new();
    for &page in pages {
        for home in path::lineage(&page.parent) {
            members.entry(home).or_default().push(page);
            if !transparent.contains(home) {
                break;
            }
        }
    }
    members
}

fn add_pagers(key: &str, table: &FrontMatter, entries: usize, out: &mut Addresses) {
    if let Some(size) = settings::count(table, "paginate_by") {
        let folder = table
            .get("paginate_path")
            .and_then(|path| path.as_str())
            .unwrap_or("page");
        out.pagers(key, entries.div_ceil(size), |number| {
            format!("{key}{folder}/{number}/")
        });
    }
}

fn is_on(table: &FrontMatter, keys: &[&str]) -> bool {
    keys.iter().any(|key| table.flag(key) == Some(true))
}

/// A feed is whatever its template makes it.
fn format_of(project: &Project, name: &str) -> Format {
    let template = project.files.source(&format!("templates/{name}"));
    match template.map_or(name.contains("rss"), |template| {
        template.text().contains("<rss")
    }) {
        true => Format::RSS,
        false if name.ends_with(".json") => Format::JSON_FEED,
        false => Format::ATOM,
    }
}
