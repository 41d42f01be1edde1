//! Jobs that are queued by the clock.

use std::time::Duration;

use chrono::{DateTime, SubsecRound, Utc};
use chrono_tz::{TZ_VARIANTS, Tz};
use croner::Cron;
use croner::parser::{CronParser, FixedTimeRule};
use oriel_db::Db;
use oriel_dispatch::{Result, Shutdown};
use oriel_view::{Error, ErrorKind, Place, did_you_mean};
use tokio::time::sleep;

use crate::draft::Draft;
use crate::{JobQueue, table};

/// The system's clock may be set while a timer runs, so none runs longer than this.
const LONGEST_SLEEP: Duration = Duration::from_secs(60);
const RETRY_AFTER: Duration = Duration::from_secs(1);

/// A schedule as the application wrote it.
#[derive(Debug)]
pub(crate) struct Written {
    pub(crate) cron: String,
    pub(crate) zone: String,
    pub(crate) job: Result<Draft>,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    /// What its ticks are stored under. Changing its times makes it a new schedule.
    name: String,
    pub(crate) cron: Cron,
    pub(crate) zone: Tz,
    pub(crate) job: Draft,
}

impl Written {
    pub(crate) fn read(self, earlier: &[Schedule]) -> Result<Schedule, Error> {
        let Self {
            cron,
            zone,
            job,
            place,
        } = self;
        let fault = |why: String| {
            Error::new(ErrorKind::Config, format!("the schedule `{cron}`: {why}")).at(place.clone())
        };
        let zones = || TZ_VARIANTS.into_iter();
        let Some(zone) = zones().find(|known| known.name().eq_ignore_ascii_case(zone.trim()))
        else {
            let hint = did_you_mean(&zone, zones().map(Tz::name));
            return Err(fault(format!(
                "`{zone}` is not a time zone's name, as `Europe/Paris` is{hint}"
            )));
        };
        let parser = CronParser::builder()
            .fixed_time_rule(FixedTimeRule::NoWildcard)
            .build();
        let cron = parser
            .parse(&cron)
            .map_err(|cause| fault(cause.to_string()))?;
        let start = DateTime::UNIX_EPOCH.with_timezone(&zone);
        if cron.find_next_occurrence(&start, true).is_err() {
            return Err(fault("no day has such a time".to_owned()));
        }
        let job = job.map_err(|cause| fault(cause.to_string()))?;
        let stem = format!("{} {cron} {zone} #", job.kind.name);
        let twins = earlier.iter().filter(|other| other.name.starts_with(&stem));
        Ok(Schedule {
            name: format!("{stem}{}", twins.count() + 1),
            cron,
            zone,
            job,
        })
    }
}

impl Schedule {
    pub(crate) fn next_tick(&self, after: DateTime<Utc>) -> Option<DateTime<Utc>> {
        let after = after.trunc_subsecs(0).with_timezone(&self.zone);
        let tick = self.cron.find_next_occurrence(&after, false);
        tick.ok().map(|tick| tick.to_utc())
    }

    /// Queues the job if a tick has passed since any instance last did, and gives the next tick.
    async fn fire(&self, jobs: JobQueue<'_>) -> oriel_db::Result<Option<DateTime<Utc>>> {
        let now = DateTime::<Utc>::from(jobs.app.now());
        let fired_until = self.fired_until(jobs.db, now).await?;
        let next =
            DateTime::from_timestamp_millis(fired_until).and_then(|last| self.next_tick(last));
        if next.is_none_or(|tick| tick > now) {
            return Ok(next);
        }
        let fire = async |tx: &Db| {
            let sql =
                "UPDATE oriel_schedules SET fired_until = $3 WHERE name = $1 AND fired_until = $2";
            let update = tx.query(sql).bind(&self.name).bind(fired_until);
            if update.bind(now.timestamp_millis()).execute().await? == 1 {
                table::insert(jobs.queue().through(tx), &self.job).await?;
            }
            Ok(self.next_tick(now))
        };
        jobs.db.transaction(fire).await
    }

