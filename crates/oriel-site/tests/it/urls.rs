use std::time::{Duration, Instant};

use actix_web::test::TestRequest;
use chrono::{TimeDelta, Utc};

use crate::{Served, save, serve, serve_with};

fn await_text(site: &Served, url: &str, text: &str) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !site.get(url).body.contains(text) {
        assert!(Instant::now() < deadline, "{url} never showed {text}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn files_and_folders_have_clean_urls() {
    let site = serve(&[
        ("index.md", "# Front"),
        ("README.md", "# Spare"),
        ("a/README.md", "# A"),
        ("a/b.markdown", "# B"),
        ("c/_index.md", "# C"),
        ("d-e/v1.2@x.md", "# Dots"),
        ("土豆.md", "## 概要"),
        ("cafe\u{301}.md", "# Café"),
    ]);
    for (url, title) in [
        ("/", "Front"),
        ("/README/", "Spare"),
        ("/a/", "A"),
        ("/a/b/", "B"),
        ("/c/", "C"),
        ("/d-e/", "D e"),
        ("/d-e/v1.2@x/", "Dots"),
        ("/%E5%9C%9F%E8%B1%86/", "概要"),
        ("/caf%C3%A9/", "Café"),
    ] {
        assert_eq!(site.get(url).texts("h1"), [title], "{url}");
    }
    assert_eq!(
        site.get("/%E5%9C%9F%E8%B1%86/").attributes("h2", "id"),
        ["概要"]
    );
    assert_eq!(site.get("/d-e/").links(".site-entries a"), ["/d-e/v1.2@x/"]);
    assert_eq!(site.errors(), [""; 0]);
}

#[test]
fn other_spellings_of_a_url_redirect() {
    let site = serve(&[("a/b.md", "")]);
    for url in [
        "/a/b?x=1",
        "/a/b.md?x=1",
        "/a/b.html?x=1",
        "/a/b/index.html?x=1",
    ] {
        let reply = site.get(url);
        assert_eq!(
            (reply.status, reply.header("location")),
            (301, "/a/b/?x=1"),
            "{url}"
        );
    }
    let missing = site.get("/a/c/");
    assert_eq!(
        (missing.status, missing.texts("h1")),
        (404, vec!["Page not found".to_owned()])
    );
}

#[test]
fn front_matter_moves_a_page_and_leaves_aliases() {
    let site = serve(&[
        ("x/a.md", "---\nslug: first\n---\n"),
        (
            "b.md",
            "+++\npath = \"2024/v1.2\"\naliases = [\"old.html\", \"/older\"]\n+++\n",
        ),
        ("c.md", "---\npermalink: /third.html\n---\n"),
    ]);
    for (url, status) in [
        ("/x/first/", 200),
        ("/x/a/", 404),
        ("/2024/v1.2/", 200),
        ("/third.html", 200),
    ] {
        assert_eq!(site.get(url).status, status, "{url}");
    }
    assert_eq!(site.get("/old.html").header("location"), "/2024/v1.2/");
    assert_eq!(site.get("/older/").header("location"), "/2024/v1.2/");
}

#[test]
fn one_bad_page_never_stops_the_rest() {
    let site = serve(&[
        ("a.md", "# A"),
        ("b.md", "---\ntitle: B\npath: /a\n---\n"),
        ("c.md", "+++\ntitle = \n+++\n"),
        ("d.md", "---\npath: ../out\n---\n"),
        ("e.md", "---\ndate: soon\naliases: [a]\n---\n{% x %}"),
        ("f.md", "{{ y }}"),
    ]);
    assert_eq!(site.get("/a/").texts("h1"), ["A"]);
    assert_eq!((site.get("/c/").status, site.get("/e/").status), (500, 200));
    let errors = site.errors();
    assert_eq!(
        errors[0],
        "b.md:3: the URL `/a/` is already that of `a.md`: give one of them another"
    );
    let places: Vec<_> = errors.iter().map(|error| &error[..6]).collect();
    assert_eq!(places, ["b.md:3", "c.md:2", "d.md:2", "e.md:3"]);
    let warnings = site.warnings();
    assert!(warnings[0].starts_with("e.md:2: `soon` is not a date"));
    assert_eq!(
        warnings[1..],
        ["e.md:5:1: another generator's shortcodes are shown as text, here and in 1 other page"]
    );
}

#[test]
fn drafts_and_future_posts_are_nowhere_unless_asked_for() {
    let files = [
        ("2020-01-01-old.md", "Old"),
        ("a.md", "---\ndraft: true\ntags: [secret]\n---\nsecret"),
        ("b/index.md", "---\npublished: false\n---\nsecret"),
        ("b/secret.png", "image"),
        ("9999-01-01-secret.md", "secret"),
    ];
    let (site, preview) = (serve(&files), serve_with(&files, |site| site.drafts(true)));
    for url in [
        "/a/",
        "/b/",
        "/b/secret.png",
        "/9999-01-01-secret/",
        "/tags/secret/",
    ] {
        assert_eq!(
            (site.get(url).status, preview.get(url).status),
            (404, 200),
            "{url}"
        );
    }
    for url in ["/", "/feed.atom", "/sitemap.xml", "/oriel-search.json"] {
        assert!(!site.get(url).body.contains("secret"), "{url}");
    }
}

#[test]
fn a_future_post_appears_when_its_time_comes() {
    let due = (Utc::now() + TimeDelta::milliseconds(500)).to_rfc3339();
    await_text(
        &serve(&[("a.md", &format!("---\ndate: {due}\n---\nArrived"))]),
        "/a/",
        "Arrived",
    );
}

#[test]
fn edits_show_without_a_restart() {
    let site = serve(&[("a.md", "Before")]);
    await_text(&site, "/a/", "Before");
    save(&site.folder, "a.md", "Afterwards");
    await_text(&site, "/a/", "Afterwards");
    save(&site.folder, "b.md", "Added");
    await_text(&site, "/b/", "Added");
}

#[test]
fn only_web_files_and_linked_files_are_served() {
    let site = serve(&[
        ("a.md", "[x](data.csv)"),
        ("data.csv", "1"),
        ("b.png", "2"),
        ("keys.toml", "3"),
        (".env", "4"),
    ]);
    assert_eq!(site.get("/data.csv").body, "1");
    assert_eq!(site.get("/b.png").header("content-type"), "image/png");
    for url in ["/keys.toml", "/.env", "/x/../keys.toml", "/%2E%2E/a.md"] {
        assert_eq!(site.get(url).status, 404, "{url}");
    }
}

#[test]
fn a_client_with_the_current_version_gets_304() {
    let site = serve(&[("2020-01-01-a.md", "")]);
    for url in [
        "/",
        "/2020-01-01-a/",
        "/feed.atom",
        "/oriel-site.css",
        "/search?q=a",
    ] {
        let asking = |tag: &str| {
            site.send(
                TestRequest::get()
                    .uri(url)
                    .insert_header(("if-none-match", tag)),
            )
            .status
        };
        assert_eq!(
            (asking(site.get(url).header("etag")), asking("\"other\"")),
            (304, 200),
            "{url}"
        );
    }
}
