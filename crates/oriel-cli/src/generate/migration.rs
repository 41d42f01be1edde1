//! `oriel generate migration`, and the numbering of a scaffold's.

use chrono::Utc;
use oriel::view::Files;

use super::name::Name;
use super::project::Project;
use crate::Result;

pub(super) fn plan(app: &mut Project, name: &str) -> Result<String> {
    let name = Name::of_words(name)?;
    app.use_database()?;
    let stem = stem(app, &name.snake)?;
    let up = format!(
        "-- SQL for every database. Where they differ, write {stem}.sqlite.sql,\n\
         -- {stem}.postgres.sql and {stem}.mysql.sql instead.\n"
    );
    let down = format!("-- SQL that undoes {stem}. Delete this file if nothing can.\n");
    (app.plan).create(&format!("migrations/{stem}.sql"), up);
    (app.plan).create(&format!("migrations/{stem}.down.sql"), down);
    Ok("Write the SQL. The application applies it at the next start after that.".to_owned())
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
