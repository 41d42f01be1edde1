use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use actix_web::http::header::{CACHE_CONTROL, HeaderMap, SET_COOKIE};
use actix_web::test::{TestRequest, read_body};
use oriel_db::{Db, Dialect, Sandbox};
use oriel_dispatch::{App, Application, Context, Controller, Error, Result, any};
use oriel_session::{
    Flash, RateLimit, SessionExt, Sessions, signed_in, signed_in_or_token, with_token,
};
use oriel_view::{Format, Home, Output, Render, View};

use crate::tools::require;

pub(crate) const KEY: &str = "0123456789abcdef0123456789abcdef";
pub(crate) const TRIES: RateLimit = RateLimit::new("tries", 2, Duration::from_hours(1));

/// Makes a test for each of the named stores from a function that takes one.
macro_rules! on {
    ($stores:tt: $($name:ident),+ $(,)?) => {$(on!(@ $name $stores);)+};
    (@ $name:ident [$($store:ident),+]) => {
        mod $name {$(
            #[tokio::test]
            async fn $store() -> oriel_dispatch::Result {
                match $crate::support::Store::named(stringify!($store)).await? {
                    Some(store) => super::$name(&store).await,
                    None => Ok(()),
                }
            }
        )+}
    };
}

pub(crate) struct Store(pub(crate) Option<Sandbox>);

impl Store {
    pub(crate) async fn named(name: &str) -> Result<Option<Self>> {
        let dialect = match name {
            "sqlite" => Dialect::Sqlite,
            "postgres" => Dialect::Postgres,
            "mysql" => Dialect::MySql,
            _ => return Ok(Some(Self(None))),
        };
        if !require(dialect, Sandbox::is_available(dialect)) {
            return Ok(None);
        }
        Ok(Some(Self(Some(Sandbox::empty(dialect).await?))))
    }

    pub(crate) fn db(&self) -> &Db {
        self.0.as_ref().unwrap()
    }

    /// A started application with connections of its own.
    pub(crate) async fn app(&self, variables: &[(&str, &str)]) -> Result<Application> {
        let mut app = site(Home::default(), &[("SECRET_KEY", KEY)]).variables(variables.to_vec());
        if let Some(sandbox) = &self.0 {
            app = app.state(Db::open(sandbox.url())?);
        }
        let app = app.build()?;
        app.start().await?;
        Ok(app)
    }
}

/// Its one action does what the query lists, then answers with the text that those steps gave.
pub(crate) fn site(home: Home, variables: &[(&str, &str)]) -> App {
    let root = Controller::root()
        .action(any("do", run).formats([Format::HTML, Format::JSON]))
        .action(any("private", run).guard(signed_in))
        .action(any("api", run).guard(with_token))
        .action(any("either", run).guard(signed_in_or_token))
        .action(any("limited", run).guard(TRIES.per_ip()));
    App::new(home)
        .variables([("ORIEL_ENV", "test")])
        .variables(variables.to_vec())
        .plugin(Sessions::new())
        .view("page", Page)
        .controller(root)
        .controller(Controller::new("accounts").action(any("sign_in", run)))
}

async fn run(c: &mut Context) -> Result {
    let mut text = String::new();
    for step in c.request().query_string().to_owned().split_terminator('&') {
        let (verb, value) = step.split_once('=').unwrap_or((step, ""));
        match verb {
            "get" => text += &c.session().await?.get::<String>("key").unwrap_or_default(),
            "set" => c.session().await?.set("key", value)?,
            "remove" => c.session().await?.remove("key"),
            "in" => c.sign_in(value).await?,
            "who" => text += &c.user_id::<String>().await?.unwrap_or_default(),
            "out" => c.sign_out().await?,
            "end" => c.end_sessions(value).await?,
            "end_others" => c.end_other_sessions().await?,
            "empty_table" => {
                let db = c.state::<Db>()?;
                db.query("DELETE FROM oriel_sessions").execute().await?;
            }
            "flash" => c.flash(value)?,
            "flash_error" => c.flash_error(value)?,
            "long_flashes" => {
                c.flash("\u{1}".repeat(5000))?;
                c.flash_error("é\"".repeat(5000))?;
            }
            "public" => c.set_header((CACHE_CONTROL, "Public, max-age=60, s-maxage=600"))?,
            "bare" => _ = c.steering().no_layout(),
            "try" => TRIES.check(c.app(), value).await?,
            "redirect" => c.redirect_to("do")?,
            _ => return Err(Error::forbidden()),
        }
    }
    c.stash().set("text", text);
    Ok(())
}

struct Page;

impl View for Page {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> oriel_view::Result<()> {
        out.text().push_str(job.stash().get_str("text")?);
        if let Ok(flash) = job.stash().get::<Flash>(Flash::KEY) {
            out.text()
                .extend(flash.status.iter().map(|text| format!("+{text}")));
            out.text()
                .extend(flash.error.iter().map(|text| format!("-{text}")));
        }
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        ["do", "private", "api", "either", "limited"].contains(&job.template())
    }
}

#[derive(Clone)]
pub(crate) struct Browser {
    pub(crate) app: Application,
    pub(crate) cookies: BTreeMap<String, String>,
}

pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) body: String,
    headers: HeaderMap,
}

impl Reply {
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers
            .get(name)
            .map_or("", |value| value.to_str().unwrap())
    }
}

impl Browser {
    pub(crate) fn new(app: &Application) -> Self {
        Self {
            app: app.clone(),
            cookies: BTreeMap::new(),
        }
    }

    pub(crate) async fn run(&mut self, steps: &str) -> Reply {
        self.send(to(&format!("/do?{steps}"))).await
    }

    pub(crate) async fn send(&mut self, mut request: TestRequest) -> Reply {
        for (name, value) in &self.cookies {
            request = request.append_header(("cookie", format!("{name}={value}")));
        }
        let response = self.app.respond(request.to_srv_request()).await;
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        for header in headers.get_all(SET_COOKIE) {
            let pair = header.to_str().unwrap().split(';').next().unwrap();
            match pair.split_once('=').unwrap() {
                (name, "") => self.cookies.remove(name),
                (name, value) => self.cookies.insert(name.into(), value.into()),
            };
        }
        let body = String::from_utf8(read_body(response).await.into()).unwrap();
        Reply {
            status,
            body,
            headers,
        }
    }
}

pub(crate) fn to(url: &str) -> TestRequest {
    TestRequest::with_uri(url)
}

pub(crate) async fn eventually(mut holds: impl AsyncFnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_mins(2);
    while !holds().await {
        assert!(Instant::now() < deadline, "gave up waiting");
        tokio::time::sleep(Duration::from_millis(25)).await;
    }
}
