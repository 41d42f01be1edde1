//! Worker processes that are killed, against a server that misbehaves.

use std::collections::HashSet;
use std::env;
use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

use oriel_db::{Db, Dialect};
use oriel_dispatch::{Result, Shutdown};
use oriel_outbox::MailExt;

use crate::smtpd::Smtpd;
use crate::support::{database, delivery, home, note, shop, start, until};

const MESSAGES: usize = 1000;
const KILLS: usize = 10;
/// In a worker process, the URLs of the database and the server.
const WORKER: &str = "ORIEL_FAULT_TEST_WORKER";

/// This test program, run again as a worker.
struct Worker(Child);

impl Worker {
    fn spawn(test: &str, urls: &str) -> Self {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", test]).env(WORKER, urls);
        Self(
            command
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }

    async fn run(urls: &str) {
        let (database, server) = urls.split_once('\n').unwrap();
        let app = shop(&home(&[]))
            .state(Db::open(database).unwrap())
            .variables([("SMTP_URL", server)])
            .set("mail.timeout_seconds", 1)
            .set("mail.lease_seconds", 2)
            .set("mail.retry_after_seconds", 0.05);
        let app = start(app).await;
        // It must not outlive a test that is itself killed.
        let (shutdown, stop) = Shutdown::new();
        std::thread::spawn(|| {
            io::copy(&mut io::stdin(), &mut io::sink()).unwrap();
            stop();
        });
        delivery(&app).work(shutdown).await.unwrap();
    }
}

/// On Unix, `kill -9`.
impl Drop for Worker {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

async fn none_is_lost(dialect: Dialect) {
    if let Ok(urls) = env::var(WORKER) {
        return Worker::run(&urls).await;
    }
    let (Some(db), Some(server)) = (database(dialect).await, Smtpd::start("chaos")) else {
        return;
    };
    let app = start(shop(&home(&[])).state(Db::clone(&db))).await;
    let mut queued = HashSet::new();
    let queue = db.transaction(async |tx| -> Result {
        for number in 0..MESSAGES {
            queued.insert(
                app.mail_in(tx, note(&format!("reader{number}")))
                    .await?
                    .id()
                    .to_owned(),
            );
        }
        Ok(())
    });
    queue.await.unwrap();

    let (test, urls) = (
        format!("faults::none_is_lost_on_{dialect}"),
        format!("{}\n{}", db.url(), server.url()),
    );
    let mut workers = vec![Worker::spawn(&test, &urls), Worker::spawn(&test, &urls)];
    for kill in 1..=KILLS {
        until("more has arrived", async || {
            server.count() >= kill * MESSAGES / (KILLS + 2)
        })
        .await;
        workers.remove(0);
        workers.push(Worker::spawn(&test, &urls));
    }
    let status = async || delivery(&app).status().await.unwrap();
    until("the outbox is empty", async || status().await.queued == 0).await;
    drop(workers);
    assert_eq!(status().await.sent, MESSAGES as u64);

    let arrived = async || -> HashSet<_> {
        server
            .received(MESSAGES)
            .await
            .iter()
            .map(|got| got["id"].as_str().unwrap().to_owned())
            .collect()
    };
    until("every message has arrived under its own id", async || {
        arrived().await == queued
    })
    .await;
    let received = server.received(MESSAGES).await;
    let unconfirmed = received
        .iter()
        .filter(|got| got["unconfirmed"] == true)
        .count();
    let duplicates = received.len() - MESSAGES;
    assert!(
        unconfirmed > 0 && duplicates >= unconfirmed,
        "the server must have misbehaved"
    );
    // Unlike `eprintln!`, this is not captured.
    let mut stderr = io::stderr();
    writeln!(
        stderr,
        "{dialect}: {MESSAGES} messages, {KILLS} kills, none lost, {duplicates} duplicates \
         ({unconfirmed} taken by the server without a reply)"
    )
    .unwrap();
}

#[tokio::test]
async fn none_is_lost_on_sqlite() {
    none_is_lost(Dialect::Sqlite).await;
}

#[tokio::test]
async fn none_is_lost_on_postgres() {
    none_is_lost(Dialect::Postgres).await;
}
