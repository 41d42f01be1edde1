//! Records what `oriel new` needs: where these sources came from, and the versions of the
//! dependencies that they were released with.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = |name| PathBuf::from(env::var_os(name).unwrap_or_default());
    let package = folder("CARGO_MANIFEST_DIR");
    println!("cargo::rerun-if-changed=blueprints");

    let mut locks = package.ancestors().map(|above| above.join("Cargo.lock"));
    let seed = folder("OUT_DIR").join("seed.lock");
    match locks.find(|lock| lock.is_file()) {
        Some(lock) => {
            println!("cargo::rerun-if-changed={}", lock.display());
            fs::write(seed, fs::read(lock)?)?;
        }
        None => fs::write(seed, "")?,
    }

    let siblings = package.parent().unwrap_or(&package);
    if let Some((url, revision)) = siblings.parent().and_then(git_source) {
        println!("cargo::rustc-env=ORIEL_SOURCE_GIT={url}");
        println!("cargo::rustc-env=ORIEL_SOURCE_REVISION={revision}");
    } else if !(siblings.parent()).is_some_and(|above| above.ends_with("registry/src")) {
        println!("cargo::rustc-env=ORIEL_SOURCE_PATH={}", siblings.display());
    }
    Ok(())
}

/// `cargo install --git` builds in `git/checkouts/NAME/REVISION`, a clone of `git/db/NAME`.
fn git_source(checkout: &Path) -> Option<(String, String)> {
    let repository = checkout.parent()?;
    let checkouts = (repository.parent()).filter(|folder| folder.ends_with("git/checkouts"))?;
    let database = checkouts.with_file_name("db").join(repository.file_name()?);

    // Each line is `HASH<tab>FLAG<tab>URL`, perhaps with `branch 'NAME' of ` before the URL.
    let fetched = fs::read_to_string(database.join("FETCH_HEAD")).ok()?;
    let source = fetched.lines().next()?.rsplit('\t').next()?;
    let url = source.split_once("' of ").map_or(source, |(_, url)| url);

    let read = |name: &str| fs::read_to_string(checkout.join(".git").join(name)).ok();
    let head = read("HEAD")?;
    let revision = match head.trim().strip_prefix("ref: ") {
        Some(branch) => read(branch).or_else(|| Some(checkout.file_name()?.to_str()?.into()))?,
        None => head,
    };
    Some((url.to_owned(), revision.trim().to_owned()))
}
