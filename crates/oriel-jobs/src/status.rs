use std::fmt;

use oriel_db::{FromRow, Result};

use crate::JobQueue;

/// What the queue of jobs holds. It displays as a report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// The counts for each type of job that has rows, by name.
    pub kinds: Vec<Counts>,
    /// The newest 100 jobs that were set aside, or wait after an error.
    pub troubled: Vec<Troubled>,
}

/// How many jobs of one type are in each state.
#[derive(Clone, Debug, FromRow)]
#[non_exhaustive]
pub struct Counts {
    /// The type's [name](crate::Job::NAME).
    pub name: String,
    /// Its queue, or `None` if this program has no such job.
    #[row(skip)]
    pub queue: Option<&'static str>,
    /// Those that wait for a worker.
    pub due: u64,
    /// Those that wait for their time, or for a further attempt.
    pub later: u64,
    /// Those that are with a worker.
    pub running: u64,
    /// Those that are finished, and not yet cleared.
    pub done: u64,
    /// Those that were set aside.
    pub failed: u64,
}

/// A job whose last attempt failed.
#[derive(Clone, Debug, FromRow)]
#[non_exhaustive]
pub struct Troubled {
    /// Its number, as [`JobQueue::retry`] takes it.
    pub id: i64,
    /// Its type's name.
    pub name: String,
    /// How often it was tried.
    pub attempts: u32,
    /// Whether a worker tries again by itself.
    pub will_retry: bool,
    /// What went wrong.
    pub error: String,
}

impl Status {
    pub(crate) async fn read(jobs: JobQueue<'_>) -> Result<Self> {
        let sql = "SELECT kind AS name, \
                       count(CASE WHEN {waiting} AND due_at <= {now} THEN 1 END) AS due, \
                       count(CASE WHEN {waiting} AND due_at > {now} THEN 1 END) AS later, \
                       count(worker) AS running, \
                       count(CASE WHEN state = 'done' THEN 1 END) AS done, \
                       count(CASE WHEN state = 'failed' THEN 1 END) AS failed \
                   FROM {table} GROUP BY kind ORDER BY kind";
        let mut kinds: Vec<Counts> = jobs.queue().query(sql).all().await?;
        for counts in &mut kinds {
            counts.queue = jobs.state.kind(&counts.name).map(|kind| kind.options.queue);
        }
        let sql = "SELECT id, kind AS name, attempts, state = 'queued' AS will_retry, \
                       last_error AS error \
                   FROM {table} WHERE state <> 'done' AND last_error IS NOT NULL \
                   ORDER BY id DESC LIMIT 100";
        let troubled = jobs.queue().query(sql).all().await?;
        Ok(Self { kinds, troubled })
    }
}

impl Counts {
    pub(crate) const HEADINGS: [&str; 5] = ["Due", "Later", "Running", "Done", "Failed"];

    pub(crate) fn numbers(&self) -> [u64; 5] {
        [self.due, self.later, self.running, self.done, self.failed]
    }

    pub(crate) fn queue_label(&self) -> &'static str {
        self.queue.unwrap_or("(not in this program)")
    }
}

impl Troubled {
    pub(crate) fn state(&self) -> &'static str {
        if self.will_retry {
            "retrying"
        } else {
            "failed"
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.kinds.is_empty() {
            return f.write_str("no jobs");
        }
        let widths = self.kinds.iter().map(|counts| counts.name.chars().count());
        let width = widths.fold("JOB".len(), usize::max);
        write!(f, "{:width$}", "JOB")?;
        for heading in Counts::HEADINGS {
            write!(f, " {:>8}", heading.to_uppercase())?;
        }
        f.write_str("  QUEUE")?;
        for counts in &self.kinds {
            write!(f, "\n{:width$}", counts.name)?;
            for number in counts.numbers() {
                write!(f, " {number:>8}")?;
            }
            write!(f, "  {}", counts.queue_label())?;
        }
        if !self.troubled.is_empty() {
            write!(
                f,
                "\n\n{:>8}  STATE     TRIES  {:width$}  ERROR",
                "ID", "JOB"
            )?;
        }
        for job in &self.troubled {
            let Troubled {
                id,
                name,
                attempts,
                error,
                ..
            } = job;
            write!(
                f,
                "\n{id:>8}  {:8}  {attempts:>5}  {name:width$}  {error}",
                job.state()
            )?;
        }
        Ok(())
    }
}
