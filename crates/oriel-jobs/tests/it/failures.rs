use std::time::Duration;

use oriel_db::Db;
use oriel_dispatch::{Error, Result};
use oriel_jobs::{Job, JobContext, JobExt, JobOptions, Jobs};
use serde::{Deserialize, Serialize};

use crate::support::*;

on_each_database!(
    a_failing_job_is_tried_again_and_then_set_aside_with_its_error,
    a_panic_fails_only_its_own_job,
    set_aside_jobs_are_retried_and_discarded,
    a_retry_keeps_keys_unique,
    writes_in_finish_happen_once_or_not_at_all,
    a_job_past_its_time_limit_fails_and_can_no_longer_finish,
    jobs_that_this_program_cannot_read_wait_for_one_that_can,
);

async fn a_failing_job_is_tried_again_and_then_set_aside_with_its_error(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    app.enqueue(note("fail")).await.unwrap();
    for attempt in 1..=3 {
        let failure = format!("the job `note` failed: no luck {attempt}");
        assert_eq!(flush(&app).await, [failure]);
        app.advance_clock(HOUR / 2);
        assert_eq!(flush(&app).await, [""; 0]);
        app.advance_clock(HOUR / 2);
    }
    app.advance_clock(1000 * HOUR);
    assert_eq!(flush(&app).await, [""; 0]);
    assert_eq!(
        queue(&app).status().await.unwrap().to_string(),
        "JOB       DUE    LATER  RUNNING     DONE   FAILED  QUEUE\n\
         note        0        0        0        0        1  default\n\n      \
         ID  STATE     TRIES  JOB   ERROR\n       1  failed        3  note  no luck 3"
    );
}

async fn a_panic_fails_only_its_own_job(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    for text in ["panic", "fine"] {
        app.enqueue(note(text)).await.unwrap();
    }
    assert_eq!(
        flush(&app).await,
        ["the job `note` failed: it panicked: out of ink"]
    );
    assert_eq!(counts(&app).await, [0, 1, 0, 1, 0]);
}

async fn set_aside(app: &oriel_dispatch::Application) {
    for _ in 0..3 {
        flush(app).await;
        app.advance_clock(HOUR);
    }
}

async fn set_aside_jobs_are_retried_and_discarded(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    let jobs = queue(&app);
    let first = app.enqueue(note("fail")).await.unwrap();
    app.enqueue(note("fail")).await.unwrap();
    let done = app.enqueue(note("fine")).await.unwrap();
    let later = app.enqueue(note("later")).after(1000 * HOUR).await.unwrap();
    set_aside(&app).await;
    assert_eq!(counts(&app).await, [0, 1, 0, 1, 2]);

    assert_eq!(jobs.retry(first).await.unwrap(), 1);
    assert_eq!(flush(&app).await, ["the job `note` failed: no luck 1"]);
    assert_eq!(jobs.retry(None).await.unwrap(), 2, "not the one for later");
    assert_has(jobs.retry(done).await.unwrap_err(), "there is no job 3");
    assert_has(jobs.discard(done).await.unwrap_err(), "there is no job 3");

    set_aside(&app).await;
    assert_eq!(jobs.discard(None).await.unwrap(), 2);
    assert_eq!(jobs.discard(later).await.unwrap(), 1);
    assert_eq!(counts(&app).await, [0, 0, 0, 1, 0]);
}

async fn a_retry_keeps_keys_unique(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    let older = app.enqueue(note("fail")).key("same").await.unwrap();
    set_aside(&app).await;
    app.enqueue(note("fail"))
        .key("same")
        .await
        .unwrap()
        .unwrap();
    assert_has(
        queue(&app).retry(older).await.unwrap_err(),
        "whose key is free",
    );
    set_aside(&app).await;

    assert_eq!(queue(&app).retry(None).await.unwrap(), 1);
    assert_eq!(counts(&app).await, [1, 0, 0, 0, 1]);
}

#[derive(Serialize, Deserialize)]
enum Pay {
    FailInside,
    FailAfter,
    Twice,
}

async fn pay(tx: &Db) -> Result {
    tx.query("INSERT INTO payments VALUES (1)")
        .execute()
        .await?;
    Ok(())
}

