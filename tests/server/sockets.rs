//! Sockets that systemd holds.

use std::fs;
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;

use crate::support::{Install, assert_has, lasting_port, program, wait_for};

fn ask(port: u16, path: &str) -> String {
    let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
    write!(
        stream,
        "GET {path} HTTP/1.1\r\nHost: books.example\r\nConnection: close\r\n\r\n"
    )
    .unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

#[test]
fn restarts_under_load_refuse_no_connection_and_answer_every_request() {
    let (install, socket) = (
        Install::production(),
        TcpListener::bind("127.0.0.1:0").unwrap(),
    );
    let (is_over, answered) = (AtomicBool::new(false), AtomicUsize::new(0));
    let mut server = install.serve_on(&socket);
    let port = server.address.port();
    thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                while !is_over.load(SeqCst) {
                    assert_has(&ask(port, "/books/list"), "</html>");
                    answered.fetch_add(1, SeqCst);
                }
            });
        }
        let some_load = || {
            let before = answered.load(SeqCst);
            wait_for("load", || {
                (answered.load(SeqCst) > before + 50).then_some(())
            });
        };
        for _ in 0..3 {
            some_load();
            server.stop();
            server = install.serve_on(&socket);
        }
        some_load();
        is_over.store(true, SeqCst);
        // It must outlive the last requests.
        server
    });
}

#[test]
#[cfg(target_os = "linux")]
fn systemd_starts_it_for_the_first_request_and_a_second_port_redirects_to_https() {
    let Some(activator) = program("systemd-socket-activate") else {
        return;
    };
    let ports = [lasting_port(), lasting_port()];
    let install = Install::production();
    let process = install.activate(&activator, &ports);
    assert_has(&ask(ports[0], "/healthz"), "HTTP/1.1 200");
    assert_has(&ask(ports[1], "/healthz"), "HTTP/1.1 200");
    drop(process);

    let own = rcgen::generate_simple_self_signed(["books.example".to_owned()]).unwrap();
    let pair = own.cert.pem() + &own.signing_key.serialize_pem();
    fs::write(install.path("app/pair.pem"), pair).unwrap();
    let install =
        (install.with("ORIEL_TLS__CERTIFICATE", "pair.pem")).with("ORIEL_TLS__KEY", "pair.pem");
    let process = install.activate(&activator, &ports);
    assert_has(
        &ask(ports[1], "/about"),
        "location: https://books.example/about\r\n",
    );
    process.logs(&format!("listening on https://127.0.0.1:{}/", ports[0]), 1);
}
