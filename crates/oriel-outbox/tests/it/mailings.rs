use std::time::Duration;

use oriel_db::{Db, Sandbox};
use oriel_dispatch::{App, Application, Error, Result};
use oriel_mail::Email;
use oriel_outbox::{MailExt, Mailer, Mailing, Recipients};
use serde::{Deserialize, Serialize};

use crate::support::{
    assert_has, delivery, home, note, on_each_database, shop, start, start_with, until,
    while_working,
};

on_each_database!(
    a_mailing_reaches_each_row_once_if_its_transaction_commits,
    a_stopped_mailing_resumes_with_nobody_missed_or_repeated,
    ordinary_mail_goes_before_a_mailing,
    a_rate_spaces_the_messages,
    rows_that_give_no_mail_are_set_aside_until_a_retry,
    a_key_that_is_not_unique_stops_the_mailing_with_a_message,
);

#[derive(Default, Serialize, Deserialize)]
struct News {
    list: i64,
    per_hour: Option<u32>,
    padding: String,
}

impl Mailing for News {
    const NAME: &str = "news";
    const KEY: &str = "id";
    type Row = (i64, String);

    fn recipients(&self) -> Recipients {
        let recipients =
            Recipients::new("SELECT id, name FROM readers WHERE list = $1;").bind(self.list);
        match self.per_hour {
            Some(count) => recipients.rate(count, Duration::from_hours(1)),
            None => recipients,
        }
    }

    fn email(&self, _: &Application, (_, name): Self::Row) -> Result<Email> {
        assert_ne!(name, "panic");
        Ok(note(&name))
    }
}

async fn with_readers(app: App, db: &Db, count: i64) -> Application {
    let table = "CREATE TABLE readers (id BIGINT, name TEXT, list BIGINT DEFAULT 0)";
    db.script(table).await.unwrap();
    let rows = "INSERT INTO readers (id, name) \
                WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < $1) \
                SELECT i, 'reader' || i FROM n";
    db.query(rows).bind(count).execute().await.unwrap();
    start_with(app.state(db.clone()), Mailer::new().mailing::<News>()).await
}

async fn subjects(app: &Application) -> Vec<String> {
    let sent = delivery(app).sent().await.unwrap();
    sent.iter().map(|sent| sent.subject().to_owned()).collect()
}

fn assert_each_once(mut subjects: Vec<String>, count: usize) {
    let mut expected: Vec<_> = (1..=count).map(|id| format!("reader{id}")).collect();
    subjects.sort();
    expected.sort();
    assert_eq!(subjects, expected);
}

async fn a_mailing_reaches_each_row_once_if_its_transaction_commits(db: &Sandbox) {
    let app = with_readers(shop(&home(&[])), db, 401).await;
    db.script("UPDATE readers SET list = 1 WHERE id = 401")
        .await
        .unwrap();
    let undone = db.transaction(async |_| -> Result {
        app.mail_all(News::default()).await?;
        Err(Error::forbidden())
    });
    undone.await.unwrap_err();
    let kept = db.transaction(async |tx| app.mail_all_in(tx, News::default()).await);
    kept.await.unwrap();

    let status = delivery(&app).status().await.unwrap();
    assert_eq!(
        status.to_string(),
        "0 queued, 0 sent, 0 failed\nthe mailing `news` is under way, with 0 so far"
    );
    // On another task, as an application may.
    let task = async |app: Application| subjects(&app).await;
    assert_each_once(tokio::spawn(task(app.clone())).await.unwrap(), 400);
    assert!(delivery(&app).status().await.unwrap().mailings.is_empty());
}

async fn a_stopped_mailing_resumes_with_nobody_missed_or_repeated(db: &Sandbox) {
    let app = with_readers(shop(&home(&[])), db, 1300).await;
    app.mail_all(News::default()).await.unwrap();
    let sent = async || delivery(&app).status().await.unwrap().sent;
    while_working(&app, until("some are sent", async || sent().await > 0)).await;
    let status = delivery(&app).status().await.unwrap();
    assert!(status.queued <= 1000, "the outbox takes little at a time");

    // As a worker that was killed in the middle of a batch leaves it.
    let held = "UPDATE oriel_mailings SET worker = 'gone', due_at = 0 WHERE state = 'queued'";
    assert_eq!(db.query(held).execute().await.unwrap(), 1);
    assert_each_once(subjects(&app).await, 1300);
}

