use std::net::TcpListener;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use actix_web::middleware::DefaultHeaders;
use actix_web::{HttpServer, web};
use oriel_dispatch::{Application, Context, Error, Installer, Plugin, Result, Shutdown, get};
use oriel_view::{Format, url};
use tokio::sync::Notify;

use crate::support::{PATIENCE, Reply, Site, Toy, app, block_on, nothing, open};

#[derive(Clone, Default)]
struct Recorder {
    events: Arc<Mutex<Vec<&'static str>>>,
    is_down: Arc<AtomicBool>,
}

impl Recorder {
    fn note(&self, event: &'static str) {
        self.events.lock().unwrap().push(event);
    }
}

impl Plugin for Recorder {
    fn install(&mut self, app: &mut Installer) -> Result {
        app.add_state(self.clone());
        Ok(())
    }

    async fn start(&self, _: &Application) -> Result {
        self.note("started");
        Ok(())
    }

    async fn work(&self, _: &Application, shutdown: Shutdown) {
        shutdown.due().await;
        self.note("worked");
    }

    async fn stop(&self, _: &Application) {
        self.note("stopped");
    }

    async fn ready(&self, _: &Application) -> Result {
        match self.is_down.load(SeqCst) {
            true => Err(Error::internal("the database is down")),
            false => Ok(()),
        }
    }
}

#[test]
fn readiness_follows_the_plugins_and_liveness_does_not() {
    let plugin = Recorder::default();
    let site = Site::start(app([]).plugin(plugin.clone()));
    site.get("/readyz").is(200, "ok\n");
    plugin.is_down.store(true, SeqCst);
    site.get("/readyz").is(503, "not ready\n");
    site.get("/healthz").is(200, "ok\n");
}

#[test]
fn shutdown_finishes_requests_before_plugins_stop() {
    async fn slow(c: &mut Context) -> Result {
        c.state::<mpsc::Sender<()>>()?.send(())?;
        c.state::<Arc<Notify>>()?.notified().await;
        c.state::<Recorder>()?.note("answered");
        c.send(Format::TEXT, "done")
    }
    let (plugin, release) = (Recorder::default(), Arc::new(Notify::new()));
    let (enter, entered) = mpsc::channel::<()>();
    let app = app([get("slow", slow)]).plugin(plugin.clone());
    let site = Site::start(app.state(enter).state(Arc::clone(&release)));
    let address = site.address;
    let request = open(address, "GET", "/slow", &[], "");
    entered.recv_timeout(PATIENCE).unwrap();

    let (server, deadline) = (site.stop(), Instant::now() + PATIENCE);
    while TcpListener::bind(address).is_err() {
        assert!(Instant::now() < deadline, "the server still listens");
        std::thread::sleep(Duration::from_millis(10));
    }
    release.notify_one();
    Reply::read(request).is(200, "done");
    server.join().unwrap().unwrap();
    assert_eq!(
        *plugin.events.lock().unwrap(),
        ["started", "answered", "worked", "stopped"]
    );
}

#[test]
fn app_mounts_under_a_prefix_inside_actix_with_middleware() {
    async fn show(c: &mut Context, id: web::Path<u32>, step: web::Data<u32>) -> Result {
        c.send(Format::TEXT, c.url(url("show").param(*id + **step))?)
    }
    let app = app([get("show", show).at("books/{id}")]).set("server.prefix", "/shop");
    let application = app.build().unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, (shutdown, stop)) = (listener.local_addr().unwrap(), Shutdown::new());
    let server = std::thread::spawn(move || {
        let server = HttpServer::new(move || {
            actix_web::App::new()
                .app_data(web::Data::new(1_u32))
                .service(
                    application
                        .scope()
                        .wrap(DefaultHeaders::new().add(("x-wrapped", "yes"))),
                )
                .default_service(web::to(async || "host"))
        });
        let server = server
            .workers(1)
            .shutdown_signal(async move { shutdown.due().await });
        block_on(async { server.listen(listener)?.run().await })
    });
    let ask = |path| Reply::read(open(address, "GET", path, &[], ""));
    ask("/shop/books/7")
        .is(200, "/shop/books/8")
        .with("x-wrapped", "yes");
    ask("/shop/books/7/")
        .is(308, "")
        .with("location", "/shop/books/7");
    ask("/shop/missing").has(404, "/shop/_oriel/error.css");
    ask("/shopping").is(200, "host").with("x-wrapped", "");
    stop();
    server.join().unwrap().unwrap();
}

