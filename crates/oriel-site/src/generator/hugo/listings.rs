//! Hugo's taxonomies, numbered pages and feeds.

use std::collections::{BTreeMap, HashMap};

use oriel_markdown::FileName;
use oriel_view::Format;

use super::language::Language;
use super::target::Kind;
use crate::generator::{Address, Addresses, Page, addresses, settings};
use crate::path;

/// A section, with what is in it.
#[derive(Default)]
struct Section<'a> {
    own: Option<&'a Page>,
    pages: Vec<&'a Page>,
    /// How many pages and sections there are at any depth.
    descendants: usize,
}

impl Language {
    /// `all` are the language's own pages.
    pub(super) fn add_listings(&self, all: &[&Page], out: &mut Addresses) {
        let (pages, lists): (Vec<&Page>, Vec<&Page>) =
            all.iter().partition(|page| self.kind(page) == Kind::Page);
        let lists: HashMap<_, _> = lists
            .into_iter()
            .map(|page| (identity(self.logical_path(page)), page))
            .collect();
        out.feed_limit = ["services.rss.limit", "rssLimit"]
            .iter()
            .find_map(|key| settings::count(&self.config, key));
        self.add_list(Kind::Home, &self.prefix, None, &pages, all.len(), out);
        out.add(&format!("{}sitemap.xml", self.prefix), Address::Sitemap);

        let mut sections: BTreeMap<&str, Section<'_>> = BTreeMap::new();
        for &page in all {
            let logical = self.logical_path(page);
            let is_section = |folder: &&str| {
                self.kind_of_folder(folder) == Kind::Section
                    && (!folder.contains('/') || lists.contains_key(&identity(folder)))
            };
            let above =
                path::lineage(path::parent(logical)).map(|folder| folder.trim_end_matches('/'));
            for (depth, folder) in above.filter(is_section).enumerate() {
                let section = sections.entry(folder).or_default();
                section.descendants += 1;
                section
                    .pages
                    .extend((depth == 0 && !page.is_section).then_some(page));
            }
            if self.kind(page) == Kind::Section {
                sections.entry(logical).or_default().own = Some(page);
            }
        }
        for (logical, section) in sections {
            if out.absent.contains(&format!("{}{logical}/", self.folder)) {
                continue;
            }
            let key = section
                .own
                .map_or_else(|| self.folder_key(logical), |page| page.key.clone());
            let title = section
                .own
                .and_then(|page| page.front.text("title"))
                .unwrap_or_else(|| FileName::of_stem(logical).title());
            self.add_list(
                Kind::Section,
                &key,
                Some(&title),
                &section.pages,
                section.descendants,
                out,
            );
        }
        for plural in &self.taxonomies {
            self.add_taxonomy(plural, all, &lists, out);
        }
    }

    fn add_taxonomy(
        &self,
        plural: &str,
        all: &[&Page],
        lists: &HashMap<String, &Page>,
        out: &mut Addresses,
    ) {
        let key_of = |kind, logical: &str, title: &str| match lists.get(&identity(logical)) {
            Some(page) => page.key.clone(),
            None => self.list_key(kind, logical, Some(title.to_owned())),
        };
        let listed: Vec<_> = all
            .iter()
            .copied()
            .filter(|page| page.reach.in_listings)
            .collect();
        let names = |page: &Page| {
            [
                page.front.list(plural),
                page.front.list(&format!("params.{plural}")),
            ]
            .concat()
        };
        let mut terms = Vec::new();
        for (name, pages) in addresses::terms(&listed, names, identity).into_values() {
            let key = key_of(Kind::Term, &format!("{plural}/{name}"), &name);
            if !self.disables("term") {
                out.listing(&key, &name, &pages);
                self.add_list(Kind::Term, &key, Some(&name), &pages, pages.len(), out);
                // Older versions make one hyphen of several.
                out.redirect(
                    &format!("{}{plural}/{}/", self.prefix, self.urlize(&name)),
                    &key,
                );
                terms.push((name, key, pages.len()));
            }
        }
        if !self.disables("taxonomy") {
            let (key, title) = (
                key_of(Kind::Taxonomy, plural, plural),
                FileName::of_stem(plural).title(),
            );
            self.add_pagers(&key, terms.len(), out);
            if let Some(feed) = self.feed_key(Kind::Taxonomy, &key) {
                out.feed_of_terms(&feed, &title, &terms);
            }
            out.add(&key, Address::Terms { title, terms });
        }
    }

    fn add_list(
        &self,
        kind: Kind,
        key: &str,
        title: Option<&str>,
        pages: &[&Page],
        most: usize,
        out: &mut Addresses,
    ) {
        if !self.disables(kind.name()) {
            self.add_pagers(key, most, out);
            if let Some(feed) = self.feed_key(kind, key) {
                out.feed(&feed, Format::RSS, title, pages);
            }
        }
    }

    /// Which pages a theme lists is not known, so there are numbers for the `most` that it could.
    fn add_pagers(&self, key: &str, most: usize, out: &mut Addresses) {
        let config = &self.config;
        let size = ["pagination.pagerSize", "paginate"]
            .iter()
            .find_map(|key| settings::count(config, key));
        let word = ["pagination.path", "paginatePath"]
            .iter()
            .find_map(|key| config.text(key));
        let folder = format!("{}{}", folder_of(key), word.as_deref().unwrap_or("page"));
        let ending = if key.ends_with(".html") { ".html" } else { "/" };
        out.pagers(key, most.div_ceil(size.unwrap_or(10)), |number| {
            format!("{folder}/{number}{ending}")
        });
    }

    /// Where the feed of the list at `key` is, if it has one.
    fn feed_key(&self, kind: Kind, key: &str) -> Option<String> {
        let outputs = self.config.list(&format!("outputs.{}", kind.name()));
        let is_wanted = outputs.is_empty()
            || outputs
                .iter()
                .any(|format| format.eq_ignore_ascii_case("rss"));
        let name = settings::text_or(&self.config, "outputFormats.rss.baseName", "index");
        (is_wanted && !self.disables("rss")).then(|| format!("{}{name}.xml", folder_of(key)))
    }
}

fn folder_of(key: &str) -> String {
    path::folder(key.strip_suffix(".html").unwrap_or(key))
}

/// What two spellings of one path have in common.
fn identity(logical: &str) -> String {
    logical.to_lowercase().replace(' ', "-")
}
