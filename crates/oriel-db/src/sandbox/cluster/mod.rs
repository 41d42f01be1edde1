//! A private database server.

mod mariadb;
mod postgres;

use std::{
    fmt, fs, io,
    net::{Ipv4Addr, TcpListener},
    panic::RefUnwindSafe,
    path::{Path, PathBuf},
    process::{Child, Stdio},
};

use tempfile::TempDir;
use uuid::Uuid;

use super::tools::Tools;
use crate::{Dialect, ErrorKind, Result, files::failure};

/// A PostgreSQL or MariaDB server of its own on 127.0.0.1, made with the installed programs, for
/// development and tests on Unix. Its methods block until the server is ready or gone.
///
/// Under root it runs as the user `postgres`, `mysql` or `nobody`, who must be able to reach its
/// folder.
pub struct Cluster {
    program: &'static dyn Program,
    tools: Tools,
    folder: PathBuf,
    port: u16,
    password: String,
    /// Only a temporary cluster has one.
    watchdog: Option<Child>,
}

/// One kind of server, and how its programs are run.
trait Program: Sync + RefUnwindSafe {
    /// The folder of its programs, or what to install.
    fn folder(&self) -> io::Result<PathBuf>;

    /// Who runs it in place of root.
    fn user(&self) -> &'static str;

    /// A shell command that ends the server at once. `$1` is the folder of its programs, and `$2`
    /// the cluster's.
    fn kill(&self) -> &'static str;

    fn is_initialised(&self, cluster: &Cluster) -> bool;

    fn initialise(&self, cluster: &Cluster) -> io::Result<()>;

    /// Returns once it takes connections.
    fn launch(&self, cluster: &Cluster) -> io::Result<()>;

    fn is_running(&self, cluster: &Cluster) -> bool;

    fn stop(&self, cluster: &Cluster) -> io::Result<()>;

    fn url(&self, cluster: &Cluster) -> String;
}

fn program(dialect: Dialect) -> io::Result<(&'static dyn Program, Tools)> {
    let program: &dyn Program = match dialect {
        Dialect::Sqlite => return Err(io::Error::other("SQLite has no server")),
        Dialect::Postgres => &postgres::Postgres,
        Dialect::MySql => &mariadb::MariaDb,
    };
    Ok((program, Tools::new(program.folder()?, program.user())?))
}

/// Waits until its input closes, as it does however this process ends, and then cleans up.
fn watchdog_script(kill: &str) -> String {
    format!(
        r#"trap '' HUP INT TERM
        read -r _
        for attempt in 1 2 3 4 5; do
            {kill}
            rm -rf "$2" && break
            sleep 1
        done"#
    )
}

impl Cluster {
    /// Whether PostgreSQL's server programs are on this machine.
    pub fn is_installed() -> bool {
        Self::is_installed_for(Dialect::Postgres)
    }

    /// Like [`is_installed`](Self::is_installed), for any kind of server.
    pub fn is_installed_for(dialect: Dialect) -> bool {
        program(dialect).is_ok()
    }

    /// Starts a new PostgreSQL cluster that trades durability for speed. It is stopped and removed when
    /// dropped, or when this process ends in any way.
    pub fn temporary() -> Result<Self> {
        Self::temporary_for(Dialect::Postgres)
    }

    /// Like [`temporary`](Self::temporary), for any kind of server.
    pub fn temporary_for(dialect: Dialect) -> Result<Self> {
        let parent = std::env::temp_dir();
        let create = || {
            let (program, tools) = program(dialect)?;
            let folder = TempDir::with_prefix(format!("oriel-{dialect}-"))?;
            tools.hand_over(folder.path())?;
            let mut watchdog = tools.command("sh");
            watchdog
                .args(["-c", &watchdog_script(program.kill()), "sh"])
                .arg(tools.path("."))
                .arg(folder.path());
            // A signal to the whole group, as from Ctrl-C or a test runner, must spare it.
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(&mut watchdog, 0);
            let watchdog = watchdog
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?;
            Self::open(program, tools, folder.keep(), Some(watchdog))
        };
        create().map_err(failure(ErrorKind::Unavailable, &parent))
    }

