//! A request counts as accepted if its head was sent, on an open connection, before the signal.
//! That includes those which still wait in the kernel, where the server has not seen them yet.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;

use rustix::process::Signal;

use crate::support::{Install, PATIENCE, assert_has, wait_for};

const LIST: &str = "GET /books/list HTTP/1.1\r\nHost: books.example\r\nConnection: close\r\n\r\n";

fn send(address: SocketAddr, request: &str) -> io::Result<TcpStream> {
    let mut stream = TcpStream::connect(address)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.write_all(request.as_bytes())?;
    Ok(stream)
}

/// All that arrives before the connection ends, in whatever way.
fn answer(mut stream: TcpStream) -> String {
    let mut answer = String::new();
    let _ = stream.read_to_string(&mut answer);
    answer
}

fn is_whole_page(answer: &str) -> bool {
    answer.starts_with("HTTP/1.1 200") && answer.trim_end().ends_with("</html>")
}

#[test]
fn sigterm_under_load_drops_no_accepted_request() {
    let install = Install::production();
    let mut server = install.serve();
    let (is_signalled, answered) = (AtomicBool::new(false), AtomicUsize::new(0));
    let load = || {
        while let Ok(stream) = send(server.address, LIST) {
            // Linux can refuse newcomers and keep its queue, so there every connection counts.
            let is_accepted = cfg!(target_os = "linux") || !is_signalled.load(SeqCst);
            let answer = answer(stream);
            // A later request may go unanswered, but never half answered.
            assert!(
                is_whole_page(&answer) || (!is_accepted && answer.is_empty()),
                "{answer:?}"
            );
            answered.fetch_add(1, SeqCst);
        }
        assert!(is_signalled.load(SeqCst));
    };
    thread::scope(|scope| {
        for _ in 0..16 {
            scope.spawn(load);
        }
        wait_for("the load", || (answered.load(SeqCst) > 100).then_some(()));
        is_signalled.store(true, SeqCst);
        server.process.signal(Signal::TERM);
    });
    assert!(server.process.wait().success());
}

#[test]
fn requests_that_the_server_has_not_read_yet_are_answered() {
    let install = Install::production();
    let mut server = install.serve();
    assert_eq!(server.visitor().get("/readyz").status, 200);

    server.process.signal(Signal::STOP);
    let waiting: Vec<_> = (0..100)
        .map(|_| send(server.address, LIST).unwrap())
        .collect();
    server.process.signal(Signal::TERM);
    server.process.signal(Signal::CONT);

    let answered = waiting
        .into_iter()
        .map(answer)
        .filter(|answer| is_whole_page(answer));
    assert_eq!(answered.count(), 100);
    assert!(server.process.wait().success());
}

#[test]
fn a_form_that_is_still_arriving_is_carried_out() {
    let install = Install::production();
    let mut server = install.serve();
    let head = "POST /subscribe HTTP/1.1\r\nHost: books.example\r\nContent-Length: 21\r\n\
                Content-Type: application/x-www-form-urlencoded\r\n\r\n";
    let mut stream = send(server.address, &format!("{head}email=")).unwrap();

    server.process.signal(Signal::TERM);
    wait_for("the port to close", || {
        TcpStream::connect(server.address).err()
    });
    stream.write_all(b"ada@example.com").unwrap();
    assert_has(&answer(stream), "HTTP/1.1 303");
    assert!(server.process.wait().success());

    let _next_release = install.serve();
    install.smtp.wait_for("Confirm your subscription");
}
