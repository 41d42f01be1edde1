use std::collections::BTreeSet;
use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use oriel_db::Db;
use oriel_dispatch::{Application, Error, Result, Shutdown};
use oriel_queue::{Bell, Lane, Plan, Queue, Worker};
use tokio::sync::mpsc::unbounded_channel;

use crate::attempt::Attempts;
use crate::job::Kind;
use crate::schedule::{self, Schedule};
use crate::settings::Settings;
use crate::threads::Threads;
use crate::{Job, Status, table};

/// The most jobs that a queue claims ahead of those that it runs.
const AHEAD: usize = 1000;

/// What the plugin leaves in the application.
pub(crate) struct State {
    pub(crate) settings: Settings,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) schedules: Vec<Schedule>,
    /// Kept from `install`, so that `check` lists them all, beside the application's other faults.
    pub(crate) faults: Vec<String>,
    /// Whether the application has the plugin, and not only schedules from its config.
    pub(crate) has_plugin: bool,
    /// Whether this process runs jobs as its background work.
    pub(crate) is_worker: AtomicBool,
    pub(crate) bell: Bell,
    pub(crate) threads: OnceLock<Threads>,
}

impl State {
    pub(crate) fn kind(&self, name: &str) -> Option<&Kind> {
        self.kinds.iter().find(|kind| kind.name == name)
    }

    pub(crate) fn queues(&self) -> BTreeSet<&'static str> {
        self.kinds.iter().map(|kind| kind.options.queue).collect()
    }

    fn plan(&self) -> Plan {
        let settings = &self.settings;
        let lane = |queue| {
            let kinds = self.kinds.iter().filter(|kind| kind.options.queue == queue);
            let concurrency = *settings.queues.get(queue).unwrap_or(&settings.concurrency);
            Lane::new(kinds.map(|kind| kind.name), concurrency.into()).ahead(AHEAD)
        };
        let plan = Plan::new(settings.lease.get())
            .keep(settings.keep_done.get())
            .grace(settings.shutdown.get());
        self.queues().into_iter().map(lane).fold(plan, Plan::lane)
    }

    fn threads(&self) -> Result<&Threads> {
        if let Some(threads) = self.threads.get() {
            return Ok(threads);
        }
        let threads = Threads::start()?;
        Ok(self.threads.get_or_init(|| threads))
    }
}

/// An application's jobs, for commands and tests. The application must have
/// [started](Application::start).
#[derive(Clone, Copy)]
pub struct JobQueue<'a> {
    pub(crate) app: &'a Application,
    pub(crate) state: &'a State,
    pub(crate) db: &'a Db,
}

impl<'a> JobQueue<'a> {
    /// Those of an application with a database and the [`Jobs`](crate::Jobs) plugin.
    pub fn of(app: &'a Application) -> Result<Self> {
        let lacks = |what, plugin| {
            Error::internal(format!(
                "the app has no {what}: add `.plugin({plugin}::new())` to it"
            ))
        };
        Ok(Self {
            app,
            state: app.state().map_err(|_| lacks("jobs", "Jobs"))?,
            db: (app.state()).map_err(|_| lacks("database to keep its jobs in", "Database"))?,
        })
    }

    /// What the queue holds.
    pub async fn status(self) -> Result<Status> {
        Ok(Status::read(self).await?)
    }

    /// The jobs of one type that are waiting or running, oldest first.
    pub async fn queued<J: Job>(self) -> Result<Vec<J>> {
        let sql = "SELECT arguments FROM {table} WHERE kind = $1 AND state = 'queued' ORDER BY id";
        let rows: Vec<String> = self.queue().query(sql).bind(J::NAME).all().await?;
        rows.iter()
            .map(|json| Ok(serde_json::from_str(json)?))
            .collect()
    }

    /// Makes jobs due now: the one of this id, or all that were set aside or wait after an error.
    /// Returns how many that was.
    pub async fn retry(self, id: Option<i64>) -> Result<u64> {
        let count = table::retry(self.queue(), id).await?;
        found(id, count, "waits, or was set aside and whose key is free")
    }

    /// Deletes jobs: the one of this id, or all that were set aside. Returns how many that was.
    pub async fn discard(self, id: Option<i64>) -> Result<u64> {
        let count = table::discard(self.queue(), id).await?;
        found(id, count, "waits or was set aside")
    }

    /// Runs jobs and schedules until `shutdown`.
    pub async fn work(self, shutdown: Shutdown) -> Result {
        let attempts = Attempts::new(self, self.state.threads()?, None);
        let worker = Worker::new(self.queue(), self.state.plan(), &attempts);
        tokio::join!(worker.run(shutdown.due()), schedule::keep(self, &shutdown));
        Ok(())
    }

    /// Fires the schedules that are due, and runs jobs until none is due or running. Returns a line
    /// for each attempt that failed.
    pub async fn flush(self) -> Result<Vec<String>> {
        schedule::fire_due(self).await?;
        let (witness, mut failures) = unbounded_channel();
        let attempts = Attempts::new(self, self.state.threads()?, Some(witness));
        Worker::new(self.queue(), self.state.plan(), &attempts)
            .flush()
            .await?;
        Ok(std::iter::from_fn(|| failures.try_recv().ok()).collect())
    }

    pub(crate) fn queue(self) -> Queue<'a> {
        Queue::new(self.db, &table::JOBS, &self.state.bell).ahead_by(self.app.clock_lead())
    }
}

fn found(id: Option<i64>, count: u64, wanted: &str) -> Result<u64> {
    match (id, count) {
        (Some(id), 0) => Err(Error::internal(format!(
            "there is no job {id} that {wanted}; see `jobs status`"
        ))),
        _ => Ok(count),
    }
}

impl fmt::Debug for JobQueue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "JobQueue({})", self.db)
    }
}
