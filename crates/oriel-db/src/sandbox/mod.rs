//! A database for one test.

mod cluster;
mod development;
mod tools;

use std::{collections::BTreeMap, env, fmt, ops::Deref, sync::Mutex, thread};

use tempfile::TempDir;
use url::Url;
use uuid::Uuid;

pub use cluster::Cluster;
pub use development::DevelopmentServer;

use crate::{
    Db, Dialect, Error, ErrorKind, Fixtures, Migrations, Result, Settings, files::failure,
    pool::lock,
};

/// A database of its own for one test, removed when dropped. It dereferences to its [`Db`].
///
/// | Variable | The database is |
/// |---|---|
/// | neither, or `DB=sqlite` | an SQLite file in a temporary folder |
/// | `DB=postgres` or `DB=mysql` | in a throwaway [`Cluster`] that the process's tests share |
/// | `TEST_DATABASE_URL=postgres://…` or `mysql://…` | created on that server |
pub struct Sandbox {
    db: Db,
    url: String,
    _home: Home,
}

enum Home {
    Folder { _folder: TempDir },
    Server { url: String, database: String },
}

impl Sandbox {
    /// A migrated database that holds the fixture set `default`, if there is one.
    pub async fn new(migrations: &Migrations, fixtures: &Fixtures) -> Result<Self> {
        let sandbox = Self::empty(Self::chosen_dialect()?).await?;
        migrations.install(&sandbox, fixtures).await?;
        Ok(sandbox)
    }

    /// A database of the given kind without tables.
    pub async fn empty(dialect: Dialect) -> Result<Self> {
        let (url, home) = match dialect {
            Dialect::Sqlite => {
                let folder = TempDir::with_prefix("oriel-db-")
                    .map_err(failure(ErrorKind::Other, &env::temp_dir()))?;
                let path = folder.path().join("test.db").display().to_string();
                let url = format!("sqlite:{}", path.replace('%', "%25").replace('?', "%3F"));
                (url, Home::Folder { _folder: folder })
            }
            Dialect::Postgres | Dialect::MySql => {
                let server = server_url(dialect)?;
                let database = format!("oriel_test_{}", Uuid::new_v4().simple());
                let admin = Db::open_with(&server, patient())?;
                let created = dialect.engine().create_database(&admin, &database).await;
                admin.close().await;
                created?;
                let url = Url::parse(&server).map(|mut url| {
                    url.set_path(&database);
                    String::from(url)
                });
                let home = Home::Server {
                    url: server,
                    database,
                };
                (
                    url.map_err(|cause| config(format!("TEST_DATABASE_URL: {cause}")))?,
                    home,
                )
            }
        };
        Ok(Self {
            db: Db::open_with(&url, patient())?,
            url,
            _home: home,
        })
    }

    /// The kind of database that the variables choose.
    pub fn chosen_dialect() -> Result<Dialect> {
        match variable("DB") {
            Some(name) => Dialect::from_name(&name).ok_or_else(|| {
                config(format!(
                    "DB is `{name}`; set it to `sqlite`, `postgres` or `mysql`"
                ))
            }),
            None => Ok(given_server()?.map_or(Dialect::Sqlite, |(dialect, _)| dialect)),
        }
    }

    /// Whether this machine can make a sandbox of this kind.
    pub fn is_available(dialect: Dialect) -> bool {
        // A URL that is wrong counts, so that a test fails on it instead of being skipped.
        let has_server = || {
            !given_server().is_ok_and(|server| server.is_none_or(|(given, _)| given != dialect))
                || Cluster::is_installed_for(dialect)
        };
        match dialect {
            Dialect::Sqlite => true,
            Dialect::Postgres => has_server(),
            Dialect::MySql => cfg!(feature = "mysql") && has_server(),
        }
    }

    /// The URL, password included, for another handle or process.
    pub fn url(&self) -> &str {
        &self.url
    }
}

impl Deref for Sandbox {
    type Target = Db;

    fn deref(&self) -> &Db {
        &self.db
    }
}

impl fmt::Debug for Sandbox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sandbox({})", self.db)
    }
}

impl Drop for Home {
    fn drop(&mut self) {
        let Self::Server { url, database } = self else {
            return;
        };
        let remove = || {
            let runtime = tokio::runtime::Builder::new_current_thread()
                .enable_all()
                .build();
            let runtime =
                runtime.map_err(|cause| Error::new(ErrorKind::Other, cause.to_string()))?;
            runtime.block_on(async {
                let admin = Db::open_with(url, patient())?;
                let dropped = admin
                    .dialect()
                    .engine()
                    .drop_database(&admin, database)
                    .await;
                admin.close().await;
                dropped
            })
        };
        // The test's own runtime cannot be blocked on from inside.
        if let Ok(Err(error)) = thread::scope(|scope| scope.spawn(remove).join()) {
            tracing::warn!(%error, database, "could not remove a sandbox");
        }
    }
}

/// A machine that runs many tests at once is slow to connect.
fn patient() -> Settings {
    Settings::default().acquire_timeout(std::time::Duration::from_secs(60))
}

/// The server that TEST_DATABASE_URL names, if it is set.
fn given_server() -> Result<Option<(Dialect, String)>> {
    let Some(url) = variable("TEST_DATABASE_URL") else {
        return Ok(None);
    };
    let db = Db::open(&url).map_err(|error| error.at("TEST_DATABASE_URL"))?;
    match db.dialect() {
        Dialect::Sqlite => Err(config(
            "TEST_DATABASE_URL must name a PostgreSQL or MySQL server".into(),
        )),
        dialect => Ok(Some((dialect, url))),
    }
}

fn server_url(dialect: Dialect) -> Result<String> {
    static SHARED: Mutex<BTreeMap<Dialect, Result<Cluster, String>>> = Mutex::new(BTreeMap::new());
    if let Some((_, url)) = given_server()?.filter(|(given, _)| *given == dialect) {
        return Ok(url);
    }
    let start = || Cluster::temporary_for(dialect).map_err(|error| error.to_string());
    match lock(&SHARED).entry(dialect).or_insert_with(start) {
        Ok(cluster) => Ok(cluster.url()),
        Err(cause) => Err(Error::new(ErrorKind::Unavailable, &**cause)),
    }
}

fn variable(name: &str) -> Option<String> {
    env::var(name)
        .ok()
        .map(|value| value.trim().to_owned())
        .filter(|value| !value.is_empty())
}

fn config(message: String) -> Error {
    Error::new(ErrorKind::Config, message)
}
