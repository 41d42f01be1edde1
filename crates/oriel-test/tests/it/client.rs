use oriel::actix_web::HttpResponse;
use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::Client;

use crate::support::{app, echoed, fails, page};

/// Answers with the status and headers that the query names.
async fn reply(c: &mut Context, Query(query): Query<Vec<(String, String)>>) -> Result {
    let mut response = HttpResponse::Ok();
    for (name, value) in query {
        match &*name {
            "status" => response.status(value.parse()?),
            _ => response.append_header((name, value)),
        };
    }
    c.respond(response)
}

fn client() -> Client {
    Client::new(app("").controller(Controller::new("test").action(any("reply", reply))))
}

#[test]
fn any_method_header_and_body_is_sent() {
    let client = client();
    let request = client.request("put", "/a?b=c#d").header("X-Token", "1");
    let echo = echoed(&request.json(&["é"]).send());
    assert_eq!((&*echo.line, &*echo.body), ("PUT /a?b=c", "[\"é\"]"));
    assert_eq!(echo.headers["x-token"], "1");
    assert_eq!(echo.headers["accept"], "application/json");
    assert_eq!(echo.headers["content-length"], "6");
    assert_eq!(
        echoed(&client.post("/a", [("q", "a&b c")])).body,
        "q=a%26b+c"
    );
    assert_eq!(
        echoed(&client.get("/中 文")).line,
        "GET /%E4%B8%AD%20%E6%96%87"
    );
    assert_eq!(
        client
            .request("HEAD", "/a")
            .send()
            .assert_status(200)
            .bytes(),
        b""
    );
    fails(
        || client.request("GET", "/").header("a", "b\nc"),
        &["is not a header"],
    );
}

#[test]
fn a_request_comes_from_the_chosen_address() {
    let ip = async |c: &mut Context| c.send(Format::TEXT, c.client_ip().unwrap().to_string());
    let client = Client::new(app("").controller(Controller::new("my").action(get("ip", ip))));
    assert_eq!(client.get("/my/ip").text(), "127.0.0.1");
    assert_eq!(
        client
            .request("GET", "/my/ip")
            .peer([127, 0, 0, 9])
            .send()
            .text(),
        "127.0.0.9"
    );
}

#[test]
fn cookies_are_kept_by_path_until_they_expire() {
    let client = client();
    let set = |cookie| client.get(&format!("/test/reply?set-cookie={cookie}"));
    let sent_to = |path| echoed(&client.get(path)).headers.remove("cookie");
    set("all=a%2520b; Path=/&set-cookie=near=2&set-cookie=shop=3; Path=/shop");
    assert_eq!(sent_to("/test/x").unwrap(), "near=2; all=a%20b");
    assert_eq!(sent_to("/shop").unwrap(), "shop=3; all=a%20b");
    assert_eq!(sent_to("/shopping").unwrap(), "all=a%20b");
    assert_eq!(client.cookie("all").unwrap(), "a b");

    set("all=; Path=/; Max-Age=0");
    set("near=; Expires=Thu, 01 Jan 1970 00:00:00 GMT");
    assert_eq!((sent_to("/test/x"), client.cookie("all")), (None, None));
    client.set_cookie("shop", "a;b");
    assert_eq!(sent_to("/shop").unwrap(), "shop=a%3Bb");
}

#[test]
fn cookies_that_a_browser_would_drop_are_dropped() {
    for (cookie, is_kept) in [
        ("__Host-a=1; Path=/; Secure", true),
        ("__Host-a=1; Path=/", false),
        ("__host-a=1; Path=/test; Secure", false),
        ("__Host-a=1; Path=/; Secure; Domain=localhost", false),
        ("__Secure-a=1", false),
        ("a=1; SameSite=None", false),
        (&format!("a={}", "1".repeat(4095)), true),
        (&format!("a={}", "1".repeat(4096)), false),
    ] {
        let client = client();
        client.get(&format!("/test/reply?set-cookie={cookie}"));
        let sent = echoed(&client.get("/test/x")).headers;
        assert_eq!(sent.contains_key("cookie"), is_kept, "{cookie}");
    }
}

#[test]
fn another_visitor_has_other_cookies() {
    let first = client();
    first.set_cookie("who", "first");
    let second = first.another_visitor();
    assert_eq!(echoed(&second.get("/a")).headers.get("cookie"), None);
    second.get("/test/reply?set-cookie=who=second");
    assert_eq!(first.cookie("who").unwrap(), "first");
}

#[test]
fn redirects_are_followed_on_request_with_the_method_that_a_browser_uses() {
    let client = client();
    for (status, line, body) in [
        (301, "GET /test/next", ""),
        (302, "GET /test/next", ""),
        (303, "GET /test/next", ""),
        (307, "POST /test/next", "a=1"),
        (308, "POST /test/next", "a=1"),
    ] {
        let address = format!("/test/reply?status={status}&location=next&set-cookie=on=way");
        let redirect = client.post(&address, [("a", 1)]);
        let response = redirect.assert_redirect("/test/next").follow();
        let echo = echoed(&response);
        assert_eq!(
            (&*echo.line, &*echo.body, response.path()),
            (line, body, "/test/next")
        );
        assert_eq!(echo.headers["cookie"], "on=way");
    }
    let twice = client.get("/test/reply?status=303&location=%3Fstatus=303%26location=/end");
    assert_eq!(twice.follow().path(), "/end");
}

