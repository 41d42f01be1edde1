use actix_web::http::StatusCode;
use oriel_dispatch::{Context, Controller, Error, Handler, Result, chain, get, private};
use oriel_view::Format;

use crate::support::{Site, Toy, app, nothing};

fn note(c: &mut Context, word: &str) -> Result {
    c.response_headers_mut()
        .append("x-step".parse()?, word.parse()?);
    Ok(())
}

/// Notes its name, and does what the query says under that name.
fn step(name: &'static str) -> impl Handler<()> {
    async move |c: &mut Context| {
        note(c, name)?;
        match c.query(name).as_deref() {
            Some("fail") => Err(Error::forbidden()),
            Some("stop") => c.stop(),
            Some("redirect") => c.redirect(StatusCode::FOUND, "/elsewhere"),
            _ => Ok(()),
        }
    }
}

async fn recover(c: &mut Context) -> Result {
    let error = c.take_error();
    note(c, if error.is_some() { "recovered" } else { "end" })
}

fn nested() -> Site {
    let root = Controller::root()
        .begin(step("root-begin"))
        .auto(step("root"))
        .end(step("root-end"));
    let show = get("show", step("action")).at("").guard(step("guard"));
    let inner = Controller::new("a/b")
        .auto(step("b"))
        .action(get("bare", step("action")).without_hooks())
        .chain("{x}", step("outer"), [chain("{y}", step("inner"), [show])]);
    let middle = Controller::new("a")
        .begin(step("begin"))
        .auto(step("a"))
        .end(recover);
    let pages = Toy(&[("a/b/show", "page"), ("a/b/bare", "bare")]);
    Site::start(
        app([])
            .controller(inner)
            .controller(root)
            .controller(middle)
            .view("toy", pages),
    )
}

#[test]
fn steps_run_from_the_nearest_begin_to_the_nearest_end() {
    let site = nested();
    let all = "begin, root, a, b, outer, inner, guard, action, end";
    site.get("/a/b/1/2").is(200, "page").with("x-step", all);
    site.get("/a/b/bare")
        .is(200, "bare")
        .with("x-step", "action");
}

#[test]
fn error_answer_or_stop_skips_to_end() {
    let site = nested();
    site.get("/a/b/1/2?root=fail")
        .is(200, "page")
        .with("x-step", "begin, root, recovered");
    site.get("/a/b/1/2?root=stop")
        .is(200, "page")
        .with("x-step", "begin, root, end");
    site.get("/a/b/1/2?root=redirect")
        .is(302, "")
        .with("x-step", "begin, root, end");
}

#[test]
fn no_content_skips_rendering() {
    async fn empty(c: &mut Context) -> Result {
        c.set_status(StatusCode::NO_CONTENT);
        Ok(())
    }
    Site::start(app([get("empty", empty)]))
        .get("/empty")
        .is(204, "");
}

#[test]
fn forward_comes_back_and_keeps_the_template() {
    async fn show(c: &mut Context) -> Result {
        c.forward("load").await?;
        c.forward("/load").await?;
        note(c, "back")
    }
    let books = Controller::new("books")
        .action(get("show", show))
        .action(private("load", step("near")).guard(step("guard")));
    let app = app([private("load", step("far"))]).controller(books);
    let site = Site::start(app.view("toy", Toy(&[("books/show", "page")])));
    site.get("/books/show")
        .is(200, "page")
        .with("x-step", "near, far, back");
    site.get("/books/show?near=fail").has(403, "Forbidden");
}

#[test]
fn deferred_hook_runs_after_an_error() {
    async fn remember(c: &mut Context) -> Result {
        c.set_cookie(&oriel_dispatch::Cookie::new("late", "1"))
    }
    async fn fail(c: &mut Context) -> Result {
        c.defer(remember);
        Err(Error::forbidden())
    }
    let reply = Site::start(app([get("fail", fail)])).get("/fail");
    assert!(
        reply
            .has(403, "Forbidden")
            .header("set-cookie")
            .starts_with("late=1;")
    );
}

#[test]
fn state_is_reached_by_its_type() {
    async fn show(c: &mut Context) -> Result {
        c.send(Format::TEXT, c.state::<u32>()?.to_string())
    }
    let site = Site::start(app([get("show", show)]).state(7_u32));
    site.get("/show").is(200, "7");
    let error = site.application.state::<bool>().unwrap_err();
    assert!(error.to_string().contains("no `bool`"), "{error}");
}

#[test]
fn nearest_layout_wraps_whole_pages_only() {
    let pages = Toy(&[
        ("a", "a"),
        ("b/a", "b"),
        ("c/a", "c"),
        ("site", "[{@}]"),
        ("own", "({@})"),
    ]);
    let site = Site::start(
        app([get("a", nothing)])
            .controller(Controller::new("b").layout("own").action(get("a", nothing)))
            .controller(Controller::new("c").no_layout().action(get("a", nothing)))
            .layout("site")
            .view("toy", pages),
    );
    site.get("/a?template=own&layout=own").is(200, "[a]");
    site.get("/b/a").is(200, "(b)");
    site.get("/c/a").is(200, "c");
    let htmx = ("HX-Request", "true");
    assert!(
        site.ask("GET", "/a", &[htmx])
            .is(200, "a")
            .header("vary")
            .contains("HX-Request")
    );
    site.ask("GET", "/a", &[htmx, ("HX-Boosted", "true")])
        .is(200, "[a]");
}
