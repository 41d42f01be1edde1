use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, thread};

use actix_web::rt::{Runtime, System};
use oriel_db::{AssertSqlSafe, Db, Dialect, Sandbox};
use oriel_dispatch::{
    App, Application, Context, Controller, Error, Form, Result, Shutdown, Upload, get, post,
};
use oriel_storage::{FileStore, NewFile, NewImage, Size, Storage, StorageExt, StoredFile};
use oriel_view::{Format, Link};
use serde::Deserialize;
use tempfile::TempDir;
use ureq::http::{HeaderMap, Request};
use validator::Validate;

use crate::tools::require;

const SCHEMA: &str = "CREATE TABLE things (id BIGINT PRIMARY KEY, file TEXT REFERENCES oriel_files,
                                           photo TEXT REFERENCES oriel_files, note TEXT)";
pub(crate) const MULTIPART: &str = "multipart/form-data; boundary=cut-along-this-line";
pub(crate) const END: &[u8] = b"\r\n--cut-along-this-line--\r\n";

#[derive(Deserialize, Validate)]
struct Thing {
    file: Option<NewFile>,
    photo: Option<NewImage>,
    count: Option<u8>,
    private: bool,
    fail: bool,
}

#[derive(Deserialize, Validate)]
struct Album {
    cover: NewImage,
    pages: Vec<NewFile>,
    memo: Option<Upload>,
}

#[derive(Deserialize, Validate)]
struct Memo {
    memo: Upload,
}

/// Makes or changes the one thing.
async fn save(c: &mut Context, Form(form): Form<Thing>) -> Result {
    let db: &Db = c.state()?;
    db.transaction(async |tx| {
        let mut file = c.attach("things.file", form.file);
        let mut photo = c.attach("things.photo", form.photo);
        if form.private {
            (file, photo) = (file.private(), photo.private());
        }
        let (file, photo) = (file.await?, photo.await?);
        tx.query("INSERT INTO things (id) VALUES (1)")
            .unless_duplicate()
            .execute()
            .await?;
        let sql = "UPDATE things SET file = COALESCE($1, file), photo = COALESCE($2, photo)";
        tx.query(sql).bind(file).bind(photo).execute().await?;
        if form.fail {
            Err(Error::forbidden())
        } else {
            Ok(())
        }
    })
    .await?;
    c.send(Format::TEXT, format!("{:?}", form.count))
}

async fn album(c: &mut Context, Form(form): Form<Album>) -> Result {
    let memo = form.memo.map(|memo| memo.bytes().clone());
    let seen = format!("{} {:?} {memo:?}", form.cover.content_type(), form.pages);
    c.send(Format::TEXT, seen)
}

async fn memo(c: &mut Context, Form(form): Form<Memo>) -> Result {
    c.send(Format::TEXT, form.memo.bytes().clone())
}

async fn guarded(c: &mut Context) -> Result {
    let query = c.state::<Db>()?.query("SELECT file, photo FROM things");
    let (file, photo): (StoredFile, StoredFile) = query.one().await?;
    match c.query("size") {
        Some(size) => c.send_sized(&photo, &size).await,
        None => c.send_stored(&file).await,
    }
}

pub(crate) fn bare() -> App {
    let actions = Controller::root()
        .action(post("save", save))
        .action(post("album", album))
        .action(post("memo", memo))
        .action(get("guarded", guarded));
    App::new(Default::default())
        .variables([("ORIEL_ENV", "test"), ("PORT", "0")])
        .set("server.workers", 1)
        .controller(actions)
}

/// A server with a database and a folder of its own.
pub(crate) struct Shop {
    pub(crate) app: Application,
    address: SocketAddr,
    _stop: Box<dyn FnOnce() + Send + Sync>,
    pub(crate) db: Sandbox,
    runtime: Runtime,
    folder: TempDir,
}

pub(crate) struct Answer {
    pub(crate) status: u16,
    pub(crate) body: Vec<u8>,
    headers: HeaderMap,
}

