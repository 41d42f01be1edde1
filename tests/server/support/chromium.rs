//! Just enough of WebDriver.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::process::Process;
use super::visitor::agent;
use super::{PATIENCE, require, wait_for};

/// A headless browser with an empty profile.
pub(crate) struct Chromium {
    session: String,
    _driver: Process,
    _profile: TempDir,
}

impl Chromium {
    /// Starts one, if `chromium` and `chromedriver` are on the `PATH`.
    pub(crate) fn start() -> Option<Self> {
        let programs = find("chromium").zip(find("chromedriver"));
        require("Chromium with ChromeDriver", programs.is_some());
        let (browser, driver) = programs?;

        let profile = TempDir::with_prefix("chromium-").unwrap();
        let mut driver = Process::spawn(
            Command::new(driver)
                .arg("--port=0")
                .env("TMPDIR", profile.path()),
        );
        let port = driver.port_after("successfully on port ");
        let mut flags = vec![
            "--headless",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-dev-shm-usage",
            "--disable-gpu",
            "--disable-quic",
            "--disable-sync",
            "--no-first-run",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1200,900",
        ];
        if rustix::process::geteuid().is_root() {
            flags.push("--no-sandbox");
        }
        let wishes = json!({ "capabilities": { "alwaysMatch": {
            "goog:chromeOptions": { "binary": browser, "args": flags },
            // A test authority's chain is curl's to check.
            "acceptInsecureCerts": true,
            "goog:loggingPrefs": { "browser": "ALL" },
            "timeouts": { "implicit": PATIENCE.as_millis() / 2 },
        }}});
        let sessions = format!("http://127.0.0.1:{port}/session");
        let session = post(&sessions, &wishes).unwrap();
        let session = format!("{sessions}/{}", session["sessionId"].as_str().unwrap());
        Some(Self {
            session,
            _driver: driver,
            _profile: profile,
        })
    }

    pub(crate) fn open(&self, url: &str) {
        self.command("url", &json!({ "url": url })).unwrap();
    }

    /// Clicks the link or button with this text.
    pub(crate) fn click(&self, text: &str) {
        let element = self.element(&format!("(//a | //button)[. = '{text}']"));
        self.command(&format!("{element}/click"), &json!({}))
            .unwrap();
    }

    /// Replaces the text of the field with this label.
    pub(crate) fn fill(&self, label: &str, text: &str) {
        let element = self.element(&format!("//input[@id = //label[. = '{label}']/@for]"));
        self.command(&format!("{element}/clear"), &json!({}))
            .unwrap();
        self.command(&format!("{element}/value"), &json!({ "text": text }))
            .unwrap();
    }

    /// Presses the button of the page's own form.
    pub(crate) fn submit(&self) {
        let element = self.element("//main//form//button");
        self.command(&format!("{element}/click"), &json!({}))
            .unwrap();
    }

    /// Waits until the page shows this text.
    #[track_caller]
    pub(crate) fn sees(&self, text: &str) {
        let script = json!({
            "script": "return document.documentElement.innerText.includes(arguments[0])",
            "args": [text],
        });
        // A script fails while one page replaces another.
        wait_for(text, || {
            self.command("execute/sync", &script)
                .ok()
                .filter(|seen| seen == true)
        });
    }

    /// Runs the body of a function in the page, and gives what it returns.
    pub(crate) fn run(&self, script: &str) -> Value {
        let script = json!({ "script": script, "args": [] });
        self.command("execute/sync", &script).unwrap()
    }

    /// What the console has shown since this was last asked.
    pub(crate) fn console(&self) -> Vec<String> {
        let entries = self
            .command("se/log", &json!({ "type": "browser" }))
            .unwrap();
        let entries = entries.as_array().unwrap().iter();
        entries.map(|entry| entry["message"].to_string()).collect()
    }

    fn element(&self, xpath: &str) -> String {
        let found = self
            .command("element", &json!({ "using": "xpath", "value": xpath }))
            .unwrap();
        let id = found.as_object().unwrap().values().next().unwrap();
        format!("element/{}", id.as_str().unwrap())
    }

    fn command(&self, path: &str, body: &Value) -> Result<Value, String> {
        post(&format!("{}/{path}", self.session), body)
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        let _ = agent().delete(&self.session).call();
    }
}

fn post(url: &str, body: &Value) -> Result<Value, String> {
    let request = agent().post(url).content_type("application/json");
    let mut response = request.send(body.to_string()).unwrap();
    let mut answer: Value = serde_json::from_reader(response.body_mut().as_reader()).unwrap();
    match response.status().is_success() {
        true => Ok(answer["value"].take()),
        false => Err(answer["value"]["message"].to_string()),
    }
}

pub(super) fn find(program: &str) -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders)
        .map(|folder| folder.join(program))
        .find(|path| path.is_file())
}