async fn ordinary_mail_goes_before_a_mailing(db: &Sandbox) {
    let app = with_readers(shop(&home(&[])).set("mail.connections", 1), db, 3).await;
    app.mail_all(News::default()).await.unwrap();
    // With no server to take them, the mailing's messages stay in the outbox.
    let offline = shop(&home(&[])).state(Db::clone(db));
    let offline = offline.variables([("SMTP_URL", "sendmail:/no/such/program")]);
    let offline = start_with(offline, Mailer::new().mailing::<News>()).await;
    delivery(&offline).flush().await.unwrap();
    assert_eq!(delivery(&app).status().await.unwrap().queued, 3);

    app.advance_clock(Duration::from_hours(1));
    app.mail(note("reset")).await.unwrap();
    assert_eq!(
        subjects(&app).await,
        ["reset", "reader1", "reader2", "reader3"]
    );
}

async fn a_rate_spaces_the_messages(db: &Sandbox) {
    let app = with_readers(shop(&home(&[])), db, 3).await;
    let news = News {
        per_hour: Some(2),
        ..News::default()
    };
    app.mail_all(news).await.unwrap();
    for expected in [1, 1, 2, 2, 3] {
        delivery(&app).retry(None).await.unwrap();
        assert_each_once(subjects(&app).await, expected);
        app.advance_clock(Duration::from_mins(16));
    }
}

async fn rows_that_give_no_mail_are_set_aside_until_a_retry(db: &Sandbox) {
    let app = with_readers(shop(&home(&[])), db, 6).await;
    let spoil = "UPDATE readers SET name = CASE id WHEN 1 THEN 'a b' WHEN 2 THEN 'panic' END \
                 WHERE id IN (1, 2, 5)";
    db.script(spoil).await.unwrap();
    app.mail_all(News::default()).await.unwrap();
    assert_eq!(subjects(&app).await.len(), 3);
    let status = delivery(&app).status().await.unwrap();
    assert_eq!(status.mailings.len(), 2, "{status}");
    assert_has(
        &status,
        "part of the mailing `news` is set aside: the row 1: ",
    );
    assert_has(&status, "the row 5: column `name`");

    db.script("UPDATE readers SET name = 'reader' || id")
        .await
        .unwrap();
    assert_eq!(delivery(&app).retry(None).await.unwrap(), 2);
    assert_each_once(subjects(&app).await, 6);
}

async fn a_key_that_is_not_unique_stops_the_mailing_with_a_message(db: &Sandbox) {
    let app = with_readers(shop(&home(&[])), db, 201).await;
    db.script("UPDATE readers SET id = 200 WHERE id = 201")
        .await
        .unwrap();
    app.mail_all(News::default()).await.unwrap();
    assert_eq!(subjects(&app).await, [""; 0]);
    let status = delivery(&app).status().await.unwrap();
    assert_has(status, "its key `id` must be unique, and two rows have 200");
}

#[tokio::test]
async fn a_mailing_that_could_never_go_out_is_refused_by_name() {
    let db = Db::open("sqlite::memory:").unwrap();
    let app = with_readers(shop(&home(&[])), &db, 1).await;
    let news = News {
        padding: "x".repeat(1 << 20),
        ..News::default()
    };
    let error = app.mail_all(news).await.unwrap_err();
    assert_has(&error, "the mailing `news` cannot be queued");
    assert_has(&error, "more than 1048576");

    let app = start(shop(&home(&[])).state(db)).await;
    let error = app.mail_all(News::default()).await.unwrap_err();
    assert_has(error, "add `.mailing::<it::mailings::News>()`");
}
