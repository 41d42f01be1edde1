//! Folders that package managers and compilers fill.

use crate::path;
use crate::project::Project;

const MANIFESTS: [&str; 8] = [
    "Cargo.toml",
    "Gemfile",
    "build.sbt",
    "composer.json",
    "go.mod",
    "package.json",
    "pom.xml",
    "pyproject.toml",
];

/// The outermost such folder that a file is in. Further down than the project's root, `vendor` and
/// `target` are as likely to be chapters, so they count only beside a manifest.
pub(in crate::generator) fn folder_of<'a>(project: &Project, stored: &'a str) -> Option<&'a str> {
    let has = |folder: &str, file: &str| project.has(&format!("{folder}{file}"));
    let is_filled = |folder: &&str| {
        let parent = path::parent(folder);
        match &folder[parent.len()..] {
            "" => false,
            "venv/" | "site-packages/" | "bower_components/" => true,
            "vendor/" | "target/" => {
                parent.is_empty() || MANIFESTS.iter().any(|file| has(parent, file))
            }
            _ => has(folder, "pyvenv.cfg"),
        }
    };
    let folder = &stored[..stored.rfind('/').map_or(0, |at| at + 1)];
    path::lineage(folder).filter(is_filled).last()
}
