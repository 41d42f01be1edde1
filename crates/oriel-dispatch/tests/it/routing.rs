use actix_web::web::Path;
use oriel_dispatch::{Context, Controller, Result, any, get, post, private};
use oriel_view::{Format, url};

use crate::support::{Site, app, nothing, refusal, says};

async fn name(c: &mut Context) -> Result {
    c.send(Format::TEXT, c.action().to_owned())
}

async fn echo(c: &mut Context) -> Result {
    c.send(Format::TEXT, c.param::<String>("path")?)
}

#[test]
fn actions_are_at_default_own_and_root_paths() {
    let books = Controller::new("books")
        .index(name)
        .action(get("list", name))
        .action(get("own", name).at("by/year"))
        .action(get("top", name).at("/top"))
        .action(private("hidden", name));
    let site = Site::start(app([]).controller(Controller::new("admin").nest(books)));
    site.get("/admin/books").is(200, "admin/books/index");
    site.get("/admin/books/list").is(200, "admin/books/list");
    site.get("/admin/books/by/year").is(200, "admin/books/own");
    site.get("/top").is(200, "admin/books/top");
    site.get("/admin/books/hidden").has(404, "Not Found");
    assert!(site.application.url("admin/books/hidden").is_err());
}

#[test]
fn nearest_fallback_takes_what_is_left() {
    let site = Site::start(
        app([])
            .controller(Controller::root().fallback(says("root")))
            .controller(Controller::new("books").fallback(echo)),
    );
    site.get("/books/a/b").is(404, "a/b");
    site.get("/books").is(404, "");
    site.get("/bookshop").is(404, "root");
    site.get("/").is(404, "root");
}

#[test]
fn parameter_of_the_wrong_type_is_not_found() {
    async fn own(c: &mut Context) -> Result {
        c.send(Format::TEXT, (c.param::<u8>("n")? + 1).to_string())
    }
    async fn extracted(c: &mut Context, n: Path<u8>) -> Result {
        c.send(Format::TEXT, (*n + 1).to_string())
    }
    let site = Site::start(app([
        get("a", own).at("a/{n}"),
        get("b", extracted).at("b/{n}"),
    ]));
    for action in ["a", "b"] {
        site.get(&format!("/{action}/7")).is(200, "8");
        site.get(&format!("/{action}/x")).has(404, "Not Found");
        site.get(&format!("/{action}/256")).has(404, "Not Found");
    }
}

#[test]
fn encoded_request_matches_a_route_in_any_script() {
    let site = Site::start(app([get("中文", name), get("c++", name)]));
    site.get("/%E4%B8%AD%E6%96%87").is(200, "中文");
    site.get("/c++").is(200, "c++");
    site.get(&site.application.url("c++").unwrap())
        .is(200, "c++");
}

#[test]
fn any_parameter_survives_the_way_through_a_url() {
    async fn extracted(c: &mut Context, path: Path<String>) -> Result {
        c.send(Format::TEXT, path.into_inner())
    }
    let site = Site::start(app([
        get("a", echo)
            .at("a/{path}")
            .formats([Format::HTML, Format::JSON]),
        get("b", extracted).at("b/{path}"),
        get("c", echo).at("c/{*path}"),
    ]));
    site.get("/a/a%2Fb").is(200, "a/b");
    for value in [
        "a/b",
        "100%",
        "%2F",
        "%2B",
        "a+b c",
        "土豆",
        "?#&",
        "notes.json",
        "{x}",
        "a\\b",
    ] {
        for action in ["a", "b", "c"] {
            site.get(&site.application.url(url(action).param(value)).unwrap())
                .is(200, value);
        }
    }
}

#[test]
fn nul_in_an_address_is_refused() {
    let site = Site::start(app([get("a", echo).at("{path}")]));
    site.get("/a%00b").has(400, "NUL");
    site.get("/a?q=%00").has(400, "NUL");
}

#[test]
fn wrong_method_lists_those_allowed() {
    let site = Site::start(app([get("a", name), post("a", name), post("b", name)]));
    let allowed = "GET, HEAD, OPTIONS, POST";
    site.ask("DELETE", "/a", &[])
        .has(405, allowed)
        .with("allow", allowed);
    site.ask("OPTIONS", "/a", &[])
        .is(204, "")
        .with("allow", allowed);
    site.get("/b")
        .has(405, "POST")
        .with("allow", "OPTIONS, POST");
}

#[test]
fn any_takes_the_methods_that_are_left() {
    let site = Site::start(app([any("a", says("any")), get("a", says("get"))]));
    site.get("/a").is(200, "get");
    site.ask("PUT", "/a", &[]).is(200, "any");
}

#[test]
fn other_trailing_slash_redirects_to_the_declared_one() {
    let site = Site::start(app([
        get("a", name),
        get("b", name).at("b/"),
        get("c", echo).at("c/{*path}"),
    ]));
    site.get("/a/?q=1").is(308, "").with("location", "/a?q=1");
    site.get("/b").is(308, "").with("location", "/b/");
    site.get("/c").is(308, "").with("location", "/c/");
    site.get("/c/").is(200, "");
}

#[test]
fn slash_redirect_stays_on_the_site() {
    let site = Site::start(app([get("a", name).at("{path}")]));
    for path in ["//example.com/", "/%5Cexample.com/"] {
        site.get(path).has(404, "Not Found").with("location", "");
    }
}

#[test]
fn faulty_routes_stop_the_start() {
    for (actions, wanted) in [
        (
            [get("a", nothing), get("b", nothing).at("a")],
            "`a` (/a) and `b` (/a) conflict",
        ),
        (
            [get("a", nothing).at("{x}"), get("b", nothing).at("{y}")],
            "`a` (/{x}) and `b` (/{y})",
        ),
        (
            [get("a", nothing), post("a", nothing).at("b")],
            "two actions are named `a`",
        ),
        (
            [get("a", nothing), get("b", nothing).at("{x")],
            "the path `/{x` of `b`",
        ),
        (
            [get("edit", nothing), post("b", nothing).form_page("edti")],
            "did you mean `edit`",
        ),
    ] {
        let message = refusal(app(actions));
        assert!(message.contains(wanted), "{message}");
    }
}

#[test]
fn own_actions_replace_the_built_in_ones() {
    let site = Site::start(app([
        get("alive", name).at("healthz"),
        any("readyz", name),
        get("files", name).at("static/{*file}"),
    ]));
    site.get("/healthz").is(200, "alive");
    site.get("/readyz").is(200, "readyz");
    site.get("/static/a.css").is(200, "files");
}

#[test]
fn table_lists_public_routes_by_path() {
    let application = app([post("b", nothing), get("a", nothing), private("c", nothing)]);
    let routes = application.build().unwrap().routes();
    let own = routes
        .iter()
        .filter(|route| !route.action.starts_with("oriel/"));
    let lines: Vec<_> = own
        .map(|r| format!("{} {}", r.method.as_ref().unwrap(), r.path))
        .collect();
    assert_eq!(lines, ["GET /a", "POST /b"]);
}

#[test]
fn nothing_answers_outside_the_prefix() {
    let everything = get("all", says("inside")).at("{*rest}");
    let site = Site::start(app([everything]).set("server.base_url", "http://localhost/shop"));
    site.get("/shop/a").is(200, "inside");
    for path in ["/", "/a", "/shopping", "/shopping/a"] {
        site.get(path).has(404, "</html>");
    }
}
