use std::sync::Mutex;
use std::time::{Duration, Instant};

use oriel_db::{Db, Dialect, Sandbox};
use oriel_dispatch::{App, Application, Error, Result, Shutdown};
use oriel_jobs::{Job, JobContext, JobOptions, JobQueue, Jobs};
use serde::{Deserialize, Serialize};
use tokio::sync::watch;

use crate::tools::require;

/// What the jobs of one application have done, and a gate at which they can wait.
#[derive(Default)]
pub(crate) struct Diary {
    lines: Mutex<Vec<String>>,
    gate: watch::Sender<bool>,
}

impl Diary {
    pub(crate) fn of(app: &Application) -> &Self {
        app.state().unwrap()
    }

    pub(crate) fn write(&self, line: impl Into<String>) {
        self.lines.lock().unwrap().push(line.into());
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        self.lines.lock().unwrap().clone()
    }

    pub(crate) fn open_gate(&self) {
        self.gate.send_replace(true);
    }

    pub(crate) async fn pass_gate(&self) {
        self.gate.subscribe().wait_for(|open| *open).await.unwrap();
    }

    pub(crate) fn block_at_gate(&self) {
        while !*self.gate.borrow() {
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

/// Writes its text in the diary, and then does as the text's first word says.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Note(pub(crate) String);

impl Job for Note {
    const NAME: &str = "note";
    const OPTIONS: JobOptions = JobOptions::new().attempts(3).retry_after(HOUR);

    async fn run(self, job: &JobContext) -> Result {
        let diary = Diary::of(job);
        diary.write(&self.0);
        match self.0.split(' ').next() {
            Some("fail") => return Err(Error::internal(format!("no\0luck\n{}", job.attempt()))),
            Some("panic") => panic!("out of ink"),
            Some("wait") => diary.pass_gate().await,
            Some("block") => diary.block_at_gate(),
            _ => {}
        }
        Ok(())
    }
}

pub(crate) fn note(text: &str) -> Note {
    Note(text.to_owned())
}

pub(crate) const HOUR: Duration = Duration::from_hours(1);

pub(crate) fn shop(db: &Db) -> App {
    App::new(Default::default())
        .variables([("ORIEL_ENV", "test")])
        .state(db.clone())
        .state(Diary::default())
}

pub(crate) async fn start(app: App, jobs: Jobs) -> Application {
    let app = app.plugin(jobs.job::<Note>()).build().unwrap();
    app.start().await.unwrap();
    app
}

pub(crate) fn queue(app: &Application) -> JobQueue<'_> {
    JobQueue::of(app).unwrap()
}

/// Runs what is due, and gives the failures.
pub(crate) async fn flush(app: &Application) -> Vec<String> {
    queue(app).flush().await.unwrap()
}

/// How many jobs are due, for later, running, done and failed.
pub(crate) async fn counts(app: &Application) -> [u64; 5] {
    let kinds = queue(app).status().await.unwrap().kinds;
    kinds.iter().fold([0; 5], |[a, b, c, d, e], kind| {
        [
            a + kind.due,
            b + kind.later,
            c + kind.running,
            d + kind.done,
            e + kind.failed,
        ]
    })
}

/// Runs `test` while the application's background work does.
pub(crate) async fn while_working<T>(app: &Application, test: impl Future<Output = T>) -> T {
    let (shutdown, stop) = Shutdown::new();
    let test = async {
        let result = test.await;
        stop();
        result
    };
    tokio::join!(app.work(shutdown), test).1
}

pub(crate) async fn until(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(180);
    while !holds().await {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
}

pub(crate) fn is_available(dialect: Dialect) -> bool {
    require(dialect, Sandbox::is_available(dialect))
}

/// Makes three tests of each function that takes a database.
macro_rules! on_each_database {
    ($($test:ident),+ $(,)?) => {
        $crate::support::on_each_database!(sqlite, Sqlite: $($test)+);
        $crate::support::on_each_database!(postgres, Postgres: $($test)+);
        $crate::support::on_each_database!(mysql, MySql: $($test)+);
    };
    ($module:ident, $dialect:ident: $($test:ident)+) => {
        mod $module {$(
            #[tokio::test]
            async fn $test() {
                let dialect = oriel_db::Dialect::$dialect;
                if $crate::support::is_available(dialect) {
                    super::$test(&oriel_db::Sandbox::empty(dialect).await.unwrap()).await;
                }
            }
        )+}
    };
}
pub(crate) use on_each_database;

#[track_caller]
pub(crate) fn assert_has(text: impl ToString, piece: &str) {
    let text = text.to_string();
    assert!(text.contains(piece), "no {piece:?} in:\n{text}");
}
