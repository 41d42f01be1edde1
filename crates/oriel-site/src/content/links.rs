//! Points each link at the URL of what it means, or reports it.

use std::collections::{HashMap, HashSet};

use oriel_markdown::{Document, FileName, Heading, Reference};
use oriel_view::{Error, ErrorKind, did_you_mean};
use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use super::entry::Entry;
use super::{Route, Routes, Screen};
use crate::path::{self, Base, without_extension};

pub(super) struct Linker<'a> {
    base: &'a Base,
    routes: &'a Routes,
    entries: &'a [Entry],
    hidden: &'a HashSet<String>,
    /// The key of each file by its name; of each page, also by that without its extension.
    keys: HashMap<&'a str, &'a str>,
    /// On a site in several languages, each page's key by its language and its `home` inside that.
    versions: HashMap<(usize, String), &'a str>,
    standalone: bool,
    /// What links from the root may start with, from the other generator's base URL.
    published_at: String,
}

/// For each of a page's references, the URL that it is to have, if that is another.
pub(super) type Mended = Vec<Option<Box<str>>>;

pub(super) struct Linked<'a> {
    pub(super) mended: Mended,
    pub(super) targets: Vec<&'a str>,
    pub(super) errors: Vec<Error>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(
        base: &'a Base,
        routes: &'a Routes,
        entries: &'a [Entry],
        hidden: &'a HashSet<String>,
        files: impl Iterator<Item = (&'a str, &'a str)>,
        standalone: bool,
        published_at: String,
    ) -> Self {
        let mut keys: HashMap<_, _> = files.collect();
        for entry in entries {
            let names = entry
                .name
                .as_deref()
                .map(|name| [name, without_extension(name)]);
            let folder = entry
                .own_folder()
                .map(|folder| folder.trim_end_matches('/'));
            // A page's source may be published too.
            keys.extend(entry.name.as_deref().map(|name| (name, &*entry.key)));
            for name in names.into_iter().flatten().chain(folder) {
                keys.entry(name).or_insert(&entry.key);
            }
        }
        let is_translated = entries.iter().any(|entry| entry.edition > 0);
        let versions = (entries
            .iter()
            .filter(|entry| is_translated && entry.name.is_some()))
        .map(|entry| {
            (
                (entry.edition, entry.untranslated_home().to_owned()),
                &*entry.key,
            )
        });
        Self {
            versions: versions.collect(),
            base,
            routes,
            entries,
            hidden,
            keys,
            standalone,
            published_at,
        }
    }

    pub(super) fn link(&self, from: &'a Entry) -> Linked<'a> {
        let (mut targets, mut errors) = (Vec::new(), Vec::new());
        let mend = |reference: &Reference| {
            let mut fail = |why: String| {
                let message = format!(
                    "the link `{}` {why}",
                    percent_decode_str(reference.url()).decode_utf8_lossy()
                );
                errors.push(Error::new(ErrorKind::Url, message).at(reference.place()));
            };
            self.rewrite(reference, from, &mut targets, &mut fail)
                .map(Box::from)
        };
        let mended = from.document.references().iter().map(mend).collect();
        Linked {
            mended,
            targets,
            errors,
        }
    }

    fn rewrite(
        &self,
        reference: &Reference,
        from: &'a Entry,
        targets: &mut Vec<&'a str>,
        fail: &mut dyn FnMut(String),
    ) -> Option<String> {
        let url = reference.url();
        let (rest, fragment) = url.split_once('#').unwrap_or((url, ""));
        let (written, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
        let path = decode(written);
        // For another generator to fill in.
        if path.contains("{{") || path.contains("{%") {
            return None;
        }

        let Some(key) = (if path.is_empty() {
            Some(&*from.key)
        } else {
            self.find(&path, from)
        }) else {
            let is_ours = self.standalone
                || FileName::new(&path).is_some()
                || match path.strip_prefix('/') {
                    Some(below) => !self.base.at.is_empty() && below.starts_with(&self.base.at),
                    None => path::join(&from.key, &path).is_some(),
                };
            if is_ours {
                fail(self.why_missing(&path, from).to_owned());
            }
            return url
                .starts_with('/')
                .then(|| format!("{}{url}", self.base.prefix));
        };
        targets.push(key);

        let mut new = if path.is_empty() {
            String::new()
        } else {
            self.base.url(key)
        } + query;
        if url.contains('#') {
            new.push('#');
            match self.anchor(key, &decode(fragment)) {
                Ok(Some(id)) => new.push_str(&path::encode(id)),
                other => {
                    other.map_err(fail).ok();
                    new.push_str(fragment);
                }
            }
        }
        (new != url).then_some(new)
    }

    /// The key that a path in the navigation of the edition with this front page means.
    pub(super) fn find_listed(&self, path: &str, front: &Entry) -> Option<&'a str> {
        self.version(front.edition, "", path)
            .or_else(|| self.find_as_written(&format!("@/{path}"), front))
            .or_else(|| self.version(0, "", path))
    }

    /// The key that a link's decoded path means. `tea.md` is that page in the linking page's
    /// language, or else in the first.
    fn find(&self, path: &str, from: &Entry) -> Option<&'a str> {
        let home = from.untranslated_home();
        let folder = if from.is_index {
            home
        } else {
            path::parent(home)
        };
        let is_relative = !path.starts_with(['/', '@']);
        let version = |edition| self.version(edition, folder, path).filter(|_| is_relative);
        (version(from.edition).filter(|&key| key != from.key))
            .or_else(|| self.find_as_written(path, from))
            .or_else(|| version(0))
    }

    /// The key, in one language, of the file that `path` names from a folder inside any language.
    fn version(&self, edition: usize, folder: &str, path: &str) -> Option<&'a str> {
        if self.versions.is_empty() {
            return None;
        }
        let path = path::join(folder, path)?;
        let home = path::folder(match FileName::new(&path)? {
            name if name.is_index() => name.folder(),
            _ => without_extension(&path),
        });
        self.routes
            .destination(self.versions.get(&(edition, home)).copied()?)
    }

    fn find_as_written(&self, path: &str, from: &Entry) -> Option<&'a str> {
        let by_name = |name: &str| {
            self.keys
                .get(name)
                .or_else(|| self.keys.get(name.strip_suffix(".html")?))
                .copied()
        };
        let by_key = |key: &str| self.routes.respelt(key);
        let found = if let Some(rooted) = path.strip_prefix("@/").or(path.strip_prefix('/')) {
            let rooted = path::join("", rooted)?;
            let site = format!("{}/{}", self.base.prefix, self.base.at);
            let inside = |outer: &str| by_key(path::folder(&rooted).strip_prefix(outer)?);
            // A bare `/` is the application's front page, wherever the site is mounted.
            let is_front = path == "/" && !self.standalone && !self.base.at.is_empty();
            let own = || {
                by_key(&rooted)
                    .or_else(|| by_name(&rooted))
                    .filter(|_| !is_front)
            };
            own()
                .or_else(|| inside(&self.base.at).filter(|_| !is_front))
                .or_else(|| inside(&site[1..]))
                .or_else(|| inside(&self.published_at).filter(|_| !is_front))
        } else {
            // A file's name is meant from the file; any other path first as a browser would take it.
            let from_file = path::join(path::parent(from.name.as_deref().unwrap_or("")), path);
            let folder = if from.key.ends_with('/') {
                &from.key
            } else {
                path::parent(&from.key)
            };
            let named = || by_name(from_file.as_deref()?);
            match path
                .rsplit('/')
                .next()
                .is_some_and(|last| last.trim_matches('.').contains('.'))
            {
                true if FileName::new(path).is_some() => named(),
                true => named().or_else(|| by_key(&path::join(folder, path)?)),
                false => (path::join(folder, path)
                    .and_then(|key| by_key(&key).filter(|&key| key != from.key)))
                .or_else(named)
                .or_else(|| by_key(from_file.as_deref()?)),
            }
        }?;
        self.routes.destination(found)
    }

    fn why_missing(&self, path: &str, from: &Entry) -> &'static str {
        let name = match path.strip_prefix("@/").or(path.strip_prefix('/')) {
            Some(rooted) => path::join("", rooted),
            None => path::join(path::parent(from.name.as_deref().unwrap_or("")), path),
        };
        match name {
            Some(name) if self.hidden.contains(&name) => {
                "leads to a draft, or to a page whose date is yet to come"
            }
            Some(_) => "leads to no page or file",
            None => "leads out of the site's folder",
        }
    }

    /// The id that a fragment means, if it is not the fragment itself.
    fn anchor(&self, key: &str, fragment: &str) -> Result<Option<&'a str>, String> {
        let Some(Route::Screen(Screen::Page { item, .. })) = self.routes.route(key) else {
            return Ok(None);
        };
        let document = &self.entries[*item].document;
        let ids = document.ids();
        if ["", "top"].contains(&fragment)
            || fragment.starts_with(":~:")
            || ids.iter().any(|id| id == fragment)
        {
            return Ok(None);
        }
        match id_in_other_spelling(document, fragment) {
            Some(id) => Ok(Some(id)),
            None => Err(format!(
                "names an anchor that its page does not have{}",
                did_you_mean(fragment, ids)
            )),
        }
    }
}

