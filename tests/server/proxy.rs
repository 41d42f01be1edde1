//! Behind nginx, configured as the manual says.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;

use oriel::prelude::*;

use crate::support::{ADA, Inline, Install, Nginx, PASSWORD, assert_has, lasting_port, wait_for};

/// Ends the load even if the restarts fail.
struct Raise<'a>(&'a AtomicBool);

impl Drop for Raise<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

fn restart_in_turn_under_load(change: fn(String) -> String) {
    let ports = [lasting_port(), lasting_port()];
    let Some(nginx) = Nginx::start_with(&ports, change) else {
        return;
    };
    let mut install = Install::production().with("ORIEL_SERVER__WORKERS", "1");
    let mut servers = Vec::new();
    for port in ports {
        install = install.with("PORT", port.to_string());
        servers.push(install.serve());
    }

    let (is_over, answered) = (AtomicBool::new(false), AtomicUsize::new(0));
    let load = || {
        let mut failures = Vec::new();
        while !is_over.load(SeqCst) {
            let mut visitor = nginx.visitor();
            let read = visitor.get("/books/list").status;
            let write = visitor.post("/accounts/sign_out", &[("a", "1")]).status;
            if (read, write) != (200, 303) {
                failures.push((read, write));
            }
            answered.fetch_add(1, SeqCst);
        }
        failures
    };
    let some_more_load = || {
        let enough = answered.load(SeqCst) + 40;
        wait_for("the load", || {
            (answered.load(SeqCst) > enough).then_some(())
        });
    };
    thread::scope(|scope| {
        let clients = [(); 8].map(|()| scope.spawn(load));
        let end = Raise(&is_over);
        for port in ports.repeat(2) {
            some_more_load();
            assert_has(&servers.remove(0).stop(), "status=303");
            install = install.with("PORT", port.to_string());
            servers.push(install.serve());
        }
        some_more_load();
        drop(end);
        for client in clients {
            assert_eq!(client.join().unwrap(), []);
        }
    });
}

#[test]
fn a_rolling_restart_under_load_fails_no_request() {
    restart_in_turn_under_load(|config| config);
}

#[test]
fn a_rolling_restart_fails_no_request_on_connections_that_the_proxy_keeps() {
    restart_in_turn_under_load(|config| {
        let reuse = "proxy_set_header Connection ''; proxy_pass";
        (config.replacen('}', "keepalive 16; }", 1)).replace("proxy_pass", reuse)
    });
}

#[test]
fn long_addresses_give_headers_that_fit_even_the_default_buffer() {
    let install = Install::production();
    let server = install.serve();
    let without_buffers = |config: String| config.replace("proxy_buffer", "# proxy_buffer");
    let Some(nginx) = Nginx::start_with(&[server.address.port()], without_buffers) else {
        return;
    };
    server.visitor().join(&install.smtp);
    let credentials = [("email", ADA), ("password", PASSWORD)];
    for length in [2400, 2950, 7000] {
        for piece in ["a", "a=&", "%C3%A9"] {
            let query = piece.repeat(length / piece.len());
            let guarded = nginx.visitor().get(&format!("/books/new?{query}"));
            assert_eq!(guarded.status, 303);
            let back = nginx
                .visitor()
                .post(guarded.header("Location"), &credentials);
            assert_has(back.header("Location"), "/books/new");

            let sign_in = format!("/accounts/sign_in?return_to=/{query}");
            assert_eq!(nginx.visitor().post(&sign_in, &credentials).status, 303);
            for moved in ["/books/list/", "/docs/actions"] {
                let status = nginx.visitor().get(&format!("{moved}?{query}")).status;
                assert_eq!(status == 414, length > 3000, "{moved}: {status}");
            }
        }
    }
    assert_eq!(nginx.process.log(), "");
}

#[test]
fn the_largest_cookies_pass_the_proxy() {
    async fn big(c: &mut Context) -> Result {
        c.session().await?.set("key", "a".repeat(2900))?;
        c.flash("a".repeat(5000))?;
        c.flash_error("a".repeat(5000))?;
        c.send(Format::TEXT, "")
    }
    let root = Controller::root().action(get("big", big));
    let server = Inline::serve(oriel::app_at(Default::default()).controller(root));
    let Some(nginx) = Nginx::start(&[server.address.port()]) else {
        return;
    };
    let mut visitor = nginx.visitor();
    for _ in ["there", "back"] {
        assert_eq!(visitor.get("/big").status, 200);
    }
}
