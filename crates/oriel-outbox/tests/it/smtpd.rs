//! aiosmtpd on a loopback port: see `smtpd.py`.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};

use oriel_dispatch::App;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::until;
use crate::tools::require;

pub(crate) const LOGIN: &str = "shop%40example.com:p%2Fss%20w0rd";

const NEW_KEY: &str = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
const CERTIFICATES: [&str; 2] = [
    "-subj /CN=Test-CA -keyout ca.key -out ca.pem -addext basicConstraints=critical,CA:TRUE",
    "-subj /CN=server -keyout key.pem -out cert.pem -CA ca.pem -CAkey ca.key \
     -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
];

pub(crate) struct Smtpd {
    pub(crate) port: u16,
    option: &'static str,
    folder: TempDir,
    process: Child,
    received: Arc<Mutex<Vec<Value>>>,
}

impl Smtpd {
    /// `None` if a tool is missing.
    pub(crate) fn start(option: &'static str) -> Option<Self> {
        let folder = TempDir::new().unwrap();
        let runs = |command: &mut Command| {
            command
                .current_dir(&folder)
                .output()
                .is_ok_and(|output| output.status.success())
        };
        if !runs(Command::new("python3").args(["-c", "import aiosmtpd"])) {
            require("aiosmtpd", false);
            return None;
        }
        let certify = |rest: &&str| {
            runs(
                Command::new("openssl")
                    .args(NEW_KEY.split(' '))
                    .args(rest.split(' ')),
            )
        };
        if matches!(option, "starttls" | "smtps") && !CERTIFICATES.iter().all(certify) {
            require("OpenSSL 3", false);
            return None;
        }

        let mut process = Command::new("python3")
            .args(["-c", include_str!("smtpd.py"), option])
            .current_dir(&folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap())
            .lines()
            .map_while(Result::ok);
        let port = lines.next().unwrap().parse().unwrap();
        let received = Arc::<Mutex<Vec<Value>>>::default();
        let log = Arc::clone(&received);
        std::thread::spawn(move || {
            for record in lines.map_while(|line| serde_json::from_str(&line).ok()) {
                log.lock().unwrap().push(record);
            }
        });
        Some(Self {
            port,
            option,
            folder,
            process,
            received,
        })
    }

    pub(crate) fn url(&self) -> String {
        match self.option {
            "starttls" => format!("smtp://{LOGIN}@127.0.0.1:{}?tls=required", self.port),
            "smtps" => format!("smtps://{LOGIN}@127.0.0.1:{}", self.port),
            "quaint" => format!("smtp://{LOGIN}@127.0.0.1:{}", self.port),
            _ => format!("smtp://127.0.0.1:{}", self.port),
        }
    }

    pub(crate) fn ca_file(&self) -> PathBuf {
        self.folder.path().join("ca.pem")
    }

    /// Has the application send through this server, and trust it.
    pub(crate) fn serve(&self, app: App) -> App {
        let app = app.variables([("SMTP_URL", self.url())]);
        match self.ca_file().exists() {
            true => app.set("mail.ca_file", self.ca_file().display()),
            false => app,
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.received.lock().unwrap().len()
    }

    /// All messages, once there are at least `count`.
    pub(crate) async fn received(&self, count: usize) -> Vec<Value> {
        until(&format!("{count} messages arrive"), async || {
            self.count() >= count
        })
        .await;
        self.received.lock().unwrap().clone()
    }
}

impl Drop for Smtpd {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}