impl Shop {
    pub(crate) fn open() -> Self {
        Self::with(Dialect::Sqlite, &[])
    }

    pub(crate) fn with(dialect: Dialect, variables: &[(&str, &str)]) -> Self {
        let (runtime, folder) = (Runtime::new().unwrap(), TempDir::new().unwrap());
        let db = runtime.block_on(async {
            let db = Sandbox::empty(dialect).await.unwrap();
            Storage::migrations().unwrap().migrate(&db).await.unwrap();
            db.script(spelled(dialect, SCHEMA)).await.unwrap();
            db
        });
        let app = (bare().state(Db::open(db.url()).unwrap()))
            .plugin(Storage::new().size("square", Size::cropped(16, 16)))
            .variables([("STORAGE_URL", format!("file:{}", folder.path().display()))])
            .variables(variables.iter().copied());
        let server = app.bind().unwrap();
        let (app, address) = (server.application().clone(), server.address());
        let (shutdown, stop) = Shutdown::new();
        thread::spawn(|| System::new().block_on(server.run_until(shutdown)));
        Self {
            app,
            address,
            _stop: Box::new(stop),
            db,
            runtime,
            folder,
        }
    }

    pub(crate) fn run<F: Future>(&self, future: F) -> F::Output {
        self.runtime.block_on(future)
    }

    pub(crate) fn files(&self) -> FileStore<'_> {
        FileStore::of(&self.app).unwrap()
    }

    pub(crate) fn sql(&self, script: &'static str) {
        self.run(self.db.script(spelled(self.db.dialect(), script)))
            .unwrap();
    }

    pub(crate) fn file(&self) -> StoredFile {
        (self.run(self.db.query("SELECT file FROM things").one())).unwrap()
    }

    pub(crate) fn photo(&self) -> StoredFile {
        (self.run(self.db.query("SELECT photo FROM things").one())).unwrap()
    }

    /// Sweeps, and again once all that is loose has been so for long enough.
    pub(crate) fn sweep_later(&self) -> u64 {
        let first = self.run(self.files().sweep()).unwrap();
        self.app.advance_clock(Duration::from_hours(25));
        first + self.run(self.files().sweep()).unwrap()
    }

    /// Every file in the folder.
    pub(crate) fn on_disk(&self) -> Vec<PathBuf> {
        fn below(path: &Path) -> Vec<PathBuf> {
            match fs::read_dir(path) {
                Ok(entries) => (entries.flatten().flat_map(|entry| below(&entry.path()))).collect(),
                Err(_) => Vec::from_iter(path.is_file().then(|| path.to_owned())),
            }
        }
        below(self.folder.path())
    }

    pub(crate) fn get(&self, link: Link) -> Answer {
        self.ask("GET", &self.app.url(link).unwrap(), &[], &[])
    }

    pub(crate) fn download(&self, link: Link) -> impl Read + use<> {
        let url = format!("http://{}{}", self.address, self.app.url(link).unwrap());
        agent().get(url).call().unwrap().into_body().into_reader()
    }

    /// Posts parts, each a field's name, a file's name if it is a file, and the content.
    pub(crate) fn post(&self, path: &str, parts: &[(&str, Option<&str>, &[u8])]) -> Answer {
        let mut body = Vec::new();
        for (name, file_name, content) in parts {
            body.extend([part_head(name, *file_name).as_bytes(), content].concat());
        }
        body.extend(END);
        let headers = [("Content-Type", MULTIPART), ("Accept", "application/json")];
        self.ask("POST", path, &headers, &body[2..])
    }

    pub(crate) fn upload(&self, field: &str, file_name: &str, content: &[u8]) -> Answer {
        self.post("/save", &[(field, Some(file_name), content)])
    }

    pub(crate) fn ask(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Answer {
        ask(self.address, method, path, headers, body)
    }

    /// Gets paths, from any thread.
    pub(crate) fn fetcher(&self) -> impl Fn(&str) -> Answer + Sync + use<> {
        let address = self.address;
        move |path| ask(address, "GET", path, &[], &[])
    }

    /// A connection on which an upload of this length has begun. The content and [`END`] are to come.
    pub(crate) fn begin(&self, path: &str, field: &str, length: usize) -> TcpStream {
        let part = &part_head(field, Some("large.bin"))[2..];
        let length = part.len() + length + END.len();
        let mut socket = TcpStream::connect(self.address).unwrap();
        let head = format!(
            "POST {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\
             Content-Type: {MULTIPART}\r\nContent-Length: {length}\r\n\r\n{part}"
        );
        socket.write_all(head.as_bytes()).unwrap();
        socket
    }
}

