//! The translator, through the views that hold it.

mod check;
mod files;
mod formats;
mod input;
mod messages;

use std::fs;

use oriel_i18n::Fluent;
use oriel_view::{Config, Home, Result, Views};
use tempfile::TempDir;

/// A home with these files, named from its root.
fn home(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let home = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    home
}

fn build(home: &TempDir, settings: &[(&str, &str)], development: bool) -> Result<Views> {
    let mut config = Config::new();
    for (key, value) in settings {
        config.set(key, value, "the test");
    }
    let views = Views::builder().home(Home::new(home.path()));
    (views.config(config).development(development))
        .translator(Fluent::new())
        .build()
}

fn views(files: &[(&str, &str)]) -> Views {
    build(&home(files), &[], false).unwrap()
}
