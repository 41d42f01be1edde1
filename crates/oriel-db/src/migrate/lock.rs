//! Letting one process migrate at a time.
//!
//! The others ask again and again rather than wait in a statement: `CREATE INDEX CONCURRENTLY`
//! would wait for that statement, and behind a pooler it would hold a backend that is needed.

use std::{
    fs::{self, File, TryLockError},
    path::Path,
    time::Duration,
};

use futures_util::future::BoxFuture;
use tokio::time::sleep;

use super::Changes;
use crate::{Db, Dialect, ErrorKind, Result, driver::Target, files::failure};

pub(super) const PAUSE: Duration = Duration::from_millis(100);

/// Takes the lock until the end of this transaction, unless another process has it.
pub(super) async fn try_take(tx: &Db) -> Result<bool> {
    if tx.dialect() == Dialect::Sqlite {
        // Its transactions exclude each other.
        return Ok(true);
    }
    // At a stricter level, the history would be read as it was before the lock was free.
    tx.query("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
        .execute()
        .await?;
    // Every release must take the same lock. The number spells "oriel".
    let take = tx.query("SELECT pg_try_advisory_xact_lock($1)");
    take.bind(0x6f_72_69_65_6c_i64).one().await
}

/// Holds the lock around work that is more than one transaction.
pub(super) async fn across_transactions(
    db: &Db,
    mut work: BoxFuture<'_, Result<Changes>>,
) -> Result<Changes> {
    if let Target::Sqlite(file) = &*db.pool.target {
        let _locked = lock_beside(file.options.get_filename()).await?;
        return work.await;
    }
    // An idle transaction on another connection, since a pooler would not keep a session's lock.
    let keeper = Db::on(db.pool.target.clone(), db.pool.settings.clone());
    loop {
        let work = &mut work;
        let attempt = keeper.transaction(async move |tx| -> Result<_> {
            if !try_take(tx).await? {
                return Ok(None);
            }
            let patience = "SELECT set_config(name, '0', true) FROM pg_settings
                            WHERE name IN ('idle_in_transaction_session_timeout', 'transaction_timeout')";
            tx.query(patience).execute().await?;
            work.await.map(Some)
        });
        match attempt.await? {
            Some(changes) => return Ok(changes),
            None => sleep(PAUSE).await,
        }
    }
}

async fn lock_beside(database: &Path) -> Result<File> {
    let path = database.with_added_extension("migration-lock");
    let failure = failure(ErrorKind::Migration, &path);
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(&failure)?;
    }
    let file = File::create(&path).map_err(&failure)?;
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => sleep(PAUSE).await,
            Err(TryLockError::Error(cause)) => return Err(failure(cause)),
        }
    }
}
