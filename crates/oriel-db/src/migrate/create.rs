//! Starting a new migration's files.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
};

use chrono::Utc;

use super::{Migrations, error, label};
use crate::{ErrorKind, Result, files::failure};

impl Migrations {
    /// Writes the files of a new migration and of its undoing into `folder`, and returns their
    /// paths. The version is the time in UTC, so that branches seldom pick the same one.
    #[doc(hidden)]
    pub fn create(folder: impl AsRef<Path>, name: &str) -> Result<Vec<PathBuf>> {
        let folder = folder.as_ref();
        let words = name
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty());
        let name = words.collect::<Vec<_>>().join("_").to_lowercase();
        if name.is_empty() {
            return Err(error("name the migration in words, as in `create_books`"));
        }
        fs::create_dir_all(folder).map_err(failure(ErrorKind::Migration, folder))?;

        let existing = Self::from_dir("app", folder)?;
        let latest = existing
            .owner("app")?
            .migrations
            .keys()
            .next_back()
            .copied();
        let now: i64 = Utc::now()
            .format("%Y%m%d%H%M%S")
            .to_string()
            .parse()
            .unwrap_or_default();
        let stem = label(now.max(latest.unwrap_or(0).saturating_add(1)), &name);

        let up = format!(
            "-- SQL for every database. Where they differ, write {stem}.sqlite.sql,\n\
             -- {stem}.postgres.sql and {stem}.mysql.sql instead.\n"
        );
        let down = format!("-- SQL that undoes {stem}. Delete this file if nothing can.\n");
        let write = |(extension, text): (&str, String)| {
            let path = folder.join(format!("{stem}.{extension}"));
            let written =
                fs::File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
            written.map_err(failure(ErrorKind::Migration, &path))?;
            Ok(path)
        };
        [("sql", up), ("down.sql", down)]
            .into_iter()
            .map(write)
            .collect()
    }
}
