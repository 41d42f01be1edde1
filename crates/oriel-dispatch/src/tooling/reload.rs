//! The application's half of `oriel dev`: pages that refresh themselves.
//!
//! Each page carries the version that it was made under, and its script waits for another.

use std::convert::Infallible;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use actix_web::HttpResponse;
use actix_web::body::{BodyStream, MessageBody};
use actix_web::http::header::{self, HeaderValue};
use actix_web::rt::time::sleep;
use actix_web::web::Bytes;
use oriel_view::{Format, Markup};
use serde::{Deserialize, Serialize};

use crate::{Context, Controller, Error, Installer, Plugin, Result, get};

const PATH: &str = "/_oriel/live";
const POLL: Duration = Duration::from_millis(100);
/// Bounds the wait for a page that has been closed.
const POLLS: usize = 600;

/// Does nothing unless the environment is development and `live.stamp_file` is set.
#[derive(Debug)]
pub struct LiveReload;

#[derive(Default, Serialize, Deserialize)]
struct Settings {
    /// A file whose content `oriel dev` changes when a template or an asset has.
    stamp_file: Option<PathBuf>,
}

struct Version {
    started: u128,
    stamp_file: PathBuf,
}

impl Version {
    /// Letters and digits that change with the stamp file, and at each start.
    fn now(&self) -> String {
        let mut stamp = fs::read_to_string(&self.stamp_file).unwrap_or_default();
        stamp.retain(|c| c.is_ascii_alphanumeric());
        format!("{}x{stamp}", self.started)
    }
}

impl Plugin for LiveReload {
    fn install(&mut self, app: &mut Installer) -> Result {
        let mut settings = Settings::default();
        // The section's other keys are for live updates.
        let (own, _) = app.config().partition(&["live.stamp_file"]);
        own.apply("live", &mut settings)?;
        let (Some(stamp_file), true) = (settings.stamp_file, app.environment().is_development())
        else {
            return Ok(());
        };
        let version = Arc::new(Version {
            started: SystemTime::now().duration_since(UNIX_EPOCH)?.as_nanos(),
            stamp_file,
        });
        app.add_state(Arc::clone(&version));
        app.add_controller(
            Controller::new("oriel/live")
                .at(PATH)
                .action(get("wait", wait).at("").without_hooks())
                .action(get("script", script).at("reload.js").without_hooks()),
        );
        app.map_response(move |c, response| with_script(c, response, &version));
        Ok(())
    }
}

fn with_script(c: &Context, mut response: HttpResponse, version: &Version) -> HttpResponse {
    let headers = response.headers_mut();
    let is_html = (headers.get(header::CONTENT_TYPE))
        .is_some_and(|kind| kind.as_bytes().starts_with(b"text/html"));
    // A download, a part of a file and a page under a policy of its own stay as they are.
    let is_special = [
        header::CONTENT_DISPOSITION,
        header::CONTENT_ENCODING,
        header::CONTENT_RANGE,
        header::CONTENT_SECURITY_POLICY,
    ];
    let is_special = is_special.iter().any(|name| headers.contains_key(name));
    if !is_html || is_special || !c.is_local_development() || c.is_htmx() {
        return response;
    }

    // A kept copy would carry an old version, and reload for ever.
    headers.remove(header::ETAG);
    headers.remove(header::LAST_MODIFIED);
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response.map_body(|_, body| match body.try_into_bytes() {
        Ok(page) => {
            let url = Markup::text(&format!("{}{PATH}", c.app().views().urls().prefix()));
            let seen = version.now();
            let tag = format!(
                r#"<script src="{url}/reload.js" data-url="{url}" data-seen="{seen}"></script>"#
            );
            let is_end = |text: &[u8]| text.eq_ignore_ascii_case(b"</body>");
            let (before, after) =
                page.split_at(page.windows(7).rposition(is_end).unwrap_or(page.len()));
            [before, tag.as_bytes(), after].concat().boxed()
        }
        Err(stream) => stream,
    })
}

async fn script(c: &mut Context) -> Result {
    only_locally(c)?;
    let format = Format::new("js", "text/javascript; charset=utf-8");
    c.send(format, include_str!("reload.js"))
}

