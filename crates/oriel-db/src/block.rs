//! Run, transaction and savepoint blocks.

use std::sync::Arc;

use futures_util::{FutureExt, future::BoxFuture};
use sqlx::{AssertSqlSafe, SqlSafeStr};

use crate::{
    Db, Error, Mode, Result,
    lease::Lease,
    scope::{Scope, State, cancelled},
    sql::Access,
    turn::Turn,
};

impl Db {
    /// Runs `body` on one connection, without a transaction.
    ///
    /// In [`Mode::Fixup`], if `body` fails because the connection is dead and nothing in it can
    /// have committed, a clone of it runs once more on a new one. To have a transaction repeated
    /// in this way, put it inside `run`. Inner blocks take the outermost's mode and never repeat.
    pub async fn run<T, E: From<Error>>(
        &self,
        body: impl AsyncFnOnce(&Db) -> Result<T, E> + Clone,
    ) -> Result<T, E> {
        let mut may_repeat = self.mode == Mode::Fixup && self.current_scope().is_none();
        loop {
            let block = Block::begin(self, Kind::Run).await?;
            let result = block.scope.0.enter(body.clone()(&block.handle)).await;
            match result {
                Ok(value) => return Ok(block.commit().await.map(|()| value)?),
                Err(error) => match block.roll_back().await {
                    Failure::Repeatable if may_repeat => may_repeat = false,
                    _ => return Err(error),
                },
            }
        }
    }

    /// Runs `body` in a transaction, which commits if it returns `Ok`. An error, a panic or
    /// cancellation rolls it back. Inside another transaction, it joins that one.
    ///
    /// While `body` runs, the handle that began the block works in the transaction too.
    ///
    /// Where Rust cannot infer the error type, name it: `async |tx| -> Result<_> { … }`.
    pub async fn transaction<T, E: From<Error>>(
        &self,
        body: impl AsyncFnOnce(&Db) -> Result<T, E>,
    ) -> Result<T, E> {
        self.block(Kind::Transaction, body).await
    }

    /// Like [`transaction`](Self::transaction), but inside another transaction an error undoes
    /// only this block, and the rest may go on.
    pub async fn savepoint<T, E: From<Error>>(
        &self,
        body: impl AsyncFnOnce(&Db) -> Result<T, E>,
    ) -> Result<T, E> {
        self.block(Kind::Savepoint, body).await
    }

    /// Calls `hook` once the enclosing transaction has committed, or now if there is none. It is
    /// dropped if the work around it is rolled back, or the outcome is unknown.
    pub fn after_commit(&self, hook: impl FnOnce() + Send + 'static) {
        match self.current_scope() {
            Some(scope) if scope.in_transaction => scope.defer([Box::new(hook) as _]),
            _ => hook(),
        }
    }

    pub(crate) async fn block<T, E: From<Error>>(
        &self,
        kind: Kind,
        body: impl AsyncFnOnce(&Db) -> Result<T, E>,
    ) -> Result<T, E> {
        let block = Block::begin(self, kind).await?;
        let result = block.scope.0.enter(body(&block.handle)).await;
        if result.is_ok() {
            block.commit().await?;
        } else {
            block.roll_back().await;
        }
        result
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Run,
    Transaction,
    Savepoint,
}

enum Failure {
    /// The connection died before anything was committed.
    Repeatable,
    Final,
}

struct Block<'a> {
    kind: Kind,
    /// How many savepoints are open around it.
    depth: u32,
    handle: Db,
    scope: EndOnDrop,
    turn: Turn<'a>,
}

/// Closes the connection of a block that is cancelled, even if a copy of its handle lives on.
struct EndOnDrop(Arc<Scope>);

impl Drop for EndOnDrop {
    fn drop(&mut self) {
        self.0.end();
    }
}

