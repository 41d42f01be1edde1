use actix_web::test::{TestRequest, read_body};
use oriel_db::Db;
use oriel_dispatch::Application;
use oriel_jobs::{JobExt, Jobs};

use crate::support::*;

async fn ask(app: &Application, request: TestRequest, host: &str, path: &str) -> (u16, String) {
    let request = request.uri(path).insert_header(("host", host));
    let response = app.respond(request.to_srv_request()).await;
    let status = response.status().as_u16();
    (
        status,
        String::from_utf8(read_body(response).await.into()).unwrap(),
    )
}

#[tokio::test]
async fn the_development_page_shows_jobs_and_acts_on_them() {
    let db = Db::open("sqlite::memory:").unwrap();
    let jobs = Jobs::new().schedule("0 3 29 2 *", "Europe/Paris", note("leap"));
    let app = start(shop(&db).variables([("ORIEL_ENV", "development")]), jobs).await;
    app.enqueue(note("fail <b>")).await.unwrap();
    flush(&app).await;

    let (_, page) = ask(&app, TestRequest::get(), "localhost", "/_oriel/jobs").await;
    for piece in [
        "fail &lt;b&gt;",
        "no luck 1",
        "-02-29 03:00:00 CET",
        "/_oriel/jobs/1/retry",
    ] {
        assert_has(&page, piece);
    }
    ask(
        &app,
        TestRequest::post(),
        "localhost",
        "/_oriel/jobs/1/retry",
    )
    .await;
    assert_eq!(counts(&app).await, [1, 0, 0, 0, 0]);
    ask(
        &app,
        TestRequest::post(),
        "localhost",
        "/_oriel/jobs/1/discard",
    )
    .await;
    assert_eq!(counts(&app).await, [0; 5]);

    assert_eq!(
        ask(&app, TestRequest::get(), "shop.example", "/_oriel/jobs")
            .await
            .0,
        404
    );
    let app = start(shop(&db), Jobs::new()).await;
    assert_eq!(
        ask(&app, TestRequest::get(), "localhost", "/_oriel/jobs")
            .await
            .0,
        404
    );
}
