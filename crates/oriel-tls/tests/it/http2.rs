use std::net::TcpListener;
use std::time::Duration;

use oriel_dispatch::{Context, Cookie, Input, Result, get, post};
use oriel_view::Format;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::support::{Setup, request, run};

async fn echo(c: &mut Context) -> Result {
    let [host, cookies] = ["host", "cookie"].map(|name| c.header(name).unwrap_or("none"));
    let scheme = c.request().connection_info().scheme().to_owned();
    let text = format!("{scheme} {host} [{cookies}] {:?}", c.cookie("b"));
    c.set_cookie(&Cookie::new("c", "3"))?;
    c.send(Format::TEXT, text)
}

async fn save(c: &mut Context, _: Input<Named>) -> Result {
    c.send(Format::TEXT, "saved")
}

#[derive(serde::Deserialize, validator::Validate)]
struct Named {
    #[validate(length(min = 1))]
    name: String,
}

async fn by_hand(mut stream: impl AsyncRead + AsyncWrite + Unpin, head: &str) -> String {
    let (request, mut answer) = (format!("{head}\r\nConnection: close\r\n\r\n"), Vec::new());
    stream.write_all(request.as_bytes()).await.unwrap();
    let _ = stream.read_to_end(&mut answer).await;
    String::from_utf8_lossy(&answer).into_owned()
}

#[test]
fn an_action_sees_the_same_request_over_either_version() {
    run(async {
        let setup = Setup::new();
        let site = setup.serve(setup.app([get("echo", echo)]));
        let seen = r#"https localhost:8443 [a=1; b=2] Some("2")"#;

        let crumbs = request("GET", "/echo", &[("cookie", "a=1"), ("cookie", "b=2")]);
        let response = site.client().await.send(crumbs, "").await;
        assert_eq!(response.body(), seen);
        let header = |name| response.headers()[name].to_str().unwrap();
        assert!(header("set-cookie").ends_with("; Secure"));
        assert_eq!(header("strict-transport-security"), "max-age=31536000");

        let head = "GET /echo HTTP/1.1\r\nHost: localhost:8443\r\nCookie: a=1; b=2";
        let answer = by_hand(site.connect("http/1.1").await.unwrap(), head).await;
        assert!(answer.ends_with(seen), "{answer}");
    });
}

#[test]
fn other_sites_are_refused_and_limits_hold_with_no_host_and_no_length() {
    run(async {
        let setup = Setup::new();
        let site = setup.serve(setup.app([post("save", save)]));
        let client = site.client().await;
        let long = format!("name={}", "a".repeat(2 << 20));
        for (origin, body, status) in [
            ("https://localhost:8443", "name=a", 200),
            ("https://evil.example", "name=a", 403),
            ("https://localhost", "name=", 422),
            ("https://localhost", &long, 413),
            ("https://localhost", "name=a", 200),
        ] {
            let request = request("POST", "/save", &[("origin", origin)]);
            let response = client.send(request, body.to_owned()).await;
            assert_eq!(response.status(), status, "{origin}");
        }
    });
}

#[test]
fn the_plain_port_only_redirects_and_only_to_the_base_url() {
    run(async {
        let setup = Setup::new();
        // An address of loopback that no other test uses, so that the port stays free.
        let host = if cfg!(target_os = "linux") {
            "127.0.9.2"
        } else {
            "127.0.0.1"
        };
        let probe = TcpListener::bind((host, 0)).unwrap();
        let plain = probe.local_addr().unwrap();
        let app = |port| {
            setup
                .app([])
                .set("server.host", host)
                .set("tls.redirect_port", port)
        };
        let error = app(plain.port()).bind().unwrap_err().to_string();
        assert!(error.ends_with("set `tls.redirect_port`"), "{error}");
        drop(probe);

        let _site = setup.serve(app(plain.port()));
        for (line, place) in [
            ("GET /healthz?a=%20b", "/healthz?a=%20b"),
            ("POST //evil.example/", "//evil.example/"),
            ("GET http://evil.example/a", "/a"),
            ("OPTIONS *", "/"),
        ] {
            let head = format!("{line} HTTP/1.1\r\nHost: evil.example\r\nContent-Length: 0");
            let answer = by_hand(TcpStream::connect(plain).await.unwrap(), &head).await;
            let location = format!("location: https://localhost{place}\r\n");
            assert!(
                answer.starts_with("HTTP/1.1 308") && answer.contains(&location),
                "{answer}"
            );
        }
    });
}

#[test]
fn without_tls_the_server_takes_no_http_2_in_the_clear() {
    run(async {
        let setup = Setup::new();
        let site = setup.serve(setup.app([]).set("tls.key", "").set("tls.certificate", ""));
        let stream = TcpStream::connect(site.address).await.unwrap();
        let answer = by_hand(stream, "PRI * HTTP/2.0\r\n\r\nSM\r\n").await;
        assert!(answer.starts_with("HTTP/1.1 400"), "{answer:?}");
    });
}

#[test]
fn a_stop_finishes_the_streams_that_are_open() {
    run(async {
        let slow = async |c: &mut Context| {
            c.app().closing().due().await;
            tokio::time::sleep(Duration::from_millis(2500)).await;
            c.send(Format::TEXT, "finished")
        };
        let endless = async |c: &mut Context| {
            c.set_endless();
            c.send(Format::TEXT, "")
        };
        let setup = Setup::new();
        let site = setup.serve(setup.app([get("slow", slow), get("endless", endless)]));
        let client = site.client().await;
        client.get("/endless").await;
        let (response, ()) = tokio::join!(client.get("/slow"), site.stop());
        assert_eq!(response.body(), "finished");
    });
}
