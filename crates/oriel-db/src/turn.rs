//! Exclusive use of a connection, whether it comes from the pool or from an enclosing block.

use std::sync::Arc;

use tokio::sync::OwnedMutexGuard;

use crate::{
    Db, Error, ErrorKind, Mode, Result, lease::Lease, pool::Pool, scope::Scope, sql::Access,
};

/// Where a [`Lease`] goes back to, and the locks held until then.
pub(crate) struct Turn<'a> {
    pool: &'a Pool,
    pub(crate) parent: Option<Arc<Scope>>,
    pub(crate) mode: Mode,
    _place: Option<OwnedMutexGuard<()>>,
    /// This turn gave the lease the right to write, and takes it away again.
    is_writer: bool,
}

impl<'a> Turn<'a> {
    pub(crate) async fn take(db: &'a Db, access: Access) -> Result<(Self, Lease)> {
        let pool = &db.pool;
        let parent = db.current_scope();
        let mode = parent.as_ref().map_or(db.mode, |scope| scope.mode);
        let starts_write =
            access == Access::Write && !parent.as_ref().is_some_and(|scope| scope.in_transaction);
        // A write that fails on a dead connection looks like one whose answer was lost.
        let check_first = mode == Mode::Fixup && starts_write;
        let place = match &parent {
            Some(scope) => Some(scope.wait().await?),
            None => None,
        };
        let writer = if starts_write {
            pool.writer().await?
        } else {
            None
        };
        let mut lease = match &parent {
            Some(scope) => scope.lend()?,
            None => {
                pool.acquire(check_first || mode == Mode::Ping, writer.is_some())
                    .await?
            }
        };
        if check_first && parent.is_some() && !lease.lost {
            lease.lost = lease.connection().ping().await.is_err();
        }
        let is_writer = writer.is_some();
        if is_writer {
            lease.writer = writer;
        }
        let turn = Self {
            pool,
            parent,
            mode,
            _place: place,
            is_writer,
        };
        match turn.check(&lease) {
            Ok(()) => Ok((turn, lease)),
            Err(error) => {
                turn.give_back(lease);
                Err(error)
            }
        }
    }

    pub(crate) fn in_transaction(&self) -> bool {
        self.parent
            .as_ref()
            .is_some_and(|scope| scope.in_transaction)
    }

    /// Fails if earlier work left the connection unfit for more.
    pub(crate) fn check(&self, lease: &Lease) -> Result<()> {
        if lease.lost {
            return Err(self.pool.unavailable("the connection was lost"));
        }
        if let Some(cause) = lease.aborted.as_ref().filter(|_| lease.undone) {
            let message = format!("the database rolled back the whole transaction ({cause})");
            return Err(Error::new(ErrorKind::Conflict, message));
        }
        lease.aborted.as_ref().map_or(Ok(()), |cause| {
            Err(Error::new(
                ErrorKind::Usage,
                format!(
                    "the transaction cannot go on after a failed statement ({cause}); to survive \
                     a failure, put the statement in `Db::savepoint`"
                ),
            ))
        })
    }

    /// Ends a turn that ran a statement, and notes what its result means for the connection.
    pub(crate) fn finish<T>(
        self,
        mut lease: Lease,
        access: Access,
        result: Result<T>,
    ) -> Result<T> {
        let commits = access == Access::Write && !self.in_transaction();
        lease.wrote |= commits;
        if let Err(error) = &result {
            lease.lost |= error.is_connection_lost();
            if error.is_outdated() {
                self.pool.retire();
            }
            // PostgreSQL would turn the COMMIT into a silent rollback. The others are held to the
            // same rule, so that an application behaves alike on all.
            lease.aborted = self.in_transaction().then(|| error.to_string());
            lease.undone = self.in_transaction() && error.undid_transaction();
        }
        self.give_back(lease);
        result.map_err(|error| {
            if commits {
                error.during_commit()
            } else {
                error
            }
        })
    }

    pub(crate) fn give_back(self, mut lease: Lease) {
        let _writer = lease.writer.take_if(|_| self.is_writer);
        match &self.parent {
            Some(scope) => scope.take_back(lease),
            None => self.pool.release(lease),
        }
    }
}
