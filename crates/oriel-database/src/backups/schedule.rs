//! The job that `backups.schedule` queues.

use std::time::Duration;

use oriel_dispatch::{Installer, Result};
use oriel_jobs::{Job, JobContext, JobOptions, Jobs};
use oriel_storage::Archive;
use serde::{Deserialize, Serialize};

use super::stored::Stored;

#[derive(Deserialize, Serialize)]
struct Backup {}

/// It needs neither the `Jobs` nor the `Storage` plugin, and works with both in any order.
pub(super) fn install(app: &mut Installer, cron: &str, zone: &str) -> Result {
    Archive::install(app)?;
    Jobs::schedule_from_config(app, "backups.schedule", cron, zone, Backup {})
}

impl Job for Backup {
    const NAME: &str = "oriel_backup";
    const OPTIONS: JobOptions = JobOptions::new()
        .queue("backups")
        .attempts(6)
        .retry_after(Duration::from_mins(1))
        .time_limit(Duration::from_hours(12));

    async fn run(self, job: &JobContext) -> Result {
        let stored = Stored::of(job)?;
        // A backup holds its own job, unfinished. Run again after a restore, that would only push
        // an older backup out.
        if !stored.has_one_since(job.queued_at()).await? {
            let (name, bytes) = stored.take().await?;
            tracing::info!(name, bytes, "backup stored");
        }
        Ok(())
    }
}
