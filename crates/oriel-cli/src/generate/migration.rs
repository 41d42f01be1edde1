//! `oriel generate migration`, and the numbering of a scaffold's.

use chrono::Utc;
use oriel::view::Files;

use super::name::Name;
use super::project::Project;
use crate::Result;

/// A migration with no statement is refused, and would fail every test of the application.
pub(crate) const PLACEHOLDER: &str = "SELECT 1; -- Replace this line.";

pub(super) fn plan(app: &mut Project, name: &str) -> Result<String> {
    let name = Name::of_words(name)?;
    app.use_database()?;
    let stem = stem(app, &name.snake)?;
    let up = format!(
        "-- SQL for every database. Where they differ, write {stem}.sqlite.sql\n\
         -- and {stem}.postgres.sql instead.\n{PLACEHOLDER}\n"
    );
    let down = format!(
        "-- SQL that undoes the migration. Delete this file if nothing can.\n{PLACEHOLDER}\n"
    );
    (app.plan).create(&format!("migrations/{stem}.sql"), up);
    (app.plan).create(&format!("migrations/{stem}.down.sql"), down);
    Ok("Write the SQL before the application next starts, which applies it.".to_owned())
}

/// `VERSION_NAME`, after all others. One that has this name keeps its version, so that generating
/// it again meets its files.
pub(super) fn stem(app: &Project, name: &str) -> Result<String> {
    let mut version: u64 = Utc::now().format("%Y%m%d%H%M%S").to_string().parse()?;
    for file in Files::disk(app.root.join("migrations")).list()? {
        let stem = file.split('.').next().unwrap_or_default();
        match stem.split_once('_') {
            Some((_, known)) if known == name => return Ok(stem.to_owned()),
            Some((number, _)) => {
                version = version.max(number.parse().unwrap_or(0u64).saturating_add(1));
            }
            None => {}
        }
    }
    Ok(format!("{version}_{name}"))
}
