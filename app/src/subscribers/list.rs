//! Who has subscribed.

use oriel::db::Result;
use oriel::prelude::Db;

/// One who is there already gets the new language.
pub(super) async fn add(db: &Db, email: &str, language: &str) -> Result<()> {
    let insert = db.query("INSERT INTO subscribers (email) VALUES ($1)");
    insert.bind(email).unless_duplicate().execute().await?;
    let update = db.query("UPDATE subscribers SET language = $1 WHERE email = $2");
    update.bind(language).bind(email).execute().await.map(drop)
}

pub(super) async fn remove(db: &Db, email: &str) -> Result<()> {
    let delete = db.query("DELETE FROM subscribers WHERE email = $1");
    delete.bind(email).execute().await.map(drop)
}
