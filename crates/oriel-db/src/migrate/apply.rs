//! The commands that change the schema, one process at a time.

use futures_util::{FutureExt, future::BoxFuture};

use super::{
    Changes, Migrations, Owner,
    batch::{Command, Run},
    error, history,
};
use crate::{Db, Error, ErrorKind, Fixtures, Result, block::Kind};

impl Migrations {
    /// Applies the pending migrations, in one transaction unless a file opts out or, on MySQL,
    /// changes the schema. Processes that start together take turns. A database with an edited, unknown or unfinished migration is
    /// refused.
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
            && !history::is_installing(&records)
        {
            return Ok(Changes {
                blank: status.blank(),
                ..Changes::default()
            });
        }
        self.exclusively(db, Command::Install(fixtures)).await
    }

    /// Like [`install`](Self::install), but first goes on with a migration that stopped half-way:
    /// at the statement that failed, or with `skip` after it.
    #[doc(hidden)]
    pub async fn resume(&self, db: &Db, fixtures: &Fixtures, skip: bool) -> Result<Changes> {
        self.exclusively(db, Command::Resume { fixtures, skip })
            .await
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
            let mut migrations = self
                .owners
                .iter()
                .flat_map(|owner| owner.migrations.values());
            let locked = matches!(command, Command::Resume { .. })
                || migrations.any(|migration| migration.leaves_transaction(db.dialect()));
            let engine = db.dialect().engine();
            let run = Run::new(self, command, locked);
            let body = async move |db: &Db| {
                // Neither this connection's settings nor statements prepared for the old schema
                // may outlive the command.
                db.pool.retire();
                engine.before_migrating(db).await?;
                run.finish(db).await
            };
            let work = db.block(Kind::Run, body).boxed();
            let result = match locked {
                true => engine.locked(db, work).await,
                false => work.await,
            };
            db.pool.retire();
            result
        }
        .boxed()
    }
}
