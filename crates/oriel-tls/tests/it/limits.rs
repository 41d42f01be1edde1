use std::future::pending;
use std::time::Duration;

use bytes::Bytes;
use futures_util::{StreamExt, stream};
use oriel_dispatch::{Context, Error, Result, get};
use oriel_view::Format;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::sleep;

use crate::support::{Setup, request, run};

async fn large(c: &mut Context) -> Result {
    c.send(Format::TEXT, "a".repeat(4 << 20))
}

/// A stream with a long silence in it.
async fn quiet(c: &mut Context) -> Result {
    let chunks = stream::iter([0, 2500]).then(async |pause| {
        sleep(Duration::from_millis(pause)).await;
        Ok::<_, Error>(Bytes::from("chunk "))
    });
    c.stream(Format::TEXT, chunks).await
}

async fn never(_: &mut Context) -> Result {
    pending().await
}

#[test]
fn slow_handshakes_are_cut_off() {
    run(async {
        let setup = Setup::new();
        let site = setup.serve(setup.app([]).set("tls.handshake_seconds", 0.5));
        let mut slow = TcpStream::connect(site.address).await.unwrap();
        slow.write_all(&[0x16, 3, 1]).await.unwrap();
        assert_eq!(slow.read(&mut [0; 16]).await.unwrap_or(0), 0);
    });
}

#[test]
fn silent_clients_do_not_shut_out_the_rest() {
    run(async {
        let setup = Setup::new();
        let site = setup.serve(setup.app([]).set("tls.handshake_seconds", 600));
        let mut silent = Vec::new();
        for _ in 0..300 {
            silent.push(TcpStream::connect(site.address).await.unwrap());
        }
        assert_eq!(site.client().await.get("/healthz").await.status(), 200);
    });
}

#[test]
fn a_connection_that_asks_for_nothing_or_takes_nothing_is_closed_though_it_answers_pings() {
    run(async {
        let setup = Setup::new();
        let app = setup.app([get("large", large), get("quiet", quiet)]);
        let app = app.set("server.keep_alive_seconds", 1);
        let site = setup.serve(app.set("server.send_seconds", 1));

        let patient = site.client().await;
        assert_eq!(patient.get("/quiet").await.body(), "chunk chunk ");
        assert_eq!(patient.get("/large").await.body().len(), 4 << 20);
        let stalled = site.client().await;
        let _unread = stalled.open(request("GET", "/large", &[]), "").await;
        patient.connection.await.unwrap();
        stalled.connection.await.unwrap();
    });
}

#[test]
fn streams_are_limited_even_if_the_client_resets_them() {
    run(async {
        let setup = Setup::new();
        let site = setup.serve(setup.app([get("never", never)]).set("tls.streams", 3));
        let client = site.client().await;
        client.get("/healthz").await;
        assert_eq!(client.sender.current_max_send_streams(), 3);
        for _ in 0..6 {
            let mut sender = client.sender.clone().ready().await.unwrap();
            let abandoned = sender.send_request(request("GET", "/never", &[]), true);
            // Its answer shows that the server has begun the one before it.
            client.get("/healthz").await;
            drop(abandoned);
        }
        let refusal = client.get("/healthz").await;
        assert_eq!(refusal.status(), 429);
        assert!(refusal.body().contains("`tls.streams`"));
        assert_eq!(site.client().await.get("/healthz").await.status(), 200);
    });
}
