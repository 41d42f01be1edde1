use std::collections::HashMap;
use std::sync::Arc;

use bytes::Bytes;
use oriel_dispatch::{App, Context, Form, Result, Upload, post};
use oriel_view::Format;
use serde::Deserialize;
use validator::Validate;

use crate::forms::multipart;
use crate::support::{FORM, JSON, Reply, Site, app, eventually, open};

#[derive(Deserialize)]
struct Wrapped(Upload);

#[derive(Deserialize, Validate)]
struct Files {
    #[serde(alias = "picture")]
    cover: Option<Wrapped>,
    pages: Vec<Upload>,
    title: Option<String>,
}

async fn files(c: &mut Context, Form(form): Form<Files>) -> Result {
    let files = form.cover.iter().map(|cover| &cover.0).chain(&form.pages);
    let sizes: Vec<_> = files.map(|file| file.bytes().len()).collect();
    let title = form.title.unwrap_or_default();
    c.send(Format::TEXT, format!("{sizes:?}{title}"))
}

/// Holds a clone of the state once it has its body.
async fn raw(c: &mut Context, _: Bytes) -> Result {
    if c.query("hold").is_some() {
        let _held = Arc::clone(c.state::<Arc<()>>()?);
        std::future::pending::<()>().await;
    }
    c.send(Format::TEXT, "taken")
}

fn with_memory_for_ten_bytes(held: &Arc<()>) -> App {
    app([post("upload", files), post("raw", raw)])
        .state(Arc::clone(held))
        .set("limits.upload_bytes", 10)
        .set("limits.upload_memory_bytes", 10)
}

#[test]
fn uploads_share_one_budget_which_files_that_nobody_wants_do_not_touch() {
    let held = Arc::new(());
    let site = Site::start(with_memory_for_ten_bytes(&held));
    let upload = |name, content| multipart(&site, &[(name, Some("a.txt"), content)]);

    let length = [("Content-Length", "8")];
    let holder = open(site.address, "POST", "/raw?hold", &length, "12345678");
    eventually(|| Arc::strong_count(&held) == 3);
    for refusal in [upload("cover", "123"), site.post("/raw", "123")] {
        refusal
            .has(503, "limits.upload_memory_bytes")
            .with("retry-after", "5");
    }
    upload("other", "1234567890").is(200, "[]");
    upload("title", "1234567890").has(422, "not a file");
    upload("cover", "12").is(200, "[2]");

    drop(holder);
    eventually(|| Arc::strong_count(&held) == 2);
    for name in ["cover", "picture", "pages[]"] {
        upload(name, "1234567890").is(200, "[10]");
    }
}

#[test]
fn a_form_that_takes_any_name_keeps_its_files() {
    #[derive(Deserialize, Validate)]
    #[serde(transparent)]
    struct Any {
        files: HashMap<String, Upload>,
    }
    async fn any(c: &mut Context, Form(form): Form<Any>) -> Result {
        c.send(Format::TEXT, form.files["a"].bytes().clone())
    }
    let site = Site::start(app([post("upload", any)]));
    multipart(&site, &[("a", Some("a.txt"), "content")]).is(200, "content");
}

#[test]
fn a_form_is_read_as_it_declares_or_refused() {
    let site = Site::start(app([post("upload", files)]));
    let send = |charset, body| {
        let kind = format!("{}; charset={charset}", FORM.1);
        site.send("POST", "/upload", &[("Content-Type", &kind), JSON], body)
    };
    send("ISO-8859-1", "title=caf%E9+1%2B1").is(200, "[]café 1+1");
    send("\"UTF-8\"", "title=caf%C3%A9").is(200, "[]café");
    send("klingon", "title=a").has(415, "charset");
    site.send(
        "POST",
        "/upload",
        &[FORM, ("Content-Encoding", "gzip")],
        "a",
    )
    .has(415, "compressed");

    let body = "--B\r\nContent-Disposition: form-data; name=title\r\n\
                Content-Type: text/plain; charset=utf-16le\r\n\r\no\0k\0\r\n--B--\r\n";
    let length = body.len().to_string();
    let headers = [
        ("Content-Type", "multipart/form-data; boundary=B"),
        ("Content-Length", &length),
    ];
    Reply::read(open(site.address, "POST", "/upload", &headers, body)).is(200, "[]ok");
}
