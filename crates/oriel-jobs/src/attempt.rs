//! One try at one job, and what follows from it.

use std::time::Duration;

use futures_util::future::LocalBoxFuture;
use oriel_queue::{Queue, Ticket, Work, backoff, printable};
use tokio::sync::Mutex;
use tokio::sync::mpsc::UnboundedSender;
use tokio::time::timeout;
use tracing::Instrument;

use crate::job::Kind;
use crate::table::{self, Claimed, Outcome};
use crate::threads::Threads;
use crate::{JobContext, JobQueue};

const LONGEST_WAIT: Duration = Duration::from_hours(1);

/// A crash falls on every job that the worker held. So from their second, such jobs run one at a
/// time, and only the one that causes the crashes goes on counting them.
const RUNS_APART_AFTER: u32 = 2;
const MOST_CRASHES: u32 = 4;

pub(crate) struct Attempts<'a> {
    jobs: JobQueue<'a>,
    threads: &'a Threads,
    apart: Mutex<()>,
    /// Is told of each attempt that fails.
    witness: Option<UnboundedSender<String>>,
}

enum Fault {
    Failed(String),
    NotTried(String),
}

impl<'a> Attempts<'a> {
    pub(crate) fn new(
        jobs: JobQueue<'a>,
        threads: &'a Threads,
        witness: Option<UnboundedSender<String>>,
    ) -> Self {
        Self {
            jobs,
            threads,
            apart: Mutex::new(()),
            witness,
        }
    }

    async fn attempt(&self, kind: Kind, ticket: &Ticket, job: Claimed) -> Result<(), Fault> {
        let not_tried = |cause| Fault::NotTried(printable(cause));
        let queue = self.jobs.queue();
        let arguments = match job.arguments {
            Some(arguments) => arguments,
            None => table::arguments(queue, ticket).await.map_err(not_tried)?,
        };
        let _apart = match job.crashes >= RUNS_APART_AFTER {
            true => Some(self.apart.lock().await),
            false => None,
        };
        if job.crashes > 0 {
            table::presume_crash(queue, ticket)
                .await
                .map_err(not_tried)?;
        }
        let context = JobContext {
            app: self.jobs.app.clone(),
            ticket: ticket.clone(),
        };
        let limit = kind.options.time_limit;
        match timeout(limit, self.threads.run((kind, arguments, context), run)).await {
            Ok(Ok(result)) => result,
            Ok(Err(panic)) => Err(Fault::Failed(panic)),
            Err(_) => Err(Fault::Failed(format!(
                "it took more than its time limit of {limit:?}"
            ))),
        }
    }

    fn judge(&self, kind: Kind, ticket: &Ticket, fault: Fault, may_retry: bool) -> Outcome {
        let (id, job, attempt) = (ticket.id(), kind.name, ticket.attempts() + 1);
        if let Some(witness) = &self.witness {
            let (Fault::Failed(error) | Fault::NotTried(error)) = &fault;
            let _ = witness.send(format!("the job `{job}` failed: {error}"));
        }
        match fault {
            Fault::NotTried(reason) => {
                let wait = ticket.wait_for_a_reader();
                tracing::warn!(id, job, reason, retry_in = ?wait, "job put back");
                Outcome::Postpone { reason, wait }
            }
            Fault::Failed(error) if may_retry && attempt < kind.options.attempts => {
                let wait = backoff(kind.options.retry_after, LONGEST_WAIT, ticket.attempts());
                tracing::warn!(id, job, attempt, error, retry_in = ?wait, "job failed");
                Outcome::Retry { error, wait }
            }
            Fault::Failed(error) => {
                tracing::error!(id, job, attempt, error, "job set aside");
                Outcome::GiveUp { error }
            }
        }
    }
}

impl Work for Attempts<'_> {
    type Item = Claimed;
    type Outcome = Outcome;

    async fn perform(&self, ticket: &Ticket, job: Claimed) -> Outcome {
        let kind = *(self.jobs.state.kind(&job.kind)).expect("only known kinds are claimed");
        if job.crashes >= MOST_CRASHES {
            let error = format!("its process ended {MOST_CRASHES} times in a row while it ran");
            return self.judge(kind, ticket, Fault::Failed(error), false);
        }
        match self.attempt(kind, ticket, job).await {
            Ok(()) => Outcome::Done,
            Err(fault) => self.judge(kind, ticket, fault, true),
        }
    }

    async fn record(
        &self,
        queue: Queue<'_>,
        outcomes: &[(Ticket, Outcome)],
    ) -> oriel_db::Result<()> {
        table::record(queue, outcomes).await
    }
}

/// All of the application's own code, its `Deserialize` included, runs in here.
fn run(
    (kind, arguments, context): &(Kind, String, JobContext),
) -> LocalBoxFuture<'_, Result<(), Fault>> {
    let work = async move {
        let work = (kind.begin)(arguments, context).map_err(Fault::NotTried)?;
        work.await.map_err(|error| Fault::Failed(printable(error)))
    };
    Box::pin(work.instrument(tracing::info_span!(
        "job",
        id = context.id(),
        name = kind.name
    )))
}
