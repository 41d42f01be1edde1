//! A PgBouncer on loopback. The end-to-end tests include this file too.

use std::{
    env, fs,
    net::{TcpListener, TcpStream},
    os::unix::fs::MetadataExt,
    path::Path,
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

use tempfile::TempDir;

use crate::tools::require;

pub(crate) struct Bouncer {
    /// The database's URL, through the pooler.
    pub(crate) url: String,
    process: Child,
    _folder: TempDir,
}

impl Bouncer {
    /// With two server connections, and otherwise its defaults. `None` if the test must be skipped.
    pub(crate) fn start(url: &str, mode: &str) -> Option<Self> {
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = env::split_paths(&path).chain(["/usr/sbin".into()]);
        let mut programs = folders.map(|folder| folder.join("pgbouncer"));
        let program = programs.find(|program| program.is_file());
        require("pgbouncer", program.is_some());
        let program = program?;
        // Another process may take a free port first.
        let started = (0..5).find_map(|_| Self::launch(&program, url, mode));
        Some(started.expect("pgbouncer did not start"))
    }

    fn launch(program: &Path, url: &str, mode: &str) -> Option<Self> {
        let parts: Vec<_> = url.split([':', '/', '@']).collect();
        let [_, _, _, user, password, host, port, ..] = parts[..] else {
            panic!("the URL must have a user, a password and a port");
        };
        let address = TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap();
        let folder = TempDir::with_prefix("pgbouncer-").unwrap();
        let config = folder.path().join("pgbouncer.ini");
        let text = format!(
            "[databases]\n* = host={host} port={port} user={user} password={password}\n\
             [pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {}\nunix_socket_dir =\n\
             auth_type = any\npool_mode = {mode}\ndefault_pool_size = 2\n",
            address.port()
        );
        fs::write(&config, text).unwrap();
        let mut command = Command::new(program);
        if fs::metadata(&config).unwrap().uid() == 0 {
            command.args(["-u", "nobody"]);
        }
        let mut bouncer = Self {
            url: url.replace(&format!("@{host}:{port}"), &format!("@{address}")),
            process: command.arg(config).stderr(Stdio::null()).spawn().unwrap(),
            _folder: folder,
        };
        while bouncer.process.try_wait().unwrap().is_none() {
            if TcpStream::connect(address).is_ok() {
                return Some(bouncer);
            }
            thread::sleep(Duration::from_millis(10));
        }
        None
    }
}

impl Drop for Bouncer {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
