//! Notices saved files by polling, which also works on the shared folders of containers and
//! virtual machines, where file events do not arrive.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Instant, SystemTime};

use oriel::view::Files;

/// What a change calls for. The later includes the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    /// A refresh of the browser.
    Page,
    /// A build and a restart.
    Program,
}

type Snapshot = BTreeMap<String, (Change, u64, Option<SystemTime>)>;

pub(super) struct Watcher {
    root: PathBuf,
    target: PathBuf,
    known: Snapshot,
    pending: Option<Change>,
    next_scan: Instant,
}

impl Watcher {
    pub(super) fn new(root: &Path, target: &Path) -> Self {
        let mut watcher = Self {
            root: root.to_owned(),
            target: target.to_owned(),
            known: Snapshot::new(),
            pending: None,
            next_scan: Instant::now(),
        };
        watcher.known = watcher.scan().unwrap_or_default();
        watcher
    }

    /// What has changed, once a scan finds that the changes have stopped.
    pub(super) fn poll(&mut self) -> Option<Change> {
        let started = Instant::now();
        if started < self.next_scan {
            return None;
        }
        let now = self.scan();
        // However large the project, watching takes a tenth of a core at most.
        self.next_scan = started + started.elapsed() * 10;

        let now = now?;
        let files = now.iter().chain(&self.known);
        let changed = files.filter(|(name, _)| now.get(*name) != self.known.get(*name));
        let change = changed.map(|(_, (change, ..))| *change).max();
        self.known = now;
        self.pending = self.pending.max(change);
        self.pending.take_if(|_| change.is_none())
    }

    fn scan(&self) -> Option<Snapshot> {
        let names = Files::disk(&self.root).list().ok()?;
        let files = names.into_iter().filter_map(|name| {
            let (change, path) = (calls_for(&name)?, self.root.join(&name));
            if path.starts_with(&self.target) {
                return None;
            }
            let file = path.metadata().ok()?;
            Some((name, (change, file.len(), file.modified().ok())))
        });
        Some(files.collect())
    }
}

fn calls_for(name: &str) -> Option<Change> {
    let is_in = |folder| name.rsplit('/').skip(1).any(|part| part == folder);
    let extension = name.rsplit_once('.')?.1.to_ascii_lowercase();
    match extension.as_str() {
        _ if is_in("var") || name.ends_with(['~', '#']) => None,
        _ if ["templates", "content", "static"].into_iter().any(is_in) && extension != "rs" => {
            Some(Change::Page)
        }
        "rs" => Some(Change::Program),
        "toml" | "yaml" | "yml" | "json" if is_in("config") => Some(Change::Program),
        "toml" if name.ends_with("Cargo.toml") => Some(Change::Program),
        "sql" if is_in("migrations") => Some(Change::Program),
        "html" | "tera" | "md" | "markdown" | "pod" | "pm" | "css" | "js" | "svg" => {
            Some(Change::Page)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_restarts_pages_refresh_and_the_applications_own_files_do_neither() {
        for (name, change) in [
            ("src/books/mod.rs", Some(Change::Program)),
            ("src/templates/list.rs", Some(Change::Program)),
            ("app/Cargo.toml", Some(Change::Program)),
            ("config/app.toml", Some(Change::Program)),
            ("config/app.local.yml", Some(Change::Program)),
            ("migrations/1_books.sql", Some(Change::Program)),
            ("templates/mail/welcome.txt", Some(Change::Page)),
            ("static/logo.PNG", Some(Change::Page)),
            ("docs/cli.md", Some(Change::Page)),
            ("static/site.css~", None),
            ("var/mail/1.html", None),
            ("data/app.db", None),
            ("Cargo.lock", None),
        ] {
            assert_eq!(calls_for(name), change, "{name}");
        }
    }
}
