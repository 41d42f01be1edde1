//! What `oriel dev` asks of cargo.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread::{self, JoinHandle};

use serde::Deserialize;

use super::Arguments;
use super::process::Process;
use crate::{Result, at};

#[derive(Deserialize)]
pub(super) struct Workspace {
    pub(super) workspace_root: PathBuf,
    pub(super) target_directory: PathBuf,
}

impl Workspace {
    pub(super) fn current() -> Result<Self> {
        let output = Command::new("cargo")
            .args(["metadata", "--no-deps", "--format-version=1"])
            .output()
            .map_err(at("run", "cargo".as_ref()))?;
        if !output.status.success() {
            let why = String::from_utf8_lossy(&output.stderr);
            let why = why.trim().trim_start_matches("error: ");
            return Err(format!("{why}\nRun `oriel dev` in an application's folder.").into());
        }
        Ok(serde_json::from_slice(&output.stdout)?)
    }
}

/// A running `cargo build`, whose diagnostics go to the terminal.
pub(super) struct Build {
    process: Process,
    programs: JoinHandle<Vec<PathBuf>>,
}

#[derive(Deserialize)]
struct Message {
    executable: Option<PathBuf>,
}

impl Build {
    pub(super) fn start(arguments: &Arguments) -> Result<Self> {
        let package = arguments.package.iter().flat_map(|name| ["-p", name]);
        let bin = arguments.bin.iter().flat_map(|name| ["--bin", name]);
        let mut process = Process::start(
            Command::new("cargo")
                .args(["build", "--message-format=json-render-diagnostics"])
                .args(package.chain(bin))
                .stdin(Stdio::null())
                .stdout(Stdio::piped()),
        )?;
        let output = process.take_output().ok_or("cargo has no output")?;
        let programs = thread::spawn(|| {
            (BufReader::new(output).lines().map_while(|line| line.ok()))
                .filter_map(|line| serde_json::from_str::<Message>(&line).ok()?.executable)
                .collect()
        });
        Ok(Self { process, programs })
    }

    pub(super) fn has_ended(&mut self) -> bool {
        self.process.status().is_some()
    }

    /// The program that an ended build made, or `None` if it failed.
    pub(super) fn program(mut self) -> Result<Option<PathBuf>> {
        if !self.process.status().is_some_and(|status| status.success()) {
            return Ok(None);
        }
        let mut programs = self.programs.join().unwrap_or_default();
        match programs.len() {
            0 => Err("this package has no program; name another with --package".into()),
            1 => Ok(programs.pop()),
            _ => {
                let names = programs.iter().filter_map(|path| path.file_stem());
                let mut names: Vec<_> = names.map(|name| name.to_string_lossy()).collect();
                names.sort();
                let names = names.join(", ");
                Err(format!("there are several programs ({names}); name one with --bin").into())
            }
        }
    }
}
