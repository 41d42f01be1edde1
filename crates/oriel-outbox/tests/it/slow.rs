//! A server that has the message and takes its time to say so.

use oriel_db::{Db, Dialect};
use oriel_outbox::MailExt;

use crate::smtpd::Smtpd;
use crate::support::{
    assert_has, database, delivery, home, note, on_each_database, shop, start, while_working,
};

on_each_database!(a_stopping_worker_keeps_its_lease_until_the_verdict);

#[tokio::test]
async fn a_reply_after_forty_seconds_means_one_copy() {
    let (Some(db), Some(server)) = (database(Dialect::Sqlite).await, Smtpd::start("")) else {
        return;
    };
    let app = start(server.serve(shop(&home(&[])).state(Db::clone(&db)))).await;
    app.mail(note("slow40")).await.unwrap();
    delivery(&app).flush().await.unwrap();
    assert_eq!(delivery(&app).status().await.unwrap().sent, 1);
    assert_eq!(server.received(1).await.len(), 1);
}

async fn a_stopping_worker_keeps_its_lease_until_the_verdict(db: &Db) {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let instance = || {
        let app = server.serve(shop(&home(&[])).state(db.clone()));
        start(app.set("mail.lease_seconds", 6).set("mail.connections", 1))
    };
    let (old, new) = (instance().await, instance().await);
    old.mail(note("slow10")).await.unwrap();
    old.mail(note("behind")).await.unwrap();
    let take_over = async {
        server.received(1).await;
        delivery(&new).flush().await.unwrap();
    };
    tokio::join!(while_working(&old, server.received(1)), take_over);
    assert_eq!(delivery(&new).status().await.unwrap().sent, 2);
    let received = server.received(2).await;
    let subjects: Vec<_> = received.iter().map(|got| &got["subject"]).collect();
    assert_eq!(subjects, ["slow10", "behind"]);
}

#[tokio::test]
async fn only_its_own_key_shortens_the_wait_for_the_verdict() {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let home = home(&[]);
    let app = start(server.serve(shop(&home)).set("mail.timeout_seconds", 4)).await;
    app.mail(note("slow5")).await.unwrap();
    let hasty = server
        .serve(shop(&home))
        .set("mail.verdict_timeout_seconds", 0.2);
    let error = start(hasty).await.mail(note("slow3600")).await.unwrap_err();
    assert_has(error, "timed out after 200ms");
}
