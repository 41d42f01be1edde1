//! actix-web with no framework. With arguments, it sends a file as it is at `/kept`: they are its
//! path, its content type and its content coding, if it has one.

use std::error::Error;
use std::time::{SystemTime, UNIX_EPOCH};

use actix_web::http::header::{self, ContentType, HeaderName, HeaderValue};
use actix_web::middleware::Compress;
use actix_web::web::{Bytes, Data, get};
use actix_web::{App, HttpRequest, HttpResponse, HttpServer};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use bench_oriel::book::{Book, books, port};
use bench_oriel::peers;
use sha2::{Digest, Sha256};
use sqlx::pool::PoolOptions;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{MySqlPool, PgPool, SqlitePool};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone)]
enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool),
    MySql(MySqlPool),
}

impl Pool {
    /// Tuned as Oriel's is: no ping before each query, and the same buffer for SQLite's rows.
    fn new(url: &str) -> sqlx::Result<Self> {
        fn options<D: sqlx::Database>() -> PoolOptions<D> {
            PoolOptions::new().test_before_acquire(false)
        }
        Ok(match url.split(':').next() {
            Some("sqlite") => {
                let file = url.parse::<SqliteConnectOptions>()?.row_buffer_size(256);
                Self::Sqlite(options().connect_lazy_with(file))
            }
            Some("mysql") => Self::MySql(options().connect_lazy(url)?),
            _ => Self::Postgres(options().connect_lazy(url)?),
        })
    }

    async fn books(&self) -> sqlx::Result<Vec<Book>> {
        const SQL: &str = "SELECT isbn, title, rating, authors FROM books ORDER BY isbn";
        let rows = match self {
            Self::Sqlite(pool) => sqlx::query_as(SQL).fetch_all(pool).await?,
            Self::Postgres(pool) => sqlx::query_as(SQL).fetch_all(pool).await?,
            Self::MySql(pool) => sqlx::query_as(SQL).fetch_all(pool).await?,
        };
        let book = |(isbn, title, rating, authors)| Book {
            isbn,
            title,
            rating,
            authors,
        };
        Ok(rows.into_iter().map(book).collect())
    }

    /// Whose session a cookie names, in the table that Oriel has filled.
    async fn user(&self, cookie: &str) -> Result<Option<String>> {
        const SQL: &str =
            "SELECT user_id FROM oriel_sessions WHERE id_hash = $1 AND expires_at > $2";
        let hash = BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(cookie));
        let now = i64::try_from(SystemTime::now().duration_since(UNIX_EPOCH)?.as_secs())?;
        Ok(match self {
            Self::Sqlite(pool) => {
                let query = sqlx::query_scalar(SQL).bind(hash).bind(now);
                query.fetch_optional(pool).await?
            }
            Self::Postgres(pool) => {
                let query = sqlx::query_scalar(SQL).bind(hash).bind(now);
                query.fetch_optional(pool).await?
            }
            Self::MySql(_) => return Err("sessions are not measured on MySQL".into()),
        })
    }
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

async fn from_database(pool: Data<Pool>) -> Result<HttpResponse> {
    Ok(page(peers::sailfish(&pool.books().await?)))
}

async fn account(request: HttpRequest, pool: Data<Pool>) -> Result<HttpResponse> {
    let cookies = request.headers().get(header::COOKIE);
    let mut cookies = cookies.ok_or("there is no cookie")?.to_str()?.split("; ");
    let cookie = cookies.find_map(|pair| pair.strip_prefix("session="));
    let user = pool.user(cookie.ok_or("there is no session")?).await?;
    let (user, books) = (user.ok_or("the session has ended")?, pool.books().await?);
    let mut page = page(peers::sailfish_account(&user, &books));
    let private = HeaderValue::from_static("private, no-cache");
    page.headers_mut().insert(header::CACHE_CONTROL, private);
    Ok(page)
}

/// A body, and the headers without which it could not be read.
struct Kept(Bytes, Vec<(HeaderName, HeaderValue)>);

impl Kept {
    fn from_arguments() -> Result<Self> {
        let mut arguments = std::env::args().skip(1);
        let body = arguments.next().map(std::fs::read).transpose()?;
        let names = [header::CONTENT_TYPE, header::CONTENT_ENCODING].into_iter();
        let values = arguments.map(|value| HeaderValue::from_static(value.leak()));
        Ok(Self(
            body.unwrap_or_default().into(),
            names.zip(values).collect(),
        ))
    }

    fn response(&self) -> HttpResponse {
        let mut response = HttpResponse::Ok();
        for header in &self.1 {
            response.insert_header(header.clone());
        }
        response.body(self.0.clone())
    }
}

fn main() -> Result<()> {
    let books = books(100);
    let tera = &*Box::leak(Box::new(peers::tera()));
    let kept = &*Box::leak(Box::new(Kept::from_arguments()?));
    actix_web::rt::System::new().block_on(async {
        let url = std::env::var("DATABASE_URL").ok();
        let pool = url.as_deref().map(Pool::new).transpose()?;
        let server = HttpServer::new(move || {
            let html = move || async move { page(peers::sailfish(books)) };
            let app = App::new()
                .route("/html", get().to(html))
                .route("/kept", get().to(move || async move { kept.response() }))
                .route("/tera", get().to(move || async move { page(tera(books)) }))
                .route("/compressed", get().to(html).wrap(Compress::default()))
                .route(
                    "/headers",
                    get().to(move || async move { with_headers(page(peers::sailfish(books))) }),
                );
            match &pool {
                Some(pool) => app
                    .app_data(Data::new(pool.clone()))
                    .route("/db", get().to(from_database))
                    .route("/account", get().to(account)),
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