#[test]
fn a_redirect_that_cannot_be_followed_fails() {
    let client = client();
    let to = |location| client.get(&format!("/test/reply?status=303&location={location}"));
    fails(|| to("%23again").follow(), &["more than 20 redirects"]);
    fails(
        || to("https://example.com/").follow(),
        &["outside the application"],
    );
    fails(
        || client.get("/a").follow(),
        &["expected: a redirect", "200"],
    );
    fails(
        || _ = to("/a").assert_redirect("/b"),
        &["redirect to /b", "redirect to /a"],
    );
    fails(
        || _ = client.get("/a").assert_redirect("/a"),
        &["found: none"],
    );
    fails(
        || to("/a").css(".error"),
        &["no HTML or XML", "303 See Other, to /a"],
    );
}

#[test]
fn links_are_followed_by_their_text() {
    let page = page(
        "<a href='next?a=1&amp;b=2'> Next\n<b>page</b></a><a href=/h><img alt=Home></a>\
         <a href=/x aria-label=Close>×</a><a href=/1>Edit</a><a href=/2>Edit</a>\
         <a href=/t>Top</a><a href=/t>Top</a>",
    );
    let next = echoed(&page.click("Next page"));
    assert_eq!(next.line, "GET /shop/next?a=1&b=2");
    assert_eq!(next.headers["referer"], "http://127.0.0.1:3000/shop/page");
    assert_eq!(page.click("Home").path(), "/h");
    assert_eq!(page.click("Close").path(), "/x");
    assert_eq!(page.click("Top").path(), "/t");
    fails(
        || page.click("Next"),
        &["a link \"Next\"", "\"Next page\", \"Home\""],
    );
    fails(|| page.click("Edit"), &["several", "\"/1\", \"/2\""]);
}

#[test]
fn links_start_from_the_base_element_and_the_base_url() {
    let app = app("<base href='/sub/b/'><a href=c>C</a>");
    let client = Client::new(app.variables([("BASE_URL", "https://shop.example/sub")]));
    let echo = echoed(&client.get("shop/page").click("C"));
    assert_eq!(
        (&*echo.line, &*echo.headers["host"]),
        ("GET /sub/b/c", "shop.example")
    );
}

fn with_templates() -> Client {
    async fn other(c: &mut Context) -> Result {
        c.template("shared");
        Ok(())
    }
    let home = Home::default().embedding(&[
        ("templates/shared.html", b"<h1>Shared</h1>"),
        ("templates/broken.html", b"\n{{ missing }}"),
    ]);
    let root = Controller::root()
        .action(get("other", other).formats([Format::JSON, Format::HTML]))
        .action(get("broken", async |_: &mut Context| Ok(())));
    Client::new(oriel::app_at(home).controller(root))
}

#[test]
fn a_response_tells_who_answered() {
    let client = with_templates();
    let page = client.get("/other");
    page.assert_action("other")
        .assert_view("tera")
        .assert_template("shared");
    page.assert_header("Content-Type", "text/html; charset=utf-8");
    fails(
        || _ = page.assert_view("dom"),
        &["view dom", "view tera", "<h1>Shared"],
    );
    fails(|| _ = page.assert_template("other"), &["template shared"]);
    fails(|| _ = page.assert_action("shared"), &["action other"]);
    fails(
        || _ = page.assert_header("etag", "1"),
        &["`etag` 1", "none"],
    );
    fails(|| page.json::<u8>(), &["JSON for `u8`", "GET /other"]);
    fails(
        || client.get("/other.json").css("p"),
        &["`application/json` is neither"],
    );
}

#[test]
fn a_failure_shows_the_cause_that_the_error_page_hides() {
    let page = with_templates().get("/broken");
    assert!(!page.text().contains("missing"));
    assert!(
        page.error()
            .unwrap()
            .cause::<oriel::view::Error>()
            .is_some()
    );
    fails(
        || _ = page.assert_status(200),
        &["status 500", "templates/broken.html:2:4"],
    );
    fails(
        || _ = page.css("ul").exists(),
        &["GET /broken → 500", "missing"],
    );
}

#[test]
fn a_body_is_read_in_the_encoding_that_it_is_declared_in() {
    let legacy = |content_type: &'static str, body: &'static [u8]| {
        let send =
            async move |c: &mut Context| c.send(Format::new("html", content_type), body.to_vec());
        Client::new(App::new(Home::default()).controller(Controller::root().index(send))).get("/")
    };
    for response in [
        legacy("text/html; charset=\"windows-1250\"", b"<p>vev\xf5</p>"),
        legacy("text/html", b"<meta charset=windows-1250><p>vev\xf5</p>"),
        legacy(
            "text/xml",
            b"<?xml version='1.0' encoding='iso-8859-2'?><p>vev\xf5</p>",
        ),
    ] {
        assert!(response.text().ends_with("<p>vevő</p>"));
        response.css("p").contains("vevő");
    }
    let undeclared = legacy("text/html", b"<p>vev\xf5</p>");
    fails(|| undeclared.text().len(), &["expected: UTF-8"]);
}
