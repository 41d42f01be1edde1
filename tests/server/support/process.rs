use std::fs;
use std::process::{Child, Command, ExitStatus, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::NamedTempFile;

use super::wait_for;

/// A child whose output is kept. It is killed when dropped.
pub(crate) struct Process {
    child: Child,
    output: NamedTempFile,
}

impl Process {
    pub(super) fn spawn(command: &mut Command) -> Self {
        Self::spawn_reading(command, Stdio::null())
    }

    pub(super) fn spawn_reading(command: &mut Command, input: Stdio) -> Self {
        let output = NamedTempFile::new().unwrap();
        let file = || output.as_file().try_clone().unwrap();
        command.stdin(input).stdout(file()).stderr(file());
        let child = command.spawn().unwrap();
        Self { child, output }
    }

    /// Standard output and standard error, so far.
    pub(crate) fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.output.path()).unwrap()).into_owned()
    }

    /// Waits until the log has these words this many times.
    #[track_caller]
    pub(crate) fn logs(&self, words: &str, times: usize) {
        wait_for(words, || {
            (self.log().matches(words).count() >= times).then_some(())
        });
    }

    pub(crate) fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    #[track_caller]
    pub(crate) fn wait(&mut self) -> ExitStatus {
        wait_for("the process to end", || self.child.try_wait().unwrap())
    }

    /// The port that it announces after these words.
    #[track_caller]
    pub(super) fn port_after(&mut self, words: &str) -> u16 {
        self.port(words, |rest| Some(rest))
    }

    /// The port of the URL that it announces after these words.
    #[track_caller]
    pub(crate) fn port_in_line(&mut self, words: &str) -> u16 {
        self.port(words, |url| Some(url.split_once("://127.0.0.1:")?.1))
    }

    #[track_caller]
    fn port(&mut self, words: &str, skip: fn(&str) -> Option<&str>) -> u16 {
        wait_for(words, || {
            assert_eq!(self.child.try_wait().unwrap(), None, "it ended early");
            let log = self.log();
            let rest = skip(log.split_once(words)?.1)?;
            rest.split_once(|c: char| !c.is_ascii_digit())?
                .0
                .parse()
                .ok()
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            eprintln!(
                "--- the output of process {} ---\n{}",
                self.child.id(),
                self.log()
            );
        }
    }
}
