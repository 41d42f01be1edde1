//! Where a new application gets Oriel from.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::{Result, at};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(super) enum Origin {
    Registry,
    Git {
        url: String,
        revision: Option<String>,
    },
    /// The folder `crates` of a checkout.
    Checkout(PathBuf),
    /// A folder of unpacked packages, which refer to each other by version alone.
    Packages(PathBuf),
}

impl Origin {
    pub(super) fn of_this_program() -> Result<Self> {
        if let Some(url) = option_env!("ORIEL_SOURCE_GIT") {
            return Ok(Self::Git {
                url: url.to_owned(),
                revision: option_env!("ORIEL_SOURCE_REVISION").map(str::to_owned),
            });
        }
        let Some(path) = option_env!("ORIEL_SOURCE_PATH") else {
            return Ok(Self::Registry);
        };
        Self::at(path.as_ref()).map_err(|_| {
            format!(
                "this program was built from `{path}`, where Oriel no longer is; say where it is \
                 with --oriel-path or --oriel-git"
            )
            .into()
        })
    }

    pub(super) fn git(url: &str) -> Self {
        let (url, revision) = url.split_once('#').unwrap_or((url, ""));
        // Cargo takes neither a bare path nor git's `user@host:path`.
        let url = match (std::path::absolute(url), url.split_once(':')) {
            _ if url.contains("://") => url.to_owned(),
            (Ok(path), _) if path.exists() => format!("file://{}", path.display()),
            (_, Some((host, path))) => format!("ssh://{host}/{path}"),
            _ => url.to_owned(),
        };
        let revision = (!revision.is_empty()).then(|| revision.to_owned());
        Self::Git { url, revision }
    }

    /// A checkout, a folder of unpacked packages, or the crate `oriel` in either.
    pub(super) fn at(path: &Path) -> Result<Self> {
        let folder = path.canonicalize().map_err(at("open", path))?;
        let candidates = [folder.join("crates"), folder.clone()];
        let above = folder.parent().filter(|_| folder.join("src").is_dir());
        let mut candidates = candidates.into_iter().chain(above.map(Path::to_owned));
        let found = candidates.find_map(|folder| {
            let has = |name: &str| folder.join(name).join("src/lib.rs").is_file();
            match (has("oriel"), has(&format!("oriel-{VERSION}"))) {
                (true, _) => Some(Self::Checkout(folder)),
                (_, true) => Some(Self::Packages(folder)),
                _ => None,
            }
        });
        found.ok_or_else(|| {
            let path = path.display();
            format!("`{path}` holds neither `crates/oriel` nor `oriel-{VERSION}`").into()
        })
    }

    /// The keys of a dependency on one of Oriel's crates.
    pub(super) fn dependency(&self, name: &str) -> String {
        match self {
            Self::Registry | Self::Packages(_) => format!("version = {}", quoted(VERSION)),
            Self::Checkout(crates) => format!("path = {}", quoted(crates.join(name).display())),
            Self::Git { url, revision } => match revision {
                Some(revision) => format!("git = {}, rev = {}", quoted(url), quoted(revision)),
                None => format!("git = {}", quoted(url)),
            },
        }
    }

    /// The lines of `[patch.crates-io]`. Cargo warns of one that is not used, so those for features
    /// that are off are comments.
    pub(super) fn patches(&self, minimal: bool) -> Result<Vec<String>> {
        let Self::Packages(folder) = self else {
            return Ok(Vec::new());
        };
        let roots = ["oriel", "oriel-html", "oriel-test"];
        let (all, required) = (needed(folder, roots, true)?, needed(folder, roots, false)?);
        let lines = all.iter().map(|name| {
            let is_used = !minimal || required.contains(name);
            let (mark, path) = (if is_used { "" } else { "# " }, unpacked(folder, name));
            format!("{mark}{name} = {{ path = {} }}", quoted(path.display()))
        });
        Ok(lines.collect())
    }
}

pub(super) fn is_ours(package: &str) -> bool {
    package == "oriel" || package.starts_with("oriel-")
}

fn unpacked(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}-{VERSION}"))
}

/// The roots, and all of Oriel's crates that they lead to.
fn needed(folder: &Path, roots: [&str; 3], with_optional: bool) -> Result<BTreeSet<String>> {
    let (mut found, mut waiting) = (BTreeSet::new(), roots.map(str::to_owned).to_vec());
    while let Some(name) = waiting.pop() {
        let path = unpacked(folder, &name).join("Cargo.toml");
        if !found.insert(name) {
            continue;
        }
        let manifest: Table = (fs::read_to_string(&path).map_err(at("read", &path))?).parse()?;
        let dependencies = manifest.get("dependencies").and_then(Value::as_table);
        for (name, dependency) in dependencies.into_iter().flatten() {
            let is_optional = dependency.get("optional") == Some(&Value::Boolean(true));
            if is_ours(name) && (with_optional || !is_optional) {
                waiting.push(name.clone());
            }
        }
    }
    Ok(found)
}

fn quoted(text: impl ToString) -> Value {
    Value::String(text.to_string())
}
