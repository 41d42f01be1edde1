//! Certificates from a real ACME server.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Install, Pebble, assert_has, lasting_port};

fn site(seconds: u32) -> Option<(Pebble, Install, String)> {
    let port = lasting_port();
    let (pebble, url) = (
        Pebble::start(port, seconds)?,
        format!("https://localhost:{port}"),
    );
    let install = pebble.serves(Install::production().with("PORT", port.to_string()), &url);
    Some((pebble, install, url + "/healthz"))
}

#[test]
fn the_certificate_is_kept_for_its_owner_alone_and_a_restart_asks_for_nothing() {
    let Some((mut pebble, install, url)) = site(90 * 86_400) else {
        return;
    };
    let server = install.serve();
    server.process.logs("got a certificate for localhost", 1);
    let version = pebble.curl(&["--write-out", "%{http_version}", &url]);
    assert_eq!(version.unwrap(), "ok\n2");
    server.stop();

    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    let mut authorities = fs::read_dir(install.path("app/var/tls")).unwrap();
    let folder = authorities.next().unwrap().unwrap().path();
    let kept = [".", "account.json", "localhost.pem"].map(|name| mode(folder.join(name)));
    assert_eq!(kept, [0o700, 0o600, 0o600]);

    pebble.halt();
    let install = install.with("ORIEL_METRICS__ADDRESS", "127.0.0.1:0");
    let mut server = install.serve();
    pebble.curl(&[&url]).unwrap();
    let metrics = format!(
        "127.0.0.1:{}/metrics",
        server.process.port_in_line("metrics at ")
    );
    assert_has(
        &pebble.curl(&[&metrics]).unwrap(),
        "oriel_certificate_days_left 89.9",
    );
    assert!(!server.stop().contains("ordering"));
}

#[test]
fn a_failed_renewal_is_logged_and_tried_again_while_the_site_stays_up() {
    let Some((mut pebble, install, url)) = site(9) else {
        return;
    };
    let server = install.serve();
    server.process.logs("got a certificate", 1);
    pebble.halt();
    server.process.logs("trying again in 5 s", 1);
    pebble.curl(&["--insecure", &url]).unwrap();

    pebble.resume();
    server.process.logs("got a certificate", 2);
    pebble.curl(&[&url]).unwrap();
    assert_has(&server.stop(), "does not know the kept account");
}

#[test]
fn a_challenge_that_does_not_reach_the_server_says_why() {
    let Some((_pebble, install, _)) = site(3600) else {
        return;
    };
    let install = install.with("PORT", "0");
    let server = install.serve();
    server.process.logs("must lead to this server", 1);
    assert_has(&server.stop(), "urn:ietf:params:acme:error:");
}