#[test]
fn bodies_are_compressed_for_clients_that_ask() {
    async fn long(c: &mut Context) -> Result {
        c.send(Format::TEXT, "line\n".repeat(1000))
    }
    let gzip = [("Accept-Encoding", "gzip")];
    let site = Site::start(app([get("long", long)]));
    let reply = site.ask("GET", "/long", &gzip);
    reply
        .with("content-encoding", "gzip")
        .with("vary", "accept-encoding");
    assert!(reply.bytes.len() < 500 && reply.bytes.windows(2).any(|two| two == [0x1f, 0x8b]));
    site.ask("HEAD", "/long", &gzip)
        .is(200, "")
        .with("content-encoding", "gzip");
    site.get("/long").with("content-length", "5000");
    let plain = Site::start(app([get("long", long)]).set("server.compress", false));
    plain
        .ask("GET", "/long", &gzip)
        .with("content-length", "5000");
}

#[test]
fn page_that_asks_for_an_etag_answers_not_modified() {
    async fn tagged(c: &mut Context) -> Result {
        let word = c.query("word").unwrap_or_default();
        c.set_etag().stash().set("word", word);
        Ok(())
    }
    let app = app([get("tagged", tagged), get("plain", nothing)]);
    let site = Site::start(app.view("toy", Toy(&[("tagged", "{word}"), ("plain", "")])));
    let tag = site.get("/tagged?word=a").header("etag");
    let known = [("If-None-Match", &*format!("\"other\", {tag}"))];
    site.ask("GET", "/tagged?word=a", &known)
        .is(304, "")
        .with("etag", &tag);
    site.ask("GET", "/tagged?word=b", &known).is(200, "b");
    site.get("/plain").is(200, "").with("etag", "");
}

#[test]
fn pages_keep_the_query_and_end_at_the_last() {
    async fn list(c: &mut Context) -> Result {
        let total = c.param("total")?;
        c.send(
            Format::JSON,
            serde_json::to_string(&c.paginate(total, 10)?)?,
        )
    }
    let site = Site::start(app([get("list", list).at("{total}")]));
    assert_eq!(
        site.get("/21?page=2&q=a%26b").json(),
        serde_json::json!({"page": 2, "pages": 3, "per_page": 10, "offset": 10, "total": 21,
            "previous_url": "/21?q=a%26b", "next_url": "/21?q=a%26b&page=3"})
    );
    site.get("/0")
        .has(200, r#""pages":1"#)
        .has(200, r#""next_url":null"#);
    for page in ["0", "3", "x", "99999999999999999999"] {
        site.get(&format!("/20?page={page}")).has(404, "Not Found");
    }
}

#[test]
fn log_has_each_request_by_its_id_and_without_its_query() {
    let log = tempfile::NamedTempFile::new().unwrap();
    tracing_subscriber::fmt()
        .with_ansi(false)
        .with_writer(Mutex::new(log.reopen().unwrap()))
        .init();
    let site = Site::start(app([]));
    let ids = [(); 2].map(|()| site.get("/logged?token=private").header("x-request-id"));
    assert_ne!(ids[0], ids[1]);
    let log = std::fs::read(log.path()).unwrap();
    let log = String::from_utf8_lossy(&log);
    let line = log.lines().find(|line| line.contains(&ids[1])).unwrap();
    assert!(
        line.contains(r#"method=GET path="/logged" status=404"#),
        "{line}"
    );
    assert!(!log.contains("token=private"));
}
