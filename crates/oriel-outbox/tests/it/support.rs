use std::fs;
use std::time::{Duration, Instant};

use actix_web::http::header::HeaderMap;
use actix_web::test::{TestRequest, read_body};
use oriel_db::{Dialect, Sandbox};
use oriel_dispatch::{App, Application, Shutdown};
use oriel_mail::{Email, MailView};
use oriel_markdown::MarkdownView;
use oriel_outbox::{Delivery, Mailer};
use oriel_tera::TeraView;
use oriel_view::Home;
use tempfile::TempDir;

use crate::tools::require;

/// A folder with these files.
pub(crate) fn home(files: &[(&str, &str)]) -> TempDir {
    let home = TempDir::new().unwrap();
    for (name, content) in files {
        let path = home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    home
}

/// An application in the environment `test`, with views but no mailer yet.
pub(crate) fn shop(home: &TempDir) -> App {
    App::new(Home::new(home.path()))
        .variables([("ORIEL_ENV", "test"), ("BASE_URL", "https://shop.example")])
        .view("tera", TeraView::new())
        .view("markdown", MarkdownView::new())
        .view("mail", MailView::new().from("Shop <shop@example.com>"))
}

pub(crate) async fn start(app: App) -> Application {
    start_with(app, Mailer::new()).await
}

pub(crate) async fn start_with(app: App, mailer: Mailer) -> Application {
    let app = app.plugin(mailer).build().unwrap();
    app.start().await.unwrap();
    app
}

pub(crate) fn delivery(app: &Application) -> Delivery<'_> {
    Delivery::of(app).unwrap()
}

/// A short mail to `NAME@example.com`.
pub(crate) fn note(name: &str) -> Email {
    Email::to(format!("{name}@example.com"))
        .subject(name)
        .text("Hello\n")
}

/// Runs `test` while the application's background work does.
pub(crate) async fn while_working<T>(app: &Application, test: impl Future<Output = T>) -> T {
    let (shutdown, stop) = Shutdown::new();
    let test = async {
        let result = test.await;
        stop();
        result
    };
    tokio::join!(app.work(shutdown), test).1
}

pub(crate) async fn until(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(180);
    while !holds().await {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
}

pub(crate) async fn database(dialect: Dialect) -> Option<Sandbox> {
    if !require(dialect, Sandbox::is_available(dialect)) {
        return None;
    }
    Some(Sandbox::empty(dialect).await.unwrap())
}

/// Makes three tests of each function that takes a database.
macro_rules! on_each_database {
    ($($test:ident),+ $(,)?) => {
        $crate::support::on_each_database!(sqlite, Sqlite: $($test)+);
        $crate::support::on_each_database!(postgres, Postgres: $($test)+);
        $crate::support::on_each_database!(mysql, MySql: $($test)+);
    };
    ($module:ident, $dialect:ident: $($test:ident)+) => {
        mod $module {$(
            #[tokio::test]
            async fn $test() {
                if let Some(db) = $crate::support::database(oriel_db::Dialect::$dialect).await {
                    super::$test(&db).await;
                }
            }
        )+}
    };
}
pub(crate) use on_each_database;

pub(crate) struct Page {
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) body: String,
}

pub(crate) async fn get_from(app: &Application, host: &str, path: &str) -> Page {
    let request = TestRequest::get().uri(path).insert_header(("host", host));
    let response = app.respond(request.to_srv_request()).await;
    Page {
        status: response.status().as_u16(),
        headers: response.headers().clone(),
        body: String::from_utf8(read_body(response).await.into()).unwrap(),
    }
}

pub(crate) async fn get(app: &Application, path: &str) -> Page {
    get_from(app, "localhost:3000", path).await
}

#[track_caller]
pub(crate) fn assert_has(text: impl ToString, piece: &str) {
    let text = text.to_string();
    assert!(text.contains(piece), "no {piece:?} in:\n{text}");
}
