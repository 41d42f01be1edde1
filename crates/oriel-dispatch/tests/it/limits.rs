use actix_web::web::Json;
use oriel_dispatch::{App, Context, Form, Result, get, post};
use oriel_view::Format;

use crate::forms::multipart;
use crate::support::{FORM, Reply, Site, app, open};

#[derive(serde::Deserialize, validator::Validate)]
struct Anything {}

async fn form(c: &mut Context, _: Form<Anything>) -> Result {
    c.send(Format::TEXT, "taken")
}

async fn json(c: &mut Context, _: Json<String>) -> Result {
    c.send(Format::TEXT, "taken")
}

async fn stall(_: &mut Context) -> Result {
    std::future::pending().await
}

fn limited() -> App {
    app([
        post("upload", form),
        post("json", json),
        get("stall", stall),
    ])
}

#[test]
fn announced_excess_is_refused_before_the_body_comes() {
    let site = Site::start(limited());
    for (path, kind, limit) in [
        ("/upload", FORM.1, "1048576 bytes (`limits.form_bytes`)"),
        (
            "/upload",
            "multipart/form-data; boundary=B",
            "26214400 bytes (`limits.upload_bytes`)",
        ),
        ("/json", "application/json", "2097152"),
    ] {
        let headers = [("Content-Type", kind), ("Content-Length", "99000000")];
        Reply::read(open(site.address, "POST", path, &headers, "")).has(413, limit);
    }
}

#[test]
fn limits_are_exact() {
    let site = Site::start(
        limited()
            .set("limits.form_bytes", 4000)
            .set("limits.upload_bytes", 10),
    );
    site.post("/upload", &"a&".repeat(1000)).is(200, "taken");
    site.post("/upload", &"a&".repeat(1001))
        .has(413, "1000 fields (`limits.form_fields`)");
    site.post("/upload", &"a".repeat(4000)).is(200, "taken");
    site.post("/upload", &"a".repeat(4001))
        .has(413, "limits.form_bytes");
    let half = ("a", Some("a"), "12345");
    multipart(&site, &[half, half]).is(200, "taken");
    multipart(&site, &[half, half, ("a", Some("a"), "6")]).has(413, "limits.upload_bytes");
}

#[test]
fn chunked_body_is_counted_as_it_comes() {
    let site = Site::start(limited().set("limits.form_bytes", 5));
    let (headers, body) = (
        [FORM, ("Transfer-Encoding", "chunked")],
        "3\r\na=1\r\n3\r\n234\r\n0\r\n\r\n",
    );
    Reply::read(open(site.address, "POST", "/upload", &headers, body)).has(413, "5 bytes");
}

#[test]
fn slow_body_and_slow_action_run_out_of_time() {
    let site = Site::start(limited().set("limits.request_seconds", 1));
    let slow = open(
        site.address,
        "POST",
        "/upload",
        &[FORM, ("Content-Length", "9")],
        "a=",
    );
    site.get("/stall").has(503, "limits.request_seconds");
    Reply::read(slow).has(408, "limits.request_seconds");
}
