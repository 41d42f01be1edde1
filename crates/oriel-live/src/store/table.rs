//! All of the SQL.
//!
//! A reader that followed the rows' ids would skip any whose transaction commits late. A counter
//! that publishers took in turn would have each wait for the others' commits. So a row is inserted
//! without a place, and whoever first sees it committed gives it the next one.

use oriel_db::{AssertSqlSafe, Db, Migrations, PerDialect};
use oriel_dispatch::Result;

use super::{Entry, PAGE_LEN, Place, now, page_has_room};

/// Few enough rows that no request waits long for SQLite's one writer.
const BATCH: i64 = 1000;

#[derive(Clone, Copy)]
pub(crate) struct Table<'a>(pub(crate) &'a Db);

impl Table<'_> {
    /// The channel that PostgreSQL's trigger notifies.
    pub(crate) const CHANNEL: &'static str = "oriel_live";

    pub(crate) fn migrations() -> oriel_db::Result<Migrations> {
        macro_rules! files {
            ($($name:literal),*) => {
                [$(($name, include_str!(concat!("../../migrations/", $name)))),*]
            };
        }
        let files = files![
            "1_updates.mysql.sql",
            "1_updates.postgres.sql",
            "1_updates.sqlite.sql",
            "1_updates.mysql.down.sql",
            "1_updates.postgres.down.sql",
            "1_updates.sqlite.down.sql"
        ];
        Migrations::new("oriel_live", files)
    }

    pub(super) async fn append(self, entry: Entry) -> Result {
        let sql =
            "INSERT INTO oriel_live_updates (size, topic, event, data) VALUES ($1, $2, $3, $4)";
        let query = self.0.query(sql).bind(entry.data.len() as i64);
        let query = query.bind(entry.topic).bind(entry.event).bind(entry.data);
        query.execute().await?;
        Ok(())
    }

    pub(super) async fn head(self) -> Result<Place> {
        let sql = "SELECT (SELECT place FROM oriel_live_head),
                          (SELECT id FROM oriel_live_updates WHERE place IS NULL LIMIT 1)";
        let (head, unplaced): (Option<Place>, Option<i64>) = self.0.query(sql).one().await?;
        // Inside the caller's transaction, the counter would stay locked until that commits.
        if unplaced.is_none() || self.0.in_transaction() {
            return Ok(head.unwrap_or(0));
        }
        loop {
            let (head, count) = self.0.transaction(give_places).await?;
            if count < BATCH {
                return Ok(head);
            }
        }
    }

    pub(super) async fn floor(self) -> Result<Place> {
        let sql = "SELECT coalesce((SELECT min(place) - 1 FROM oriel_live_updates),
                                   (SELECT place FROM oriel_live_head))";
        let floor: Option<Place> = self.0.query(sql).one().await?;
        Ok(floor.unwrap_or(0))
    }

    pub(super) async fn page(self, after: Place, topic: Option<&str>) -> Result<Vec<Entry>> {
        let query = |of_all: &'static str, of_one: &'static str, end: i64| match topic {
            None => self.0.query(of_all).bind(after).bind(end),
            Some(topic) => self.0.query(of_one).bind(after).bind(end).bind(topic),
        };
        let sizes = query(
            "SELECT place, size FROM oriel_live_updates WHERE place > $1 ORDER BY place LIMIT $2",
            "SELECT place, size FROM oriel_live_updates
             WHERE topic = $3 AND place > $1 ORDER BY place LIMIT $2",
            PAGE_LEN as i64,
        );
        let (sizes, mut has_room) = (sizes.all::<(Place, i64)>().await?, page_has_room());
        let fitting = sizes
            .iter()
            .take_while(|(_, size)| has_room(*size as usize));
        let Some(&(last, _)) = fitting.last() else {
            return Ok(Vec::new());
        };
        let rows = query(
            "SELECT place, topic, event, data FROM oriel_live_updates
             WHERE place > $1 AND place <= $2 ORDER BY place",
            "SELECT place, topic, event, data FROM oriel_live_updates
             WHERE topic = $3 AND place > $1 AND place <= $2 ORDER BY place",
            last,
        );
        let entry = |(place, topic, event, data)| Entry {
            place,
            topic,
            event,
            data,
        };
        Ok(rows.all().await?.into_iter().map(entry).collect())
    }

    /// Deletes from the oldest on, so that what is left has no gap whatever the clocks say.
    pub(super) async fn forget_before(self, cutoff: i64) -> Result {
        let sql = "SELECT max(place) FROM oriel_live_updates WHERE placed_at < $1";
        let Some(last): Option<Place> = self.0.query(sql).bind(cutoff).one().await? else {
            return Ok(());
        };
        let mut floor = self.floor().await?;
        while floor < last {
            floor = last.min(floor + BATCH);
            let sql = "DELETE FROM oriel_live_updates WHERE place <= $1";
            self.0.query(sql).bind(floor).execute().await?;
        }
        Ok(())
    }
}

/// Places a batch of rows. Gives the last place, and how many rows there were.
async fn give_places(tx: &Db) -> Result<(Place, i64)> {
    const ON_CONFLICT: &str = "INSERT INTO oriel_live_head (id, place) VALUES (1, 0)
                               ON CONFLICT (id) DO UPDATE SET place = oriel_live_head.place";
    let lock = PerDialect {
        sqlite: ON_CONFLICT,
        postgres: ON_CONFLICT,
        mysql: "INSERT INTO oriel_live_head (id, place) VALUES (1, 0)
                ON DUPLICATE KEY UPDATE place = place",
    };
    tx.query(lock.of(tx.dialect())).execute().await?;
    let head: Place = tx.query("SELECT place FROM oriel_live_head").one().await?;
    let updates_from_a_query = PerDialect {
        sqlite: true,
        postgres: true,
        mysql: false,
    };
    let count = match updates_from_a_query.of(tx.dialect()) {
        true => number_by_query(tx, head).await?,
        false => number_by_list(tx, head).await?,
    } as i64;
    let advance = tx.query("UPDATE oriel_live_head SET place = $1");
    advance.bind(head + count).execute().await?;
    Ok((head + count, count))
}

async fn number_by_query(tx: &Db, head: Place) -> oriel_db::Result<u64> {
    let place = "UPDATE oriel_live_updates SET place = $1 + numbered.turn, placed_at = $2
                 FROM (SELECT id, row_number() OVER (ORDER BY id) AS turn
                       FROM (SELECT id FROM oriel_live_updates
                             WHERE place IS NULL ORDER BY id LIMIT $3) AS unplaced) AS numbered
                 WHERE oriel_live_updates.id = numbered.id";
    let place = tx.query(place).bind(head).bind(now()).bind(BATCH);
    place.execute().await
}

/// On MySQL, a query inside the `UPDATE` would wait for rows that are not committed yet.
async fn number_by_list(tx: &Db, head: Place) -> oriel_db::Result<u64> {
    let unplaced = "SELECT id FROM oriel_live_updates WHERE place IS NULL ORDER BY id LIMIT $1";
    let ids: Vec<i64> = tx.query(unplaced).bind(BATCH).all().await?;
    if ids.is_empty() {
        return Ok(0);
    }
    let ids = Vec::from_iter(ids.iter().map(i64::to_string)).join(", ");
    let place = format!(
        "UPDATE oriel_live_updates SET place = $1 + field(id, {ids}), placed_at = $2
         WHERE id IN ({ids})"
    );
    tx.query(AssertSqlSafe(place))
        .bind(head)
        .bind(now())
        .execute()
        .await
}
