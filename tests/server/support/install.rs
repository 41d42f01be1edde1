use std::collections::BTreeMap;
use std::fs;
use std::net::{Ipv4Addr, SocketAddr};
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
        let mut process = self.spawn("");
        let port = process.port_after("listening on http://127.0.0.1:");
        Server {
            process,
            address: (Ipv4Addr::LOCALHOST, port).into(),
        }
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
        let mut command = Command::new(PROGRAM);
        self.start(command.args(arguments.split_whitespace()))
    }

    /// Runs another program, whose last argument is bookshelf's path.
    pub(crate) fn spawn_under(&self, wrapper: &[&str]) -> Process {
        self.start(Command::new(wrapper[0]).args(&wrapper[1..]).arg(PROGRAM))
    }

    fn start(&self, command: &mut Command) -> Process {
        command
            .env_clear()
            .envs(&self.variables)
            .current_dir(&self.root);
        Process::spawn(command)
    }
}

impl Server {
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
