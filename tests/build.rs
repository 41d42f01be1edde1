//! Makes a doctest module of the README and of each page of the manual, so that none is forgotten.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=../docs");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut pages = vec![("front_page".to_owned(), root.join("README.md"))];
    for entry in fs::read_dir(root.join("docs"))? {
        let file = entry?.file_name().to_string_lossy().into_owned();
        // The tutorial's blocks are files of an application, which `scripts/tutorial.py` builds.
        if let Some(name) = file.strip_suffix(".md").filter(|name| *name != "tutorial") {
            pages.push((
                name.to_lowercase().replace('-', "_"),
                root.join("docs").join(&file),
            ));
        }
    }
    let module = |(name, path): &(String, PathBuf)| {
        format!("#[doc = include_str!({path:?})] mod {name} {{}}\n")
    };
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    fs::write(
        out.join("manual.rs"),
        pages.iter().map(module).collect::<String>(),
    )
}
