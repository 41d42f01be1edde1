//! An application, set apart from the machine and from other tests.

use actix_web::rt::Runtime;
use oriel_dispatch::{App, Application, Shutdown};
use tempfile::TempDir;
use url::Url;

/// It signs nothing that outlives a test, and spares the application from writing a key to disk.
const SECRET_KEY: &str = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef";

/// The fields are dropped in this order, each before what it stands on.
pub(crate) struct Site {
    pub(crate) application: Application,
    pub(crate) base: Url,
    runtime: Runtime,
    _database: Database,
    _store: TempDir,
    is_started: bool,
}

enum Database {
    File {
        _folder: TempDir,
    },
    #[cfg(feature = "db")]
    Sandbox {
        _sandbox: oriel_db::Sandbox,
    },
}

impl Site {
    /// The application with its plugins started, and so its database migrated and populated.
    pub(crate) fn start(app: App) -> Result<Self, String> {
        let runtime = runtime()?;
        #[cfg(feature = "db")]
        let database = runtime.block_on(Database::sandbox())?;
        #[cfg(not(feature = "db"))]
        let database = Database::file()?;

        let mut site = Self::new(app, runtime, database)?;
        site.run(site.application.start())
            .map_err(|error| format!("the application does not start: {error}"))?;
        site.is_started = true;
        Ok(site)
    }

    /// The application with its views and routes ready, and nothing started.
    pub(crate) fn build(app: App) -> Result<Self, String> {
        Self::new(app, runtime()?, Database::file()?)
    }

    fn new(app: App, runtime: Runtime, database: (Database, String)) -> Result<Self, String> {
        let store = temporary_folder()?;
        // Whatever this crate's features, the application's own database, mail server and stored
        // files are out of a test's reach.
        let app = app.variables([
            ("ORIEL_ENV", "test"),
            ("DATABASE_URL", &database.1),
            ("SMTP_URL", "memory:"),
            ("STORAGE_URL", &format!("file:{}", store.path().display())),
            ("SECRET_KEY", SECRET_KEY),
        ]);
        let application = (runtime.block_on(async { app.build() }))
            .map_err(|error| format!("the application does not build: {error}"))?;
        let base = application.views().urls().base();
        Ok(Self {
            base: Url::parse(&format!("{base}/"))
                .map_err(|cause| format!("the base URL `{base}`: {cause}"))?,
            application,
            runtime,
            _database: database.0,
            _store: store,
            is_started: false,
        })
    }

    #[track_caller]
    pub(crate) fn run<F: Future>(&self, future: F) -> F::Output {
        self.runtime.block_on(future)
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        // A plugin that panicked now would abort the process, and hide the first failure.
        if self.is_started && !std::thread::panicking() {
            let (shutdown, give) = Shutdown::new();
            give();
            self.run(self.application.work(shutdown));
        }
    }
}

impl Database {
    fn file() -> Result<(Self, String), String> {
        let folder = temporary_folder()?;
        let path = folder.path().join("test.db").display().to_string();
        let path = (path.replace('%', "%25").replace('?', "%3F")).replace('#', "%23");
        let url = format!("sqlite:{path}");
        Ok((Self::File { _folder: folder }, url))
    }

    #[cfg(feature = "db")]
    async fn sandbox() -> Result<(Self, String), String> {
        use oriel_db::Sandbox;

        let made = async { Sandbox::empty(Sandbox::chosen_dialect()?).await }.await;
        let sandbox = made.map_err(|error| format!("cannot make a database: {error}"))?;
        let url = sandbox.url().to_owned();
        Ok((Self::Sandbox { _sandbox: sandbox }, url))
    }
}

fn temporary_folder() -> Result<TempDir, String> {
    TempDir::with_prefix("oriel-test-")
        .map_err(|cause| format!("cannot make a temporary folder: {cause}"))
}

fn runtime() -> Result<Runtime, String> {
    if tokio::runtime::Handle::try_current().is_ok() {
        return Err(
            "the test kit brings its own runtime: use it in a plain `#[test]`, \
                    and give futures to `Client::run`"
                .into(),
        );
    }
    Runtime::new().map_err(|cause| format!("cannot start a runtime: {cause}"))
}
