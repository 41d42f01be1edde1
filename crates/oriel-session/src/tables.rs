//! The tables, and the SQL of sessions and rate limits.

use oriel_db::{Db, Migrations, PerDialect};
use oriel_dispatch::{Application, Result};

use crate::clock;
use crate::limit::Window;
use crate::session::Record;

/// The statements that not every database takes.
struct Phrases {
    /// Delete some of the rows that have expired by `$1`.
    sweeps: [&'static str; 3],
    /// Counts a hit on the key `$1` at the time `$2`. A new window ends at `$3`.
    count: &'static str,
    /// Whether that returns the window.
    count_returns: bool,
}

const ON_CONFLICT: Phrases = Phrases {
    // The outer test spares a row that was renewed after the inner one chose it.
    sweeps: [
        "DELETE FROM oriel_sessions WHERE id_hash IN
         (SELECT id_hash FROM oriel_sessions WHERE expires_at <= $1 LIMIT 1000)",
        "DELETE FROM oriel_rate_limits WHERE expires_at <= $1 AND key_hash IN
         (SELECT key_hash FROM oriel_rate_limits WHERE expires_at <= $1 LIMIT 1000)",
        "DELETE FROM oriel_api_tokens WHERE expires_at <= $1",
    ],
    count: "INSERT INTO oriel_rate_limits AS w (key_hash, hits, expires_at) VALUES ($1, 1, $3)
            ON CONFLICT (key_hash) DO UPDATE SET
                hits = CASE WHEN w.expires_at > $2 THEN w.hits + 1 ELSE 1 END,
                expires_at = CASE WHEN w.expires_at > $2 THEN w.expires_at ELSE $3 END
            RETURNING hits, expires_at",
    count_returns: true,
};

const MYSQL: Phrases = Phrases {
    sweeps: [
        "DELETE FROM oriel_sessions WHERE expires_at <= $1 LIMIT 1000",
        "DELETE FROM oriel_rate_limits WHERE expires_at <= $1 LIMIT 1000",
        "DELETE FROM oriel_api_tokens WHERE expires_at <= $1",
    ],
    count: "INSERT INTO oriel_rate_limits (key_hash, hits, expires_at) VALUES ($1, 1, $3)
            ON DUPLICATE KEY UPDATE
                hits = CASE WHEN expires_at > $2 THEN hits + 1 ELSE 1 END,
                expires_at = CASE WHEN expires_at > $2 THEN expires_at ELSE $3 END",
    count_returns: false,
};

#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    db: &'a Db,
    app: &'a Application,
}

impl<'a> Tables<'a> {
    pub(crate) fn of(app: &'a Application) -> Option<Self> {
        app.state().ok().map(|db| Self { db, app })
    }

    fn phrases(self) -> &'static Phrases {
        let phrases = PerDialect {
            sqlite: &ON_CONFLICT,
            postgres: &ON_CONFLICT,
            mysql: &MYSQL,
        };
        phrases.of(self.db.dialect())
    }

    pub(crate) fn migrations() -> oriel_db::Result<Migrations> {
        macro_rules! files {
            ($($name:literal),*) => {
                [$(($name, include_str!(concat!("../migrations/", $name)))),*]
            };
        }
        let files = files![
            "1_sessions.sql",
            "1_sessions.mysql.sql",
            "1_sessions.down.sql",
            "2_api_tokens.sql",
            "2_api_tokens.mysql.sql",
            "2_api_tokens.down.sql"
        ];
        Migrations::new("oriel_session", files)
    }

    pub(crate) async fn migrate(self) -> Result {
        Self::migrations()?.migrate(self.db).await?;
        Ok(())
    }

    /// Deletes some expired rows, few enough that no request waits long, and says how many.
    pub(crate) async fn sweep(self) -> Result<u64> {
        let mut deleted = 0;
        for sql in self.phrases().sweeps {
            deleted += self
                .db
                .query(sql)
                .bind(clock::now(self.app))
                .execute()
                .await?;
        }
        Ok(deleted)
    }

    pub(crate) async fn session(self, id_hash: &str) -> Result<Option<(Record, i64)>> {
        let sql = "SELECT user_id, data, expires_at FROM oriel_sessions
                   WHERE id_hash = $1 AND expires_at > $2";
        let query = self.db.query(sql).bind(id_hash).bind(clock::now(self.app));
        let row: Option<(Option<String>, String, i64)> = query.optional().await?;
        let Some((user, data, expiry)) = row else {
            return Ok(None);
        };
        let values = serde_json::from_str(&data)?;
        Ok(Some((Record { user, values }, expiry)))
    }

    pub(crate) async fn insert_session(
        self,
        id_hash: &str,
        record: &Record,
        expiry: i64,
    ) -> Result {
        let sql = "INSERT INTO oriel_sessions (id_hash, user_id, data, expires_at)
                   VALUES ($1, $2, $3, $4)";
        let data = serde_json::to_string(&record.values)?;
        let query = self
            .db
            .query(sql)
            .bind(id_hash)
            .bind(record.user.as_deref());
        query.bind(data).bind(expiry).execute().await?;
        Ok(())
    }

    /// Never inserts: a session that was ended while the request ran must stay ended.
    pub(crate) async fn update_session(self, id_hash: &str, record: &Record) -> Result {
        let sql = "UPDATE oriel_sessions SET data = $2 WHERE id_hash = $1";
        let data = serde_json::to_string(&record.values)?;
        self.db
            .query(sql)
            .bind(id_hash)
            .bind(data)
            .execute()
            .await?;
        Ok(())
    }

    pub(crate) async fn delete_session(self, id_hash: &str) -> Result {
        let sql = "DELETE FROM oriel_sessions WHERE id_hash = $1";
        self.db.query(sql).bind(id_hash).execute().await?;
        Ok(())
    }

    pub(crate) async fn delete_sessions_of(self, user: &str, except: Option<&str>) -> Result {
        let sql = "DELETE FROM oriel_sessions WHERE user_id = $1 AND id_hash <> $2";
        let query = self.db.query(sql).bind(user).bind(except.unwrap_or(""));
        query.execute().await?;
        Ok(())
    }

    /// Counts a hit in the key's window, or in a new one that ends at `expiry`.
    pub(crate) async fn hit(self, key_hash: &str, max: u32, expiry: i64) -> Result<Window> {
        let now = clock::now(self.app);
        // A flood of refused requests must not queue for SQLite's one writer.
        let full = "SELECT hits + 1, expires_at FROM oriel_rate_limits
                    WHERE key_hash = $1 AND expires_at > $2 AND hits >= $3";
        let query = |sql: &'static str| self.db.query(sql).bind(key_hash).bind(now);
        let count = query(self.phrases().count).bind(expiry);
        let (hits, expiry) = match query(full).bind(max).optional().await? {
            Some(row) => row,
            None if self.phrases().count_returns => count.one().await?,
            // The row stays locked until it has been read.
            None => {
                let read = async |tx: &Db| {
                    count.execute().await?;
                    let sql = "SELECT hits, expires_at FROM oriel_rate_limits WHERE key_hash = $1";
                    tx.query(sql).bind(key_hash).one().await
                };
                self.db.transaction(read).await?
            }
        };
        Ok(Window { hits, expiry })
    }

    pub(crate) async fn forget_hits(self, key_hash: &str) -> Result {
        let sql = "DELETE FROM oriel_rate_limits WHERE key_hash = $1";
        self.db.query(sql).bind(key_hash).execute().await?;
        Ok(())
    }
}
