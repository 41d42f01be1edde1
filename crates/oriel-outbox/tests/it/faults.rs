//! Worker processes that are killed and stopped, against a server that misbehaves.

use std::collections::{HashMap, HashSet};
use std::env;
use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

use oriel_db::{Db, Dialect};
use oriel_dispatch::{Result, Shutdown};
use oriel_outbox::MailExt;
use serde_json::Value;

use crate::smtpd::Smtpd;
use crate::support::{database, delivery, home, note, shop, start, until};

const MESSAGES: usize = 1000;
const KILLS: usize = 10;
const STOPS: usize = 4;
/// In a worker process, the URLs of the database and the server.
const WORKER: &str = "ORIEL_FAULT_TEST_WORKER";

/// This test program, run again as a worker.
struct Worker {
    /// What it greets the server with.
    name: String,
    process: Child,
}

impl Worker {
    fn spawn(test: &str, urls: &str, number: usize) -> Self {
        let name = format!("worker{number}.example");
        let process = Command::new(env::current_exe().unwrap())
            .args(["--exact", test])
            .env(WORKER, format!("{urls}/{name}"))
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        Self { name, process }
    }

    /// Asks it to end in its own time.
    fn stop(&mut self) {
        self.process.stdin.take();
    }

    async fn run(urls: &str) {
        let (database, server) = urls.split_once('\n').unwrap();
        let app = shop(&home(&[]))
            .state(Db::open(database).unwrap())
            .variables([("SMTP_URL", server)])
            // Both are shorter than the server's slow replies.
            .set("mail.timeout_seconds", 1)
            .set("mail.lease_seconds", 6)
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
        self.process.kill().unwrap();
        self.process.wait().unwrap();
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
    let spawn = |number| Worker::spawn(&test, &urls, number);
    let (mut workers, mut stopped) = (vec![spawn(0), spawn(1)], Vec::new());
    // For each killed worker, how many messages had arrived before its death.
    let mut deaths = HashMap::new();
    for turn in 1..=KILLS + STOPS {
        until("more has arrived", async || {
            server.count() >= turn * MESSAGES / 20
        })
        .await;
        let mut oldest = workers.remove(0);
        if turn <= KILLS {
            deaths.insert(oldest.name.clone(), server.count());
            drop(oldest);
        } else {
            oldest.stop();
            stopped.push(oldest);
        }
        workers.push(spawn(turn + 1));
    }
    let status = async || delivery(&app).status().await.unwrap();
    until("the outbox is empty", async || status().await.queued == 0).await;
    for worker in &mut stopped {
        assert!(worker.process.wait().unwrap().success());
    }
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
    let (after_cuts, after_kills) = second_copies(&received, &deaths);
    let slow = received.iter().filter(|got| got["slow"] == true);
    let (slow, outlived) = (
        slow.clone().count(),
        slow.filter(|got| !deaths.contains_key(got["hello"].as_str().unwrap()))
            .count(),
    );
    assert!(
        after_cuts > 0 && outlived > 0,
        "the server must have misbehaved"
    );
    // Unlike `eprintln!`, this is not captured.
    let mut stderr = io::stderr();
    writeln!(
        stderr,
        "{dialect}: {MESSAGES} messages, {KILLS} kills, {STOPS} stops, {slow} slow replies, none \
         lost; second copies: {after_cuts} after a cut connection, {after_kills} after a kill"
    )
    .unwrap();
}

/// Counts the copies that followed a cut connection, and the death of the worker that had sent the
/// one before. There may be no other.
fn second_copies(received: &[Value], deaths: &HashMap<String, usize>) -> (usize, usize) {
    let mut latest = HashMap::new();
    let (mut after_cuts, mut after_kills) = (0, 0);
    for (position, copy) in received.iter().enumerate() {
        let Some(earlier) = latest.insert(copy["id"].as_str(), copy) else {
            continue;
        };
        let death = deaths.get(earlier["hello"].as_str().unwrap());
        if earlier["unconfirmed"] == true {
            after_cuts += 1;
        } else if death.is_some_and(|&death| death <= position) {
            after_kills += 1;
        } else {
            panic!("{copy} needlessly repeats {earlier}");
        }
    }
    (after_cuts, after_kills)
}

#[tokio::test]
async fn none_is_lost_on_sqlite() {
    none_is_lost(Dialect::Sqlite).await;
}

#[tokio::test]
async fn none_is_lost_on_postgres() {
    none_is_lost(Dialect::Postgres).await;
}

#[tokio::test]
async fn none_is_lost_on_mysql() {
    none_is_lost(Dialect::MySql).await;
}
