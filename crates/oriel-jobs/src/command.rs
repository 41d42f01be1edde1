use std::sync::atomic::Ordering::Relaxed;

use oriel_dispatch::{Application, Command, Result, Shutdown, print};

use crate::{JobQueue, table};

/// Background jobs and schedules
#[derive(clap::Parser)]
pub(crate) enum JobsCommand {
    /// Count the jobs, and list those that have failed
    Status,
    /// Make jobs due now
    Retry {
        /// One job's id, as `status` lists it; by default, all that have failed
        id: Option<i64>,
    },
    /// Delete jobs
    #[command(arg_required_else_help = true)]
    Discard {
        /// One job's id, as `status` lists it
        id: Option<i64>,
        /// All that were set aside
        #[arg(long, conflicts_with = "id")]
        failed: bool,
    },
    /// Run jobs, schedules and other background work until SIGTERM or Ctrl-C, without serving
    Work,
}

impl Command for JobsCommand {
    const NAME: &str = "jobs";

    fn starts_app(&self) -> bool {
        matches!(self, Self::Work)
    }

    async fn run(self, app: &Application) -> Result {
        let jobs = JobQueue::of(app)?;
        table::migrations()?
            .require_current(jobs.db, "the table of jobs")
            .await?;
        match self {
            Self::Status => print(jobs.status().await?),
            Self::Retry { id } => print(format!("jobs due now: {}", jobs.retry(id).await?)),
            Self::Discard { id, .. } => print(format!("jobs deleted: {}", jobs.discard(id).await?)),
            Self::Work => {
                let shutdown = Shutdown::on_signal()?;
                tracing::info!("working on jobs ({})", app.environment());
                jobs.state.is_worker.store(true, Relaxed);
                app.work_until(shutdown).await;
                Ok(())
            }
        }
    }
}