// These futures are boxed to keep them out of every caller's own.
impl<'a> Block<'a> {
    fn begin(db: &'a Db, kind: Kind) -> BoxFuture<'a, Result<Self>> {
        async move {
            let access = if kind == Kind::Run {
                Access::Read
            } else {
                Access::Write
            };
            let (turn, mut lease) = Turn::take(db, access).await?;
            let kind = match (kind, turn.in_transaction()) {
                (Kind::Transaction, true) => Kind::Run,
                (Kind::Savepoint, false) => Kind::Transaction,
                _ => kind,
            };
            let begun = match kind {
                Kind::Run => Ok(()),
                Kind::Transaction => lease.connection().begin().await,
                Kind::Savepoint => {
                    let sql = format!("SAVEPOINT {}", savepoint(lease.savepoints));
                    send(&mut lease, AssertSqlSafe(sql)).await
                }
            };
            if let Err(error) = begun {
                return turn.finish(lease, Access::Read, Err(error));
            }
            let depth = lease.savepoints;
            lease.savepoints += u32::from(kind == Kind::Savepoint);
            let in_transaction = kind != Kind::Run || turn.in_transaction();
            let scope = Scope::new(db.pool.clone(), turn.mode, in_transaction, lease);
            let handle = Db {
                pool: db.pool.clone(),
                scope: Some(scope.clone()),
                mode: turn.mode,
            };
            Ok(Self {
                kind,
                depth,
                handle,
                scope: EndOnDrop(scope),
                turn,
            })
        }
        .boxed()
    }

    fn commit(self) -> BoxFuture<'a, Result<()>> {
        async move {
            let State { lease, hooks } = self.end().await;
            let mut lease = lease.ok_or_else(cancelled)?;
            let result = self.send_commit(&mut lease).await;
            if result.is_err() {
                self.send_rollback(&mut lease).await;
            }
            let outer = self
                .turn
                .parent
                .clone()
                .filter(|scope| scope.in_transaction);
            self.turn.give_back(lease);
            result?;
            match outer {
                Some(outer) => outer.defer(hooks),
                None => hooks.into_iter().for_each(|hook| hook()),
            }
            Ok(())
        }
        .boxed()
    }

    fn roll_back(self) -> BoxFuture<'a, Failure> {
        async move {
            let State {
                lease: Some(mut lease),
                hooks,
            } = self.end().await
            else {
                return Failure::Final;
            };
            self.send_rollback(&mut lease).await;
            if let (Kind::Run, Some(outer)) = (self.kind, &self.turn.parent) {
                // Nothing was undone, so the outer transaction may still commit this work.
                outer.defer(hooks);
            }
            let failure = if lease.lost && !lease.wrote {
                Failure::Repeatable
            } else {
                Failure::Final
            };
            self.turn.give_back(lease);
            failure
        }
        .boxed()
    }

    async fn end(&self) -> State {
        // A task that was given the handle may be in mid-statement. If it outlasts the wait, the
        // lease is missing and the block counts as cancelled.
        let _place = self.scope.0.wait().await;
        let mut state = self.scope.0.end();
        if let Some(lease) = &mut state.lease {
            lease.savepoints = self.depth;
        }
        state
    }

    async fn send_commit(&self, lease: &mut Lease) -> Result<()> {
        match self.kind {
            Kind::Run => Ok(()),
            Kind::Savepoint => {
                self.turn.check(lease)?;
                let sql = format!("RELEASE SAVEPOINT {}", savepoint(self.depth));
                send(lease, AssertSqlSafe(sql)).await
            }
            Kind::Transaction => {
                self.turn.check(lease)?;
                lease.wrote = true;
                send(lease, "COMMIT").await.map_err(Error::during_commit)
            }
        }
    }

    async fn send_rollback(&self, lease: &mut Lease) {
        let sql = match self.kind {
            Kind::Run => return,
            Kind::Transaction => "ROLLBACK".into_sql_str(),
            Kind::Savepoint if lease.undone => return,
            Kind::Savepoint => {
                let name = savepoint(self.depth);
                let sql = format!("ROLLBACK TO SAVEPOINT {name}; RELEASE SAVEPOINT {name}");
                AssertSqlSafe(sql).into_sql_str()
            }
        };
        (lease.aborted, lease.undone) = (None, false);
        if !lease.lost
            && let Err(error) = send(lease, sql).await
        {
            tracing::warn!(%error, "could not roll back; closing the connection instead");
            lease.lost = true;
        }
    }
}

/// On MySQL, a savepoint replaces an earlier one of the same name.
fn savepoint(depth: u32) -> String {
    format!("oriel_{depth}")
}

async fn send(lease: &mut Lease, sql: impl SqlSafeStr) -> Result<()> {
    let result = lease.connection().script(sql.into_sql_str()).await;
    lease.lost |= result.as_ref().is_err_and(Error::is_connection_lost);
    result
}
