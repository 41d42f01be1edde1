use std::collections::HashSet;

use oriel_db::{Db, Sandbox};
use oriel_dispatch::{App, Application, Error, Result};
use oriel_mail::Attachment;
use oriel_outbox::MailExt;
use serde_json::json;

use crate::smtpd::Smtpd;
use crate::support::{
    assert_has, delivery, home, note, on_each_database, shop, start, until, while_working,
};

on_each_database!(
    mail_is_sent_if_and_only_if_its_transaction_commits,
    each_recipient_has_a_fate_of_their_own,
    a_temporary_failure_is_retried_with_the_same_id,
    mail_is_given_up_on_in_the_end_and_can_be_retried,
    two_workers_send_each_message_once,
    a_lease_outlasts_a_slow_server_and_is_handed_back_at_shutdown,
    a_large_message_arrives_and_is_pruned,
    the_worker_outlasts_a_database_that_fails,
);

fn with_outbox(db: &Db) -> App {
    shop(&home(&[])).state(db.clone())
}

/// Queued, sent and failed.
async fn counts(app: &Application) -> [u64; 3] {
    let status = delivery(app).status().await.unwrap();
    [status.queued, status.sent, status.failed]
}

async fn mail_is_sent_if_and_only_if_its_transaction_commits(db: &Db) {
    let app = start(with_outbox(db)).await;
    let rolled_back = db.transaction(async |tx| -> Result {
        app.mail(note("never")).await?;
        app.mail_in(tx, note("nor-this")).await?;
        Err(Error::forbidden())
    });
    assert_eq!(rolled_back.await.unwrap_err().status(), 403);
    db.transaction(async |tx| app.mail_in(tx, note("committed")).await)
        .await
        .unwrap();
    assert_eq!(counts(&app).await, [1, 0, 0]);

    let sent = delivery(&app).sent().await.unwrap();
    assert_eq!(
        sent.iter().map(|sent| sent.subject()).collect::<Vec<_>>(),
        ["committed"]
    );
    assert_eq!(counts(&app).await, [0, 1, 0]);
    assert_has(
        delivery(&app).retry(Some(99)).await.unwrap_err(),
        "no message 99",
    );
}

async fn each_recipient_has_a_fate_of_their_own(db: &Db) {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let app = start(
        server
            .serve(with_outbox(db))
            .set("mail.retry_after_seconds", 3600),
    )
    .await;
    app.mail(
        note("sam")
            .cc("refused@example.com")
            .bcc("later@example.com"),
    )
    .await
    .unwrap();
    delivery(&app).flush().await.unwrap();
    assert_eq!(
        delivery(&app).status().await.unwrap().to_string(),
        "1 queued, 0 sent, 0 failed\n\n      \
         ID  STATE     TRIES  RECIPIENT            REPLY\n       \
         1  failed        1  refused@example.com  550 5.1.1 No such user\n       \
         1  deferred      1  later@example.com    451 4.7.1 Try again later"
    );

    assert_eq!(delivery(&app).retry(Some(1)).await.unwrap(), 1);
    delivery(&app).flush().await.unwrap();
    assert_eq!(counts(&app).await, [0, 0, 1]);
    let received = server.received(2).await;
    let recipients: Vec<_> = received.iter().map(|got| &got["recipients"]).collect();
    assert_eq!(
        json!(recipients),
        json!([["sam@example.com"], ["later@example.com"]])
    );
}

async fn a_temporary_failure_is_retried_with_the_same_id(db: &Db) {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let app = start(
        server
            .serve(with_outbox(db))
            .set("mail.retry_after_seconds", 0.05),
    )
    .await;
    let mut ids = Vec::new();
    while_working(&app, async {
        for name in ["later", "busy", "drop", "spam", "unconfirmed"] {
            ids.push(app.mail(note(name)).await.unwrap().id().to_owned());
        }
        until("all is settled", async || counts(&app).await == [0, 4, 1]).await;
    })
    .await;
    let received = server.received(5).await;
    let copies = ids
        .iter()
        .map(|id| received.iter().filter(|got| got["id"] == **id).count());
    assert_eq!(copies.collect::<Vec<_>>(), [1, 1, 1, 0, 2]);
    assert_eq!(
        delivery(&app).status().await.unwrap().undelivered[0].reply,
        "554 5.7.1 Looks like spam"
    );
}