/// Answers with the version, once it is no longer the one that the page has seen.
async fn wait(c: &mut Context) -> Result {
    only_locally(c)?;
    let version = Arc::clone(c.state::<Arc<Version>>()?);
    let seen = c.query("seen").unwrap_or_default();
    // The wait is in the body, where the time limit of a request does not reach.
    let news = futures_util::stream::once(async move {
        for _ in (0..POLLS).take_while(|_| version.now() == seen) {
            sleep(POLL).await;
        }
        Ok::<_, Infallible>(Bytes::from(version.now()))
    });
    c.set_header((header::CACHE_CONTROL, "no-store"))?;
    c.send(Format::TEXT, BodyStream::new(news))
}

fn only_locally(c: &Context) -> Result {
    match c.is_local_development() {
        true => Ok(()),
        false => Err(Error::not_found()),
    }
}

#[cfg(test)]
mod tests {
    use actix_web::rt::{System, time::timeout};
    use actix_web::test::{TestRequest, read_body};
    use oriel_view::Home;

    use super::*;
    use crate::{App, Application};

    async fn page(c: &mut Context) -> Result {
        c.send(Format::HTML, "<body>Hello</body>")
    }

    async fn broken(_: &mut Context) -> Result {
        Err(Error::internal("the cause"))
    }

    fn app(environment: &str, home: &tempfile::TempDir) -> Application {
        let stamp_file = home.path().join("stamp").display().to_string();
        let actions = Controller::root().index(page).action(get("broken", broken));
        (App::new(Home::new(home.path())).plugin(LiveReload))
            .controller(actions)
            .variables([
                ("ORIEL_ENV", environment),
                ("ORIEL_LIVE__STAMP_FILE", &stamp_file),
            ])
            .build()
            .unwrap()
    }

    async fn fetch(app: &Application, host: &str, url: &str) -> String {
        let request = TestRequest::with_uri(url).insert_header((header::HOST, host));
        let body = read_body(app.respond(request.to_srv_request()).await).await;
        String::from_utf8(body.to_vec()).unwrap()
    }

    fn version_in(page: &str) -> &str {
        let (_, rest) = page.split_once("data-seen=\"").expect(page);
        rest.split_once('"').unwrap().0
    }

    #[test]
    fn a_page_hears_of_a_change_and_of_a_restart_and_of_nothing_else() {
        System::new().block_on(async {
            let home = tempfile::tempdir().unwrap();
            let first = app("development", &home);
            let page = fetch(&first, "localhost", "/").await;
            assert!(page.ends_with("</script></body>"), "{page}");
            let (seen, url) = (version_in(&page), format!("{PATH}?seen="));
            let url = url + seen;
            let early = timeout(POLL * 3, fetch(&first, "localhost", &url)).await;
            assert!(early.is_err());

            let restarted = app("development", &home);
            assert_ne!(fetch(&restarted, "localhost", &url).await, seen);

            fs::write(home.path().join("stamp"), "1").unwrap();
            let news = fetch(&first, "localhost", &url).await;
            assert_ne!(news, seen);
            assert_eq!(news, version_in(&fetch(&first, "localhost", "/").await));
        });
    }

    #[test]
    fn the_development_error_page_refreshes_too() {
        System::new().block_on(async {
            let home = tempfile::tempdir().unwrap();
            let page = fetch(&app("development", &home), "localhost", "/broken").await;
            assert!(page.contains("the cause") && page.contains("reload.js"));
        });
    }

    #[test]
    fn other_hosts_and_environments_see_nothing_of_it() {
        System::new().block_on(async {
            let home = tempfile::tempdir().unwrap();
            for (environment, host) in [("development", "example.com"), ("production", "localhost")]
            {
                let app = app(environment, &home);
                assert_eq!(fetch(&app, host, "/").await, "<body>Hello</body>");
                for url in [PATH.to_owned(), format!("{PATH}/reload.js")] {
                    assert!(fetch(&app, host, &url).await.contains("404"), "{url}");
                }
            }
        });
    }
}
