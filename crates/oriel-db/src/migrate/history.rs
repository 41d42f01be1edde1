//! The table that records which migrations a database has had.

use std::fmt;

use chrono::{DateTime, Utc};

use super::source::Direction;
use crate::{Db, Result, schema};

pub(crate) const TABLE: &str = "oriel_migrations";

/// The owner of the record that [`begin_install`] makes.
const INSTALLER: &str = TABLE;

pub(super) struct Record {
    pub(super) owner: String,
    pub(super) version: i64,
    pub(super) name: String,
    pub(super) checksum: String,
    pub(super) applied_at: DateTime<Utc>,
}

/// How far a file outside a transaction has got. It stands in the place of the checksum, where it
/// also stops a release that knows nothing of it.
pub(super) struct Progress<'a> {
    pub(super) direction: Direction,
    /// How many statements are known to have run.
    pub(super) done: usize,
    /// The checksum of those.
    pub(super) checksum: &'a str,
}

impl fmt::Display for Progress<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.direction {
            Direction::Up => "applying",
            Direction::Down => "undoing",
        };
        write!(f, "{verb} {} {}", self.done, self.checksum)
    }
}

impl Record {
    pub(super) fn progress(&self) -> Option<Progress<'_>> {
        let mut parts = self.checksum.split(' ');
        Some(Progress {
            direction: match parts.next()? {
                "applying" => Direction::Up,
                "undoing" => Direction::Down,
                _ => return None,
            },
            done: parts.next()?.parse().ok()?,
            checksum: parts.next()?,
        })
    }
}

/// The records in the order of their making, or `None` if nothing was ever installed.
pub(super) async fn read(db: &Db) -> Result<Option<Vec<Record>>> {
    if !schema::table_names(db)
        .await?
        .iter()
        .any(|name| name == TABLE)
    {
        return Ok(None);
    }
    let query =
        "SELECT owner, version, name, checksum, applied_at FROM oriel_migrations ORDER BY step";
    let rows = db.query(query).all().await?.into_iter();
    let record = |(owner, version, name, checksum, applied_at)| Record {
        owner,
        version,
        name,
        checksum,
        applied_at,
    };
    Ok(Some(rows.map(record).collect()))
}

pub(super) async fn create(db: &Db) -> Result<()> {
    let table = db.dialect().engine().phrases().history_table;
    db.query(table).execute().await.map(drop)
}

/// Notes that a first install has begun, where a failure cannot take the new table away again.
pub(super) async fn begin_install(db: &Db) -> Result<()> {
    add(db, INSTALLER, 0, "first_install", "").await
}

pub(super) fn is_installing(records: &[Record]) -> bool {
    records.iter().any(|record| record.owner == INSTALLER)
}

pub(super) async fn end_install(db: &Db) -> Result<()> {
    remove(db, INSTALLER, 0).await
}

pub(super) async fn add(
    db: &Db,
    owner: &str,
    version: i64,
    name: &str,
    checksum: &str,
) -> Result<()> {
    let insert = "INSERT INTO oriel_migrations (owner, version, name, checksum, step, applied_at)
                  SELECT $1, $2, $3, $4, coalesce(max(step), 0) + 1, $5 FROM oriel_migrations";
    let query = db
        .query(insert)
        .bind(owner)
        .bind(version)
        .bind(name)
        .bind(checksum);
    query.bind(Utc::now()).execute().await.map(drop)
}

pub(super) async fn amend(db: &Db, owner: &str, version: i64, checksum: &str) -> Result<()> {
    let update = "UPDATE oriel_migrations SET checksum = $3 WHERE owner = $1 AND version = $2";
    let query = db.query(update).bind(owner).bind(version).bind(checksum);
    query.execute().await.map(drop)
}

pub(super) async fn remove(db: &Db, owner: &str, version: i64) -> Result<()> {
    let delete = "DELETE FROM oriel_migrations WHERE owner = $1 AND version = $2";
    db.query(delete)
        .bind(owner)
        .bind(version)
        .execute()
        .await
        .map(drop)
}
