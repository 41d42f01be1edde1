use std::fs;

use oriel_view::{ErrorKind, Files, Home, Watched};

#[test]
fn list_leaves_out_hidden_files_and_caches() {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "b",
        "a/c",
        ".git/d",
        "node_modules/e",
        "target/CACHEDIR.TAG",
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    assert_eq!(Files::disk(folder.path()).list().unwrap(), ["a/c", "b"]);
    let inner = Files::disk(folder.path().join("a"));
    for name in ["../b", folder.path().join("b").to_str().unwrap()] {
        assert_eq!(inner.read(name).unwrap_err().kind(), ErrorKind::NotFound);
    }
}

#[test]
fn embedded_folder_is_read_like_one_on_disk() {
    let home = Home::default().embedding(&[("pages/a", b"one\r\n"), ("pages-old/b", b"")]);
    let files = home.files("./pages/");
    assert_eq!(files.list().unwrap(), ["a"]);
    let source = files.source("a").unwrap();
    assert_eq!((source.path(), source.text()), ("pages/a", "one\n"));
}

#[test]
fn watched_value_follows_its_files_and_recovers() {
    let folder = tempfile::tempdir().unwrap();
    let watched = Watched::new(vec![Files::disk(folder.path())], |roots| {
        roots[0].source("a")
    });
    assert!(watched.get().is_err());
    for text in ["one", "three"] {
        fs::write(folder.path().join("a"), text).unwrap();
        assert!(watched.refresh());
        assert!(!watched.refresh());
        assert_eq!(watched.get().unwrap().text(), text);
    }
}

#[cfg(unix)]
#[test]
fn well_known_files_are_listed_and_unfollowed_links_are_named() {
    let folder = tempfile::TempDir::new().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::create_dir(path(".well-known")).unwrap();
    std::fs::write(path(".well-known/a"), "").unwrap();
    for (target, name) in [
        (".well-known/a", "file"),
        (".", "folder"),
        ("gone", "nothing"),
    ] {
        std::os::unix::fs::symlink(target, path(name)).unwrap();
    }
    let files = oriel_view::Files::disk(folder.path());
    assert_eq!(files.list().unwrap(), [".well-known/a", "file"]);
    assert_eq!(files.unfollowed_links().unwrap(), ["folder", "nothing"]);
}

#[test]
fn surveys_differ_in_what_was_added_removed_saved_or_asked_for_and_then_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for name in [
        "gone", "moved", "replaced", "same", "saved", ".asked", ".unasked",
    ] {
        std::fs::write(path(name), "1").unwrap();
    }
    let files = Files::disk(folder.path());
    let before = files.surveyed().unwrap();
    assert!(before.info(".asked").is_some() && before.info(".absent").is_none());

    std::fs::remove_file(path("gone")).unwrap();
    std::fs::rename(path("moved"), path("replaced")).unwrap();
    for name in ["new", "saved", ".absent", ".asked", ".unasked"] {
        std::fs::write(path(name), "22").unwrap();
    }
    let after = files.surveyed().unwrap();
    assert_eq!(
        after.changes_since(&before),
        [
            ".absent", ".asked", "gone", "moved", "new", "replaced", "saved"
        ]
    );
    assert_eq!(files.surveyed().unwrap().changes_since(&after), [""; 0]);
    assert_eq!(
        before.list().unwrap(),
        ["gone", "moved", "replaced", "same", "saved"]
    );
}
