//! Finding and running a server's client programs.

use std::{env::consts::EXE_EXTENSION, path::PathBuf, process::Stdio};

use tokio::process::{Child, Command};

use super::failure;
use crate::{Error, ErrorKind, Result, installed};

/// What the programs say of a server, an archive or an option that is newer than they are.
const TOO_OLD: [&str; 4] = [
    "server version mismatch",
    "unsupported version",
    "unknown option",
    "unknown variable",
];
const ADVICE: &str = "or name their folder in `backups.programs`";

/// The one folder to look in, if the usual ones will not do.
#[derive(Debug)]
pub(super) struct Programs(pub(super) Option<PathBuf>);

/// A program that has started. Dropping it kills it.
pub(super) struct Running {
    name: String,
    pub(super) child: Child,
}

impl Programs {
    /// A command for the first of these names that is installed. `package` says what to install.
    pub(super) fn find(&self, names: &[&str], package: &str) -> Result<Command> {
        let folders: Vec<PathBuf> = match &self.0 {
            Some(folder) => vec![folder.clone()],
            None => (installed::on_path().into_iter())
                .chain(installed::postgres_versions())
                .chain(["/usr/local/bin", "/usr/bin"].map(PathBuf::from))
                .collect(),
        };
        let mut paths = folders.iter().flat_map(|folder| {
            (names.iter()).map(move |name| folder.join(name).with_extension(EXE_EXTENSION))
        });
        let Some(path) = paths.find(|path| path.is_file()) else {
            let place =
                (self.0.as_ref()).map_or("on PATH".into(), |it| format!("in {}", it.display()));
            let name = names.join("` or `");
            let message = format!("there is no `{name}` {place}; install {package}, {ADVICE}");
            return Err(Error::new(ErrorKind::Config, message));
        };
        let mut command = Command::new(path);
        command.env("LC_ALL", "C").kill_on_drop(true);
        (command.stdin(Stdio::null()).stdout(Stdio::piped())).stderr(Stdio::piped());
        Ok(command)
    }
}

impl Running {
    pub(super) fn start(command: &mut Command) -> Result<Self> {
        let name = command.as_std().get_program().display().to_string();
        match command.spawn() {
            Ok(child) => Ok(Self { name, child }),
            Err(cause) => Err(failure(format!("cannot run {name}: {cause}"))),
        }
    }

    /// Its output, or the end of its complaint.
    pub(super) async fn finish(self) -> Result<String> {
        let output = self.child.wait_with_output().await.map_err(failure)?;
        if output.status.success() {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        // It may quote a whole statement, with megabytes of rows.
        let complaint = complaint.trim();
        let end = &complaint[complaint.ceil_char_boundary(complaint.len().saturating_sub(1000))..];
        let (name, status) = (self.name, output.status);
        if !TOO_OLD.iter().any(|sign| end.contains(sign)) {
            return Err(failure(format!("{name} failed ({status}): {end}")));
        }
        let message = format!("{name} is too old; install newer programs, {ADVICE}\n{end}");
        Err(Error::new(ErrorKind::Config, message))
    }
}

pub(super) async fn run(command: &mut Command) -> Result<String> {
    Running::start(command)?.finish().await
}
