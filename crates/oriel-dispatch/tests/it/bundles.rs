use oriel_dispatch::{App, Context, Controller, get};
use oriel_view::{Format, Home, asset};
use tempfile::TempDir;

use crate::support::{Site, app_in, eventually, folder, refusal};

fn home() -> TempDir {
    folder(&[
        ("config/app.toml", "[bundles]\n'all.js' = ['a.js', 'b.js']"),
        ("static/a.js", "\u{feff}one() // first"),
        ("static/b.js", "(two)()"),
        ("static/css/a.css", "a{src:url(a.png)}"),
        (
            "static/lib/b.css",
            "b{src:URL( 'f/b.woff?v=1:2'),url(/c.png),url(\"data:,x\"),url(#d),url()}",
        ),
        ("static/c.css", "\n@import 'a.css';"),
    ])
}

fn bundling(home: &TempDir, name: &str, files: &[&str]) -> App {
    app_in(Home::new(home.path())).bundle(name, files.iter().copied())
}

#[test]
fn style_sheets_are_joined_and_their_urls_still_lead_to_the_same_files() {
    let home = home();
    let site = Site::start(bundling(&home, "css/all.css", &["css/a.css", "lib/b.css"]));
    let joined = "a{src:url(a.png)}\n\
                  b{src:URL( '../lib/f/b.woff?v=1:2'),url(/c.png),url(\"data:,x\"),url(#d),url()}\n";
    site.get("/static/css/all.css")
        .is(200, joined)
        .with("content-type", "text/css; charset=utf-8");
}

#[test]
fn a_bundles_url_changes_with_any_of_its_files() {
    let link = async |c: &mut Context| {
        let url = c.app().url(asset("all.js"))?;
        c.send(Format::TEXT, url)
    };
    let home = home();
    let app = app_in(Home::new(home.path())).variables([("ORIEL_ENV", "development")]);
    let site = Site::start(app.controller(Controller::root().action(get("link", link))));
    let url = || site.get("/link").text().to_owned();
    let first = url();
    site.get(&first)
        .is(200, "one() // first\n;\n(two)()\n;\n")
        .with("cache-control", "public, max-age=31536000, immutable");

    std::fs::write(home.path().join("static/b.js"), "three()").unwrap();
    eventually(|| url() != first);
    site.get(&url()).has(200, "three()");
}

#[test]
fn a_bundle_that_could_not_work_stops_the_start() {
    for (name, file, wanted) in [
        ("x.css", "css/aa.css", "(did you mean `css/a.css`?)"),
        ("x.css", "../config/app.toml", "there is no static file"),
        ("x.css", "a.js", "`static/a.js` is not a `.css` file"),
        ("x.css", "c.css", "static/c.css:2:1"),
        ("x.txt", "a.js", "must end in `.css` or `.js`"),
        ("a.js", "b.js", "`static/a.js` has the same name"),
    ] {
        let message = refusal(bundling(&home(), name, &[file]));
        assert!(message.contains(wanted), "{message}");
    }
}