    /// A schedule that is new has missed nothing.
    async fn fired_until(&self, db: &Db, now: DateTime<Utc>) -> oriel_db::Result<i64> {
        let select = || {
            db.query("SELECT fired_until FROM oriel_schedules WHERE name = $1")
                .bind(&self.name)
        };
        if let Some(time) = select().optional().await? {
            return Ok(time);
        }
        let sql = "INSERT INTO oriel_schedules (name, fired_until) VALUES ($1, $2)";
        let insert = db.query(sql).bind(&self.name).bind(now.timestamp_millis());
        insert.unless_duplicate().execute().await?;
        select().one().await
    }
}

/// Has the database know every schedule, so that ticks from now on count.
pub(crate) async fn register(jobs: JobQueue<'_>) -> oriel_db::Result<()> {
    for schedule in &jobs.state.schedules {
        schedule.fired_until(jobs.db, jobs.app.now().into()).await?;
    }
    Ok(())
}

/// Returns the earliest tick to come.
pub(crate) async fn fire_due(jobs: JobQueue<'_>) -> oriel_db::Result<Option<DateTime<Utc>>> {
    let mut ticks = Vec::new();
    for schedule in &jobs.state.schedules {
        ticks.extend(schedule.fire(jobs).await?);
    }
    Ok(ticks.into_iter().min())
}

/// Fires each tick until `shutdown`.
pub(crate) async fn keep(jobs: JobQueue<'_>, shutdown: &Shutdown) {
    let fire_for_ever = async {
        loop {
            match fire_due(jobs).await {
                Ok(None) => return,
                Ok(Some(tick)) => {
                    while let Ok(left) = (tick - DateTime::<Utc>::from(jobs.app.now())).to_std() {
                        sleep(left.min(LONGEST_SLEEP)).await;
                    }
                }
                Err(error) => {
                    // The worker reports a database that is away.
                    tracing::debug!(%error, "the schedules could not be fired");
                    sleep(RETRY_AFTER).await;
                }
            }
        }
    };
    tokio::select! {
        biased;
        () = shutdown.due() => {}
        () = fire_for_ever => {}
    }
}

#[cfg(test)]
mod tests {
    use serde::{Deserialize, Serialize};

    use super::*;
    use crate::{Job, JobContext};

    #[derive(Serialize, Deserialize)]
    struct Nothing;

    impl Job for Nothing {
        const NAME: &str = "nothing";

        async fn run(self, _: &JobContext) -> Result {
            Ok(())
        }
    }

    /// The next ticks in Paris, as times of day in UTC.
    fn ticks<const N: usize>(cron: &str, after: &str) -> [String; N] {
        let written = Written {
            cron: cron.into(),
            zone: "Europe/Paris".into(),
            job: Draft::new(&Nothing),
            place: Place::new("test"),
        };
        let (schedule, mut time) = (written.read(&[]).unwrap(), after.parse().unwrap());
        std::array::from_fn(|_| {
            time = schedule.next_tick(time).unwrap();
            time.format("%d %H:%M").to_string()
        })
    }

    #[test]
    fn a_time_that_spring_skips_fires_when_the_gap_ends() {
        let after = "2027-03-27T12:00:00.5Z";
        assert_eq!(ticks("30 2 * * *", after), ["28 01:00", "29 00:30"]);
        assert_eq!(
            ticks("30 2,14 * * *", after),
            ["27 13:30", "28 01:00", "28 12:30"]
        );
    }

    #[test]
    fn a_time_that_autumn_repeats_fires_once() {
        let after = "2026-10-24T22:00:00Z";
        assert_eq!(ticks("30 2 * * *", after), ["25 00:30", "26 01:30"]);
        assert_eq!(ticks("30 2 * * *", "2026-10-25T01:10:00Z"), ["26 01:30"]);
    }

    #[test]
    fn an_interval_keeps_its_pace_through_both_changes() {
        let spring = ticks("30 * * * *", "2027-03-28T00:00:00Z");
        assert_eq!(spring, ["28 00:30", "28 01:30", "28 02:30"]);
        let autumn = ticks("30 * * * *", "2026-10-25T00:00:00Z");
        assert_eq!(autumn, ["25 00:30", "25 01:30", "25 02:30"]);
    }
}
