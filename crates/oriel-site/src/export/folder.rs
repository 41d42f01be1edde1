//! The folder that an export writes to, of whose files it touches only its own.

use std::collections::BTreeSet;
use std::path::{Component, Path};
use std::{fs, io};

use oriel_view::{Error, ErrorKind, Place, Result};

/// Lists the files that an export wrote, one a line, so that the next may replace or remove them.
const MANIFEST: &str = ".oriel-export";
const MANIFEST_VERSION: &str = "oriel-export 1";

/// With its folders.
pub(super) fn create(path: &Path) -> io::Result<fs::File> {
    match (fs::File::create(path), path.parent()) {
        (Err(cause), Some(folder)) if cause.kind() == io::ErrorKind::NotFound => {
            fs::create_dir_all(folder).and_then(|()| fs::File::create(path))
        }
        (created, _) => created,
    }
}

pub(super) fn refuse_to_overwrite<'a>(
    out: &Path,
    new: impl Iterator<Item = &'a String>,
) -> Result<()> {
    let is_there = |name: &&String| {
        out.join(name)
            .symlink_metadata()
            .is_ok_and(|found| !found.is_dir())
    };
    let mut in_the_way = new.filter(is_there);
    let Some(first) = in_the_way.next() else {
        return Ok(());
    };
    let others = match in_the_way.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    let message = format!(
        "the export would overwrite this file{others}, which it did not write: move what is there, or export to another folder"
    );
    Err(Error::new(ErrorKind::Io, message).at(place(&out.join(first))))
}

pub(super) fn read_manifest(out: &Path) -> Result<BTreeSet<String>> {
    let path = out.join(MANIFEST);
    let text = match fs::read_to_string(&path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(BTreeSet::new()),
        other => other.map_err(|cause| io_error(&path, "cannot be read", &cause))?,
    };
    let mut lines = text.lines();
    if lines.next() != Some(MANIFEST_VERSION) {
        let message = "this is no list of exported files that this version can read: export to another folder";
        return Err(Error::new(ErrorKind::Syntax, message).at(place(&path)));
    }
    let is_inside = |name: &&str| {
        !name.is_empty()
            && Path::new(name)
                .components()
                .all(|part| matches!(part, Component::Normal(_)))
    };
    Ok(lines.filter(is_inside).map(str::to_owned).collect())
}

pub(super) fn write_manifest(out: &Path, names: BTreeSet<&String>) -> Result<()> {
    // A name with a line break in it would be read back as two others.
    let names = names
        .into_iter()
        .map(String::as_str)
        .filter(|name| !name.contains(['\n', '\r']));
    let lines: Vec<_> = std::iter::once(MANIFEST_VERSION)
        .chain(names)
        .chain([""])
        .collect();
    let path = out.join(MANIFEST);
    (fs::create_dir_all(out).and_then(|()| fs::write(&path, lines.join("\n"))))
        .map_err(|cause| io_error(&path, "cannot be written", &cause))
}

/// Removes a file, and the folders that this leaves empty.
pub(super) fn remove(out: &Path, name: &str) -> Result<()> {
    let path = out.join(name);
    if path.is_file() {
        fs::remove_file(&path).map_err(|cause| io_error(&path, "cannot be removed", &cause))?;
    }
    let mut folders = path.ancestors().skip(1).take_while(|folder| *folder != out);
    // `remove_dir` fails on the first folder that holds anything.
    let _ = folders.try_for_each(fs::remove_dir);
    Ok(())
}

fn place(path: &Path) -> Place {
    Place::new(path.display().to_string())
}

pub(super) fn io_error(path: &Path, what: &str, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("{what}: {cause}")).at(place(path))
}
