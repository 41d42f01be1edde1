//! That a new application builds and passes its tests is for `scripts/install-check.sh` to prove.

use std::path::Path;

use toml::Table;

use crate::support::{Folder, assert_has};

fn manifest(folder: &Folder, name: &str) -> Table {
    folder.read(&format!("{name}/Cargo.toml")).parse().unwrap()
}

#[test]
fn a_new_application_depends_on_the_oriel_that_made_it() {
    let folder = Folder::with(&[]);
    folder.output("new my-shop");
    let manifest = manifest(&folder, "my-shop");
    let oriel = manifest["dependencies"]["oriel"]["path"].as_str().unwrap();
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).canonicalize();
    assert_eq!(Path::new(oriel), here.unwrap().with_file_name("oriel"));
    assert_has(&folder.read("my-shop/src/main.rs"), "Welcome to My Shop");
    assert_has(&folder.read("my-shop/.gitignore"), "/var");
    let lock = folder.read("my-shop/Cargo.lock");
    assert!(lock.contains("name = \"actix-web\"") && !lock.contains("name = \"oriel"));
}

#[test]
fn a_git_origin_may_pin_a_revision() {
    let folder = Folder::with(&[]);
    folder.output("new shop --minimal --oriel-git git@example.com:a/oriel.git#abc");
    let oriel = &manifest(&folder, "shop")["dependencies"]["oriel"];
    assert_eq!(
        oriel["git"].as_str(),
        Some("ssh://git@example.com/a/oriel.git")
    );
    assert_eq!(oriel["rev"].as_str(), Some("abc"));
    assert_eq!(oriel["features"], vec!["html"].into());
}

#[test]
fn unpacked_packages_are_patched_in_as_far_as_they_are_used() {
    let folder = Folder::with(&[]);
    for (name, dependencies) in [
        ("oriel", "oriel-view = '1'\noriel-db = { optional = true }"),
        ("oriel-html", ""),
        ("oriel-test", ""),
        ("oriel-view", "serde = '1'"),
        ("oriel-db", ""),
    ] {
        let package = format!("packages/{name}-{}", env!("CARGO_PKG_VERSION"));
        let manifest = format!("[dependencies]\n{dependencies}");
        folder.write(&format!("{package}/Cargo.toml"), manifest);
        folder.write(&format!("{package}/src/lib.rs"), "");
    }
    for (name, flag, patches) in [("full", "", 5), ("tiny", " --minimal", 4)] {
        folder.output(&format!("new {name} --oriel-path packages{flag}"));
        let found = &manifest(&folder, name)["patch"]["crates-io"];
        assert_eq!(found.as_table().unwrap().len(), patches, "{found}");
    }
}

#[test]
fn only_inside_a_workspace_does_it_get_its_own() {
    let folder = Folder::with(&[("outer/Cargo.toml", "[workspace]")]);
    for (name, has_own) in [("outer/inner", true), ("alone", false)] {
        folder.output(&format!("new {name}"));
        assert_eq!(manifest(&folder, name).contains_key("workspace"), has_own);
    }
}

#[test]
fn a_bad_name_or_a_used_folder_is_refused_and_nothing_is_written() {
    let folder = Folder::with(&[("used/notes.txt", "mine")]);
    for (name, message) in [
        ("used", "not an empty folder"),
        ("1shop", "start with a letter"),
        ("café", "ASCII"),
        ("oriel", "taken"),
        ("shop --oriel-path used", "holds neither"),
    ] {
        assert_has(&folder.error(&format!("new {name}")), message);
    }
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
    assert_eq!(folder.path("used").read_dir().unwrap().count(), 1);
}
