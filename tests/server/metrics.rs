use std::io::Write;
use std::net::{Ipv4Addr, TcpStream};

use crate::support::{ADA, Install, Verdict, assert_has, mariadb, postgres, wait_for};

fn every_part_has_its_numbers(install: Install) {
    let install = install.with("ORIEL_METRICS__ADDRESS", "127.0.0.1:0");
    let mut server = install.serve();
    let mut scraper = server.visitor();
    scraper.server = (
        Ipv4Addr::LOCALHOST,
        server.process.port_in_line("metrics at "),
    )
        .into();

    install.smtp.set(Verdict::Refuse);
    let mut visitor = server.visitor();
    visitor.get("/books/list");
    visitor.post("/subscribe", &[("email", ADA)]);
    let mut stream = TcpStream::connect(server.address).unwrap();
    write!(
        stream,
        "GET /books/events HTTP/1.1\r\nHost: books.example\r\n\r\n"
    )
    .unwrap();

    let awaited = [
        "oriel_mail{state=\"failed\"} 1.0\n",
        "oriel_live_streams 1.0\n",
    ];
    let page = wait_for("the mail to fail and the stream to open", || {
        let page = scraper.get("/metrics").body;
        awaited
            .iter()
            .all(|line| page.contains(line))
            .then_some(page)
    });
    for line in [
        "oriel_request_seconds_count{action=\"books/list\",status=\"200\"} 1\n",
        "oriel_render_seconds_count{view=\"html\"} 1\n",
        "oriel_db_pool_size 10.0\n",
        "oriel_db_connections{state=\"in_use\"} ",
        "oriel_db_waits_total ",
        "oriel_jobs{queue=\"default\",state=\"failed\"} 0.0\n",
        "oriel_jobs_age_seconds{queue=\"default\"} 0.0\n",
        "oriel_mail_age_seconds 0.0\n",
        "oriel_unmeasured_plugins 0.0\n",
    ] {
        assert_has(&page, line);
    }
    // A command beside the server does not ask for its port.
    let taken = scraper.server.to_string();
    install
        .with("ORIEL_METRICS__ADDRESS", taken)
        .run("jobs status");
}

#[test]
fn on_sqlite() {
    every_part_has_its_numbers(Install::production());
}

#[test]
fn on_database_servers() {
    for cluster in [postgres(), mariadb()].into_iter().flatten() {
        every_part_has_its_numbers(Install::production().with("DATABASE_URL", cluster.url()));
    }
}
