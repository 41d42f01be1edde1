use oriel_db::Db;
use oriel_dispatch::{Application, Error, Result};
use oriel_jobs::{Job, JobContext, JobExt, Jobs};
use serde::{Deserialize, Serialize};

use crate::support::*;

on_each_database!(
    a_job_commits_or_rolls_back_with_its_transaction,
    a_job_for_later_waits_for_its_time,
    higher_priorities_go_first_and_then_the_older,
    a_key_is_taken_until_its_job_has_ended,
    arguments_arrive_whole_up_to_the_limit,
    what_could_never_run_is_refused_by_name,
);

async fn a_job_commits_or_rolls_back_with_its_transaction(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    let undone = db.transaction(async |_| -> Result {
        app.enqueue(note("undone")).await?;
        Err(Error::forbidden())
    });
    undone.await.unwrap_err();
    let kept = db.transaction(async |tx| app.enqueue_in(tx, note("kept")).await);
    kept.await.unwrap();

    assert_eq!(queue(&app).queued::<Note>().await.unwrap(), [note("kept")]);
    assert_eq!(flush(&app).await, [""; 0]);
    assert_eq!(Diary::of(&app).lines(), ["kept"]);
    assert_eq!(counts(&app).await, [0, 0, 0, 1, 0]);
}

async fn a_job_for_later_waits_for_its_time(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    app.enqueue(note("in two hours"))
        .at(app.now() + 2 * HOUR)
        .await
        .unwrap();
    app.enqueue(note("in an hour")).after(HOUR).await.unwrap();
    app.enqueue(note("never"))
        .after(std::time::Duration::MAX)
        .await
        .unwrap();
    app.enqueue(note("overdue"))
        .at(app.now() - HOUR)
        .await
        .unwrap();
    for latest in ["overdue", "in an hour", "in two hours"] {
        flush(&app).await;
        assert_eq!(Diary::of(&app).lines().last().unwrap(), latest);
        app.advance_clock(HOUR);
    }
    assert_eq!(counts(&app).await, [0, 1, 0, 3, 0]);
}

async fn higher_priorities_go_first_and_then_the_older(db: &Db) {
    let app = start(shop(db), Jobs::new().queue("default", 1)).await;
    for (text, priority) in [("e", -128), ("c", 0), ("a", 127), ("d", 0), ("b", 1)] {
        app.enqueue(note(text)).priority(priority).await.unwrap();
    }
    app.enqueue(note("later"))
        .priority(100)
        .after(HOUR)
        .await
        .unwrap();
    flush(&app).await;
    assert_eq!(Diary::of(&app).lines(), ["a", "b", "c", "d", "e"]);
}

async fn a_key_is_taken_until_its_job_has_ended(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    let enqueue = async |text, key| app.enqueue(note(text)).key(key).await.unwrap().is_some();
    // A taken key must not spoil the transaction, as a failed statement would.
    let three = db.transaction(async |_| -> Result<_> {
        Ok([
            enqueue("a", 1).await,
            enqueue("b", 1).await,
            enqueue("c", 2).await,
        ])
    });
    assert_eq!(three.await.unwrap(), [true, false, true]);
    flush(&app).await;
    assert!(enqueue("d", 1).await);
    assert_eq!(counts(&app).await, [1, 0, 0, 2, 0]);
}

async fn arguments_arrive_whole_up_to_the_limit(db: &Db) {
    let app = start(shop(db), Jobs::new().queue("default", 1)).await;
    let texts = ["'; {now} $1 \0 \\ 本".to_owned(), "x".repeat((1 << 20) - 2)];
    for text in &texts {
        app.enqueue(note(text)).await.unwrap();
    }
    flush(&app).await;
    assert!(Diary::of(&app).lines() == texts);

    let error = app.enqueue(note(&"x".repeat(1 << 20))).await.unwrap_err();
    assert_has(&error, "the job `note` cannot be queued");
    assert_has(&error, "more than 1048576 (`jobs.argument_bytes`)");
}

#[derive(Serialize, Deserialize)]
struct Scale(f64);

impl Job for Scale {
    const NAME: &str = "note";

    async fn run(self, _: &JobContext) -> Result {
        Ok(())
    }
}

async fn what_could_never_run_is_refused_by_name(db: &Db) {
    let app = start(shop(db), Jobs::new()).await;
    let error = app.enqueue(Scale(1.0)).await.unwrap_err();
    assert_has(error, "add `.job::<it::queueing::Scale>()`");
    assert_has(
        app.enqueue(Scale(f64::NAN)).await.unwrap_err(),
        "do not survive JSON",
    );
    let error = app
        .enqueue(note("a"))
        .key("k".repeat(1001))
        .await
        .unwrap_err();
    assert_has(error, "its key is longer than 1000 bytes");
    assert_eq!(counts(&app).await, [0; 5]);
}

#[tokio::test]
async fn a_plugin_that_is_set_up_wrongly_fails_the_check_and_the_start() {
    let db = Db::open("sqlite::memory:").unwrap();
    let jobs = || Jobs::new().job::<Note>().job::<Scale>().queue("defualt", 1);
    let faults = shop(&db).plugin(jobs()).check().await;
    assert_has(&faults[0], "are both named `note`");
    assert_has(
        &faults[1],
        "`jobs.queues.defualt` names a queue that no job is in (did you mean `default`?)",
    );
    let app = shop(&db).plugin(jobs()).build().unwrap();
    assert_has(app.start().await.unwrap_err(), "are both named `note`");

    let app = oriel_dispatch::App::new(Default::default()).plugin(Jobs::new());
    assert_has(&app.check().await[0], "add `.plugin(Database::new())`");
}

/// So that they can be spawned.
#[tokio::test]
async fn an_applications_futures_can_move_between_threads() {
    let app = start(shop(&Db::open("sqlite::memory:").unwrap()), Jobs::new()).await;
    let task = async |app: Application| {
        app.enqueue(note("moved")).await.unwrap();
        flush(&app).await;
    };
    tokio::spawn(task(app.clone())).await.unwrap();
    assert_eq!(Diary::of(&app).lines(), ["moved"]);
}
