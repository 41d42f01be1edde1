use oriel_live::kept;

use crate::events::Events;
use crate::support::{Store, eventually, say};

on!([memory, sqlite, postgres, mysql]:
    a_returning_client_gets_what_it_missed_and_a_new_one_does_not,
    what_is_past_keeping_is_deleted_and_reported_as_missed,
    an_id_that_is_not_ours_is_reported_as_missed,
);
on!([memory]: a_quiet_topics_client_has_missed_nothing, memory_is_bounded_and_not_carried_over);

async fn a_returning_client_gets_what_it_missed_and_a_new_one_does_not(store: &Store) {
    let server = store.serve(&[]).await;
    say(&server.app, "a", "before").await;
    let mut first = server.listen("a").await;
    // It has an id before it has had any event.
    while first.last_id.is_empty() {
        assert_eq!(first.block().await.unwrap().data, None);
    }
    let id = first.last_id.clone();
    drop(first);

    let missed = ["1", "2", "3", "4"].map(|digit| digit.repeat(200 << 10));
    for text in &missed {
        say(&server.app, "a", text).await;
        say(&server.app, "b", "for others").await;
    }
    let by_query = format!("/a?last_event_id={id}");
    let header = format!("Last-Event-ID: {id}\r\n");
    let returning = [
        Events::open(server.address, &by_query, "").await,
        Events::open(server.address, "/a?last_event_id=stale", &header).await,
    ];
    let mut new = server.listen("a").await;
    say(&server.app, "a", "after").await;
    for mut client in returning {
        client.are(&missed).await;
        client.are(["after"]).await;
    }
    new.are(["after"]).await;
}

async fn what_is_past_keeping_is_deleted_and_reported_as_missed(store: &Store) {
    let server = store.serve(&[("live.keep_seconds", 2)]).await;
    let mut client = server.listen("a").await;
    say(&server.app, "a", "seen").await;
    client.are(["seen"]).await;
    say(&server.app, "a", "missed").await;
    eventually(async || kept(&server.app, "a").await.unwrap().is_empty()).await;

    let mut client = server.resume("a", &client.last_id).await;
    assert_eq!(client.next().await.unwrap().0, "missed");
    let mut client = server.resume("a", &client.last_id).await;
    say(&server.app, "a", "new").await;
    client.are(["new"]).await;
}

async fn an_id_that_is_not_ours_is_reported_as_missed(store: &Store) {
    let server = store.serve(&[]).await;
    for id in ["x", "-1", "9223372036854775807", "99999999999999999999"] {
        let mut client = server.resume("a", id).await;
        assert_eq!(client.next().await.unwrap().0, "missed", "{id}");
        say(&server.app, "a", id).await;
        client.are([id]).await;
    }
}

async fn a_quiet_topics_client_has_missed_nothing(store: &Store) {
    let settings = [("live.keep_seconds", 2), ("live.heartbeat_seconds", 1)];
    let server = store.serve(&settings).await;
    let (mut quiet, mut busy) = (server.listen("a").await, server.listen("b").await);
    say(&server.app, "b", "for others").await;
    busy.are(["for others"]).await;
    eventually(async || kept(&server.app, "b").await.unwrap().is_empty()).await;
    eventually(async || quiet.block().await.is_some() && quiet.last_id == busy.last_id).await;

    let mut quiet = server.resume("a", &quiet.last_id).await;
    say(&server.app, "a", "new").await;
    quiet.are(["new"]).await;
}

async fn memory_is_bounded_and_not_carried_over(store: &Store) {
    let server = store.serve(&[]).await;
    let mut client = server.listen("a").await;
    say(&server.app, "a", "seen").await;
    client.are(["seen"]).await;
    for _ in 0..70 {
        say(&server.app, "b", "b".repeat(256 << 10)).await;
    }
    assert_eq!(kept(&server.app, "b").await.unwrap().len(), 63);

    let restarted = store.serve(&[]).await;
    let mut client = restarted.resume("a", &client.last_id).await;
    assert_eq!(client.next().await.unwrap().0, "missed");
}