/// Generators differ in what they make of punctuation and accents: `what-s-new` is our `whats-new`.
fn id_in_other_spelling<'a>(document: &'a Document, fragment: &str) -> Option<&'a str> {
    let letters = |id: &str| -> String {
        if id.is_ascii() {
            return id
                .replace(|c: char| !c.is_ascii_alphanumeric(), "")
                .to_ascii_lowercase();
        }
        id.nfd()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
            .collect()
    };
    let wanted = letters(fragment);
    let same = document.ids().iter().find(|id| letters(id) == wanted);
    same.map(String::as_str).or_else(|| {
        // Some spell out an emoji: `Plans 🦀` is `plans-crab`.
        let is_emoji = |c| matches!(c, '\u{2600}'..='\u{27bf}' | '\u{1f300}'..='\u{1faff}');
        let headings = document
            .headings()
            .iter()
            .filter(|heading| heading.text().contains(is_emoji));
        let fitting = headings.filter(|heading| wanted.starts_with(&letters(heading.id())));
        fitting.map(Heading::id).max_by_key(|id| letters(id).len())
    })
}

pub(super) fn decode(text: &str) -> String {
    path::normalise(&percent_decode_str(text).decode_utf8_lossy()).into_owned()
}

/// A page keeps no other references, since they stay as they are.
pub(super) fn may_be_ours(reference: &Reference) -> bool {
    !is_external(reference.url())
}

pub(super) fn is_external(url: &str) -> bool {
    url.starts_with("//") || url.bytes().find(|byte| b":/?#".contains(byte)) == Some(b':')
}
