use std::time::Duration;

use oriel_live::{PublishExt, Update, kept};
use tokio::time::sleep;

use crate::events::Events;
use crate::support::{Instance, Store, db, eventually, say};

on!([memory, sqlite, postgres, mysql]: no_text_forges_a_field);
on!([memory]:
    a_stream_is_guarded_and_neither_cut_nor_buffered,
    a_stream_ends_in_time_for_its_guards_to_run_again,
    what_is_past_a_limit_is_refused_by_name,
    a_slow_client_is_dropped_and_holds_up_no_other,
    no_stream_holds_up_a_stop,
);
on!([postgres]: without_streams_the_database_is_left_alone);

async fn no_text_forges_a_field(store: &Store) {
    const PIECES: [&str; 12] = [
        "\n", "\r", "\r\n", "\0", " ", ":", "id: 9", "event: x", "data", "é", "\u{feff}",
        "\u{2028}",
    ];
    let server = store.serve(&[]).await;
    let mut client = server.listen("a").await;
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = |len| -> String { (0..len).map(|_| PIECES[random.usize(..12)]).collect() };
    let texts: Vec<String> = (0..120).map(|number| text(number % 8)).collect();
    for text in &texts {
        say(&server.app, "a", text).await;
        let update = Update::json(text).event("as json: é");
        server.app.publish("a", update).await.unwrap();
    }
    for text in texts {
        let lines = text.replace("\r\n", "\n").replace('\r', "\n");
        client.are([lines.replace('\0', "\u{fffd}")]).await;
        let id: i64 = client.last_id.parse().unwrap();
        let (name, json) = client.next().await.unwrap();
        assert_eq!(name, "as json: é");
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
        assert_eq!(client.last_id, (id + 1).to_string());
    }
}

async fn a_stream_is_guarded_and_neither_cut_nor_buffered(store: &Store) {
    let server = store.serve(&[("limits.request_seconds", 1)]).await;
    assert!(server.listen("guarded/a").await.head.contains(" 403 "));

    let mut client = Events::open(server.address, "/a", "Accept-Encoding: gzip\r\n").await;
    for header in [
        "content-type: text/event-stream",
        "cache-control: no-store",
        "x-accel-buffering: no",
    ] {
        assert!(client.head.contains(header), "{}", client.head);
    }
    sleep(Duration::from_millis(1500)).await;
    say(&server.app, "a", "late").await;
    client.are(["late"]).await;
}

async fn a_stream_ends_in_time_for_its_guards_to_run_again(store: &Store) {
    let server = store.serve(&[("live.stream_seconds", 1)]).await;
    let mut client = server.listen("a").await;
    assert_eq!(client.next().await, None);
    say(&server.app, "a", "meanwhile").await;
    let mut client = server.resume("a", &client.last_id).await;
    client.are(["meanwhile"]).await;
}

async fn what_is_past_a_limit_is_refused_by_name(store: &Store) {
    let app = store.worker().await;
    let text = |len| Update::text("a".repeat(len));
    let no_json = std::collections::BTreeMap::from([((), ())]);
    for (topic, update, cause) in [
        ("a", text((256 << 10) + 1), "262144 (`live.update_bytes`)"),
        ("a", text(1).event("x\ndata: y"), r#"event "x\ndata: y""#),
        ("a", text(1).event(""), "1 to 255 bytes"),
        ("a", text(1).event("missed"), "Oriel's own"),
        ("a", Update::json(&no_json), "cannot publish to `a`"),
        ("a", Update::template("absent"), "`absent`"),
        ("a\0", text(1), "topic"),
        (&"a".repeat(256), text(1), "topic"),
    ] {
        let error = app.publish(topic, update).await.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    app.publish("a", text(256 << 10)).await.unwrap();
    assert_eq!(kept(&app, "a").await.unwrap().len(), 1);
}

/// Publishes far more than a socket and the backlog hold, to a client that reads it all.
async fn flood(server: &Instance) -> usize {
    const COUNT: usize = 100;
    let mut fast = server.listen("a").await;
    for number in 0..COUNT {
        let text = format!("{number} {}", "a".repeat(250 << 10));
        say(&server.app, "a", &text).await;
        fast.are([text]).await;
    }
    COUNT
}

async fn a_slow_client_is_dropped_and_holds_up_no_other(store: &Store) {
    let server = store.serve(&[]).await;
    let mut slow = server.listen("a").await;
    let (sent, mut received) = (flood(&server).await, 0);
    while let Some((_, text)) = slow.next().await {
        assert!(text.starts_with(&format!("{received} ")));
        received += 1;
    }
    assert!(received < sent);
}

async fn no_stream_holds_up_a_stop(store: &Store) {
    let patient = [
        ("server.shutdown_seconds", 3600),
        ("server.send_seconds", 0),
    ];
    let server = store.serve(&patient).await;
    let (_stuck, mut idle) = (server.listen("a").await, server.listen("b").await);
    flood(&server).await;
    server.stop().await;
    assert_eq!(idle.next().await, None);
}

async fn without_streams_the_database_is_left_alone(store: &Store) {
    let server = Store::serve_app(store.app(&[]).set("live.poll_seconds", 0.001)).await;
    let observer = store.worker().await;
    drop(server.listen("a").await);
    say(&server.app, "a", "for nobody").await;

    let activity = "SELECT count(*) FROM pg_stat_activity
                    WHERE datname = current_database() AND pid <> pg_backend_pid()
                      AND backend_type = 'client backend'
                      AND (query LIKE 'LISTEN%' OR query_start > now() - interval '2 seconds')";
    let count = async || db(&observer).query(activity).one::<i64>().await.unwrap();
    eventually(async || count().await == 0).await;
}
