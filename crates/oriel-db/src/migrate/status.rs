//! Comparing a database's history with the files.

use std::fmt;

use chrono::{DateTime, Utc};

use super::{
    Migrations, error,
    history::{self, Record},
    label,
    source::Direction,
    stepwise::Stepwise,
};
use crate::{Db, Dialect, Result, sql};

/// Where a migration stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MigrationState {
    /// The database has not had it.
    Pending,
    /// Its file holds no SQL yet. It is passed over, and becomes pending once it has some.
    Blank,
    /// The database has had it.
    Applied,
    /// Its file changed after the database had it.
    Edited,
    /// The database has had it, but this program has no such file.
    Unknown,
    /// It runs outside a transaction, and stopped half-way or is still running.
    Unfinished,
}

/// One line of a [`Status`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StatusEntry {
    /// Whose migration it is.
    pub owner: String,
    /// The number that starts its file name.
    pub version: i64,
    /// The words after the number.
    pub name: String,
    /// Where it stands.
    pub state: MigrationState,
    /// When the database had it.
    pub applied_at: Option<DateTime<Utc>>,
    /// How to go on, if it is unfinished.
    advice: Option<String>,
}

impl StatusEntry {
    pub(super) fn full_name(&self) -> String {
        format!("{}/{}", self.owner, label(self.version, &self.name))
    }
}

/// Every migration and its state. It displays as a table.
#[derive(Clone, Debug)]
pub struct Status {
    entries: Vec<StatusEntry>,
}

impl Migrations {
    /// Compares the database with the files, and changes nothing.
    pub async fn status(&self, db: &Db) -> Result<Status> {
        self.compare(&history::read(db).await?.unwrap_or_default(), db.dialect())
    }

    /// For what may not migrate. The error calls the tables `subject`.
    #[doc(hidden)]
    pub async fn require_current(&self, db: &Db, subject: &str) -> Result<()> {
        match self.status(db).await? {
            status if status.is_current() => Ok(()),
            status => Err(error(format!(
                "{subject} is not current; run `db migrate`\n{status}"
            ))),
        }
    }

    /// Records of other owners are ignored: a feature may have been switched off.
    pub(super) fn compare(&self, records: &[Record], dialect: Dialect) -> Result<Status> {
        let mut entries = Vec::new();
        for owner in &self.owners {
            let start = entries.len();
            let records = || records.iter().filter(|record| record.owner == owner.name);
            let mut push = |version, name: &str, state, applied_at, advice| {
                entries.push(StatusEntry {
                    owner: owner.name.clone(),
                    version,
                    name: name.into(),
                    state,
                    applied_at,
                    advice,
                });
            };
            for (&version, migration) in &owner.migrations {
                let script = owner.script(version, Direction::Up, dialect)?;
                let record = records().find(|record| record.version == version);
                if record.is_none() {
                    script
                        .require_text()
                        .map_err(|error| error.at(&owner.name))?;
                }
                let advice =
                    record.and_then(|record| match Stepwise::resumed(owner, record, dialect) {
                        Ok(step) => {
                            step.map(|step| format!("{}: {}", owner.name, step.advice(step.done)))
                        }
                        Err(obstacle) => Some(obstacle.to_string()),
                    });
                let state = match record {
                    _ if advice.is_some() => MigrationState::Unfinished,
                    None if sql::is_blank(&script.sql, dialect) => MigrationState::Blank,
                    None => MigrationState::Pending,
                    Some(record) if script.has_checksum(&record.checksum) => {
                        MigrationState::Applied
                    }
                    Some(_) => MigrationState::Edited,
                };
                push(
                    version,
                    &migration.name,
                    state,
                    record.map(|record| record.applied_at),
                    advice,
                );
            }
            for record in records().filter(|record| !owner.migrations.contains_key(&record.version))
            {
                push(
                    record.version,
                    &record.name,
                    MigrationState::Unknown,
                    Some(record.applied_at),
                    None,
                );
            }
            entries[start..].sort_by_key(|entry| entry.version);
        }
        Ok(Status { entries })
    }

    /// Refuses a database whose history these files do not explain.
    pub(super) fn verify(&self, status: &Status, dialect: Dialect) -> Result<()> {
        for StatusEntry {
            owner,
            version,
            name,
            state,
            advice,
            ..
        } in &status.entries
        {
            let problem = match state {
                MigrationState::Pending | MigrationState::Blank | MigrationState::Applied => {
                    continue;
                }
                MigrationState::Unfinished => {
                    return Err(error(advice.clone().unwrap_or_default()));
                }
                MigrationState::Edited => format!(
                    "{} was edited after it was applied; restore it, and put the change in a new \
                     migration",
                    self.owner(owner)?
                        .script(*version, Direction::Up, dialect)?
                        .file,
                ),
                MigrationState::Unknown => format!(
                    "the database is newer than this program: it has had migration {}, which is \
                     not among the files; run the release that has it, or roll back with that one",
                    label(*version, name),
                ),
            };
            return Err(error(problem).at(owner));
        }
        Ok(())
    }
}

impl Status {
    /// The migrations, by owner and then by version.
    pub fn entries(&self) -> &[StatusEntry] {
        &self.entries
    }

    /// Whether every migration that holds SQL is applied, and no other.
    pub fn is_current(&self) -> bool {
        self.entries
            .iter()
            .all(|entry| matches!(entry.state, MigrationState::Applied | MigrationState::Blank))
    }

    pub(super) fn blank(&self) -> Vec<String> {
        let entries = self.entries.iter();
        let blank = entries.filter(|entry| entry.state == MigrationState::Blank);
        blank.map(StatusEntry::full_name).collect()
    }

    pub(super) fn without(mut self, state: MigrationState) -> Self {
        self.entries.retain(|entry| entry.state != state);
        self
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.entries.is_empty() {
            return f.write_str("no migrations");
        }
        let lines = self.entries.iter().map(|entry| {
            let state = match entry.state {
                MigrationState::Pending => "pending",
                MigrationState::Blank => "blank",
                MigrationState::Applied => "applied",
                MigrationState::Edited => "edited",
                MigrationState::Unknown => "unknown",
                MigrationState::Unfinished => "unfinished",
            };
            let time = entry
                .applied_at
                .map(|time| time.format("%F %T UTC").to_string());
            let time = time.unwrap_or_default();
            format!("{state:7}  {time:23}  {}", entry.full_name())
        });
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))?;
        let mut advice = self
            .entries
            .iter()
            .filter_map(|entry| entry.advice.as_ref());
        advice.try_for_each(|advice| write!(f, "\n\n{advice}. (Or it is running now: then wait.)"))
    }
}