    /// Opens the PostgreSQL cluster in `folder`, creating and starting it as needed. It keeps running, with
    /// its data, until it is [stopped](Self::stop).
    pub fn kept(folder: impl AsRef<Path>) -> Result<Self> {
        Self::kept_for(Dialect::Postgres, folder)
    }

    /// Like [`kept`](Self::kept), for any kind of server.
    pub fn kept_for(dialect: Dialect, folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        let open = || {
            let (program, tools) = program(dialect)?;
            fs::create_dir_all(folder)?;
            if !folder.join("password").exists() && fs::read_dir(folder)?.next().is_some() {
                return Err(io::Error::other(
                    "it holds other files; give the cluster a folder of its own",
                ));
            }
            tools.hand_over(folder)?;
            Self::open(program, tools, folder.canonicalize()?, None)
        };
        open().map_err(failure(ErrorKind::Unavailable, folder))
    }

    /// The URL of its first database, password included. Restarts do not change it.
    pub fn url(&self) -> String {
        self.program.url(self)
    }

    /// Starts the server, unless it is running.
    pub fn start(&self) -> Result<()> {
        if self.is_running() {
            return Ok(());
        }
        self.launch()
            .map_err(failure(ErrorKind::Unavailable, &self.folder))
    }

    /// Ends every connection and stops the server, if it is running.
    pub fn stop(&self) -> Result<()> {
        if self.is_running() {
            self.program
                .stop(self)
                .map_err(failure(ErrorKind::Other, &self.folder))?;
        }
        Ok(())
    }

    /// Stops the server and starts it again.
    pub fn restart(&self) -> Result<()> {
        self.stop()?;
        self.start()
    }

    fn open(
        program: &'static dyn Program,
        tools: Tools,
        folder: PathBuf,
        watchdog: Option<Child>,
    ) -> io::Result<Self> {
        let mut cluster = Self {
            program,
            tools,
            folder,
            port: 0,
            password: String::new(),
            watchdog,
        };
        if !program.is_initialised(&cluster) {
            cluster.initialise()?;
        }
        cluster.password = fs::read_to_string(cluster.folder.join("password"))?;
        let port_file = cluster.folder.join("port");
        if let Some(port) = fs::read_to_string(&port_file)
            .ok()
            .and_then(|text| text.trim().parse().ok())
        {
            cluster.port = port;
            if cluster.is_running() || cluster.launch().is_ok() {
                return Ok(cluster);
            }
        }
        // Another process may take a free port before the server does.
        let mut attempts = 3;
        loop {
            cluster.port = free_port()?;
            fs::write(&port_file, cluster.port.to_string())?;
            match cluster.launch() {
                Err(_) if attempts > 1 => attempts -= 1,
                result => return result.map(|()| cluster),
            }
        }
    }

    fn initialise(&self) -> io::Result<()> {
        // Other users of this machine can reach the port, so it needs a password.
        let password = self.folder.join("password");
        fs::write(&password, Uuid::new_v4().simple().to_string())?;
        self.tools.hand_over(&password)?;
        self.program.initialise(self)
    }

    fn launch(&self) -> io::Result<()> {
        self.program.launch(self).map_err(|cause| {
            let log = fs::read_to_string(self.folder.join("log")).unwrap_or_default();
            let lines: Vec<_> = log.lines().collect();
            io::Error::other(format!(
                "{cause}\n{}",
                lines[lines.len().saturating_sub(5)..].join("\n")
            ))
        })
    }

    fn is_running(&self) -> bool {
        self.program.is_running(self)
    }

    fn is_temporary(&self) -> bool {
        self.watchdog.is_some()
    }
}

/// A port below those that the system hands out, so that it is still free after a restart.
fn free_port() -> io::Result<u16> {
    let candidates = (0..100).map(|_| 20_000 + Uuid::new_v4().as_fields().1 % 12_000);
    let mut free =
        candidates.filter(|port| TcpListener::bind((Ipv4Addr::LOCALHOST, *port)).is_ok());
    free.next()
        .ok_or_else(|| io::Error::other("no free port on 127.0.0.1"))
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if let Some(watchdog) = &mut self.watchdog {
            // Waiting closes its input first.
            let _ = watchdog.wait();
        }
    }
}

impl fmt::Debug for Cluster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cluster")
            .field("folder", &self.folder)
            .field("port", &self.port)
            .finish_non_exhaustive()
    }
}
