//! Carrying out a command: as much as possible in one transaction, all of it or none.

use tokio::time::sleep;

use super::{
    Changes, MigrationState, Migrations, Owner, error,
    history::{self, Record},
    label,
    source::{Direction, Script},
    stepwise::Stepwise,
};
use crate::{AssertSqlSafe, Db, ErrorKind, Fixtures, Result, engine::PAUSE, sql};

#[derive(Clone, Copy)]
pub(super) enum Command<'a> {
    Install(&'a Fixtures),
    Resume { fixtures: &'a Fixtures, skip: bool },
    Reset(&'a Fixtures),
    Rollback { owner: &'a Owner, steps: usize },
}

pub(super) struct Run<'a> {
    migrations: &'a Migrations,
    command: Command<'a>,
    /// The lock is held around the whole run, rather than taken by its one transaction.
    locked: bool,
    changes: Changes,
    /// How far back a failure takes the database, in words, if not to the start.
    since: String,
}

/// What follows a transaction.
enum Next<'a> {
    Wait,
    Outside(Stepwise<'a>),
    Done,
}

impl<'a> Run<'a> {
    pub(super) fn new(migrations: &'a Migrations, command: Command<'a>, locked: bool) -> Self {
        Self {
            migrations,
            command,
            locked,
            changes: Changes::default(),
            since: String::new(),
        }
    }

    pub(super) async fn finish(mut self, db: &Db) -> Result<Changes> {
        if !db.dialect().engine().rolls_back_schema() {
            self.prepare_schema(db).await?;
        }
        loop {
            let run = &mut self;
            let step = match db.transaction(async move |tx| run.batch(tx).await).await? {
                Next::Done => return Ok(self.changes),
                Next::Outside(step) => step,
                Next::Wait => {
                    sleep(PAUSE).await;
                    continue;
                }
            };
            step.run(db).await?;
            self.since = format!(" after {}", step.script.file);
            match step.direction {
                Direction::Up => self.changes.applied.push(step.full_name()),
                Direction::Down => self.changes.rolled_back.push(step.full_name()),
            }
            if let Command::Reset(fixtures) | Command::Resume { fixtures, .. } = self.command {
                self.command = Command::Install(fixtures);
            }
        }
    }

    /// Makes the changes of schema that elsewhere are part of the first transaction.
    async fn prepare_schema(&mut self, db: &Db) -> Result<()> {
        match self.command {
            Command::Rollback { .. } => return Ok(()),
            Command::Install(_) | Command::Resume { .. } => {}
            Command::Reset(fixtures) => {
                // Nothing is dropped for files that cannot be read.
                self.migrations.compare(&[], db.dialect())?;
                db.dialect().engine().drop_everything(db).await?;
                self.command = Command::Install(fixtures);
                self.since = " after its tables were dropped".into();
            }
        }
        if history::read(db).await?.is_none() {
            history::create(db).await?;
            history::begin_install(db).await?;
        }
        Ok(())
    }

    async fn batch(&mut self, tx: &Db) -> Result<Next<'a>> {
        let engine = tx.dialect().engine();
        if !self.locked && !engine.try_lock(tx).await? {
            return Ok(Next::Wait);
        }
        let next = match self.command {
            Command::Install(fixtures) => self.apply(tx, fixtures).await?,
            Command::Resume { fixtures, skip } => match self.unfinished(tx, skip).await? {
                Some(step) => return Ok(Next::Outside(step)),
                None => self.apply(tx, fixtures).await?,
            },
            Command::Rollback { owner, steps } => self.undo(tx, owner, steps).await?,
            Command::Reset(fixtures) => {
                engine.drop_everything(tx).await?;
                self.apply(tx, fixtures).await?
            }
        };
        let checked = engine.check_foreign_keys(tx).await;
        checked.map_err(|error| {
            let place = format!("nothing was migrated{}", self.since);
            error.reclassify(ErrorKind::Migration).at(place)
        })?;
        Ok(next)
    }

    async fn unfinished(&self, tx: &Db, skip: bool) -> Result<Option<Stepwise<'a>>> {
        let (migrations, dialect) = (self.migrations, tx.dialect());
        let records = history::read(tx).await?.unwrap_or_default();
        let status = migrations.compare(&records, dialect)?;
        migrations.verify(&status.without(MigrationState::Unfinished), dialect)?;
        for record in &records {
            if let Ok(owner) = migrations.owner(&record.owner)
                && let Some(mut step) = Stepwise::resumed(owner, record, dialect)?
                && step.direction == Direction::Up
            {
                step.done += usize::from(skip);
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    async fn apply(&mut self, tx: &Db, fixtures: &Fixtures) -> Result<Next<'a>> {
        let (migrations, dialect) = (self.migrations, tx.dialect());
        let records = history::read(tx).await?;
        let status = migrations.compare(records.as_deref().unwrap_or_default(), dialect)?;
        migrations.verify(&status, dialect)?;
        self.changes.blank = status.blank();
        if records.is_none() {
            self.changes.first_install = true;
            history::create(tx).await?;
        }
        let is_installing = records.as_deref().is_some_and(history::is_installing);
        self.changes.first_install |= is_installing;
        let entries = status.entries().iter();
        for entry in entries.filter(|entry| entry.state == MigrationState::Pending) {
            let (owner, version) = (migrations.owner(&entry.owner)?, entry.version);
            let script = owner.script(version, Direction::Up, dialect)?;
            if script.leaves_transaction(dialect) {
                let step = Stepwise::new(owner, version, Direction::Up, dialect)?;
                history::add(tx, &owner.name, version, &entry.name, &step.mark(0)).await?;
                return Ok(Next::Outside(step));
            }
            self.run(tx, owner, script).await?;
            history::add(tx, &owner.name, version, &entry.name, &script.checksum()).await?;
            self.changes.applied.push(entry.full_name());
        }
        if self.changes.first_install && fixtures.contains(Fixtures::DEFAULT) {
            self.changes.loaded = Some(fixtures.load(tx, Fixtures::DEFAULT).await?);
        }
        if is_installing {
            history::end_install(tx).await?;
        }
        Ok(Next::Done)
    }

    async fn undo(&mut self, tx: &Db, owner: &'a Owner, steps: usize) -> Result<Next<'a>> {
        let dialect = tx.dialect();
        let mut records = history::read(tx).await?.unwrap_or_default();
        // Rolling an edited migration back is the way to apply the edit during development.
        let status = self.migrations.compare(&records, dialect)?;
        let status = status
            .without(MigrationState::Edited)
            .without(MigrationState::Unfinished);
        self.migrations.verify(&status, dialect)?;
        records.retain(|record| record.owner == owner.name);
        for record in records
            .iter()
            .rev()
            .take(steps - self.changes.rolled_back.len())
        {
            let Record { version, name, .. } = record;
            let script = owner.script(*version, Direction::Down, dialect)?;
            if script.leaves_transaction(dialect) && !sql::is_blank(&script.sql, dialect) {
                let resumed = match record.progress() {
                    Some(progress) if progress.direction == Direction::Down => {
                        Stepwise::resumed(owner, record, dialect)?
                    }
                    _ => None,
                };
                let fresh = || Stepwise::new(owner, *version, Direction::Down, dialect);
                return resumed.map_or_else(fresh, Ok).map(Next::Outside);
            }
            self.run(tx, owner, script).await?;
            history::remove(tx, &owner.name, *version).await?;
            let full_name = format!("{}/{}", owner.name, label(*version, name));
            self.changes.rolled_back.push(full_name);
        }
        Ok(Next::Done)
    }

    async fn run(&self, tx: &Db, owner: &Owner, script: &Script) -> Result<()> {
        script
            .require_text()
            .map_err(|error| error.at(&owner.name))?;
        // An undoing that is not written yet would erase the record and leave the change.
        let result = match sql::is_blank(&script.sql, tx.dialect()) {
            true => Err(error(
                "it holds no SQL; write some (`SELECT 1` does nothing), or delete it",
            )),
            false => tx.script(AssertSqlSafe(script.sql.as_str())).await,
        };
        result.map_err(|mut error| {
            // SQLite has no code of its own for this.
            if matches!(error.code(), Some("25001" | "55P04"))
                || error.to_string().contains("from within a transaction")
            {
                error =
                    error.advise("start the file that needs it with the line `-- no-transaction`");
            }
            let place = format!(
                "{}: {} failed, and the database is as it was{}",
                owner.name, script.file, self.since
            );
            error.reclassify(ErrorKind::Migration).at(place)
        })
    }
}
