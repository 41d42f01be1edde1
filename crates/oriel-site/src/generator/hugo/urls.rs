//! Where Hugo puts a page.

use std::collections::HashMap;

use oriel_markdown::FileName;
use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::language::Language;
use super::permalink::Facts;
use super::target::Kind;
use crate::generator::Page;
use crate::path;

/// The slug and the title of each folder that has an `_index`, by its path.
#[derive(Default)]
pub(super) struct Sections(HashMap<String, (Option<String>, Option<String>)>);

impl Sections {
    pub(super) fn of(pages: &[Page]) -> Self {
        let named = |page: &Page| {
            (
                path::parent(&page.path).to_owned(),
                (page.front.text("slug"), page.front.text("title")),
            )
        };
        Self(
            pages
                .iter()
                .filter(|page| page.is_section)
                .map(named)
                .collect(),
        )
    }
}

impl Language {
    pub(super) fn place(&self, page: &mut Page, sections: &Sections) {
        let (kind, logical) = (self.kind(page), self.logical_path(page).to_owned());
        let facts = Facts {
            date: self.own_date(page).map(|(date, _)| date),
            slug: page.front.text("slug").map(|slug| self.urlize(&slug)),
            ..self.facts(kind, &logical, page.front.text("title"), sections)
        };
        let given = page
            .front
            .text("url")
            .filter(|url| !url.contains("://") && kind != Kind::Home);
        if let Some(url) = given {
            let url = facts.fill(&url).unwrap_or(url);
            let prefix = if url.starts_with('/') || url.starts_with(&self.prefix) {
                ""
            } else {
                &self.prefix
            };
            page.move_to(path::page_key(&format!("{prefix}{url}")), &url, "url");
        } else {
            let wanted = self.path(kind, &logical, &facts, sections);
            page.move_to(path::file_key(&wanted), &wanted, "slug");
        }
        if page.is_index && kind != Kind::Home {
            page.files_key = Some(path::folder(
                page.key.strip_suffix(".html").unwrap_or(&page.key),
            ));
        }
        if kind != Kind::Page {
            // Older versions give a section no slug, and with ugly URLs a file.
            page.other_keys
                .push(self.usual_key(&logical, &Sections::default()));
            let bare = page.key.trim_end_matches('/');
            page.other_keys.extend(
                (self.is_ugly(&logical) && kind == Kind::Section).then(|| format!("{bare}.html")),
            );
        }
        self.place_aliases(page, &logical);
    }

    /// The key of a folder that has no page. `inside` has a closing slash.
    pub(super) fn folder_key(&self, inside: &str) -> String {
        let logical = inside.trim_end_matches('/');
        match self.kind_of_folder(logical) {
            Kind::Section if logical.contains('/') => self.usual_key(logical, &Sections::default()),
            kind => self.list_key(kind, logical, None),
        }
    }

    /// The key of a section, a taxonomy or a term that has no page.
    pub(super) fn list_key(&self, kind: Kind, logical: &str, title: Option<String>) -> String {
        let sections = Sections::default();
        let wanted = self.path(
            kind,
            logical,
            &self.facts(kind, logical, title, &sections),
            &sections,
        );
        path::file_key(&wanted).unwrap_or_else(|| path::folder(logical))
    }

    fn facts(
        &self,
        kind: Kind,
        logical: &str,
        title: Option<String>,
        sections: &Sections,
    ) -> Facts {
        let name = &logical[path::parent(logical).len()..];
        let folder = match kind {
            Kind::Page => path::parent(logical).to_owned(),
            _ => path::folder(logical),
        };
        let known = |folder: &str| sections.0.get(&format!("{}{folder}", self.folder));
        let is_section = |folder: &&str| {
            !folder.is_empty() && (known(folder).is_some() || path::parent(folder).is_empty())
        };
        let nearest = path::lineage(&folder).find(is_section).unwrap_or("");
        let mut section_slugs: Vec<_> = (path::lineage(nearest).filter(is_section))
            .map(|folder| {
                let (slug, title) = known(folder).cloned().unwrap_or_default();
                self.urlize(&slug.or(title).unwrap_or_else(|| folder.to_owned()))
            })
            .collect();
        section_slugs.reverse();
        let title = title.unwrap_or_else(|| FileName::of_stem(name).title());
        Facts {
            title: self.urlize(&if kind == Kind::Term {
                title
            } else {
                title.replace('/', "-")
            }),
            name: self.urlize(name),
            is_section: kind != Kind::Page,
            sections: nearest
                .split_terminator('/')
                .map(|name| name.replace(' ', "-"))
                .collect(),
            section_slugs,
            ..Facts::default()
        }
    }

