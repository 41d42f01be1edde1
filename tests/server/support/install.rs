use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::process::Signal;
use tempfile::TempDir;

use super::process::Process;
use super::{Smtp, Visitor};

const PROGRAM: &str = env!("CARGO_BIN_EXE_bookshelf");
pub(crate) const SECRET_KEY: &str = "a-key-for-these-tests-and-for-nothing-else";

/// Bookshelf's files in a temporary folder, with its own variables, database and mail server.
pub(crate) struct Install {
    pub(crate) smtp: Smtp,
    root: TempDir,
    variables: BTreeMap<&'static str, String>,
}

/// A running `bookshelf serve`.
pub(crate) struct Server {
    pub(crate) process: Process,
    pub(crate) address: SocketAddr,
}

impl Install {
    pub(crate) fn development() -> Self {
        let root = TempDir::with_prefix("bookshelf-").unwrap();
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let own = [
            "app/config",
            "app/fixtures",
            "app/locales",
            "app/migrations",
            "app/static",
        ];
        for folder in own.into_iter().chain(["content", "docs", "templates"]) {
            copy(&repository.join(folder), &root.path().join(folder));
        }
        let smtp = Smtp::start();
        let variables = BTreeMap::from([
            ("ORIEL_ENV", "development".to_owned()),
            ("ORIEL_HOME", root.path().join("app").display().to_string()),
            ("PORT", "0".to_owned()),
            ("SMTP_URL", format!("smtp://{}", smtp.address)),
        ]);
        Self {
            smtp,
            root,
            variables,
        }
    }

    pub(crate) fn production() -> Self {
        Self::development()
            .with("ORIEL_ENV", "production")
            .with("BASE_URL", "https://books.example")
            .with("SECRET_KEY", SECRET_KEY)
    }

    /// Sets a variable for the processes that start from now on. An empty one counts as not set.
    pub(crate) fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.variables.insert(name, value.into());
        self
    }

    /// Adds bookshelf's Rust files.
    pub(crate) fn add_source(&self) {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../app/src");
        copy(&source, &self.path("app/src"));
    }

    /// A path in the copy of the repository, which is also where commands run.
    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.root.path().join(path)
    }

    #[track_caller]
    pub(crate) fn serve(&self) -> Server {
        Server::of(self.spawn(""))
    }

    /// Serves on a socket that stays open afterwards, passed as systemd passes it.
    #[track_caller]
    pub(crate) fn serve_on(&self, socket: &TcpListener) -> Server {
        let script = r#"LISTEN_FDS=1 LISTEN_PID=$$ exec "$0" 3<&0 </dev/null"#;
        let socket = OwnedFd::from(socket.try_clone().unwrap());
        let mut command = self.command("/bin/sh");
        command.args(["-c", script, PROGRAM]);
        Server::of(Process::spawn_reading(&mut command, socket.into()))
    }

    /// Has `systemd-socket-activate` listen on these ports, and start it at the first connection.
    pub(crate) fn activate(&self, activator: &Path, ports: &[u16]) -> Process {
        let mut command = self.command(activator);
        command.args(
            ports
                .iter()
                .map(|port| format!("--listen=127.0.0.1:{port}")),
        );
        command.args(self.variables.keys().map(|name| format!("--setenv={name}")));
        let process = Process::spawn(command.arg(PROGRAM));
        process.logs("Listening on", ports.len());
        process
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str) -> String {
        let mut process = self.spawn(arguments);
        assert!(process.wait().success(), "`{arguments}` failed");
        process.log()
    }

    /// The output of a command that must fail.
    #[track_caller]
    pub(crate) fn refuse(&self, arguments: &str) -> String {
        let mut process = self.spawn(arguments);
        assert_eq!(process.wait().code(), Some(1), "`{arguments}`");
        process.log()
    }

    pub(crate) fn spawn(&self, arguments: &str) -> Process {
        Process::spawn(self.command(PROGRAM).args(arguments.split_whitespace()))
    }

    /// Runs another program, whose last argument is bookshelf's path.
    pub(crate) fn spawn_under(&self, wrapper: &[&str]) -> Process {
        Process::spawn(self.command(wrapper[0]).args(&wrapper[1..]).arg(PROGRAM))
    }

    fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .env_clear()
            .envs(&self.variables)
            .current_dir(&self.root);
        command
    }
}

impl Server {
    #[track_caller]
    fn of(mut process: Process) -> Self {
        let port = process.port_in_line("listening on ");
        Self {
            process,
            address: (Ipv4Addr::LOCALHOST, port).into(),
        }
    }

    pub(crate) fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    pub(crate) fn visitor(&self) -> Visitor {
        Visitor::new(self.address)
    }

    /// Stops it as a service manager would, and gives its whole log.
    #[track_caller]
    pub(crate) fn stop(mut self) -> String {
        self.process.signal(Signal::TERM);
        assert!(self.process.wait().success());
        self.process.log()
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}
