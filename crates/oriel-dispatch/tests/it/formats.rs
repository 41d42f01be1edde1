use oriel_dispatch::{Context, Result, get};
use oriel_view::{Format, Output, Render, View};

use crate::support::{JSON, Site, Toy, app};

async fn list(c: &mut Context) -> Result {
    c.stash().set("title", "<List>").set("token", "private");
    Ok(())
}

async fn feed(c: &mut Context) -> Result {
    c.send(c.format(), c.format().name())
}

fn site() -> Site {
    let both = get("list", list).formats([Format::HTML, Format::JSON]);
    let actions = [
        both.expose(["title"]).expose(["title"]),
        get("page", list),
        get("feed", feed).formats([Format::ATOM, Format::RSS]),
    ];
    Site::start(app(actions).view("toy", Toy(&[("list", "{title}"), ("page", "{title}")])))
}

#[test]
fn extension_wins_over_accept() {
    let site = site();
    site.ask("GET", "/list.html", &[JSON])
        .is(200, "&lt;List&gt;");
    site.get("/feed.rss").is(200, "rss").with("vary", "");
    site.get("/list.rss").has(404, "Not Found");
    site.get("/page.html").has(404, "Not Found");
}

#[test]
fn json_shows_each_exposed_key_once_and_no_other() {
    site()
        .get("/list.json")
        .is(200, r#"{"title":"<List>"}"#)
        .with("content-type", "application/json");
}

#[test]
fn accept_is_weighed_by_quality_and_precision() {
    let site = site();
    for (accept, wanted) in [
        ("*/*", "atom"),
        ("nonsense", "atom"),
        ("application/xml", "atom"),
        ("APPLICATION/RSS+XML", "rss"),
        ("application/rss+xml, */*", "rss"),
        (
            "application/atom+xml;q=0.4, application/rss+xml; q=0.5",
            "rss",
        ),
        ("application/atom+xml;q=0, application/*", "rss"),
    ] {
        site.ask("GET", "/feed", &[("Accept", accept)])
            .is(200, wanted)
            .with("vary", "Accept");
    }
}

#[test]
fn unacceptable_request_is_told_what_there_is() {
    let site = site();
    site.ask("GET", "/list", &[("Accept", "image/png")])
        .has(406, "text/html, application/json");
    site.ask("GET", "/list", &[("Accept", "*/*;q=0")])
        .has(406, "text/html");
    site.ask("GET", "/page", &[JSON])
        .has(406, "text/html")
        .lacks("private");
}

#[test]
fn head_has_the_headers_of_get_and_no_body() {
    let site = site();
    for path in ["/list", "/list.json", "/missing", "/list/"] {
        let [get, head] = ["GET", "HEAD"].map(|method| {
            let mut reply = site.ask(method, path, &[]);
            reply
                .headers
                .retain(|(name, _)| name != "date" && name != "x-request-id");
            reply.headers.sort();
            reply
        });
        assert_eq!(head.is(get.status, "").headers, get.headers);
        head.with("content-length", &get.bytes.len().to_string());
    }
}

#[test]
fn view_can_name_its_own_content_type() {
    struct Latin;

    impl View for Latin {
        fn render(&self, _: &Render<'_>, out: &mut Output) -> oriel_view::Result<()> {
            out.set_content_type("text/html; charset=iso-8859-1");
            out.set_bytes(&b"caf\xe9"[..]);
            Ok(())
        }
    }

    let page = async |c: &mut Context| {
        c.steering().view("latin");
        Ok(())
    };
    let reply = Site::start(app([get("page", page)]).view("latin", Latin)).get("/page");
    reply.with("content-type", "text/html; charset=iso-8859-1");
    assert_eq!(reply.bytes, b"caf\xe9");
}