    fn path(&self, kind: Kind, logical: &str, facts: &Facts, sections: &Sections) -> String {
        let rule = self
            .permalinks
            .iter()
            .find(|rule| rule.covers(kind, logical, &self.code));
        let folder = match (rule.and_then(|rule| facts.fill(&rule.pattern)), &facts.slug) {
            // The result is decoded as a query is, so `C++` becomes `c`.
            (Some(filled), _) => {
                let decoded = percent_decode_str(&filled.replace('+', " "))
                    .decode_utf8_lossy()
                    .into_owned();
                format!("{}{}/", self.prefix, self.urlize(&decoded))
            }
            (None, Some(slug)) if kind == Kind::Page => {
                format!("{}{slug}/", self.usual_key(path::parent(logical), sections))
            }
            (None, _) => self.usual_key(logical, sections),
        };
        match matches!(kind, Kind::Page | Kind::Term) && self.is_ugly(logical) {
            true => format!("{}.html", folder.trim_end_matches('/')),
            false => folder,
        }
    }

    /// Each folder on the way has its section's slug, if that has one.
    fn usual_key(&self, logical: &str, sections: &Sections) -> String {
        let (mut key, mut folder) = (self.prefix.clone(), self.folder.clone());
        for name in logical.split_terminator('/') {
            folder.extend([name, "/"]);
            let slug = sections
                .0
                .get(&folder)
                .and_then(|(slug, _)| slug.as_deref());
            key.extend([&*self.urlize(&slug.unwrap_or(name).replace(' ', "-")), "/"]);
        }
        key
    }

    /// An alias is inside the page's language, and beside the page unless it starts with a slash.
    fn place_aliases(&self, page: &mut Page, logical: &str) {
        let written = std::mem::take(&mut page.aliases);
        page.other_keys.extend(
            written
                .iter()
                .filter_map(|(_, alias)| path::page_key(alias)),
        );
        let aliases = page
            .front
            .list("aliases")
            .into_iter()
            .filter(|_| !self.is_on("disableAliases"));
        for alias in aliases {
            let mut whole = match alias.strip_prefix('/') {
                Some(rooted) if rooted.starts_with(&self.prefix) => alias,
                Some(rooted) => format!("{}{rooted}", self.prefix),
                None => format!("{}{alias}", path::parent(&page.key)),
            };
            if self.is_ugly(logical) && !whole.ends_with(".html") {
                whole = format!("{}.html", whole.trim_end_matches('/'));
            }
            page.aliases.push(("aliases", whole));
        }
    }

    fn is_ugly(&self, logical: &str) -> bool {
        let top = logical.split('/').next().unwrap_or("");
        self.is_on("uglyURLs") || self.is_on(&format!("uglyURLs.{top}"))
    }

    /// Hyphens for spaces, little punctuation, and lower case.
    pub(super) fn urlize(&self, text: &str) -> String {
        let text: String = match self.is_on("removePathAccents") {
            true => text
                .nfd()
                .filter(|&c| !is_combining_mark(c))
                .nfc()
                .collect(),
            false => text.to_owned(),
        };
        let (mut url, mut is_parted) = (String::new(), false);
        for c in text.chars() {
            if c.is_alphanumeric() || is_combining_mark(c) || "./_#+~-@".contains(c) {
                url.extend((is_parted && c != '-').then_some('-'));
                url.push(c);
                is_parted = false;
            } else if c.is_whitespace() && !url.is_empty() && !url.ends_with('-') {
                is_parted = true;
            }
        }
        match self.is_on("disablePathToLower") {
            true => url,
            // Go lowers one letter at a time, each to one letter.
            false => url
                .chars()
                .filter_map(|c| c.to_lowercase().next())
                .collect(),
        }
    }
}
