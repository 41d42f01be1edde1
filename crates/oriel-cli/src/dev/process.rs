use std::process::{Child, ChildStdout, Command, ExitStatus};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::{Result, at};

const PATIENCE: Duration = Duration::from_secs(10);

/// A child process that ends when it is dropped.
pub(super) struct Process(Child);

impl Process {
    pub(super) fn start(command: &mut Command) -> Result<Self> {
        let child = command.spawn();
        child
            .map(Self)
            .map_err(at("run", command.get_program().as_ref()))
    }

    pub(super) fn take_output(&mut self) -> Option<ChildStdout> {
        self.0.stdout.take()
    }

    /// How it ended, if it has.
    pub(super) fn status(&mut self) -> Option<ExitStatus> {
        self.0.try_wait().ok().flatten()
    }

    #[cfg(unix)]
    fn ask_to_end(&self) -> bool {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&self.0), Signal::TERM).is_ok()
    }

    #[cfg(not(unix))]
    fn ask_to_end(&self) -> bool {
        false
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.status().is_none() && self.ask_to_end() {
            let asked = Instant::now();
            while self.status().is_none() && asked.elapsed() < PATIENCE {
                sleep(Duration::from_millis(10));
            }
        }
        // Both do nothing to a process that has ended.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
