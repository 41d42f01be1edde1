//! What is committed arrives, once and in one order, and nothing else does.

use std::time::Duration;

use futures_util::future::join_all;
use oriel_db::Cluster;
use oriel_dispatch::{Error, Result};
use oriel_live::{PublishExt, Update};
use tokio::time::sleep;

use crate::support::{Store, db, eventually, has, say};

on!([sqlite, postgres, mysql, pgbouncer]:
    only_what_commits_reaches_every_instance,
    all_clients_see_concurrent_updates_once_and_in_one_order,
);
on!([sqlite, postgres, mysql]: one_transactions_burst_arrives_whole);
on!([postgres, pgbouncer]: a_late_commit_is_not_passed_over_and_holds_up_nobody);
on!([postgres]: notifications_need_no_polling);
on!([sqlite]: a_database_that_goes_back_in_time_is_followed);

async fn only_what_commits_reaches_every_instance(store: &Store) {
    let (one, other) = (store.serve(&[]).await, store.serve(&[]).await);
    let clients = [one.listen("a").await, other.listen("a").await];
    for app in [&one.app, &store.worker().await] {
        let undone = async |_: &_| -> Result {
            say(app, "a", "undone").await;
            Err(Error::forbidden())
        };
        db(app).transaction(undone).await.unwrap_err();
        let partly = db(app).transaction(async |tx| {
            say(app, "a", "first").await;
            say(app, "b", "for others").await;
            tx.savepoint(undone).await.unwrap_err();
            let (app, tx) = (app.clone(), tx.clone());
            let from_another_task =
                async move { app.publish_in(&tx, "a", Update::text("last")).await };
            tokio::spawn(from_another_task).await?
        });
        partly.await.unwrap();
    }
    for mut client in clients {
        client.are(["first", "last", "first", "last"]).await;
    }
}

async fn a_late_commit_is_not_passed_over_and_holds_up_nobody(store: &Store) {
    let (server, slow) = (store.serve(&[]).await, store.worker().await);
    let mut client = server.listen("a").await;
    let late = db(&slow).transaction(async |_| -> Result {
        say(&slow, "a", "late").await;
        say(&server.app, "a", "early").await;
        client.are(["early"]).await;
        Ok(())
    });
    late.await.unwrap();
    let mut returning = server.resume("a", &client.last_id).await;
    client.are(["late"]).await;
    returning.are(["late"]).await;
}

async fn all_clients_see_concurrent_updates_once_and_in_one_order(store: &Store) {
    const EACH: usize = 25;
    let servers = [store.serve(&[]).await, store.serve(&[]).await];
    let publish = async |writer: usize| {
        let (app, mut random) = (
            &servers[writer % 2].app,
            fastrand::Rng::with_seed(writer as u64),
        );
        for number in 0..EACH {
            let body = db(app).transaction(async |_| -> Result {
                say(app, "a", format!("{writer} {number}")).await;
                sleep(Duration::from_millis(random.u64(..8))).await;
                Ok(())
            });
            body.await.unwrap();
        }
    };
    // It keeps moving to the other instance, as behind a balancer.
    let read = async |seed: u64| {
        let (mut seen, mut random) = (Vec::new(), fastrand::Rng::with_seed(seed));
        let mut client = servers[0].resume("a", "0").await;
        while seen.len() < 4 * EACH {
            seen.push(client.next().await.unwrap().1);
            if random.u64(..10) < seed {
                client = (servers[random.usize(..2)].resume("a", &client.last_id)).await;
            }
        }
        seen
    };
    let (_, seen) = tokio::join!(join_all((0..4).map(publish)), join_all((0..3).map(read)));
    assert!(seen.iter().all(|other| *other == seen[0]), "{seen:?}");
    for writer in 0..4 {
        let prefix = format!("{writer} ");
        let own = seen[0].iter().filter_map(|text| text.strip_prefix(&prefix));
        assert!(
            own.eq((0..EACH).map(|number| number.to_string())),
            "{seen:?}"
        );
    }
}

async fn one_transactions_burst_arrives_whole(store: &Store) {
    let server = store.serve(&[]).await;
    let mut client = server.listen("a").await;
    let burst = db(&server.app).transaction(async |_| -> Result {
        for number in 0..1100 {
            say(&server.app, "a", number).await;
        }
        Ok(())
    });
    burst.await.unwrap();
    client.are(0..1100).await;
    server.resume("a", "0").await.are(0..1100).await;
}

async fn notifications_need_no_polling(store: &Store) {
    let server = store.serve(&[("live.poll_seconds", 86_400)]).await;
    let worker = store.worker().await;
    let mut client = server.listen("a").await;
    // More than the occasional look at the table could deliver in the time allowed.
    let one_by_one = async {
        for number in 0..30 {
            say(&worker, "a", number).await;
            client.are([number]).await;
        }
    };
    let ended = tokio::time::timeout(crate::support::PATIENCE, one_by_one).await;
    assert!(ended.is_ok());
}

async fn a_database_that_goes_back_in_time_is_followed(store: &Store) {
    let server = store.serve(&[]).await;
    let mut client = server.listen("a").await;
    say(&server.app, "a", "lost").await;
    client.are(["lost"]).await;
    let restore = "DELETE FROM oriel_live_updates; DELETE FROM oriel_live_head";
    db(&server.app).script(restore).await.unwrap();

    assert_eq!(client.next().await, None);
    let mut client = server.resume("a", &client.last_id).await;
    assert_eq!(client.next().await.unwrap().0, "missed");
    say(&server.app, "a", "new").await;
    client.are(["new"]).await;
}

#[tokio::test]
async fn streams_outlast_a_restart_of_postgresql() {
    if !has(oriel_db::Dialect::Postgres) {
        return;
    }
    let cluster = Cluster::temporary().unwrap();
    let store = Store::at(cluster.url());
    let server = store.serve(&[]).await;
    let mut client = server.listen("a").await;

    cluster.stop().unwrap();
    let newcomer = server.listen("a").await;
    assert!(newcomer.head.contains(" 200 "), "{}", newcomer.head);
    assert!(newcomer.rest().await.starts_with("retry: "));

    cluster.start().unwrap();
    let worker = store.app(&[]).build().unwrap();
    eventually(async || worker.publish("a", Update::text("back")).await.is_ok()).await;
    client.are(["back"]).await;
}
