use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// A temporary folder to run the program in.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::with_prefix("oriel-cli-").unwrap());
        (files.iter()).for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    /// The program with these words as arguments. A first word that ends in `/` is the folder to
    /// run it in.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ').peekable();
        let folder = words.next_if(|word| word.ends_with('/'));
        let mut command = Command::new(env!("CARGO_BIN_EXE_oriel"));
        command.current_dir(self.path(folder.unwrap_or_default()));
        for name in ["HOST", "PORT", "BASE_URL", "CARGO_TARGET_DIR"] {
            command.env_remove(name);
        }
        command.args(words).stdin(Stdio::null());
        command
    }

    /// Standard output and standard error of a run that must end as `succeeds` says.
    #[track_caller]
    pub(crate) fn run(&self, line: &str, succeeds: bool) -> (String, String) {
        let output = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let (out, errors) = (text(output.stdout), text(output.stderr));
        let status = output.status.code();
        assert_eq!(status, Some(i32::from(!succeeds)), "{line}: {out}{errors}");
        (out, errors)
    }

    #[track_caller]
    pub(crate) fn output(&self, line: &str) -> String {
        self.run(line, true).0
    }

    #[track_caller]
    pub(crate) fn error(&self, line: &str) -> String {
        self.run(line, false).1
    }

    /// Starts the program, with all that it prints going to the file `log`.
    pub(crate) fn start(&self, line: &str) -> Running {
        let log = File::create(self.path("log")).unwrap();
        let mut command = self.command(line);
        command.stdout(log.try_clone().unwrap()).stderr(log);
        Running(command.spawn().unwrap())
    }

    /// The rest of the `nth` line in `log` that has `text`, counted from 0.
    #[track_caller]
    pub(crate) fn logged(&self, text: &str, nth: usize) -> String {
        self.eventually(|| {
            let log = self.read("log");
            let mut lines = log.split_inclusive('\n').filter(|line| line.contains(text));
            let (_, rest) = lines.nth(nth)?.strip_suffix('\n')?.split_once(text)?;
            Some(rest.to_owned())
        })
    }

    #[track_caller]
    pub(crate) fn eventually<T>(&self, mut attempt: impl FnMut() -> Option<T>) -> T {
        let started = Instant::now();
        loop {
            if let Some(value) = attempt() {
                return value;
            }
            let is_late = started.elapsed() > Duration::from_secs(120);
            assert!(!is_late, "gave up waiting; the log:\n{}", self.read("log"));
            sleep(Duration::from_millis(25));
        }
    }
}

pub(crate) struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process};
            let _ = kill_process(Pid::from_child(&self.0), Signal::TERM);
        }
        #[cfg(not(unix))]
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