async fn mail_is_given_up_on_in_the_end_and_can_be_retried(db: &Db) {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let impatient = server
        .serve(with_outbox(db))
        .set("mail.retry_after_seconds", 0.05)
        .set("mail.give_up_after_seconds", 0.3);
    let app = start(impatient).await;
    let message = app.mail(note("full")).await.unwrap();
    while_working(
        &app,
        until("it has failed", async || counts(&app).await == [0, 0, 1]),
    )
    .await;
    assert_has(
        delivery(&app).status().await.unwrap(),
        "452 4.2.2 Mailbox full",
    );

    let mended = start(with_outbox(db)).await;
    assert_eq!(delivery(&mended).retry(None).await.unwrap(), 1);
    assert_eq!(
        delivery(&mended).sent().await.unwrap()[0].as_bytes(),
        message.as_bytes()
    );
    assert_eq!(delivery(&mended).retry(None).await.unwrap(), 0);
}

async fn two_workers_send_each_message_once(db: &Sandbox) {
    let patient = oriel_db::Settings::default().acquire_timeout(std::time::Duration::from_secs(60));
    let other_pool = Db::open_with(db.url(), patient).unwrap();
    let (one, other) = tokio::join!(start(with_outbox(db)), start(with_outbox(&other_pool)));
    let queue = db.transaction(async |_| -> Result {
        for number in 0..400 {
            one.mail(note(&number.to_string())).await?;
        }
        Ok(())
    });
    queue.await.unwrap();
    let (first, second) = tokio::try_join!(delivery(&one).sent(), delivery(&other).sent()).unwrap();
    let subjects: HashSet<_> = first
        .iter()
        .chain(&second)
        .map(|sent| sent.subject())
        .collect();
    assert_eq!((first.len() + second.len(), subjects.len()), (400, 400));
}

async fn a_lease_outlasts_a_slow_server_and_is_handed_back_at_shutdown(db: &Db) {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let slow = server
        .serve(with_outbox(db))
        .set("mail.timeout_seconds", 3600)
        .set("mail.lease_seconds", 0.4);
    let app = start(slow.set("mail.connections", 1)).await;
    app.mail(note("stall")).await.unwrap();
    app.mail(note("behind")).await.unwrap();
    let lease = async || -> Option<i64> {
        let sql = "SELECT min(due_at) FROM oriel_outbox WHERE worker IS NOT NULL";
        db.query(sql).one().await.unwrap()
    };
    while_working(&app, async {
        until("both are claimed", async || lease().await.is_some()).await;
        let first = lease().await.unwrap();
        until("the lease has moved on", async || {
            lease().await.unwrap() > first + 1000
        })
        .await;
    })
    .await;
    assert_eq!(
        (lease().await, counts(&app).await, server.count()),
        (None, [2, 0, 0], 0)
    );
}

async fn a_large_message_arrives_and_is_pruned(db: &Db) {
    let app = start(with_outbox(db)).await;
    let file = Attachment::bytes("a.bin", vec![7; 400_000]);
    let message = app.mail(note("sam").attach(file)).await.unwrap();
    assert!(delivery(&app).sent().await.unwrap()[0].as_bytes() == message.as_bytes());
    let kept: Vec<u8> = db
        .query("SELECT message FROM oriel_outbox")
        .one()
        .await
        .unwrap();
    assert!(kept.is_empty());

    let tidy = start(with_outbox(db).set("mail.keep_sent_seconds", 0.05)).await;
    while_working(
        &tidy,
        until("it is pruned", async || counts(&tidy).await == [0, 0, 0]),
    )
    .await;
}

async fn the_worker_outlasts_a_database_that_fails(db: &Db) {
    let app = start(with_outbox(db)).await;
    app.mail(note("sam")).await.unwrap();
    db.script("ALTER TABLE oriel_outbox RENAME TO away")
        .await
        .unwrap();
    while_working(&app, async {
        assert!(app.mail(note("kim")).await.is_err());
        db.script("ALTER TABLE away RENAME TO oriel_outbox")
            .await
            .unwrap();
        until("it is sent", async || counts(&app).await == [0, 1, 0]).await;
    })
    .await;
}