pub(crate) fn agent() -> ureq::Agent {
    let config = ureq::Agent::config_builder().proxy(None);
    config.http_status_as_error(false).build().into()
}

fn ask(
    address: SocketAddr,
    method: &str,
    path: &str,
    headers: &[(&str, &str)],
    body: &[u8],
) -> Answer {
    let mut request = (Request::builder().method(method)).uri(format!("http://{address}{path}"));
    for (name, value) in headers {
        request = request.header(*name, *value);
    }
    let response = match method {
        "POST" => agent().run(request.body(body).unwrap()),
        _ => agent().run(request.body(()).unwrap()),
    };
    let (head, content) = response.unwrap().into_parts();
    let mut body = Vec::new();
    content.into_reader().read_to_end(&mut body).unwrap();
    Answer {
        status: head.status.as_u16(),
        body,
        headers: head.headers,
    }
}

fn part_head(name: &str, file_name: Option<&str>) -> String {
    let file = file_name.map(|name| format!("; filename=\"{name}\"\r\nContent-Type: image/png"));
    let file = file.unwrap_or_default();
    format!(
        "\r\n--cut-along-this-line\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n"
    )
}

impl Answer {
    #[track_caller]
    pub(crate) fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{:.300}", self.text());
        self
    }

    #[track_caller]
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub(crate) fn mistake(self, field: &str) -> String {
        let json: serde_json::Value = serde_json::from_slice(&self.is(422).body).unwrap();
        json["error"]["fields"][field][0]
            .as_str()
            .unwrap()
            .to_owned()
    }
}

/// All that the server says before it closes.
pub(crate) fn reply(mut socket: TcpStream) -> String {
    let mut all = Vec::new();
    let _ = socket.read_to_end(&mut all);
    String::from_utf8_lossy(&all).into_owned()
}

pub(crate) fn noise(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(length as u64).fill(&mut bytes);
    bytes
}

#[track_caller]
pub(crate) fn until(what: &str, mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(180);
    while !holds() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

/// A script, with MySQL's words where it needs others.
fn spelled(dialect: Dialect, script: &str) -> AssertSqlSafe<String> {
    let words = [
        (
            "TEXT REFERENCES oriel_files",
            "VARCHAR(512) REFERENCES oriel_files (handle)",
        ),
        (
            "DROP COLUMN photo",
            "DROP FOREIGN KEY things_ibfk_2, DROP COLUMN photo",
        ),
    ];
    let words = words.iter().filter(|_| dialect == Dialect::MySql);
    AssertSqlSafe(words.fold(script.into(), |sql: String, (from, to)| {
        sql.replace(from, to)
    }))
}

/// A shop on each database.
pub(crate) fn shops() -> impl Iterator<Item = Shop> {
    let dialects = [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql].into_iter();
    let installed = dialects.filter(|dialect| require(dialect, Sandbox::is_available(*dialect)));
    installed.map(|dialect| Shop::with(dialect, &[]))
}

#[track_caller]
pub(crate) fn assert_has(text: impl ToString, piece: &str) {
    let text = text.to_string();
    assert!(text.contains(piece), "no {piece:?} in:\n{text}");
}
