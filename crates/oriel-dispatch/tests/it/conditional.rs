use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use oriel_dispatch::{Context, Controller, Result, any, get};
use oriel_view::{Format, Home};

use crate::support::{Site, app, app_in, folder, says};

const EARLIER: &str = "Sat, 01 Jan 2000 00:00:00 GMT";

#[test]
fn preconditions_are_weighed_in_the_order_of_the_standard() {
    let home = folder(&[("static/a.txt", "0123456789")]);
    let root = Controller::root().action(get("untagged", says("")));
    let site = Site::start(app_in(Home::new(home.path())).controller(root));
    let file = site.get("/static/a.txt");
    let (tag, time) = (file.header("etag"), file.header("last-modified"));
    let (weak, among) = (format!("W/{tag}"), format!("\"a,b\", {tag}"));
    let (stale, range) = (("If-Match", "\"old\""), ("Range", "bytes=0-1"));
    let cases: [(&[(&str, &str)], u16); 15] = [
        (&[stale], 412),
        (&[("If-Match", &among)], 200),
        (&[("If-Match", "*")], 200),
        (&[("If-Match", &weak)], 412),
        (&[("If-Match", "\"a,*,b\"")], 412),
        (&[("If-None-Match", "\"a,*,b\"")], 200),
        (&[("If-Unmodified-Since", EARLIER)], 412),
        (&[("If-Unmodified-Since", &time)], 200),
        (&[("If-Unmodified-Since", "yesterday")], 200),
        (&[("If-Match", &tag), ("If-Unmodified-Since", EARLIER)], 200),
        (&[stale, ("If-None-Match", &tag)], 412),
        (&[stale, range], 412),
        (&[stale, ("Range", "bytes=99-")], 412),
        (&[("If-None-Match", "*"), range], 304),
        (
            &[("If-Modified-Since", &time), ("If-Modified-Since", &time)],
            200,
        ),
    ];
    for (headers, status) in cases {
        for method in ["GET", "HEAD"] {
            let reply = site.ask(method, "/static/a.txt", headers);
            assert_eq!(reply.status, status, "{method} {headers:?}");
        }
    }
    site.ask("GET", "/static/a.txt", &[("If-Match", &tag), range])
        .is(206, "01");
    site.ask("HEAD", "/static/a.txt", &[range])
        .is(200, "")
        .with("content-length", "10");

    let status = |path, header| site.ask("GET", path, &[header]).status;
    assert_eq!(status("/untagged", stale), 412);
    assert_eq!(status("/untagged", ("If-None-Match", "*")), 304);
    assert_eq!(status("/missing", stale), 404);
}

#[test]
fn a_write_meant_for_an_older_version_is_refused() {
    async fn record(c: &mut Context) -> Result {
        c.check_version(c.state::<AtomicU32>()?.load(SeqCst))?;
        let step = u32::from(c.request().method() == "PUT");
        let version = c.state::<AtomicU32>()?.fetch_add(step, SeqCst) + step;
        c.send(Format::TEXT, version.to_string())
    }
    let site = Site::start(app([any("record", record)]).state(AtomicU32::new(0)));
    let put = |name, tag: &str| site.ask("PUT", "/record", &[(name, tag)]);

    let first = site.get("/record").header("etag");
    site.ask("GET", "/record", &[("If-None-Match", &first)])
        .is(304, "");
    put("If-Match", &first).is(200, "1");
    put("If-Match", &first).has(412, "has changed");
    put("If-None-Match", "*").has(412, "has changed");

    let compressed = site.ask("GET", "/record", &[("Accept-Encoding", "gzip")]);
    put("If-Match", &compressed.header("etag")).is(200, "2");
    site.ask("PUT", "/record", &[]).is(200, "3");
}

#[test]
fn an_action_that_asks_about_htmx_varies_by_it() {
    async fn either(c: &mut Context) -> Result {
        c.send(Format::HTML, c.is_htmx().to_string())
    }
    let site = Site::start(app([get("either", either)]));
    assert!(site.get("/either").header("vary").contains("HX-Request,"));
}
