//! What a site leaves out, and what it must not.

use chrono::{TimeDelta, Utc};

use crate::{folder, serve};

#[test]
fn a_readme_beside_an_index_has_no_say_over_the_folder() {
    let site = serve(&[
        ("index.md", ""),
        ("README.md", ""),
        ("img/l.png", ""),
        ("robots.txt", ""),
        ("a/README.md", "---\ndraft: true\n---\n"),
        ("a/index.md", ""),
        ("a/b.png", ""),
    ]);
    for url in ["/README/", "/img/l.png", "/robots.txt", "/a/", "/a/b.png"] {
        assert_eq!(site.get(url).status, 200, "{url}");
    }
    assert_eq!(site.get("/a/README/").header("location"), "/a/");
}

#[test]
fn hugo_drafts_and_pages_outside_their_time_are_hidden() {
    let site = serve(&[
        ("a.md", "{\"title\":\"x\",\"draft\":true}\nsecret"),
        (
            "b.md",
            "+++\ndate = 2020-01-01\npublishDate = 9999-01-01\n+++\nsecret",
        ),
        (
            "c.md",
            "---\ndate: 9999-01-01\npublishDate: 2020-01-01\n---\nsecret",
        ),
        ("d.md", "---\nexpiryDate: 2020-01-01\n---\nsecret"),
        (
            "e.md",
            "+++\ndate = 2020-01-01\nexpiryDate = 2020-13-45\n+++\n",
        ),
    ]);
    let statuses = ["/a/", "/b/", "/c/", "/d/", "/e/"].map(|url| site.get(url).status);
    assert_eq!(statuses, [404; 5]);
    assert!(!site.get("/feed.atom").body.contains("secret"));
    let warnings = site.warnings();
    let places: Vec<_> = warnings.iter().map(|warning| &warning[..6]).collect();
    assert_eq!(places, ["b.md:3", "c.md:2", "d.md:2", "e.md:3"]);
}

#[test]
fn a_page_goes_when_it_expires() {
    let end = Utc::now() + TimeDelta::milliseconds(500);
    let site = serve(&[(
        "a.md",
        &format!("---\nexpiryDate: {}\n---\n", end.to_rfc3339()),
    )]);
    while site.get("/a/").status == 200 {
        assert!(Utc::now() < end + TimeDelta::seconds(60));
        std::thread::yield_now();
    }
    assert!(Utc::now() >= end);
}

#[test]
fn html_with_front_matter_is_a_page_and_no_readme_takes_its_place() {
    let site = serve(&[
        ("_config.yml", ""),
        ("README.md", "How to build"),
        (
            "index.html",
            "---\n---\n<div>\n\n    <p>*Hello*</p>\n</div>",
        ),
        ("contact.html", "\u{feff}---\r\n---\r\n"),
        ("a/index.html", "<p>Plain"),
        ("a/index.md", ""),
        ("b/index.html", "<p>Plain"),
        ("b/c.md", ""),
        ("_posts/2020-01-02-tea.md", ""),
    ]);
    assert_eq!(
        site.get("/").texts(".markdown p, .site-entries a"),
        ["*Hello*", "Tea"]
    );
    assert_eq!(site.page("/README/").texts(".markdown p"), ["How to build"]);
    assert_eq!(site.get("/contact.html").texts("h1"), ["Contact"]);
    assert_eq!(site.get("/b/").body, "<p>Plain");
    let [warning] = &site.warnings()[..] else {
        panic!("{:?}", site.warnings())
    };
    assert!(warning.starts_with("a/index.html: this is left out"));
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_folder_is_named_and_not_served() {
    let (outside, site) = (folder(&[("b.md", "secret")]), serve(&[("a.md", "")]));
    let link = |target: &std::path::Path, name| {
        std::os::unix::fs::symlink(target, site.folder.path().join(name)).unwrap();
    };
    link(&outside.path().join("b.md"), "b.md");
    link(outside.path(), "c");
    link("a.md".as_ref(), "d.md");
    let statuses = ["/b/", "/c/b/", "/d/"].map(|url| site.get(url).status);
    assert_eq!(statuses, [404, 404, 200]);
    let warnings = site.warnings();
    let names = warnings
        .iter()
        .filter_map(|text| text.split(": this is left out").next());
    assert_eq!(Vec::from_iter(names), ["b.md", "c"]);
}

#[test]
fn the_hidden_files_that_hosts_look_for_are_exported() {
    for (config, under) in [("hugo.toml", "static/"), ("_config.yml", "")] {
        let names = [".well-known/security.txt", ".nojekyll", ".env"];
        let [a, b, c] = names.map(|name| format!("{under}{name}"));
        let site = serve(&[
            (config, ""),
            ("content/a.md", ""),
            (&a, "a"),
            (&b, ""),
            (&c, ""),
        ]);
        assert_eq!(site.get("/.well-known/security.txt").body, "a");
        let out = folder(&[]);
        oriel_site::export(&site.app, out.path(), |_| {}).unwrap();
        assert_eq!(
            names.map(|name| out.path().join(name).exists()),
            [true, true, false]
        );
    }
}

#[test]
fn a_page_may_have_the_name_of_a_built_in_action() {
    for name in ["healthz", "readyz", "static"] {
        let site = serve(&[(&format!("{name}.md"), "# Mine")]);
        assert_eq!(
            site.get(&format!("/{name}/")).texts("h1"),
            ["Mine"],
            "{name}"
        );
        assert_eq!(site.get("/healthz").body, "ok\n");
    }
}
