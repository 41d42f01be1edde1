//! Worker processes that are killed, and a database that is restarted under them.

use std::io::{self, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, process, thread};

use oriel_db::{Cluster, Db, Dialect, Sandbox};
use oriel_dispatch::{Application, Result};
use oriel_jobs::{Job, JobContext, JobExt, JobOptions, Jobs};
use serde::{Deserialize, Serialize};

use crate::support::*;

const KILLS: u64 = 12;
/// In a worker process, the database's URL.
const WORKER: &str = "ORIEL_FAULT_TEST_WORKER";

#[derive(Serialize, Deserialize)]
enum Order {
    Pay(u64),
    EndTheProcess,
}

impl Job for Order {
    const NAME: &str = "order";
    const OPTIONS: JobOptions = JobOptions::new().retry_after(Duration::from_millis(20));

    async fn run(self, job: &JobContext) -> Result {
        let Self::Pay(number) = self else {
            process::exit(9)
        };
        // The pauses widen the moments at which a kill does most harm.
        let pause = || tokio::time::sleep(Duration::from_millis(number % 3));
        let pay = async |tx: &Db| {
            tx.query("INSERT INTO payments VALUES ($1)")
                .bind(number)
                .execute()
                .await?;
            pause().await;
            Ok(())
        };
        job.finish(pay).await?;
        pause().await;
        Ok(())
    }
}

async fn application(url: &str) -> Application {
    let app = shop(&Db::open(url).unwrap()).set("jobs.lease_seconds", 2);
    let app = app.plugin(Jobs::new().job::<Order>()).build().unwrap();
    until("the database is up", async || app.start().await.is_ok()).await;
    app
}

/// This test program, run again as a worker.
struct Worker(Child);

impl Worker {
    fn spawn(url: &str) -> Self {
        let mut command = Command::new(env::current_exe().unwrap());
        command
            .args(["--exact", thread::current().name().unwrap()])
            .env(WORKER, url);
        Self(
            command
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }

    async fn take_over_if_asked() {
        let Ok(url) = env::var(WORKER) else { return };
        // It must not outlive a test that is itself killed.
        thread::spawn(|| {
            io::copy(&mut io::stdin(), &mut io::sink()).unwrap();
            process::exit(0)
        });
        while_working(&application(&url).await, std::future::pending()).await
    }
}

/// On Unix, `kill -9`.
impl Drop for Worker {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

async fn with_orders(url: &str, orders: impl Iterator<Item = Order>) -> Application {
    let app = application(url).await;
    let db: &Db = app.state().unwrap();
    db.script("CREATE TABLE payments (number BIGINT)")
        .await
        .unwrap();
    let enqueue = db.transaction(async |_| -> Result {
        for order in orders {
            app.enqueue(order).await?;
        }
        Ok(())
    });
    enqueue.await.unwrap();
    app
}

/// How many payments were made, and how many of them differ.
async fn payments(app: &Application) -> oriel_db::Result<(u64, u64)> {
    let sql = "SELECT count(*), count(DISTINCT number) FROM payments";
    app.state::<Db>().unwrap().query(sql).one().await
}

async fn none_is_lost_or_doubled(url: &str, restart: impl Fn()) {
    let total: u64 = env::var("FAULT_TEST_JOBS").map_or(1000, |count| count.parse().unwrap());
    let app = with_orders(url, (0..total).map(Order::Pay)).await;
    let mut workers: Vec<_> = (0..3).map(|_| Worker::spawn(url)).collect();
    let mut random = fastrand::Rng::with_seed(14);
    for kill in 1..=KILLS {
        let enough = kill * total / (2 * KILLS);
        until("more is paid", async || {
            payments(&app).await.is_ok_and(|(paid, _)| paid >= enough)
        })
        .await;
        workers[random.usize(..3)] = Worker::spawn(url);
        if kill % 4 == 0 {
            restart();
        }
    }
    let is_empty = async || {
        queue(&app)
            .queued::<Order>()
            .await
            .is_ok_and(|jobs| jobs.is_empty())
    };
    until("no job is left", is_empty).await;
    drop(workers);

    assert_eq!(counts(&app).await, [0, 0, 0, total, 0]);
    assert_eq!(payments(&app).await.unwrap(), (total, total));
    let db: &Db = app.state().unwrap();
    let recovered = db.query("SELECT count(*) FROM oriel_jobs WHERE crashes > 0");
    let recovered: u64 = recovered.one().await.unwrap();
    assert!(recovered > 0, "the kills must have caught jobs");
    // Unlike `eprintln!`, this is not captured.
    let summary = format!("{total} jobs, {KILLS} kills, {recovered} recovered, each paid once");
    let mut stderr = io::stderr();
    writeln!(stderr, "{}: {summary}", db.dialect()).unwrap();
}

#[tokio::test]
async fn none_is_lost_or_doubled_on_sqlite() {
    Worker::take_over_if_asked().await;
    let db = Sandbox::empty(Dialect::Sqlite).await.unwrap();
    none_is_lost_or_doubled(db.url(), || {}).await;
}

#[tokio::test]
async fn none_is_lost_or_doubled_on_postgres() {
    Worker::take_over_if_asked().await;
    if is_available(Dialect::Postgres) && Cluster::is_installed() {
        let cluster = Cluster::temporary().unwrap();
        none_is_lost_or_doubled(&cluster.url(), || cluster.restart().unwrap()).await;
    }
}

#[tokio::test]
async fn none_is_lost_or_doubled_on_mysql() {
    Worker::take_over_if_asked().await;
    if is_available(Dialect::MySql) && Cluster::is_installed_for(Dialect::MySql) {
        let cluster = Cluster::temporary_for(Dialect::MySql).unwrap();
        none_is_lost_or_doubled(&cluster.url(), || cluster.restart().unwrap()).await;
    }
}

#[tokio::test]
async fn a_job_that_kills_its_process_is_set_aside_and_its_neighbours_are_not() {
    Worker::take_over_if_asked().await;
    let db = Sandbox::empty(Dialect::Sqlite).await.unwrap();
    let orders = [2, 5]
        .map(Order::Pay)
        .into_iter()
        .chain([Order::EndTheProcess]);
    let app = with_orders(db.url(), orders.chain((10..30).map(Order::Pay))).await;
    let (mut worker, mut deaths) = (Worker::spawn(db.url()), 0);
    until("every job is settled", async || {
        if worker.0.try_wait().unwrap().is_some() {
            (worker, deaths) = (Worker::spawn(db.url()), deaths + 1);
        }
        counts(&app).await[..3] == [0; 3]
    })
    .await;
    assert_eq!((counts(&app).await, deaths), ([0, 0, 0, 22, 1], 4));
    let status = queue(&app).status().await.unwrap();
    assert_has(
        &status.troubled[0].error,
        "its process ended 4 times in a row",
    );
}