async fn payments(db: &Db) -> i64 {
    db.query("SELECT count(*) FROM payments")
        .one()
        .await
        .unwrap()
}

impl Job for Pay {
    const NAME: &str = "pay";

    async fn run(self, job: &JobContext) -> Result {
        match self {
            Self::FailInside if job.attempt() == 1 => {
                job.finish(async |tx| pay(tx).await.and(Err(Error::forbidden())))
                    .await
            }
            Self::FailInside => job.finish(pay).await,
            Self::FailAfter => job.finish(pay).await.and(Err(Error::forbidden())),
            Self::Twice => job.finish(pay).await.and(job.finish(pay).await),
        }
    }
}

async fn writes_in_finish_happen_once_or_not_at_all(db: &Db) {
    db.script("CREATE TABLE payments (amount INTEGER)")
        .await
        .unwrap();
    let app = start(shop(db), Jobs::new().job::<Pay>()).await;
    for job in [Pay::FailInside, Pay::FailAfter, Pay::Twice] {
        app.enqueue(job).await.unwrap();
    }
    assert_eq!(flush(&app).await.len(), 3);
    app.advance_clock(HOUR);
    assert_eq!(flush(&app).await, [""; 0]);
    assert_eq!(payments(db).await, 3);
    assert_eq!(counts(&app).await, [0, 0, 0, 3, 0]);
}

#[derive(Serialize, Deserialize)]
struct Dawdle {
    blocks: bool,
}

impl Job for Dawdle {
    const NAME: &str = "dawdle";
    const OPTIONS: JobOptions = JobOptions::new()
        .time_limit(Duration::from_secs(1))
        .retry_after(HOUR);

    async fn run(self, job: &JobContext) -> Result {
        /// Tells when the job has ended, in whichever way.
        struct Ending<'a>(&'a Diary);
        impl Drop for Ending<'_> {
            fn drop(&mut self) {
                self.0.write("ended");
            }
        }
        let ending = Ending(Diary::of(job));
        match self.blocks {
            true => ending.0.block_at_gate(),
            false => std::future::pending().await,
        }
        job.finish(pay).await
    }
}

async fn a_job_past_its_time_limit_fails_and_can_no_longer_finish(db: &Db) {
    db.script("CREATE TABLE payments (amount INTEGER)")
        .await
        .unwrap();
    let app = start(shop(db), Jobs::new().job::<Dawdle>()).await;
    for blocks in [false, true] {
        app.enqueue(Dawdle { blocks }).await.unwrap();
    }
    let failure = "the job `dawdle` failed: it took more than its time limit of 1s";
    assert_eq!(flush(&app).await, [failure; 2]);
    Diary::of(&app).open_gate();
    until("both have ended", async || {
        Diary::of(&app).lines().len() == 2
    })
    .await;
    assert_eq!(payments(db).await, 0);
    assert_eq!(counts(&app).await, [0, 2, 0, 0, 0]);
}

#[derive(Serialize, Deserialize)]
struct NewNote {
    pages: u8,
}

impl Job for NewNote {
    const NAME: &str = "note";

    async fn run(self, _: &JobContext) -> Result {
        Ok(())
    }
}

async fn jobs_that_this_program_cannot_read_wait_for_one_that_can(db: &Db) {
    db.script("CREATE TABLE payments (amount INTEGER)")
        .await
        .unwrap();
    let old = start(shop(db), Jobs::new()).await;
    let new = shop(db)
        .plugin(Jobs::new().job::<NewNote>().job::<Pay>())
        .build()
        .unwrap();
    new.enqueue(NewNote { pages: 2 }).await.unwrap();
    new.enqueue(Pay::Twice).await.unwrap();
    for _ in 0..5 {
        assert_has(
            flush(&old).await.concat(),
            "this program cannot read its arguments",
        );
        old.advance_clock(HOUR);
    }
    let status = queue(&old).status().await.unwrap();
    assert_has(&status, "(not in this program)");
    assert_eq!(status.troubled[0].attempts, 0);

    new.advance_clock(5 * HOUR);
    flush(&new).await;
    assert_eq!(counts(&new).await, [0, 0, 0, 2, 0]);
}
