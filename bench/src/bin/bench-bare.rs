//! actix-web with no framework. Each argument is a file to send as it is, at `/kept/N`.

use std::error::Error;

use actix_web::http::header::{ContentType, HeaderName, HeaderValue};
use actix_web::web::{Bytes, Data, get};
use actix_web::{App, HttpResponse, HttpServer};
use bench_oriel::book::{Book, books, port};
use bench_oriel::peers;
use sqlx::mysql::MySqlPoolOptions;
use sqlx::postgres::PgPoolOptions;
use sqlx::sqlite::SqlitePoolOptions;
use sqlx::{MySqlPool, PgPool, SqlitePool};

#[derive(Clone)]
enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool),
    MySql(MySqlPool),
}

fn page(body: impl Into<Bytes>) -> HttpResponse {
    HttpResponse::Ok()
        .insert_header(ContentType::html())
        .body(body.into())
}

/// Adds headers as many and as long as Oriel's defaults, to show what sending them costs.
fn with_headers(mut page: HttpResponse) -> HttpResponse {
    const fn pair(name: &'static str, value: &'static str) -> (HeaderName, HeaderValue) {
        (
            HeaderName::from_static(name),
            HeaderValue::from_static(value),
        )
    }
    static HEADERS: [(HeaderName, HeaderValue); 5] = [
        pair("referrer-policy", "same-origin"),
        pair(
            "vary",
            "HX-Request, HX-Request-Type, HX-Boosted, HX-History-Restore-Request, accept-encoding",
        ),
        pair("x-content-type-options", "nosniff"),
        pair("x-request-id", "0123456789abcdef"),
        pair(
            "content-security-policy",
            "default-src 'self'; img-src * data:; media-src *; object-src 'none'; \
             base-uri 'self'; frame-ancestors 'self'",
        ),
    ];
    for (name, value) in HEADERS.clone() {
        page.headers_mut().insert(name, value);
    }
    page
}

async fn from_database(pool: Data<Pool>) -> Result<HttpResponse, Box<dyn Error>> {
    const SQL: &str = "SELECT isbn, title, rating, authors FROM books ORDER BY isbn";
    let rows = match &**pool {
        Pool::Sqlite(pool) => sqlx::query_as(SQL).fetch_all(pool).await?,
        Pool::Postgres(pool) => sqlx::query_as(SQL).fetch_all(pool).await?,
        Pool::MySql(pool) => sqlx::query_as(SQL).fetch_all(pool).await?,
    };
    let book = |(isbn, title, rating, authors)| Book {
        isbn,
        title,
        rating,
        authors,
    };
    Ok(page(peers::sailfish(
        &rows.into_iter().map(book).collect::<Vec<_>>(),
    )))
}

/// A pool as a careful user would tune it: with no ping before each query.
fn pool(url: &str) -> sqlx::Result<Pool> {
    Ok(match url.split(':').next() {
        Some("sqlite") => Pool::Sqlite(
            SqlitePoolOptions::new()
                .test_before_acquire(false)
                .connect_lazy(url)?,
        ),
        Some("mysql") => Pool::MySql(
            MySqlPoolOptions::new()
                .test_before_acquire(false)
                .connect_lazy(url)?,
        ),
        _ => Pool::Postgres(
            PgPoolOptions::new()
                .test_before_acquire(false)
                .connect_lazy(url)?,
        ),
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let books = books(100);
    let tera = &*Box::leak(Box::new(peers::tera()));
    let kept: Vec<Bytes> = std::env::args()
        .skip(1)
        .map(|file| std::fs::read(file).map(Bytes::from))
        .collect::<Result<_, _>>()?;
    actix_web::rt::System::new().block_on(async {
        let pool = std::env::var("DATABASE_URL")
            .ok()
            .map(|url| pool(&url))
            .transpose()?;
        let server = HttpServer::new(move || {
            let mut app = App::new()
                .route(
                    "/html",
                    get().to(move || async move { page(peers::sailfish(books)) }),
                )
                .route(
                    "/headers",
                    get().to(move || async move { with_headers(page(peers::sailfish(books))) }),
                )
                .route("/tera", get().to(move || async move { page(tera(books)) }));
            for (number, bytes) in kept.iter().cloned().enumerate() {
                let send = move || std::future::ready(page(bytes.clone()));
                app = app.route(&format!("/kept/{number}"), get().to(send));
            }
            match &pool {
                Some(pool) => app
                    .app_data(Data::new(pool.clone()))
                    .route("/db", get().to(from_database)),
                None => app,
            }
        });
        Ok(server
            .tcp_nodelay(true)
            .bind(("127.0.0.1", port()))?
            .run()
            .await?)
    })
}
