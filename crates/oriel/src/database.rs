use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use actix_web::{http::StatusCode, web::Bytes};
use oriel_db::{Db, DevelopmentServer, ErrorKind, Fixtures, Migrations};
use oriel_view::Files;
use serde::{Deserialize, Serialize};

use crate::{
    Application, Commands, Context, Error, Installer, Plugin, Readings, Result, database_check,
};

/// The owner of the application's own migrations.
pub(crate) const APP: &str = "app";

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

/// What the plugin keeps for itself and for the `db` commands.
pub(crate) struct Schema {
    pub(crate) migrations: Migrations,
    pub(crate) fixtures: Fixtures,
    /// The tables and rows that `db dump` takes for a set: the config section `fixtures`.
    pub(crate) choices: BTreeMap<String, Vec<String>>,
    server: Mutex<Option<DevelopmentServer>>,
    migrate_on_start: bool,
}

impl Database {
    /// The plugin. Its config section is `database`.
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

        let mut choices = BTreeMap::new();
        app.config().apply("fixtures", &mut choices)?;

        let cluster = settings.cluster.filter(|_| settings.url.is_none());
        let server = cluster
            .map(|kind| development_server(&kind, app))
            .transpose()?;
        let url = match settings.url.or(server.as_ref().map(DevelopmentServer::url)) {
            Some(url) => from_home(url, app.home().path()),
            None => sqlite_url(
                &app.data_folder()
                    .join(format!("{}.sqlite3", app.environment())),
            ),
        };
        app.add_state(Db::open_with(&url, pool)?);
        app.add_state(Schema {
            migrations: framework_migrations()?.and(Migrations::from_bytes(
                APP,
                contents(&app.home().files("migrations"), ".sql")?,
            )?),
            fixtures: Fixtures::from_bytes(contents(&app.home().files("fixtures"), ".toml")?)?,
            choices,
            server: Mutex::new(server),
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
        commands.add::<crate::cli::db::Arguments>();
    }

    async fn prepare(&self, app: &Application) -> Result {
        let (db, schema) = (app.state::<Db>()?, app.state::<Schema>()?);
        if !schema.migrate_on_start {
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

    async fn stop(&self, app: &Application) {
        if let Ok(db) = app.state::<Db>() {
            db.close().await;
        }
        if let Ok(schema) = app.state::<Schema>() {
            drop(schema.take_server());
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
        database_check::faults(app).await
    }
}

impl Schema {
    /// The share in the development server, which stops it if it is the last to be dropped.
    pub(crate) fn take_server(&self) -> Option<DevelopmentServer> {
        self.server
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
    }

    /// What a first install may load: nothing in production.
    pub(crate) fn first_fixtures(&self, app: &Application) -> Fixtures {
        match app.environment().is_production() {
            true => Fixtures::default(),
            false => self.fixtures.clone(),
        }
    }
}

/// Gives actions `c.db()` and `c.transaction(…)`.
#[expect(
    async_fn_in_trait,
    reason = "a request's futures run on one thread, so need not be `Send`"
)]
pub trait DbExt: sealed::Sealed {
    /// The application's database.
    ///
    /// # Panics
    ///
    /// If the application lacks the [`Database`] plugin.
    fn db(&self) -> &Db;

    /// [`Db::transaction`], for a body that fails with an action's [`Error`](crate::Error).
    async fn transaction<T>(&self, body: impl AsyncFnOnce(&Db) -> Result<T>) -> Result<T> {
        self.db().transaction(body).await
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for crate::Application {}
    impl Sealed for crate::Context {}
}

impl DbExt for Application {
    #[track_caller]
    fn db(&self) -> &Db {
        self.state()
            .expect("`db()` needs `.plugin(Database::new())` on the app")
    }
}

impl DbExt for Context {
    #[track_caller]
    fn db(&self) -> &Db {
        self.app().db()
    }
}

/// Its URL is known only once it runs, so this cannot wait for `prepare`.
fn development_server(kind: &str, app: &Installer) -> Result<DevelopmentServer> {
    if app.environment().is_production() {
        return Err(Error::internal(
            "`database.cluster` is for development; set DATABASE_URL",
        ));
    }
    DevelopmentServer::join(kind, &app.data_folder())
        .map_err(|cause| Error::internal(format!("`database.cluster`: {cause}")))
}

/// With the application's own, so that `db migrate` makes every table that a dump can hold.
fn framework_migrations() -> Result<Migrations> {
    let migrations = Migrations::default();
    #[cfg(feature = "session")]
    let migrations = migrations.and(oriel_session::Sessions::migrations()?);
    #[cfg(feature = "live")]
    let migrations = migrations.and(oriel_live::Live::migrations()?);
    #[cfg(feature = "mail")]
    let migrations = migrations.and(oriel_outbox::Mailer::migrations()?);
    #[cfg(feature = "jobs")]
    let migrations = migrations.and(oriel_jobs::Jobs::migrations()?);
    #[cfg(feature = "storage")]
    let migrations = migrations.and(oriel_storage::Storage::migrations()?);
    Ok(migrations)
}

/// As bytes, since a guess at an encoding could put wrong letters into the database for good.
fn contents(folder: &Files, suffix: &str) -> Result<Vec<(String, Bytes)>> {
    let names = folder
        .list()?
        .into_iter()
        .filter(|name| name.to_lowercase().ends_with(suffix));
    names
        .map(|name| Ok((name.clone(), folder.read(&name)?)))
        .collect()
}

/// The URL, with a SQLite file's relative path taken from the home.
fn from_home(url: String, home: &Path) -> String {
    let path = url
        .strip_prefix("sqlite:")
        .map(|rest| rest.trim_start_matches("//"));
    match path {
        Some(path)
            if !path.is_empty() && !path.starts_with(':') && PathBuf::from(path).is_relative() =>
        {
            format!("{}/{path}", sqlite_url(home))
        }
        _ => url,
    }
}

fn sqlite_url(path: &Path) -> String {
    let path = path.display().to_string();
    format!(
        "sqlite:{}",
        path.replace('%', "%25")
            .replace('?', "%3F")
            .replace('#', "%23")
    )
}
