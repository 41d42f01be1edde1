use oriel::db::Result;
use oriel::prelude::{Db, FromRow, Password};
use serde::Serialize;

#[derive(Clone, FromRow, Serialize)]
pub(crate) struct User {
    pub(crate) id: i64,
    pub(crate) email: String,
    #[serde(skip)]
    pub(super) password_hash: String,
    pub(super) confirmed: bool,
    /// The language of their mail.
    pub(super) language: String,
}

impl User {
    pub(super) async fn by_id(db: &Db, id: i64) -> Result<Option<Self>> {
        db.query("SELECT * FROM users WHERE id = $1")
            .bind(id)
            .optional()
            .await
    }

    pub(super) async fn by_email(db: &Db, email: &str) -> Result<Option<Self>> {
        db.query("SELECT * FROM users WHERE email = $1")
            .bind(email)
            .optional()
            .await
    }

    /// The confirmed user with this address and password. It takes as long if there is none.
    pub(super) async fn authenticate(
        db: &Db,
        email: &str,
        password: &Password,
    ) -> oriel::Result<Option<Self>> {
        let user = Self::by_email(db, email).await?.filter(|it| it.confirmed);
        let hash = user.as_ref().map(|user| &*user.password_hash);
        let is_right = password.verify(hash).await?;
        Ok(user.filter(|_| is_right))
    }

    /// A new account, or `None` if the address has a confirmed one. An unconfirmed one is taken
    /// over, so that nobody can hold another's address.
    pub(super) async fn register(
        db: &Db,
        email: &str,
        password_hash: &str,
        language: &str,
    ) -> Result<Option<Self>> {
        let write =
            |sql: &'static str| db.query(sql).bind(email).bind(password_hash).bind(language);
        let insert = "INSERT INTO users (email, password_hash, language) VALUES ($1, $2, $3)";
        if write(insert).unless_duplicate().execute().await? == 0 {
            let take_over = "UPDATE users SET password_hash = $2, language = $3
                             WHERE email = $1 AND NOT confirmed";
            write(take_over).execute().await?;
        }
        let own = db.query("SELECT * FROM users WHERE email = $1 AND password_hash = $2");
        own.bind(email).bind(password_hash).optional().await
    }

    pub(super) async fn set_language(&self, db: &Db, tag: &str) -> Result<()> {
        let query = db.query("UPDATE users SET language = $1 WHERE id = $2");
        query.bind(tag).bind(self.id).execute().await.map(drop)
    }

    pub(super) async fn confirm(&self, db: &Db) -> Result<()> {
        let query =
            db.query("UPDATE users SET confirmed = TRUE WHERE id = $1 AND password_hash = $2");
        query
            .bind(self.id)
            .bind(&self.password_hash)
            .execute()
            .await
            .map(drop)
    }

    /// Also confirms the address, which the reset link went to. Of two requests with one link, the
    /// second finds no row.
    pub(super) async fn change_password(&self, db: &Db, password_hash: &str) -> Result<Self> {
        let update = db.query(
            "UPDATE users SET password_hash = $1, confirmed = TRUE
             WHERE id = $2 AND password_hash = $3",
        );
        let update = update.bind(password_hash).bind(self.id);
        update.bind(&self.password_hash).execute().await?;
        let changed = db.query("SELECT * FROM users WHERE id = $1 AND password_hash = $2");
        changed.bind(self.id).bind(password_hash).one().await
    }
}
