//! `oriel dev`: builds, serves, and does both again on a change.

mod cargo;
mod process;
mod watch;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use clap::Args;
use oriel::Shutdown;
use oriel::actix_web::rt::{System, time::sleep};

use self::cargo::{Build, Workspace};
use self::process::Process;
use self::watch::{Change, Watcher};
use crate::{Result, at};

const TICK: Duration = Duration::from_millis(100);

#[derive(Args)]
#[command(after_help = "\
Examples:
  oriel dev
  oriel dev --port 8080
  oriel dev --package shop")]
pub(crate) struct Arguments {
    /// The port, in place of PORT
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The package to run, in a workspace
    #[arg(long, short, value_name = "NAME")]
    package: Option<String>,
    /// The program to run, in a package that has several
    #[arg(long, value_name = "NAME")]
    bin: Option<String>,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    let workspace = Workspace::current()?;
    let target = &workspace.target_directory;
    fs::create_dir_all(target).map_err(at("create", target))?;
    let stamp = target.join(format!("oriel-dev-{}", std::process::id()));
    let result = System::new().block_on(supervise(arguments, &workspace, &stamp));
    let _ = fs::remove_file(stamp);
    result
}

async fn supervise(arguments: &Arguments, workspace: &Workspace, stamp: &Path) -> Result {
    let shutdown = Shutdown::on_signal()?;
    let mut watcher = Watcher::new(&workspace.workspace_root, &workspace.target_directory);
    let mut server: Option<Process> = None;
    let mut build: Option<Build> = None;
    let mut is_stale = true;

    while !shutdown.is_due() {
        match watcher.poll() {
            Some(Change::Program) => is_stale = true,
            Some(Change::Page) => refresh_browsers(stamp)?,
            None => {}
        }
        if build.is_none() && std::mem::take(&mut is_stale) {
            eprintln!("oriel: building");
            build = Some(Build::start(arguments)?);
        }
        if let Some(finished) = build.take_if(|build| build.has_ended()) {
            match finished.program()? {
                Some(program) => {
                    // The old one must let go of the port first.
                    drop(server.take());
                    server = Some(serve(program, arguments, stamp)?);
                }
                None if server.is_some() => {
                    eprintln!("oriel: the build failed; the previous one is still serving");
                }
                None => eprintln!("oriel: the build failed; waiting for a change"),
            }
        }
        if let Some(status) = server.as_mut().and_then(Process::status) {
            server = None;
            if !shutdown.is_due() {
                eprintln!("oriel: the application ended ({status}); waiting for a change");
            }
        }
        sleep(TICK).await;
    }
    Ok(())
}

fn serve(program: PathBuf, arguments: &Arguments, stamp: &Path) -> Result<Process> {
    let mut command = Command::new(program);
    command
        .env("ORIEL_ENV", "development")
        .env("ORIEL_LIVE__STAMP_FILE", stamp)
        // An open page waits for news, and would hold up each restart.
        .env("ORIEL_SERVER__SHUTDOWN_SECONDS", "0")
        .envs(arguments.port.map(|port| ("PORT", port.to_string())))
        .stdin(Stdio::null());
    Process::start(&mut command)
}

/// The application tells its open pages when this file's content changes.
fn refresh_browsers(stamp: &Path) -> Result {
    let now = SystemTime::now().duration_since(UNIX_EPOCH)?;
    fs::write(stamp, now.as_nanos().to_string()).map_err(at("write", stamp))
}
