use std::panic::Location;
use std::sync::atomic::Ordering::Relaxed;

use oriel_db::Migrations;
use oriel_dispatch::{Application, Commands, Error, Installer, Plugin, Readings, Result, Shutdown};
use oriel_queue::Depth;
use oriel_view::{ErrorKind, Place, did_you_mean};

use crate::command::JobsCommand;
use crate::draft::Draft;
use crate::job::Kind;
use crate::queue::State;
use crate::schedule::{self, Written};
use crate::settings::Settings;
use crate::{Job, JobQueue, page, table};

/// The plugin that runs jobs and schedules, as the config section `[jobs]` says. It needs a database.
#[derive(Debug, Default)]
#[must_use]
pub struct Jobs {
    kinds: Vec<Kind>,
    schedules: Vec<Written>,
    settings: Settings,
}

impl Jobs {
    /// The plugin, with no jobs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a type of job.
    pub fn job<J: Job>(mut self) -> Self {
        let kind = Kind::of::<J>();
        if !self.kinds.iter().any(|known| known.type_id == kind.type_id) {
            self.kinds.push(kind);
        }
        self
    }

    /// Sets how many of a [queue's](crate::JobOptions::queue) jobs each process runs at once: the
    /// config key `jobs.queues.NAME`.
    pub fn queue(mut self, name: &str, concurrency: u16) -> Self {
        self.settings.queues.insert(name.to_owned(), concurrency);
        self
    }

    /// Adds a type of job, and queues `job` at each time that a cron expression names in a time
    /// zone, such as `"0 3 * * *"` and `"Europe/Paris"`. All instances together queue it once.
    #[track_caller]
    pub fn schedule<J: Job>(self, cron: &str, zone: &str, job: J) -> Self {
        let caller = Location::caller();
        let place = Place::new(caller.file()).on_line(caller.line() as usize);
        self.schedule_at(place, cron, zone, job)
    }

    /// Adds the schedule that another plugin has read from the config key `key`, whether this
    /// plugin comes before that one, after it or [not at all](Self::stand_in).
    #[doc(hidden)]
    pub fn schedule_from_config<J: Job>(
        app: &mut Installer,
        key: &str,
        cron: &str,
        zone: &str,
        job: J,
    ) -> Result {
        let mut jobs = Self::new().schedule_at(Place::new(key), cron, zone, job);
        jobs.join(app, false)
    }

    /// The plugin to start, work and check with, if the application has schedules and lacks its own.
    #[doc(hidden)]
    pub fn stand_in(app: &Application) -> Option<Self> {
        let state = app.state::<State>().ok()?;
        (!state.has_plugin).then(Self::new)
    }

    /// Its tables, under the owner `oriel_jobs`. It applies them by itself at start.
    pub fn migrations() -> oriel_db::Result<Migrations> {
        table::migrations()
    }

    fn schedule_at<J: Job>(mut self, place: Place, cron: &str, zone: &str, job: J) -> Self {
        self.schedules.push(Written {
            cron: cron.to_owned(),
            zone: zone.to_owned(),
            job: Draft::new(&job),
            place,
        });
        self.job::<J>()
    }

    /// Adds these jobs and schedules to any that the application has.
    fn join(&mut self, app: &mut Installer, is_plugin: bool) -> Result {
        let earlier = app.state::<State>();
        let plugin = earlier.filter(|state| state.has_plugin);
        let mut settings = plugin.map_or(&self.settings, |it| &it.settings).clone();
        app.config().apply("jobs", &mut settings)?;
        let (mut kinds, mut schedules, mut faults) = earlier
            .map(|it| (it.kinds.clone(), it.schedules.clone(), it.faults.clone()))
            .unwrap_or_default();
        kinds.append(&mut self.kinds);
        for written in self.schedules.drain(..) {
            match written.read(&schedules) {
                Ok(schedule) => schedules.push(schedule),
                Err(fault) => faults.push(fault.to_string()),
            }
        }
        let state = State {
            has_plugin: is_plugin || plugin.is_some(),
            is_worker: settings.worker.into(),
            bell: Default::default(),
            threads: Default::default(),
            settings,
            kinds,
            schedules,
            faults,
        };
        app.add_state(state);
        Ok(())
    }

    fn faults(app: &Application) -> Vec<String> {
        let jobs = match JobQueue::of(app) {
            Ok(jobs) => jobs,
            Err(error) => return vec![error.to_string()],
        };
        let (state, queues) = (jobs.state, jobs.state.queues());
        let twins = state.kinds.iter().filter_map(|kind| {
            let first = state
                .kind(kind.name)
                .filter(|first| first.type_id != kind.type_id)?;
            let (one, other) = (first.type_name, kind.type_name);
            Some(format!(
                "the jobs `{one}` and `{other}` are both named `{}`",
                kind.name
            ))
        });
        let strays = state
            .settings
            .queues
            .keys()
            .filter(|name| !queues.contains(name.as_str()));
        let strays = strays.map(|name| {
            let hint = did_you_mean(name, &queues);
            format!("`jobs.queues.{name}` names a queue that no job is in{hint}")
        });
        let oversized = state.schedules.iter().filter_map(|schedule| {
            schedule
                .job
                .check(&state.kinds, state.settings.argument_bytes)
                .err()
        });
        let oversized = oversized.map(|error| error.to_string());
        state
            .faults
            .iter()
            .cloned()
            .chain(twins)
            .chain(strays)
            .chain(oversized)
            .collect()
    }
}

impl Plugin for Jobs {
    fn install(&mut self, app: &mut Installer) -> Result {
        if app.state::<State>().is_some_and(|state| state.has_plugin) {
            return Err(Error::internal(
                "the `Jobs` plugin is added twice; give all jobs to one",
            ));
        }
        if app.environment().is_development() {
            app.add_controller(page::controller());
        }
        self.join(app, true)
    }

    fn commands(&self, commands: &mut Commands) {
        commands.add::<JobsCommand>();
    }

    async fn start(&self, app: &Application) -> Result {
        if let faults @ [_, ..] = &Self::faults(app)[..] {
            return Err(Error::internal(faults.join("\n")));
        }
        let jobs = JobQueue::of(app)?;
        table::migrations()?.migrate(jobs.db).await?;
        Ok(schedule::register(jobs).await?)
    }

    async fn work(&self, app: &Application, shutdown: Shutdown) {
        if let Ok(jobs) = JobQueue::of(app)
            && jobs.state.is_worker.load(Relaxed)
            && !(jobs.state.kinds.is_empty() || shutdown.is_due())
            && let Err(error) = jobs.work(shutdown).await
        {
            tracing::error!(%error, "no jobs are run");
        }
    }

    async fn measure(&self, app: &Application, readings: &mut Readings) -> Result {
        let jobs = JobQueue::of(app)?;
        let depths = jobs.queue().depths().await?;
        for queue in jobs.state.queues() {
            let queue_of = |depth: &Depth| Some(jobs.state.kind(&depth.kind)?.options.queue);
            let depth = Depth::sum(depths.iter().filter(|it| queue_of(it) == Some(queue)));
            for (state, count) in depth.counts() {
                let labels = [("queue", queue), ("state", state)];
                readings.gauge("oriel_jobs", "Jobs that are not done", &labels, count);
            }
            let help = "How long the oldest job that is due has waited";
            let (labels, age) = ([("queue", queue)], depth.age_seconds());
            readings.gauge("oriel_jobs_age_seconds", help, &labels, age);
        }
        Ok(())
    }

    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        let fault = |message| oriel_view::Error::new(ErrorKind::Config, message);
        Self::faults(app).into_iter().map(fault).collect()
    }
}
