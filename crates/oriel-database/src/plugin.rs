use std::fs::File;
use std::sync::{Mutex, MutexGuard, PoisonError};

use actix_web::http::StatusCode;
use oriel_db::{Db, DevelopmentServer, ErrorKind};
use oriel_dispatch::{Application, Commands, Installer, Plugin, Readings, Result, Shutdown};
use serde::{Deserialize, Serialize};

use crate::command::DbCommand;
use crate::schema::Schema;
use crate::{backups, check, location};

/// Gives an application its database: the one at `DATABASE_URL`, else a SQLite file in `var`.
///
/// At start it applies the files in `migrations` and, on the first install outside production,
/// loads `fixtures/default.toml`. While the database is down, pages that need it answer 503.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Database;

#[derive(Serialize, Deserialize)]
struct Settings {
    url: Option<String>,
    cluster: Option<String>,
    migrate_on_start: bool,
}

/// What the plugin holds until it stops.
pub(crate) struct Held {
    server: Mutex<Option<DevelopmentServer>>,
    /// Tells `db restore` that the application runs.
    lock_file: Mutex<Option<File>>,
    migrate_on_start: bool,
}

impl Database {
    /// The plugin. Its config sections are `database` and `backups`.
    pub fn new() -> Self {
        Self
    }
}

impl Plugin for Database {
    fn install(&mut self, app: &mut Installer) -> Result {
        let (own, others) = app.config().partition(&[
            "database.url",
            "database.cluster",
            "database.migrate_on_start",
        ]);
        let (mut settings, mut pool) = (
            Settings {
                url: None,
                cluster: None,
                migrate_on_start: true,
            },
            oriel_db::Settings::default(),
        );
        own.apply("database", &mut settings)?;
        others.apply("database", &mut pool)?;

        let (url, server) = location::locate(settings.url, settings.cluster, app)?;
        let db = Db::open_with(&url, pool)?;
        backups::install(app, &db)?;
        app.add_state(db);
        app.add_state(Schema::read(app)?);
        app.add_state(Held {
            server: Mutex::new(server),
            lock_file: Mutex::default(),
            migrate_on_start: settings.migrate_on_start,
        });
        app.classify(|error: &oriel_db::Error| match error.kind() {
            ErrorKind::Unavailable | ErrorKind::OutcomeUnknown => {
                Some(StatusCode::SERVICE_UNAVAILABLE)
            }
            ErrorKind::InvalidValue => Some(StatusCode::BAD_REQUEST),
            ErrorKind::NotFound => Some(StatusCode::NOT_FOUND),
            _ => None,
        });
        Ok(())
    }

    fn commands(&self, commands: &mut Commands) {
        commands.add::<DbCommand>();
    }

    async fn prepare(&self, app: &Application) -> Result {
        let (db, schema) = (app.state::<Db>()?, app.state::<Schema>()?);
        let (held, backups) = (
            app.state::<Held>()?,
            &app.state::<backups::State>()?.backups,
        );
        *lock(&held.lock_file) = backups.hold_off_restores()?;
        if !held.migrate_on_start {
            return Ok(schema
                .migrations
                .require_current(db, "the database")
                .await?);
        }
        let changes = schema
            .migrations
            .install(db, &schema.first_fixtures(app))
            .await?;
        if !(changes.applied.is_empty() && changes.blank.is_empty()) {
            changes
                .to_string()
                .lines()
                .for_each(|line| tracing::info!("{line}"));
        }
        Ok(())
    }

    #[cfg(feature = "jobs")]
    async fn start(&self, app: &Application) -> Result {
        match oriel_jobs::Jobs::stand_in(app) {
            Some(jobs) => jobs.start(app).await,
            None => Ok(()),
        }
    }

    #[cfg_attr(not(feature = "jobs"), expect(unused_variables))]
    async fn work(&self, app: &Application, shutdown: Shutdown) {
        // By the connection that this leaves open, `db restore` sees even an idle application.
        let _ = self.ready(app).await;
        #[cfg(feature = "jobs")]
        if let Some(jobs) = oriel_jobs::Jobs::stand_in(app) {
            jobs.work(app, shutdown).await;
        }
    }

    async fn stop(&self, app: &Application) {
        if let Ok(db) = app.state::<Db>() {
            db.close().await;
        }
        if let Ok(held) = app.state::<Held>() {
            drop((lock(&held.lock_file).take(), held.take_server()));
        }
    }

    async fn ready(&self, app: &Application) -> Result {
        app.state::<Db>()?.query("SELECT 1").one::<i64>().await?;
        Ok(())
    }

    async fn measure(&self, app: &Application, readings: &mut Readings) -> Result {
        let pool = app.state::<Db>()?.usage();
        for (state, count) in [("in_use", pool.in_use), ("idle", pool.idle)] {
            let (help, labels) = ("Connections to the database", [("state", state)]);
            readings.gauge("oriel_db_connections", help, &labels, count as f64);
        }
        let (size, waits, waited) = (pool.size as f64, pool.waits as f64, pool.waited);
        readings.gauge("oriel_db_pool_size", "The size of the pool", &[], size);
        readings.counter("oriel_db_waits", "Waits for a connection", &[], waits);
        let help = "Time spent waiting for a connection";
        readings.counter("oriel_db_wait_seconds", help, &[], waited.as_secs_f64());
        Ok(())
    }

    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        check::faults(app).await
    }
}

impl Held {
    /// The share in the development server, which stops it if it is the last to be dropped.
    pub(crate) fn take_server(&self) -> Option<DevelopmentServer> {
        lock(&self.server).take()
    }
}

fn lock<T>(place: &Mutex<T>) -> MutexGuard<'_, T> {
    place.lock().unwrap_or_else(PoisonError::into_inner)
}
