//! Metrics, as a scraper gets them.

use std::collections::BTreeMap;
use std::net::{SocketAddr, TcpListener};
use std::thread;

use oriel_dispatch::{
    App, Application, Context, Controller, Error, Installer, Plugin, Readings, Result, Shutdown,
    get,
};
use oriel_metrics::Metrics;
use oriel_metrics::prometheus_client::metrics::counter::Counter;
use oriel_view::{Format, Home};

struct Gives(fn(&mut Readings) -> Result);

impl Plugin for Gives {
    fn install(&mut self, _: &mut Installer) -> Result {
        Ok(())
    }

    async fn measure(&self, _: &Application, readings: &mut Readings) -> Result {
        self.0(readings)
    }
}

async fn show(c: &mut Context) -> Result {
    let id: u32 = c.param("id")?;
    c.stash().set("id", id);
    Ok(())
}

fn app() -> App {
    let show = get("show", show)
        .at("{id}")
        .formats([Format::JSON])
        .expose(["id"]);
    App::new(Home::new(env!("CARGO_TARGET_TMPDIR")))
        .variables([("ORIEL_ENV", "test"), ("PORT", "0")])
        .set("server.workers", 1)
        .plugin(Metrics::new())
        .controller(Controller::new("books").action(show))
}

fn fetch(address: SocketAddr, path: &str) -> (u16, String) {
    let config = ureq::Agent::config_builder().proxy(None);
    let agent: ureq::Agent = config.http_status_as_error(false).build().into();
    let mut response = agent.get(format!("http://{address}{path}")).call().unwrap();
    let status = response.status().as_u16();
    (status, response.body_mut().read_to_string().unwrap())
}

/// The page of metrics, after requests for these paths.
fn scrape(app: App, paths: &[&str]) -> String {
    // An address of loopback that no other test uses, so that the port stays free.
    let host = if cfg!(target_os = "linux") {
        "127.0.9.1"
    } else {
        "127.0.0.1"
    };
    let metrics = TcpListener::bind((host, 0)).unwrap().local_addr().unwrap();
    let server = app.set("metrics.address", metrics).bind().unwrap();
    let (site, (shutdown, stop)) = (server.address(), Shutdown::new());
    let serving =
        thread::spawn(|| actix_web::rt::System::new().block_on(server.run_until(shutdown)));
    for path in paths {
        fetch(site, path);
    }
    assert_eq!(fetch(site, "/metrics").0, 404);
    assert_eq!(fetch(metrics, "/books/1").0, 404);
    let (status, page) = fetch(metrics, "/metrics");
    assert_eq!(status, 200);
    stop();
    serving.join().unwrap().unwrap();
    page
}

#[track_caller]
fn assert_lines(page: &str, lines: &[&str]) {
    for line in lines {
        assert!(
            page.lines().any(|own| own == *line),
            "no `{line}` in:\n{page}"
        );
    }
}

#[test]
fn requests_are_counted_by_action_and_status_and_never_by_their_text() {
    let paths = ["/books/1", "/books/2?secret", "/books/secret", "/secret"];
    let page = scrape(app(), &paths);
    assert_lines(
        &page,
        &[
            r#"oriel_request_seconds_count{action="books/show",status="200"} 2"#,
            r#"oriel_request_seconds_count{action="books/show",status="404"} 1"#,
            r#"oriel_render_seconds_count{view="json"} 2"#,
        ],
    );
    assert!(!page.contains("secret"), "{page}");
    assert_eq!(page.matches("# EOF").count(), 1);
    assert!(page.ends_with("# EOF\n"));
}

#[test]
fn an_application_adds_its_own() {
    let orders: Counter = Counter::default();
    orders.inc_by(3);
    let gives = Gives(|readings| {
        readings.gauge("stock", "In stock", &[("shelf", "a \"b\"\n")], 2.0);
        readings.counter("sold", "Sold", &[], 5.0);
        readings.gauge("stock", "In stock", &[("shelf", "c")], 1.5);
        Ok(())
    });
    let own = Metrics::new().register("orders", "Orders", orders);
    let page = scrape(app().plugin(own).plugin(gives), &[]);
    assert_lines(
        &page,
        &[
            "orders_total 3",
            "sold_total 5.0",
            r#"stock{shelf="a \"b\"\n"} 2.0"#,
            r#"stock{shelf="c"} 1.5"#,
            "oriel_unmeasured_plugins 0.0",
        ],
    );
    assert_eq!(page.matches("# TYPE stock gauge").count(), 1);
}

#[test]
fn a_plugin_that_fails_or_misnames_takes_no_other_numbers_with_it() {
    let misnames = Gives(|readings| {
        readings.gauge("in stock", "", &[], 1.0);
        Ok(())
    });
    let fails = Gives(|_| Err(Error::internal("the database is down")));
    let page = scrape(app().plugin(misnames).plugin(fails), &["/books/1"]);
    assert_lines(&page, &["oriel_unmeasured_plugins 2.0"]);
    assert!(page.contains("books/show") && !page.contains("in stock"));
}

#[test]
fn a_bad_name_or_address_stops_the_start() {
    let counter = Counter::<u64>::default;
    let twice = Metrics::new().register("a", "", counter());
    for metrics in [
        Metrics::new().register("a b", "", counter()),
        twice.register("a", "", counter()),
    ] {
        let error = app().plugin(metrics).build().unwrap_err().to_string();
        assert!(error.starts_with("a metric cannot be named `a"), "{error}");
    }
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    for address in ["9090".to_owned(), taken.local_addr().unwrap().to_string()] {
        let app = || app().set("metrics.address", &address);
        let error = app().bind().unwrap_err().to_string();
        assert!(error.contains("`metrics.address`"), "{error}");
        // As a command does, beside the running server.
        app().build().unwrap();
    }
}

#[test]
fn an_application_keeps_its_own_keys_in_the_section() {
    struct Own;

    impl Plugin for Own {
        fn install(&mut self, app: &mut Installer) -> Result {
            let mut settings = BTreeMap::<String, String>::new();
            app.config().apply("metrics", &mut settings)?;
            assert_eq!(settings["token"], "abc");
            Ok(())
        }
    }

    let with_token = || app().set("metrics.token", "abc");
    with_token().plugin(Own).build().unwrap();
    let error = with_token().build().unwrap_err().to_string();
    assert!(
        error.contains("unknown config key `metrics.token`"),
        "{error}"
    );
}
