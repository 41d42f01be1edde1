use std::time::Duration;

use oriel_db::{Db, Dialect, Sandbox, Settings};
use oriel_dispatch::{Application, Result};
use oriel_jobs::{Job, JobContext, JobExt, JobOptions, Jobs};
use serde::{Deserialize, Serialize};
use tokio::time::sleep;

use crate::support::*;

on_each_database!(
    each_queue_has_its_own_concurrency,
    instances_share_the_jobs_and_run_each_once,
    a_job_that_blocks_stalls_no_query_and_no_other_job,
    a_worker_whose_jobs_use_up_the_pool_keeps_its_leases,
    stopping_lets_running_jobs_finish,
    stopping_hands_back_what_outlasts_the_grace,
    finished_jobs_are_cleared_and_failed_ones_stay,
);

async fn until_counts(app: &Application, expected: [u64; 5]) {
    until(&format!("{expected:?}"), async || {
        counts(app).await == expected
    })
    .await;
}

async fn until_started(app: &Application, count: usize) {
    until("jobs have started", async || {
        Diary::of(app).lines().len() >= count
    })
    .await;
}

#[derive(Serialize, Deserialize)]
struct Resize;

impl Job for Resize {
    const NAME: &str = "resize";
    const OPTIONS: JobOptions = JobOptions::new().queue("images");

    async fn run(self, job: &JobContext) -> Result {
        note("wait for an image").run(job).await
    }
}

async fn each_queue_has_its_own_concurrency(db: &Sandbox) {
    let jobs = Jobs::new().job::<Resize>().queue("images", 1);
    let app = start(shop(db).set("jobs.queues.images", 2), jobs).await;
    for _ in 0..5 {
        app.enqueue(Resize).await.unwrap();
        app.enqueue(note("wait")).await.unwrap();
    }
    while_working(&app, async {
        until_started(&app, 6).await;
        let kinds = queue(&app).status().await.unwrap().kinds;
        assert_eq!((kinds[0].running, kinds[1].running), (4, 2));
        Diary::of(&app).open_gate();
        until_counts(&app, [0, 0, 0, 10, 0]).await;
    })
    .await;
}

async fn instances_share_the_jobs_and_run_each_once(db: &Sandbox) {
    let instance = async || start(shop(&Db::open(db.url()).unwrap()), Jobs::new()).await;
    let (web, one, other) = (instance().await, instance().await, instance().await);
    let test = async {
        for number in 0..200 {
            web.enqueue(note(&format!("wait {number:03}")))
                .await
                .unwrap();
        }
        for worker in [&one, &other] {
            until_started(worker, 4).await;
        }
        for worker in [&one, &other] {
            Diary::of(worker).open_gate();
        }
        until_counts(&web, [0, 0, 0, 200, 0]).await;
    };
    while_working(&one, while_working(&other, test)).await;
    let mut lines = [Diary::of(&one).lines(), Diary::of(&other).lines()].concat();
    lines.sort();
    let expected: Vec<_> = (0..200).map(|number| format!("wait {number:03}")).collect();
    assert_eq!(lines, expected);
}

#[derive(Serialize, Deserialize)]
struct QueryAndBlock;

impl Job for QueryAndBlock {
    const NAME: &str = "query_and_block";

    async fn run(self, job: &JobContext) -> Result {
        // It opens a connection, which others then borrow.
        let db = job.state::<Db>()?;
        db.script("SELECT 1").await?;
        db.query("SELECT 1").execute().await?;
        note("block").run(job).await
    }
}

async fn a_job_that_blocks_stalls_no_query_and_no_other_job(db: &Sandbox) {
    let db = Db::open_with(db.url(), Settings::default().pool_size(1)).unwrap();
    let app = start(shop(&db), Jobs::new().job::<QueryAndBlock>()).await;
    app.enqueue(QueryAndBlock).await.unwrap();
    while_working(&app, async {
        until_started(&app, 1).await;
        app.enqueue(note("fine")).await.unwrap();
        until_counts(&app, [0, 0, 1, 1, 0]).await;
        Diary::of(&app).open_gate();
    })
    .await;
}

