//! Changing the schema: all of a command's steps, or none.

use std::fmt;

use futures_util::{FutureExt, future::BoxFuture};

use super::{
    MigrationState, Migrations, Owner, error, history, label,
    source::{Direction, Script},
};
use crate::{
    AssertSqlSafe, Db, Dialect, Error, ErrorKind, Fixtures, Loaded, Result, block::Kind, schema,
    sql,
};

/// What a command did. It displays as a line for each step.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    /// The migrations applied, as `app/1_books`.
    pub applied: Vec<String>,
    /// The migrations passed over, since they hold no SQL yet.
    pub blank: Vec<String>,
    /// The migrations rolled back.
    pub rolled_back: Vec<String>,
    /// Whether the database had never been migrated. Of processes that start together, one
    /// sees `true`.
    pub first_install: bool,
    /// The fixtures loaded.
    pub loaded: Option<Loaded>,
}

enum Command<'a> {
    Install(&'a Fixtures),
    Reset(&'a Fixtures),
    Rollback { owner: &'a Owner, steps: usize },
}

impl Migrations {
    /// Applies the pending migrations, in one transaction. Processes that start together take
    /// turns. A database with an edited or unknown migration is refused.
    pub async fn migrate(&self, db: &Db) -> Result<Changes> {
        self.install(db, &Fixtures::default()).await
    }

    /// Migrates, and on the first install loads the set `default`, if there is one, in the same
    /// transaction.
    pub async fn install(&self, db: &Db, fixtures: &Fixtures) -> Result<Changes> {
        // Most starts have nothing to do, and need not wait for the lock.
        if let Some(records) = history::read(db).await?
            && let status = self.compare(&records, db.dialect())?
            && status.is_current()
        {
            return Ok(Changes {
                blank: status.blank(),
                ..Changes::default()
            });
        }
        self.exclusively(db, Command::Install(fixtures)).await
    }

    /// Undoes the `steps` migrations of `owner` that were applied last.
    pub async fn rollback(&self, db: &Db, owner: &str, steps: usize) -> Result<Changes> {
        self.exclusively(
            db,
            Command::Rollback {
                owner: self.owner(owner)?,
                steps,
            },
        )
        .await
    }

    /// Drops every table with all its data, and then [installs](Self::install) afresh.
    pub async fn reset(&self, db: &Db, fixtures: &Fixtures) -> Result<Changes> {
        self.exclusively(db, Command::Reset(fixtures)).await
    }

    pub(super) fn owner(&self, name: &str) -> Result<&Owner> {
        let owner = self.owners.iter().find(|owner| owner.name == name);
        owner
            .map(|owner| &**owner)
            .ok_or_else(|| error(format!("no migrations belong to `{name}`")))
    }

    fn exclusively<'a>(
        &'a self,
        db: &'a Db,
        command: Command<'a>,
    ) -> BoxFuture<'a, Result<Changes>> {
        async move {
            if db.current_scope().is_some() {
                return Err(Error::new(
                    ErrorKind::Usage,
                    "migrations cannot run inside a block",
                ));
            }
            let body = async move |db: &Db| {
                // Neither this connection's settings nor statements prepared for the old schema
                // may outlive the command.
                db.pool.retire();
                if db.dialect() == Dialect::Sqlite {
                    // SQLite alters a table by copying and dropping it, and the drop would
                    // cascade. The keys are checked before the commit instead.
                    db.query("PRAGMA foreign_keys = OFF").execute().await?;
                }
                db.transaction(async move |tx| self.perform(tx, command).await)
                    .await
            };
            let result = db.block(Kind::Run, body).await;
            db.pool.retire();
            result
        }
        .boxed()
    }

    async fn perform(&self, tx: &Db, command: Command<'_>) -> Result<Changes> {
        if tx.dialect() == Dialect::Postgres {
            // Every release must take the same lock. The number spells "oriel".
            tx.query("SELECT pg_advisory_xact_lock($1)")
                .bind(0x6f_72_69_65_6c_i64)
                .execute()
                .await?;
        }
        let changes = match command {
            Command::Install(fixtures) => self.apply(tx, fixtures).await?,
            Command::Rollback { owner, steps } => self.undo(tx, owner, steps).await?,
            Command::Reset(fixtures) => {
                schema::drop_everything(tx).await?;
                self.apply(tx, fixtures).await?
            }
        };
        let checked = schema::check_foreign_keys(tx).await;
        checked.map_err(|error| {
            error
                .reclassify(ErrorKind::Migration)
                .at("nothing was migrated")
        })?;
        Ok(changes)
    }

    async fn apply(&self, tx: &Db, fixtures: &Fixtures) -> Result<Changes> {
        let records = history::read(tx).await?;
        let status = self.compare(records.as_deref().unwrap_or_default(), tx.dialect())?;
        self.verify(&status, tx.dialect())?;
        let mut changes = Changes {
            first_install: records.is_none(),
            blank: status.blank(),
            ..Changes::default()
        };
        if changes.first_install {
            history::create(tx).await?;
        }
        for entry in status.entries() {
            if entry.state == MigrationState::Pending {
                let script =
                    self.owner(&entry.owner)?
                        .script(entry.version, Direction::Up, tx.dialect())?;
                run(tx, &entry.owner, script).await?;
                history::add(
                    tx,
                    &entry.owner,
                    entry.version,
                    &entry.name,
                    &script.checksum(),
                )
                .await?;
                changes.applied.push(entry.full_name());
            }
        }
        if changes.first_install && fixtures.contains(Fixtures::DEFAULT) {
            changes.loaded = Some(fixtures.load(tx, Fixtures::DEFAULT).await?);
        }
        Ok(changes)
    }

    async fn undo(&self, tx: &Db, owner: &Owner, steps: usize) -> Result<Changes> {
        let mut records = history::read(tx).await?.unwrap_or_default();
        self.verify(
            &self.compare(&records, tx.dialect())?.without_edits(),
            tx.dialect(),
        )?;
        records.retain(|record| record.owner == owner.name);
        let mut changes = Changes::default();
        for record in records.iter().rev().take(steps) {
            run(
                tx,
                &owner.name,
                owner.script(record.version, Direction::Down, tx.dialect())?,
            )
            .await?;
            history::remove(tx, &owner.name, record.version).await?;
            changes.rolled_back.push(format!(
                "{}/{}",
                owner.name,
                label(record.version, &record.name)
            ));
        }
        Ok(changes)
    }
}

async fn run(tx: &Db, owner: &str, script: &Script) -> Result<()> {
    // An undoing that is not written yet would erase the record and leave the change.
    let result = match sql::is_blank(&script.sql, tx.dialect()) {
        true => Err(error(
            "it holds no SQL; write some (`SELECT 1` does nothing), or delete it",
        )),
        false => tx.script(AssertSqlSafe(script.sql.as_str())).await,
    };
    result.map_err(|error| {
        let place = format!(
            "{owner}: {} failed, and the database is as it was",
            script.file
        );
        error.reclassify(ErrorKind::Migration).at(place)
    })
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = (self
            .rolled_back
            .iter()
            .map(|name| format!("rolled back {name}")))
        .chain(self.applied.iter().map(|name| format!("applied {name}")))
        .chain(
            self.blank
                .iter()
                .map(|name| format!("passed over {name}, which holds no SQL")),
        )
        .chain(self.loaded.iter().map(Loaded::to_string))
        .collect();
        if lines.is_empty() {
            f.write_str("nothing to do")
        } else {
            f.write_str(&lines.join("\n"))
        }
    }
}
