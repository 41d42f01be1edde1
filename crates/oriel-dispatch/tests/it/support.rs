//! A server on a free port, a client that sends exactly what it is given, and a toy view.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use oriel_dispatch::{Action, App, Application, Context, Controller, Handler, Result, Shutdown};
use oriel_view::{Format, Home, Output, Render, View, escape, field};
use tempfile::TempDir;

pub(crate) const PATIENCE: Duration = Duration::from_secs(60);
pub(crate) const JSON: (&str, &str) = ("Accept", "application/json");
pub(crate) const FORM: (&str, &str) = ("Content-Type", "application/x-www-form-urlencoded");

type Headers<'a> = &'a [(&'a str, &'a str)];

pub(crate) fn app_in(home: Home) -> App {
    App::new(home)
        .variables([("ORIEL_ENV", "test"), ("PORT", "0")])
        .set("server.workers", 1)
}

pub(crate) fn app(actions: impl IntoIterator<Item = Action>) -> App {
    let root = actions
        .into_iter()
        .fold(Controller::root(), Controller::action);
    app_in(Home::new(env!("CARGO_TARGET_TMPDIR"))).controller(root)
}

pub(crate) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

pub(crate) fn refusal(app: App) -> String {
    app.build().unwrap_err().to_string()
}

pub(crate) async fn nothing(_: &mut Context) -> Result {
    Ok(())
}

pub(crate) fn says(text: &'static str) -> impl Handler<()> {
    async move |c: &mut Context| c.send(Format::TEXT, text)
}

/// Templates in which `{key}` is text from the stash, `{@}` the page and `{#name}` a field.
pub(crate) struct Toy(pub(crate) &'static [(&'static str, &'static str)]);

impl Toy {
    fn find(&self, job: &Render<'_>) -> Option<&'static str> {
        Some(self.0.iter().find(|(name, _)| *name == job.template())?.1)
    }
}

impl View for Toy {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> oriel_view::Result<()> {
        for (index, piece) in self.find(job).unwrap().split(['{', '}']).enumerate() {
            match piece {
                _ if index % 2 == 0 => out.text().push_str(piece),
                "@" => out.text().push_str(job.content().unwrap()),
                "!" => panic!("the view broke"),
                _ if piece.starts_with('#') => job.embed(&field(&piece[1..]).into(), out)?,
                key => escape::html(job.stash().get_str(key)?, out.text()),
            }
        }
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        self.find(job).is_some()
    }
}

pub(crate) struct Site {
    pub(crate) address: SocketAddr,
    pub(crate) application: Application,
    stop: Box<dyn FnOnce() + Send + Sync>,
    thread: JoinHandle<Result>,
}

impl Site {
    /// Serves until it is dropped.
    pub(crate) fn start(app: App) -> Self {
        let server = app.bind().unwrap();
        let (shutdown, stop) = Shutdown::new();
        Self {
            address: server.address(),
            application: server.application().clone(),
            stop: Box::new(stop),
            thread: thread::spawn(|| block_on(server.run_until(shutdown))),
        }
    }

    pub(crate) fn stop(self) -> JoinHandle<Result> {
        (self.stop)();
        self.thread
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.ask("GET", path, &[])
    }

    pub(crate) fn ask(&self, method: &str, path: &str, headers: Headers<'_>) -> Reply {
        self.send(method, path, headers, "")
    }

    pub(crate) fn post(&self, path: &str, form: &str) -> Reply {
        self.send("POST", path, &[FORM], form)
    }

    pub(crate) fn send(&self, method: &str, path: &str, headers: Headers<'_>, body: &str) -> Reply {
        let length = body.len().to_string();
        let headers = [headers, &[("Content-Length", &length)]].concat();
        Reply::read(open(self.address, method, path, &headers, body))
    }
}

pub(crate) fn block_on<F: Future>(future: F) -> F::Output {
    actix_web::rt::System::new().block_on(future)
}

pub(crate) fn open(
    address: SocketAddr,
    method: &str,
    path: &str,
    headers: Headers<'_>,
    body: &str,
) -> TcpStream {
    let mut request = format!("{method} {path} HTTP/1.1\r\nConnection: close\r\n");
    if headers.iter().all(|(name, _)| *name != "Host") {
        request += &format!("Host: {address}\r\n");
    }
    for (name, value) in headers {
        request += &format!("{name}: {value}\r\n");
    }
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream
        .write_all(format!("{request}\r\n{body}").as_bytes())
        .unwrap();
    stream
}

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: Vec<(String, String)>,
    pub(crate) bytes: Vec<u8>,
}

impl Reply {
    pub(crate) fn read(mut stream: TcpStream) -> Self {
        let mut all = Vec::new();
        stream.read_to_end(&mut all).unwrap();
        let end = all.windows(4).position(|four| four == b"\r\n\r\n").unwrap();
        let head = str::from_utf8(&all[..end]).unwrap();
        let headers = head.lines().filter_map(|line| line.split_once(": "));
        Self {
            status: head[9..12].parse().unwrap(),
            headers: headers
                .map(|(name, value)| (name.to_lowercase(), value.into()))
                .collect(),
            bytes: all[end + 4..].to_vec(),
        }
    }

    /// All values of a header, joined; empty if there is none.
    pub(crate) fn header(&self, name: &str) -> String {
        let named = self.headers.iter().filter(|(known, _)| known == name);
        named
            .map(|(_, value)| &**value)
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub(crate) fn text(&self) -> &str {
        str::from_utf8(&self.bytes).unwrap()
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.bytes).unwrap()
    }

    #[track_caller]
    pub(crate) fn is(&self, status: u16, text: &str) -> &Self {
        assert_eq!((self.status, self.text()), (status, text));
        self
    }

    #[track_caller]
    pub(crate) fn has(&self, status: u16, part: &str) -> &Self {
        assert_eq!(self.status, status, "{}", self.text());
        assert!(self.text().contains(part), "no {part:?} in {}", self.text());
        self
    }

    #[track_caller]
    pub(crate) fn lacks(&self, part: &str) -> &Self {
        assert!(!self.text().contains(part), "{part:?} in {}", self.text());
        self
    }

    #[track_caller]
    pub(crate) fn with(&self, name: &str, value: &str) -> &Self {
        assert_eq!(self.header(name), value, "{name}");
        self
    }
}

/// Asks until the answer is yes.
#[track_caller]
pub(crate) fn eventually(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting");
        thread::sleep(Duration::from_millis(10));
    }
}
