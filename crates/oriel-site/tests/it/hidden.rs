//! Where there is no telling whether a page is hidden, it is.

use oriel_site::Site;

use crate::{build, folder, serve};

#[test]
fn a_draft_with_damaged_front_matter_is_not_published_and_its_line_is_named() {
    for text in [
        "---\ntitle Plans\ndraft: true\n---\n",
        "---\ntitle:\u{a0}Plans\ndraft: true\n---\n",
        "---\ntitle: Plans\ndraft:\u{a0}true\n---\n",
        "---\ndraft:\u{a0}true\n---\n",
        "---\ndraft:true\n---\n",
        "---\ntitle: Plans\n  draft:true\n---\n",
        "---\n\ntitle: a: b\ndraft: true\n---\n",
        "---\ndraft = true\n---\n",
        "---\ndraft：true\n---\n",
        "+++\ndraft: true\n+++\n",
        "---\ntitle Plans\npublished: false\n",
        " ---\ndraft: true\n---\n",
        "--\ndraft: true\n--\n",
        "—\ndraft: true\n—\n",
        "---\ndraft: ture\n---\n",
        "---\npublishDate: next May\n---\n",
    ] {
        let site = serve(&[("a.md", &format!("{text}secret")), ("b.md", "")]);
        assert_ne!(site.get("/a/").status, 200, "{text}");
        site.assert_keeps_secrets();
        let faults = [site.errors(), site.warnings()].concat();
        let names_line = |fault: &String| {
            fault
                .strip_prefix("a.md:")
                .is_some_and(|rest| rest.starts_with(char::is_numeric))
        };
        assert!(faults.iter().any(names_line), "{text}: {faults:?}");
    }
}

#[test]
fn a_draft_is_known_in_any_spelling() {
    for front in [
        "  \n---\ndraft: true",
        "---\ndraft\u{a0}: true",
        "---\nDraft: 1",
        "---\ndraft: \"Yes\"",
    ] {
        let site = serve(&[("a.md", &format!("{front}\n---\nsecret")), ("b.md", "")]);
        assert_eq!(site.get("/a/").status, 404, "{front}");
    }
}

#[test]
fn a_damaged_section_takes_its_folder_along() {
    let site = serve(&[
        ("hugo.toml", ""),
        (
            "content/a/_index.md",
            "---\ncascade:\n  draft: true\n title: x\n---\n",
        ),
        ("content/a/b.md", "secret"),
        ("content/a/secret.png", ""),
        ("content/c.md", ""),
    ]);
    site.assert_keeps_secrets();
    site.assert_there(&["/c/"]);
    assert!(site.errors()[0].contains("all in this folder is hidden"));
}

#[test]
fn nothing_is_published_under_settings_that_cannot_be_read_and_may_hide_pages() {
    for (name, config, message) in [
        ("mkdocs.yml", "exclude_docs: a.md\nnav: [", "may hide pages"),
        ("mkdocs.yml", "INHERIT: ../base.yml", "may hide pages"),
        (
            "_config.yml",
            "exclude:\n- docs\n title: x: y",
            "may hide pages",
        ),
        (
            "hugo.toml",
            "contentDir = 'docs'\nignoreFiles = ['(a']",
            "no telling",
        ),
    ] {
        let project = folder(&[(name, config), ("docs/a.md", "")]);
        let app = build(
            Site::new(project.path().to_str().unwrap()).into_app(),
            "test",
            "https://example.com",
        );
        let error = oriel_site::check(&app).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains(message), "{error}");
    }
}

#[test]
fn the_markdown_of_dependencies_and_builds_is_not_the_sites() {
    let site = serve(&[
        ("docs/index.md", "# Mine"),
        ("docs/vendor/acme.md", ""),
        ("venv/lib/a/README.md", "secret"),
        ("vendor/b/README.md", "secret"),
        ("target/doc/c.md", "secret"),
        ("env/pyvenv.cfg", ""),
        ("env/d.md", "secret"),
        ("tool/go.mod", ""),
        ("tool/vendor/e.md", "secret"),
    ]);
    site.assert_keeps_secrets();
    site.assert_there(&["/", "/vendor/acme/"]);

    let site = serve(&[
        ("a.md", ""),
        ("vendor/README.md", "secret"),
        ("vendor/lib.js", ""),
        ("target/secret.html", ""),
    ]);
    site.assert_keeps_secrets();
    site.assert_there(&["/vendor/lib.js"]);
    assert!(site.warnings()[0].starts_with("vendor/: this is left out"));
}
