use std::net::SocketAddr;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use oriel_db::{Db, Dialect, Sandbox};
use oriel_dispatch::{App, Application, Context, Controller, Error, Result, Shutdown, get};
use oriel_live::{Live, LiveExt, PublishExt, Update};
use tokio::time::{sleep, timeout};

use crate::bouncer::Bouncer;
use crate::events::Events;
use crate::tools::require;

pub(crate) const PATIENCE: Duration = Duration::from_secs(90);

/// Makes a test for each of the named stores from a function that takes one.
macro_rules! on {
    ($stores:tt: $($name:ident),+ $(,)?) => {$(on!(@ $name $stores);)+};
    (@ $name:ident [$($store:ident),+]) => {
        mod $name {$(
            #[tokio::test]
            async fn $store() {
                if let Some(store) = $crate::support::Store::named(stringify!($store)).await {
                    super::$name(&store).await;
                }
            }
        )+}
    };
}

#[derive(Default)]
pub(crate) struct Store {
    pub(crate) url: Option<String>,
    _bouncer: Option<Bouncer>,
    _sandbox: Option<Sandbox>,
}

pub(crate) fn has(dialect: Dialect) -> bool {
    require(dialect, Sandbox::is_available(dialect))
}

impl Store {
    pub(crate) async fn named(name: &str) -> Option<Self> {
        let dialect = match name {
            "memory" => return Some(Self::default()),
            "sqlite" => Dialect::Sqlite,
            "mysql" => has(Dialect::MySql).then_some(Dialect::MySql)?,
            _ => has(Dialect::Postgres).then_some(Dialect::Postgres)?,
        };
        let sandbox = Sandbox::empty(dialect).await.unwrap();
        let bouncer = match name {
            "pgbouncer" => Some(Bouncer::start(sandbox.url(), "transaction")?),
            _ => None,
        };
        let url = bouncer.as_ref().map_or(sandbox.url(), |own| &own.url);
        Some(Self {
            url: Some(url.to_owned()),
            _bouncer: bouncer,
            _sandbox: Some(sandbox),
        })
    }

    pub(crate) fn at(url: String) -> Self {
        Self {
            url: Some(url),
            ..Self::default()
        }
    }

    /// An application with connections of its own.
    pub(crate) fn app(&self, settings: &[(&str, u32)]) -> App {
        let root = Controller::root()
            .action(get("events", events).at("{topic}"))
            .action(get("guarded", events).at("guarded/{topic}").guard(refuse));
        let mut app = App::new(Default::default())
            .variables([("ORIEL_ENV", "test"), ("PORT", "0")])
            .set("server.workers", 1)
            .plugin(Live::new())
            .controller(root);
        if let Some(url) = &self.url {
            app = app.state(Db::open(url).unwrap());
        }
        (settings.iter()).fold(app, |app, (key, value)| app.set(key, value))
    }

    /// One that serves nothing, as for a job or a command.
    pub(crate) async fn worker(&self) -> Application {
        let app = self.app(&[]).build().unwrap();
        app.start().await.unwrap();
        app
    }

    pub(crate) async fn serve(&self, settings: &[(&str, u32)]) -> Instance {
        Self::serve_app(self.app(settings)).await
    }

    pub(crate) async fn serve_app(app: App) -> Instance {
        let server = app.bind().unwrap();
        let (shutdown, stop) = Shutdown::new();
        let run = |server: oriel_dispatch::Server| {
            actix_web::rt::System::new().block_on(server.run_until(shutdown))
        };
        let instance = Instance {
            address: server.address(),
            app: server.application().clone(),
            stop: Box::new(stop),
            thread: thread::spawn(|| run(server)),
        };
        Events::open(instance.address, "/healthz", "").await;
        instance
    }
}

async fn events(c: &mut Context) -> Result {
    let topic: String = c.param("topic")?;
    c.send_updates(topic).await
}

async fn refuse(_: &mut Context) -> Result {
    Err(Error::forbidden())
}

/// A server, until it is dropped.
pub(crate) struct Instance {
    pub(crate) app: Application,
    pub(crate) address: SocketAddr,
    stop: Box<dyn FnOnce() + Send + Sync>,
    thread: JoinHandle<Result>,
}

impl Instance {
    pub(crate) async fn listen(&self, topic: &str) -> Events {
        Events::open(self.address, &format!("/{topic}"), "").await
    }

    pub(crate) async fn resume(&self, topic: &str, id: &str) -> Events {
        let header = format!("Last-Event-ID: {id}\r\n");
        Events::open(self.address, &format!("/{topic}"), &header).await
    }

    pub(crate) async fn stop(self) {
        (self.stop)();
        eventually(async || self.thread.is_finished()).await;
        self.thread.join().unwrap().unwrap();
    }
}

pub(crate) async fn say(app: &Application, topic: &str, text: impl ToString) {
    let update = Update::text(text.to_string());
    app.publish(topic, update).await.unwrap();
}

pub(crate) fn db(app: &Application) -> &Db {
    app.state().unwrap()
}

pub(crate) async fn eventually(mut holds: impl AsyncFnMut() -> bool) {
    let wait = async {
        while !holds().await {
            sleep(Duration::from_millis(20)).await;
        }
    };
    timeout(PATIENCE, wait).await.expect("gave up waiting");
}
