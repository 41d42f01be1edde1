//! Clears the files that no row holds. Every step may be repeated, and run by several processes.

use std::time::Duration;

use oriel_db::{AssertSqlSafe, ToSql};
use oriel_dispatch::Result;

use crate::FileStore;
use crate::holders::Holders;

impl FileStore<'_> {
    /// Notes the files that no row holds, and clears those that were noted over
    /// `storage.keep_seconds` ago. Returns how many it cleared. The plugin does this by itself.
    pub async fn sweep(self) -> Result<u64> {
        self.sweep_until(|| false).await
    }

    pub(crate) async fn sweep_until(self, should_stop: impl Fn() -> bool) -> Result<u64> {
        let holders = self.read_holders().await?;
        self.note_loose_files(&holders).await?;

        let (now, held) = (self.after(Duration::ZERO), holders.hold());
        let (mut cleared, mut last, mut failure) = (0, String::new(), None);
        let sql = "SELECT id FROM oriel_files WHERE clear_at <= $1 AND id > $2 ORDER BY id LIMIT 1";
        while !should_stop()
            && let Some(id) = self.db.query(sql).bind(now).bind(&last).optional().await?
        {
            last = id;
            match self.clear(&last, now, &held).await {
                Ok(count) => cleared += count,
                // One file that cannot be removed must not hold up the rest.
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        failure.map_or(Ok(cleared), Err)
    }

    async fn note_loose_files(self, holders: &Holders) -> Result {
        let held = holders.hold();
        let is_back = format!("clear_at IS NOT NULL AND {held}");
        let sql = "SELECT DISTINCT holder FROM oriel_files WHERE state = 'attached'";
        for name in &self.db.query(sql).all::<String>().await? {
            self.set("clear_at", None::<i64>, name, &is_back).await?;
            // A file is judged only by way of a column that still has its foreign key, so a
            // migration that loses the key loses no file.
            if holders.0.iter().any(|holder| holder.name == *name) {
                let clear_at = self.after(self.state.settings.keep_seconds.get());
                let is_loose = format!("clear_at IS NULL AND NOT {held}");
                self.set("clear_at", clear_at, name, &is_loose).await?;
                continue;
            }
            // It may have been renamed.
            for holder in &holders.0 {
                self.set("holder", &holder.name, name, &holder.holds())
                    .await?;
            }
        }
        Ok(())
    }

    /// The handle goes first, which the foreign keys refuse if a row has just taken it. Then the
    /// bytes go, and last the row that says they are there.
    async fn clear(self, id: &str, now: i64, held: &str) -> Result<u64> {
        let sql = format!(
            "UPDATE oriel_files SET handle = id, state = 'clearing' \
             WHERE id = $1 AND clear_at <= $2 AND NOT {held}"
        );
        let claim = self.db.query(AssertSqlSafe(sql)).bind(id).bind(now);
        if claim.execute().await? == 0 {
            return Ok(0);
        }
        self.state.store.erase(id).await?;
        let delete = self.db.query("DELETE FROM oriel_files WHERE id = $1");
        Ok(delete.bind(id).execute().await?)
    }

    /// Sets a column for those of a holder's files that meet a condition. The search is a read,
    /// since on SQLite a long write would hold up every other.
    async fn set(
        self,
        column: &str,
        value: impl ToSql + Copy,
        holder: &str,
        condition: &str,
    ) -> Result {
        let find = format!(
            "SELECT id FROM oriel_files WHERE state = 'attached' AND holder = $1 AND {condition}"
        );
        let update =
            format!("UPDATE oriel_files SET {column} = $1 WHERE id = $2 AND state = 'attached'");
        let find = self.db.query(AssertSqlSafe(find)).bind(holder);
        for id in find.all::<String>().await? {
            let update = self.db.query(AssertSqlSafe(update.clone()));
            update.bind(value).bind(id).execute().await?;
        }
        Ok(())
    }
}
