//! The file that a person names: where it really is, and what kind of backup it holds.

use std::{
    fs::{self, File},
    io::Read,
    path::{self, Path, PathBuf},
};

use super::failure;
use crate::{Dialect, PerDialect, Result};

const KINDS: PerDialect<&str> = PerDialect {
    sqlite: "a SQLite database",
    postgres: "a PostgreSQL archive",
    mysql: "a MySQL dump",
};

/// The path with its links followed, as far as they lead.
pub(super) fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let path = path::absolute(path).unwrap_or_else(|_| path.into());
        let path = fs::read_link(&path).map_or(path.clone(), |target| path.with_file_name(target));
        let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
        (folder.zip(path.file_name())).map_or(path.clone(), |(folder, name)| folder.join(name))
    })
}

/// Where a backup of this name goes. It arrives by a rename, which would replace even a device.
pub(super) fn destination(file: &Path) -> Result<PathBuf> {
    let names_folder = file.to_string_lossy().ends_with(path::is_separator);
    if names_folder || fs::metadata(file).is_ok_and(|found| !found.is_file()) {
        return Err(failure("that is a folder or a device; name a file"));
    }
    let place = resolved(file);
    match place.parent() {
        Some(folder) if !folder.is_dir() => {
            Err(failure(format!("there is no folder {}", folder.display())))
        }
        _ => Ok(place),
    }
}

/// Refuses a file that does not start as this database's backups do.
pub(super) fn require_kind(file: &Path, wanted: Dialect) -> Result<()> {
    if !file.is_file() {
        return Err(failure("that is a folder or a device; name a file"));
    }
    let mut start = Vec::new();
    let read = File::open(file).and_then(|file| file.take(1024).read_to_end(&mut start));
    read.map_err(failure)?;

    let text = String::from_utf8_lossy(&start);
    let found = match &start[..] {
        [] => return Err(failure("it is empty")),
        [0x1f, 0x8b, ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(failure("it is compressed; unpack it first"));
        }
        _ if text.starts_with("SQLite format 3\0") => Dialect::Sqlite,
        _ if text.starts_with("PGDMP") => Dialect::Postgres,
        _ if text.contains("-- MariaDB dump") || text.contains("-- MySQL dump") => Dialect::MySql,
        _ if text.contains("-- PostgreSQL database dump") => {
            return Err(failure(
                "it is a PostgreSQL dump in plain SQL, which only `psql` loads",
            ));
        }
        _ => return Err(failure(format!("it is not {}", KINDS.of(wanted)))),
    };
    match found == wanted {
        true => Ok(()),
        false => Err(failure(format!(
            "it is {}, and this database needs {}; `db dump` and `db load` move rows between kinds",
            KINDS.of(found),
            KINDS.of(wanted)
        ))),
    }
}
