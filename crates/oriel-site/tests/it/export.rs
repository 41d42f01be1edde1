use std::fs;
use std::path::Path;
use std::sync::Mutex;

use oriel_site::{Report, Site, export};
use oriel_view::Files;
use tempfile::TempDir;

use crate::{build, folder, save, serve};

fn export_folder(source: &TempDir, out: &Path) -> oriel_dispatch::Result<Report> {
    let site = Site::new(source.path().to_str().unwrap());
    export(
        &build(site.into_app(), "production", "https://example.com"),
        out,
        |_| {},
    )
}

/// All but the files of the search index.
fn names(out: &Path) -> Vec<String> {
    let mut names = Files::disk(out).list().unwrap();
    names.retain(|name| !name.contains("oriel-index/"));
    names
}

#[test]
fn an_export_holds_what_the_server_sends() {
    let site = serve(&[
        ("a/b.md", "---\naliases: [old.html]\n---\n![](c.png)"),
        ("a/c.png", "image"),
        ("bad.md", "+++\na =\n+++"),
    ]);
    let (out, steps) = (folder(&[]), Mutex::new(Vec::new()));
    let report = export(&site.app, out.path(), |step| {
        steps.lock().unwrap().push((step.done, step.total))
    })
    .unwrap();
    assert_eq!(
        names(out.path()),
        [
            "404.html",
            "a/b/index.html",
            "a/c.png",
            "a/index.html",
            "index.html",
            "old.html",
            "oriel-search.js",
            "oriel-search.json",
            "oriel-site.css",
            "search/index.html",
            "sitemap.xml"
        ]
    );
    let read = |name| fs::read_to_string(out.path().join(name)).unwrap();
    for (name, url) in [
        ("a/b/index.html", "/a/b/"),
        ("a/c.png", "/a/c.png"),
        ("index.html", "/"),
    ] {
        assert_eq!(read(name), site.get(url).body);
    }
    assert!(read("old.html").contains("content=\"0; url=/a/b/\""));
    let files = Files::disk(out.path()).list().unwrap().len();
    assert_eq!((report.pages, report.failed, report.files), (1, 1, files));
    assert_eq!(
        steps.into_inner().unwrap().into_iter().max(),
        Some((files, files))
    );
}

#[test]
fn a_second_export_removes_only_what_the_first_wrote() {
    let source = folder(&[("a.md", ""), ("b.md", ""), ("c.md", "")]);
    let out = folder(&[("CNAME", "mine"), ("b/notes.txt", "mine")]);
    export_folder(&source, out.path()).unwrap();
    fs::remove_file(source.path().join("a.md")).unwrap();
    fs::remove_file(source.path().join("b.md")).unwrap();
    export_folder(&source, out.path()).unwrap();
    let exists = |name| out.path().join(name).exists();
    assert_eq!(
        ["a", "b/index.html", "b/notes.txt", "CNAME", "c/index.html"].map(exists),
        [false, false, true, true, true]
    );
}

#[test]
fn a_file_in_the_way_stops_the_export_before_it_starts() {
    let out = folder(&[("index.html", "mine")]);
    let error = export_folder(&folder(&[("a.md", "")]), out.path())
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("index.html: the export would overwrite this file"),
        "{error}"
    );
    assert_eq!(names(out.path()), ["index.html"]);
}

#[test]
fn a_damaged_list_of_files_removes_nothing_outside_the_folder() {
    let parent = folder(&[("mine.txt", "")]);
    save(
        &parent,
        "out/.oriel-export",
        "oriel-export 1\n../mine.txt\n",
    );
    export_folder(&folder(&[("a.md", "")]), &parent.path().join("out")).unwrap();
    assert!(parent.path().join("mine.txt").exists());
}

#[test]
fn an_export_inside_the_folder_is_not_exported_again() {
    let source = folder(&[("a.md", "")]);
    let out = source.path().join("public");
    let first = export_folder(&source, &out).unwrap().files;
    assert_eq!(export_folder(&source, &out).unwrap().files, first);
}