#[derive(Serialize, Deserialize)]
struct Hog;

impl Job for Hog {
    const NAME: &str = "hog";

    async fn run(self, job: &JobContext) -> Result {
        job.state::<Db>()?
            .run(async |_| note("block").run(job).await)
            .await
    }
}

async fn a_worker_whose_jobs_use_up_the_pool_keeps_its_leases(db: &Sandbox) {
    let instance = async |pool_size| {
        let db = Db::open_with(db.url(), Settings::default().pool_size(pool_size)).unwrap();
        start(
            shop(&db).set("jobs.lease_seconds", 4),
            Jobs::new().job::<Hog>(),
        )
        .await
    };
    let (busy, rival) = (instance(1).await, instance(4).await);
    Diary::of(&rival).open_gate();
    rival.enqueue(Hog).await.unwrap();
    while_working(&busy, async {
        until_started(&busy, 1).await;
        while_working(&rival, sleep(Duration::from_secs(8))).await;
        Diary::of(&busy).open_gate();
    })
    .await;
    assert_eq!(Diary::of(&rival).lines(), [""; 0]);
    assert_eq!(counts(&rival).await, [0, 0, 0, 1, 0]);
}

async fn stopping_lets_running_jobs_finish(db: &Sandbox) {
    let app = start(shop(db).set("jobs.concurrency", 1), Jobs::new()).await;
    for text in ["wait", "not started"] {
        app.enqueue(note(text)).await.unwrap();
    }
    let (shutdown, stop) = oriel_dispatch::Shutdown::new();
    tokio::join!(biased; app.work(shutdown), async {
        until_started(&app, 1).await;
        stop();
        sleep(Duration::from_millis(100)).await;
        Diary::of(&app).open_gate();
    });
    assert_eq!(counts(&app).await, [1, 0, 0, 1, 0]);
}

async fn stopping_hands_back_what_outlasts_the_grace(db: &Sandbox) {
    let app = start(shop(db).set("jobs.shutdown_seconds", 0.05), Jobs::new()).await;
    for text in ["wait", "block"] {
        app.enqueue(note(text)).await.unwrap();
    }
    while_working(&app, until_started(&app, 2)).await;
    Diary::of(&app).open_gate();
    assert_eq!(counts(&app).await, [2, 0, 0, 0, 0]);
    let attempts = db.query("SELECT max(attempts + crashes) FROM oriel_jobs");
    assert_eq!(attempts.one::<i64>().await.unwrap(), 0);
}

async fn finished_jobs_are_cleared_and_failed_ones_stay(db: &Sandbox) {
    let app = start(shop(db), Jobs::new()).await;
    for text in ["fail", "fine"] {
        app.enqueue(note(text)).await.unwrap();
    }
    for _ in 0..3 {
        flush(&app).await;
        app.advance_clock(HOUR);
    }
    app.enqueue(note("recent")).await.unwrap();
    flush(&app).await;
    assert_eq!(counts(&app).await, [0, 0, 0, 2, 1]);
    while_working(&app, until_counts(&app, [0, 0, 0, 1, 1])).await;
}

#[tokio::test]
async fn postgresql_tells_other_instances_at_the_commit() {
    if !is_available(Dialect::Postgres) {
        return;
    }
    let db = Sandbox::empty(Dialect::Postgres).await.unwrap();
    let app = start(shop(&db), Jobs::new()).await;
    let listening = "SELECT count(*) FROM pg_stat_activity \
                     WHERE datname = current_database() AND query LIKE 'LISTEN%oriel_jobs%'";
    let is_listening = async || db.query(listening).one::<i64>().await.unwrap() == 1;
    while_working(&app, until("the worker listens", is_listening)).await;

    let mut listener = db.listen(["oriel_jobs"]);
    assert_eq!(listener.next().await, Some(oriel_db::Heard::Connected));
    app.enqueue(note("news")).await.unwrap();
    let heard = listener.next().await;
    assert!(matches!(heard, Some(oriel_db::Heard::Notification { .. })));
}
