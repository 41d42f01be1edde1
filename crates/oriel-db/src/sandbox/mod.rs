//! A database for one test.

mod cluster;
mod tools;

use std::{env, fmt, ops::Deref, sync::OnceLock, thread};

use tempfile::TempDir;
use url::Url;
use uuid::Uuid;

pub use cluster::Cluster;

use crate::{
    AssertSqlSafe, Db, Dialect, Error, ErrorKind, Fixtures, Migrations, Result, Settings,
    files::failure,
};

/// A database of its own for one test, removed when dropped. It dereferences to its [`Db`].
///
/// | Variable | The database is |
/// |---|---|
/// | neither, or `DB=sqlite` | an SQLite file in a temporary folder |
/// | `DB=postgres` | in a throwaway [`Cluster`] that the process's tests share |
/// | `TEST_DATABASE_URL=postgres://…` | created on that server |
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
            Dialect::Postgres => {
                let server = server_url()?;
                let database = format!("oriel_test_{}", Uuid::new_v4().simple());
                administer(&server, format!("CREATE DATABASE {database}")).await?;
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
        match (variable("DB"), variable("TEST_DATABASE_URL")) {
            (Some(name), _) => Dialect::from_name(&name)
                .ok_or_else(|| config(format!("DB is `{name}`; set it to `sqlite` or `postgres`"))),
            (None, Some(_)) => Ok(Dialect::Postgres),
            (None, None) => Ok(Dialect::Sqlite),
        }
    }

    /// Whether this machine can make a sandbox of this kind.
    pub fn is_available(dialect: Dialect) -> bool {
        dialect == Dialect::Sqlite
            || variable("TEST_DATABASE_URL").is_some()
            || Cluster::is_installed()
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
            runtime.block_on(administer(
                url,
                format!("DROP DATABASE {database} WITH (FORCE)"),
            ))
        };
        // The test's own runtime cannot be blocked on from inside.
        if let Ok(Err(error)) = thread::scope(|scope| scope.spawn(remove).join()) {
            tracing::warn!(%error, database, "could not remove a sandbox");
        }
    }
}

async fn administer(server: &str, sql: String) -> Result<()> {
    let db = Db::open_with(server, patient())?;
    let result = db.query(AssertSqlSafe(sql)).execute().await;
    db.close().await;
    result.map(drop)
}

/// A machine that runs many tests at once is slow to connect.
fn patient() -> Settings {
    Settings::default().acquire_timeout(std::time::Duration::from_secs(60))
}

fn server_url() -> Result<String> {
    static SHARED: OnceLock<Result<Cluster, String>> = OnceLock::new();
    if let Some(url) = variable("TEST_DATABASE_URL") {
        return match Db::open(&url)
            .map_err(|error| error.at("TEST_DATABASE_URL"))?
            .dialect()
        {
            Dialect::Postgres => Ok(url),
            Dialect::Sqlite => Err(config(
                "TEST_DATABASE_URL must name a PostgreSQL server".into(),
            )),
        };
    }
    match SHARED.get_or_init(|| Cluster::temporary().map_err(|error| error.to_string())) {
        Ok(cluster) => Ok(cluster.url()),
        Err(cause) => Err(Error::new(ErrorKind::Unavailable, cause)),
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
