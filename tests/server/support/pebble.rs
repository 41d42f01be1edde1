//! Let's Encrypt's ACME server for tests, and curl as a client that trusts it alone.

use std::fs;
use std::net::{Ipv4Addr, TcpStream};
use std::path::PathBuf;
use std::process::Command;

use serde_json::json;
use tempfile::TempDir;

use super::process::Process;
use super::{Install, lasting_port, program, wait_for};

pub(crate) struct Pebble {
    process: Option<Process>,
    folder: TempDir,
    ports: [u16; 2],
}

impl Pebble {
    /// One that checks challenges at a site's port, and issues certificates that last this long.
    pub(crate) fn start(site_port: u16, seconds: u32) -> Option<Self> {
        program("pebble").and(program("curl"))?;
        let mut pebble = Self {
            process: None,
            folder: TempDir::with_prefix("pebble-").unwrap(),
            ports: [lasting_port(), lasting_port()],
        };
        let own = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
        let config = json!({ "pebble": {
            "listenAddress": format!("127.0.0.1:{}", pebble.ports[0]),
            "managementListenAddress": format!("127.0.0.1:{}", pebble.ports[1]),
            "certificate": "own.pem",
            "privateKey": "key.pem",
            "tlsPort": site_port,
            "httpPort": site_port,
            "certificateValidityPeriod": seconds,
        }});
        fs::write(pebble.file("own.pem"), own.cert.pem()).unwrap();
        fs::write(pebble.file("key.pem"), own.signing_key.serialize_pem()).unwrap();
        fs::write(pebble.file("config.json"), config.to_string()).unwrap();
        pebble.resume();
        Some(pebble)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn halt(&mut self) {
        self.process = None;
    }

    /// Starts it afresh, with a new root and no accounts.
    pub(crate) fn resume(&mut self) {
        let mut command = Command::new("pebble");
        command
            .args(["-config", "config.json"])
            .current_dir(&self.folder);
        // At random, it would otherwise wait, refuse a request, or skip the challenge.
        command
            .env("PEBBLE_VA_NOSLEEP", "1")
            .env("PEBBLE_WFE_NONCEREJECT", "0");
        self.process = Some(Process::spawn(command.env("PEBBLE_AUTHZREUSE", "0")));
        for port in self.ports {
            wait_for("pebble", || {
                TcpStream::connect((Ipv4Addr::LOCALHOST, port)).ok()
            });
        }
        let root = format!("https://127.0.0.1:{}/roots/0", self.ports[1]);
        fs::write(
            self.file("root.pem"),
            self.run_curl("own.pem", &[&root]).unwrap(),
        )
        .unwrap();
    }

    /// The installation, set to get its certificate here.
    pub(crate) fn serves(&self, install: Install, base_url: &str) -> Install {
        let directory = format!("https://127.0.0.1:{}/dir", self.ports[0]);
        let install = install
            .with("BASE_URL", base_url)
            .with("ORIEL_TLS__ACME", directory);
        install.with(
            "ORIEL_TLS__ACME_ROOT",
            self.file("own.pem").to_str().unwrap(),
        )
    }

    /// What curl prints, or why it failed. Any status from 400 up is a failure.
    pub(crate) fn curl(&self, arguments: &[&str]) -> Result<String, String> {
        self.run_curl("root.pem", arguments)
    }

    fn run_curl(&self, root: &str, arguments: &[&str]) -> Result<String, String> {
        let mut curl = Command::new("curl");
        curl.args([
            "--silent",
            "--show-error",
            "--fail",
            "--fail-early",
            "--noproxy",
            "*",
        ]);
        let output = curl
            .arg("--cacert")
            .arg(self.file(root))
            .args(arguments)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        match output.status.success() {
            true => Ok(text(output.stdout)),
            false => Err(text(output.stderr)),
        }
    }
}
