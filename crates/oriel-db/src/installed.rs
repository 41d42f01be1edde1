//! Where the databases' own programs are installed.

use std::{env, fs, path::PathBuf};

/// The folders of `PATH`.
pub(crate) fn on_path() -> Vec<PathBuf> {
    env::var_os("PATH").map_or_else(Vec::new, |path| env::split_paths(&path).collect())
}

/// Where distributions keep each version of PostgreSQL, the newest first.
pub(crate) fn postgres_versions() -> impl Iterator<Item = PathBuf> {
    let parents = [
        "/usr/lib/postgresql",
        "/usr",
        "/opt/homebrew/opt",
        "/usr/local/opt",
    ];
    let entries = parents
        .iter()
        .filter_map(|parent| fs::read_dir(parent).ok())
        .flatten()
        .flatten();
    let mut installed: Vec<(u32, PathBuf)> = entries
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let version = name
                .trim_start_matches("pgsql-")
                .trim_start_matches("postgresql@");
            Some((version.parse().ok()?, entry.path().join("bin")))
        })
        .collect();
    installed.sort();
    installed.into_iter().rev().map(|(_, folder)| folder)
}
