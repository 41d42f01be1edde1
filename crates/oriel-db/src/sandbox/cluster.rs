//! A private PostgreSQL server.

use std::{
    fmt, fs, io,
    net::{Ipv4Addr, TcpListener},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

use tempfile::TempDir;
use uuid::Uuid;

use super::tools::{Tools, run};
use crate::{ErrorKind, Result, files::failure};

/// A PostgreSQL server of its own on 127.0.0.1, made with the installed `initdb`, for
/// development and tests on Unix. Its methods block until the server is ready or gone.
///
/// Under root it runs as the user `postgres` or `nobody`, who must be able to reach its folder.
pub struct Cluster {
    tools: Tools,
    folder: PathBuf,
    port: u16,
    password: String,
    /// Only a temporary cluster has one.
    watchdog: Option<Child>,
}

/// Waits until its input closes, as it does however this process ends, and then cleans up.
const WATCHDOG: &str = r#"
    trap '' HUP INT TERM
    read -r _
    for attempt in 1 2 3 4 5; do
        "$1" stop --pgdata "$2/data" --mode immediate
        rm -rf "$2" && break
        sleep 1
    done"#;

impl Cluster {
    /// Whether PostgreSQL's server programs are on this machine.
    pub fn is_installed() -> bool {
        Tools::folder().is_some()
    }

    /// Starts a new cluster that trades durability for speed. It is stopped and removed when
    /// dropped, or when this process ends in any way.
    pub fn temporary() -> Result<Self> {
        let parent = std::env::temp_dir();
        let create = || {
            let tools = Tools::find()?;
            let folder = TempDir::with_prefix("oriel-postgres-")?;
            tools.hand_over(folder.path())?;
            let mut watchdog = tools.command("sh");
            watchdog
                .args(["-c", WATCHDOG, "sh"])
                .arg(tools.path("pg_ctl"))
                .arg(folder.path());
            // A signal to the whole group, as from Ctrl-C or a test runner, must spare it.
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(&mut watchdog, 0);
            let watchdog = watchdog
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?;
            Self::open(tools, folder.keep(), Some(watchdog))
        };
        create().map_err(failure(ErrorKind::Unavailable, &parent))
    }

    /// Opens the cluster in `folder`, creating and starting it as needed. It keeps running, with
    /// its data, until it is [stopped](Self::stop).
    pub fn kept(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        let open = || {
            let tools = Tools::find()?;
            fs::create_dir_all(folder)?;
            if !folder.join("password").exists() && fs::read_dir(folder)?.next().is_some() {
                return Err(io::Error::other(
                    "it holds other files; give the cluster a folder of its own",
                ));
            }
            tools.hand_over(folder)?;
            Self::open(tools, folder.canonicalize()?, None)
        };
        open().map_err(failure(ErrorKind::Unavailable, folder))
    }

    /// The URL of its database `postgres`, password included. Restarts do not change it.
    pub fn url(&self) -> String {
        format!(
            "postgres://oriel:{}@127.0.0.1:{}/postgres?sslmode=disable",
            self.password, self.port
        )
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
            run(self.pg_ctl("stop").args(["--mode", "fast"]))
                .map_err(failure(ErrorKind::Other, &self.folder))?;
        }
        Ok(())
    }

    /// Stops the server and starts it again.
    pub fn restart(&self) -> Result<()> {
        self.stop()?;
        self.start()
    }

    fn open(tools: Tools, folder: PathBuf, watchdog: Option<Child>) -> io::Result<Self> {
        let mut cluster = Self {
            tools,
            folder,
            port: 0,
            password: String::new(),
            watchdog,
        };
        if !cluster.folder.join("data/PG_VERSION").exists() {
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
        let mut initdb = self.tools.command(self.tools.path("initdb"));
        initdb.args([
            "--username=oriel",
            "--auth=password",
            "--encoding=UTF8",
            "--locale=C",
        ]);
        initdb
            .arg("--pwfile")
            .arg(password)
            .args(self.watchdog.as_ref().map(|_| "--no-sync"));
        run(initdb.arg("--pgdata").arg(self.folder.join("data"))).map(drop)
    }

    fn launch(&self) -> io::Result<()> {
        let mut options = format!(
            "-h 127.0.0.1 -p {} -c unix_socket_directories=''",
            self.port
        );
        if self.watchdog.is_some() {
            options += " -c fsync=off -c full_page_writes=off -c max_connections=400 -c shared_buffers=32MB";
        }
        let log = self.folder.join("log");
        let started = run(self
            .pg_ctl("start")
            .args(["--options", &options, "--log"])
            .arg(&log));
        started.map(drop).map_err(|cause| {
            let log = fs::read_to_string(&log).unwrap_or_default();
            let lines: Vec<_> = log.lines().collect();
            io::Error::other(format!(
                "{cause}\n{}",
                lines[lines.len().saturating_sub(5)..].join("\n")
            ))
        })
    }

    fn is_running(&self) -> bool {
        run(&mut self.pg_ctl("status")).is_ok()
    }

    fn pg_ctl(&self, action: &str) -> Command {
        let mut command = self.tools.command(self.tools.path("pg_ctl"));
        command
            .args([action, "--wait", "--timeout=120", "--pgdata"])
            .arg(self.folder.join("data"));
        command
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
