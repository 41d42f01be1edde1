use crate::support::{Folder, assert_has};

const EXPORT: &str = "export docs --out out --base-url https://example.com/docs";

fn site() -> Folder {
    Folder::with(&[
        ("docs/index.md", "# Home\n[Next](a/b.md#bee)"),
        ("docs/a/b.md", "# Bee"),
        ("docs/2020-01-02-post.md", "# Post\n{{< figure >}}"),
    ])
}

fn fetch(url: &str) -> String {
    let agent = ureq::Agent::from(ureq::Agent::config_builder().proxy(None).build());
    let mut response = agent.get(url).call().unwrap();
    response.body_mut().read_to_string().unwrap()
}

#[test]
fn a_folder_is_served_with_no_variables_and_edits_show() {
    let folder = site();
    let _server = folder.start("serve docs --port 0");
    let address = folder.logged("serving 3 pages at ", 0);
    assert_has(&fetch(&address), r#"href="/a/b/#bee""#);
    let feed = fetch(&format!("{address}feed.atom"));
    assert_has(&feed, &format!("{address}2020-01-02-post/"));

    folder.write("docs/a/b.md", "# Changed");
    let page = || fetch(&format!("{address}a/b/"));
    folder.eventually(|| page().contains("Changed").then_some(()));

    let port = address.trim_end_matches('/').rsplit(':').next().unwrap();
    let error = folder.error(&format!("serve docs --port {port}"));
    assert_has(&error, "try another --port");
}

#[test]
fn an_export_has_each_page_and_one_warning_for_shortcodes() {
    let folder = site();
    folder.write("out/mine.txt", "kept");
    let (output, warnings) = folder.run(EXPORT, true);
    assert_has(&output, "wrote 3 pages");
    assert_eq!(warnings.lines().count(), 1, "{warnings}");
    assert_has(&folder.read("out/a/b/index.html"), "Bee");
    assert_has(&folder.read("out/index.html"), r#"href="/docs/a/b/#bee""#);
    assert_eq!(folder.read("out/mine.txt"), "kept");
}

#[test]
fn a_broken_link_fails_the_check_but_not_the_export() {
    let folder = site();
    assert_eq!(folder.output("check docs"), "no faults found in 3 pages\n");
    folder.write("docs/c.md", "# C\n\n[x](gone.md)");
    assert_has(&folder.error("check docs"), "docs/c.md:3:");
    assert_has(&folder.run(EXPORT, true).1, "warning: docs/c.md:3:");
}

#[test]
fn a_bad_page_fails_the_export_and_the_rest_is_written() {
    let folder = site();
    folder.write("docs/bad.md", "+++\ntitle = \n+++\n");
    let error = folder.error(EXPORT);
    assert_has(&error, "docs/bad.md:2:");
    assert_has(&error, "1 page could not be exported");
    assert_has(&folder.read("out/a/b/index.html"), "Bee");
}

#[test]
fn a_wrong_folder_or_address_is_named() {
    let folder = site();
    for (line, message) in [
        ("serve gone --port 0", "no folder"),
        ("check docs/index.md", "is a file"),
        (
            "export docs --out docs --base-url https://a.example",
            "own folder",
        ),
        (
            "export docs --out out --base-url example.com",
            "https://example.com",
        ),
    ] {
        assert_has(&folder.error(line), message);
    }
}

#[test]
fn a_folder_without_pages_fails_the_check() {
    let folder = Folder::with(&[("docs/notes.txt", "")]);
    assert_has(&folder.error("check docs"), "there is no page in docs");
}
