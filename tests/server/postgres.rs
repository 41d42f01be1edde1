use std::{fs, thread};

use oriel::db::Cluster;

use crate::support::{ADA, Install, Page, Visitor, mariadb, postgres, wait_for};

#[path = "../../crates/oriel-db/tests/it/bouncer.rs"]
mod bouncer;

fn pages(visitor: &mut Visitor) -> [String; 5] {
    [
        "/books/list",
        "/books/list.json",
        "/books/feed.atom",
        "/books/0141439580",
        "/about",
    ]
    .map(|path| {
        let Page { status, body, .. } = visitor.get(path);
        assert_eq!(status, 200, "{path}");
        body
    })
}

#[test]
fn a_dump_from_sqlite_gives_the_same_pages_on_postgresql() {
    let Some(cluster) = postgres() else { return };
    assert_same_pages_after_a_move(&cluster);
}

#[test]
fn a_dump_from_sqlite_gives_the_same_pages_on_mariadb() {
    let Some(cluster) = mariadb() else { return };
    assert_same_pages_after_a_move(&cluster);
}

fn assert_same_pages_after_a_move(cluster: &Cluster) {
    let install = Install::production();
    install.run("db migrate");
    install.run("db load --force");
    let server = install.serve();
    let mut ada = server.visitor().join(&install.smtp);
    ada.add_book("0141439580", "Emma’s \"Été\" \\ 本");
    ada.get("/").css(".flash").contains("Added");
    let on_sqlite = pages(&mut ada);
    server.stop();
    install.run("db dump move");

    let install = install.with("DATABASE_URL", cluster.url());
    install.run("db migrate");
    install.run("db load move --force");
    let server = install.serve();
    ada.server = server.address;
    assert_eq!(pages(&mut ada), on_sqlite);

    // A new row needs an id after the loaded ones.
    let bob = [
        ("email", "bob@example.com"),
        ("password", "another long phrase"),
    ];
    assert_eq!(server.visitor().post("/accounts/sign_up", &bob).status, 303);
}

#[test]
fn pages_answer_503_while_the_database_is_down_and_then_recover() {
    let Some(cluster) = postgres() else { return };
    let install = Install::production().with("DATABASE_URL", cluster.url());
    let server = install.serve();
    let (mut ada, mut stranger) = (server.visitor().join(&install.smtp), server.visitor());

    cluster.stop().unwrap();
    for path in [
        "/books/list",
        "/books/list.json",
        "/books/feed.atom",
        "/readyz",
    ] {
        assert_eq!(stranger.get(path).status, 503, "{path}");
    }
    assert_eq!(ada.add_book("0141439580", "Emma").status, 503);
    for path in ["/", "/docs/", "/healthz"] {
        assert_eq!(stranger.get(path).status, 200, "{path}");
    }

    cluster.start().unwrap();
    wait_for("readiness", || {
        (stranger.get("/readyz").status == 200).then_some(())
    });
    assert_eq!(
        ada.add_book("0141439580", "Emma").header("Location"),
        "/books/9780141439587"
    );
    stranger.post("/subscribe", &[("email", ADA)]);
    install.smtp.wait_for("Confirm your subscription");

    let url = cluster.url();
    let password = url.split([':', '@']).nth(2).unwrap();
    assert!(!server.stop().contains(password));
}

#[test]
fn two_instances_share_sessions_rate_limits_and_the_outbox() {
    let Some(cluster) = postgres() else { return };
    two_instances_share_everything(&Install::production().with("DATABASE_URL", cluster.url()));
}

#[test]
fn two_instances_work_behind_a_transaction_pooler() {
    let Some(cluster) = postgres() else { return };
    let Some(pooler) = bouncer::Bouncer::start(&cluster.url(), "transaction") else {
        return;
    };
    let install = Install::production().with("DATABASE_URL", &pooler.url);
    two_instances_share_everything(&install.with("ORIEL_DATABASE__POOLER", "transaction"));
}

fn two_instances_share_everything(install: &Install) {
    // Started together, both try to migrate.
    let servers = thread::scope(|scope| {
        [(); 2]
            .map(|()| scope.spawn(|| install.serve()))
            .map(|start| start.join().unwrap())
    });

    let mut ada = servers[0].visitor().join(&install.smtp);
    ada.server = servers[1].address;
    ada.get("/books/new").css(".account span").is(ADA);
    let mut copy = servers[0].visitor();
    copy.cookies = ada.cookies.clone();
    assert_eq!(copy.get("/books/new").status, 200);
    ada.post("/accounts/sign_out", &[]);
    assert_eq!(copy.get("/books/new").status, 303);

    let subscribe = |turn: usize| {
        servers[turn]
            .visitor()
            .post("/subscribe", &[("email", ADA)])
            .status
    };
    assert_eq!(
        [0, 1, 0, 1, 0, 1].map(subscribe),
        [303, 303, 303, 303, 303, 429]
    );

    wait_for("the outbox", || {
        install
            .run("mail status")
            .contains("0 queued, 6 sent")
            .then_some(())
    });
    for server in servers {
        server.stop();
    }
    assert_eq!(install.smtp.letters().len(), 6);
}

#[test]
fn a_migration_that_stops_half_way_is_explained_and_resumed() {
    let Some(cluster) = postgres() else { return };
    let install = Install::development().with("DATABASE_URL", cluster.url());
    let file = install.path("app/migrations/99990101000000_titles.sql");
    let sql = "-- no-transaction\nCREATE INDEX CONCURRENTLY by_title ON books (title);\n\
               CREATE INDEX CONCURRENTLY by_rating ON books (ratting);";
    fs::write(&file, sql).unwrap();
    assert!(install.refuse("db migrate").contains("ratting"));
    let status = install.run("db status");
    for words in [
        "unfinished",
        "statement 2 of 2 (line 3)",
        "db migrate --resume",
    ] {
        assert!(status.contains(words), "{status}");
    }
    fs::write(&file, sql.replace("ratting", "rating")).unwrap();
    assert!(
        install
            .run("db migrate --resume")
            .contains("applied app/99990101000000_titles")
    );
    assert!(install.run("db migrate").contains("nothing to do"));
}

#[test]
fn a_migration_or_a_fixture_set_in_a_legacy_encoding_is_refused() {
    let install = Install::development();
    install.run("db migrate");
    let text = b"Le caf\xe9 pr\xe9f\xe9r\xe9 de l\x92\xe9t\xe9";
    for (file, start, end, command) in [
        (
            "fixtures/old.toml",
            "[[books]]\ntitle = '",
            "'",
            "db load old",
        ),
        (
            "migrations/99990101000000_old.sql",
            "UPDATE books\nSET title = '",
            "'",
            "db migrate",
        ),
    ] {
        fs::write(
            install.path("app").join(file),
            [start.as_bytes(), text, end.as_bytes()].concat(),
        )
        .unwrap();
        let refusal = install.refuse(command);
        assert!(refusal.contains("line 2 is not UTF-8"), "{refusal}");
    }
}
