use std::convert::Infallible;
use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use bytes::Bytes;
use oriel_dispatch::{Context, Result, any, get};
use oriel_view::Format;

use crate::support::{PATIENCE, Reply, Site, app, eventually, open, says};

/// Holds a clone of the state for as long as its future lives.
async fn stall(c: &mut Context) -> Result {
    let _held = Arc::clone(c.state::<Arc<()>>()?);
    std::future::pending().await
}

/// Asks over a connection that stays open, and gives the answer.
fn ask_again(stream: &mut TcpStream) -> String {
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    let request = b"GET /hello HTTP/1.1\r\nHost: shop.example\r\n\r\n";
    stream.write_all(request).unwrap();
    let mut answer = Vec::new();
    while !answer.ends_with(b"hello") {
        let mut byte = [0];
        stream.read_exact(&mut byte).unwrap();
        answer.extend(byte);
    }
    String::from_utf8(answer).unwrap()
}

#[test]
fn an_action_is_dropped_when_its_client_leaves() {
    let held = Arc::new(());
    let app = app([any("stall", stall)]).set("limits.request_seconds", 3600);
    let site = Site::start(app.state(Arc::clone(&held)));
    for (method, length, body) in [("GET", "0", ""), ("POST", "2", "ab"), ("POST", "9", "ab")] {
        let length = [("Content-Length", length)];
        let client = open(site.address, method, "/stall", &length, body);
        eventually(|| Arc::strong_count(&held) == 3);
        drop(client);
        eventually(|| Arc::strong_count(&held) == 2);
    }
}

#[test]
fn an_action_is_dropped_when_its_time_is_up() {
    let held = Arc::new(());
    let app = app([any("stall", stall)]).set("limits.request_seconds", 1);
    let site = Site::start(app.state(Arc::clone(&held)));
    assert_eq!(site.get("/stall").status, 503);
    assert_eq!(Arc::strong_count(&held), 2);
}

#[test]
fn a_client_that_closes_its_sending_side_can_be_allowed() {
    async fn slow(c: &mut Context) -> Result {
        tokio::time::sleep(Duration::from_millis(100)).await;
        c.send(Format::TEXT, "late")
    }
    let site = Site::start(app([get("slow", slow)]).set("server.half_closed", true));
    let client = open(site.address, "GET", "/slow", &[], "");
    client.shutdown(Shutdown::Write).unwrap();
    Reply::read(client).is(200, "late");
}

#[test]
fn an_idle_connection_is_kept_for_as_long_as_the_setting_says() {
    let hello = || app([get("hello", says("hello"))]);
    let sites = [hello(), hello().set("server.keep_alive_seconds", 1)].map(Site::start);
    let [mut kept, mut closed] = (sites.each_ref()).map(|site| {
        let mut stream = TcpStream::connect(site.address).unwrap();
        ask_again(&mut stream);
        stream
    });
    // Longer than actix-web's own default.
    thread::sleep(Duration::from_secs(7));
    assert!(ask_again(&mut kept).starts_with("HTTP/1.1 200"));
    assert_eq!(closed.read(&mut [0]).unwrap(), 0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_burst_of_connections_waits_in_the_backlog() {
    let unserved = app([]).bind().unwrap();
    let connect = |_| TcpStream::connect_timeout(&unserved.address(), PATIENCE / 4);
    let waiting: Vec<_> = (0..300).map(connect).map_while(Result::ok).collect();
    assert_eq!(waiting.len(), 300);

    let short = app([]).set("server.backlog", 2).bind().unwrap();
    let connect = |_| TcpStream::connect_timeout(&short.address(), Duration::from_millis(200));
    let waiting: Vec<_> = (0..9).map(connect).map_while(Result::ok).collect();
    assert!(waiting.len() < 9);
}

#[test]
#[cfg(target_os = "linux")]
fn a_client_that_stops_reading_is_cut_off() {
    async fn flood(c: &mut Context) -> Result {
        let held = Arc::clone(c.state::<Arc<()>>()?);
        let chunks = futures_util::stream::repeat_with(move || {
            let _held = &held;
            Ok::<_, Infallible>(Bytes::from_static(&[0; 4096]))
        });
        c.respond(HttpResponse::Ok().streaming(chunks))
    }
    let held = Arc::new(());
    let app = app([get("flood", flood)]).set("server.send_seconds", 2);
    let site = Site::start(app.state(Arc::clone(&held)));
    let mut client = open(site.address, "GET", "/flood", &[], "");
    client.read_exact(&mut [0]).unwrap();
    eventually(|| Arc::strong_count(&held) == 2);
}

#[test]
fn a_stopping_server_has_its_clients_close_their_connections() {
    let site = Site::start(app([get("hello", says("hello"))]));
    let mut stream = TcpStream::connect(site.address).unwrap();
    assert!(!ask_again(&mut stream).contains("connection: close"));

    let closing = site.application.closing();
    let server = site.stop();
    eventually(|| closing.is_due());
    assert!(ask_again(&mut stream).contains("connection: close"));
    server.join().unwrap().unwrap();
}

#[test]
fn a_response_that_has_no_body_by_the_standard_sends_and_reads_none() {
    async fn endless(c: &mut Context) -> Result {
        let never = futures_util::stream::pending::<Result<Bytes, Infallible>>();
        c.respond(HttpResponse::Ok().streaming(never))
    }
    async fn no_content(c: &mut Context) -> Result {
        c.set_status(StatusCode::NO_CONTENT)
            .send(Format::TEXT, "content")
    }
    let site = Site::start(app([get("endless", endless), get("none", no_content)]));
    site.ask("HEAD", "/endless", &[]).is(200, "");
    site.get("/none").is(204, "");
}
