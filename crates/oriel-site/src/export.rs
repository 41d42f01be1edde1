//! Writes sites as files.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Component, Path};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, io};

use oriel_dispatch::Application;
use oriel_view::{Error, ErrorKind, Place, Result};
use rayon::prelude::*;

use crate::content::{Content, Route, Screen};
use crate::mount::{Mount, Mounts};
use crate::search::IndexFile;
use crate::{Report, path, resource};

/// Lists the files that an export wrote, one a line, so that the next may replace or remove them.
const MANIFEST: &str = ".oriel-export";
const MANIFEST_VERSION: &str = "oriel-export 1";

/// How far an [`export`] has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The files that are done.
    pub done: usize,
    /// All files.
    pub total: usize,
}

/// Writes every site of an application into `out`, in the theme's layout, using every core.
///
/// `a/b.md` becomes `a/b/index.html`. `progress` is called from several threads, after each file.
/// A page that fails is in the report, and does not stop the rest.
///
/// What an earlier export wrote is replaced or removed. Nothing else in `out` is touched: if such a
/// file is in the way, the export is refused before it starts.
pub fn export(
    app: &Application,
    out: &Path,
    progress: impl Fn(Progress) + Sync,
) -> oriel_dispatch::Result<Report> {
    let mut report = Report::default();
    let mut sites = Vec::new();
    for mount in &app.state::<Mounts>()?.0 {
        let content = mount.whole(app)?;
        report.add(&content.report);
        let index = IndexFile::all(&content).map(|(key, file)| (key, Route::Index(file)));
        let missing = (content.editions.iter()).map(|edition| {
            (
                format!("{}404.html", edition.folder),
                Route::Screen(Screen::Missing),
            )
        });
        sites.push((&**mount, Vec::from_iter(index.chain(missing)), content));
    }

    let mut jobs = BTreeMap::new();
    for (mount, added, content) in &sites {
        let added = added.iter().map(|(key, route)| (&**key, route));
        for (key, route) in content.published().chain(added) {
            let index = if key.is_empty() || key.ends_with('/') {
                "index.html"
            } else {
                ""
            };
            jobs.entry(format!("{}{key}{index}", content.base.at))
                .or_insert((*mount, content, key, route));
        }
    }

    let earlier = read_manifest(out)?;
    if ignores_case(out) {
        let is_redirect =
            |(.., route): &(_, _, _, &Route)| matches!(route, Route::Redirect(_) | Route::Away(_));
        drop_other_cases(&mut jobs, is_redirect);
    }
    refuse_to_overwrite(out, jobs.keys().filter(|name| !earlier.contains(*name)))?;
    // Written first as well, so that an export that is cut short still knows its files.
    write_manifest(out, earlier.iter().chain(jobs.keys()).collect())?;
    for name in earlier.iter().filter(|name| !jobs.contains_key(*name)) {
        remove(out, name)?;
    }

    let (done, total) = (AtomicUsize::new(0), jobs.len());
    let failures: Vec<_> = (jobs.par_iter())
        .filter_map(|(name, &(mount, content, key, route))| {
            let result = write(&out.join(name), key, route, mount, content, app);
            progress(Progress {
                done: done.fetch_add(1, Relaxed) + 1,
                total,
            });
            result.err()
        })
        .collect();
    write_manifest(out, jobs.keys().collect())?;
    report.files = total - failures.len();
    report.failed += failures.len();
    report.errors.extend(failures);
    Ok(report)
}

fn write(
    path: &Path,
    key: &str,
    route: &Route,
    mount: &Mount,
    content: &Content,
    app: &Application,
) -> Result<()> {
    let written = |result: io::Result<()>| {
        result.map_err(|cause| io_error(path, "cannot be written", &cause))
    };
    written(path.parent().map_or(Ok(()), fs::create_dir_all))?;
    // A page that redirects is no use to what asks for an image.
    let route = match route {
        Route::Redirect(key)
            if path.extension().is_none_or(|extension| extension != "html")
                && let Some((file @ Route::File(_), _)) = content.routes.get(key) =>
        {
            file
        }
        route => route,
    };
    let body = match route {
        Route::File(name) => match mount.files.info(name).and_then(|info| info.path) {
            // Unlike `fs::copy`, this leaves a read-only original's copy free to be replaced.
            Some(from) => {
                let copy = || io::copy(&mut fs::File::open(&from)?, &mut fs::File::create(path)?);
                return written(copy().map(drop));
            }
            None => mount.files.read(name)?,
        },
        _ => (resource::render(key, route, content, app.views()))
            .map_err(|error| error.context(format_args!("cannot render `{}`", path.display())))?
            .into_bytes(),
    };
    written(fs::write(path, body))
}

/// Whether the disk takes `a` and `A` for one name, as the nearest folder that is there shows.
fn ignores_case(out: &Path) -> bool {
    let out = std::path::absolute(out).unwrap_or_else(|_| out.to_owned());
    let judge = |folder: &Path| {
        let name = folder.file_name()?.to_str().filter(|_| folder.exists())?;
        let other = [name.to_ascii_uppercase(), name.to_ascii_lowercase()]
            .into_iter()
            .find(|other| other != name)?;
        Some(folder.with_file_name(other).exists())
    };
    out.ancestors().find_map(judge).unwrap_or(false)
}

/// Drops each spare file whose name, or that of a folder it is in, is another's in other letters.
fn drop_other_cases<T>(jobs: &mut BTreeMap<String, T>, is_spare: impl Fn(&T) -> bool) {
    let mut spellings = HashMap::new();
    for (name, _) in jobs.iter().filter(|(_, job)| !is_spare(job)) {
        spellings.extend(path::lineage(name).map(|part| (part.to_lowercase(), part.to_owned())));
    }
    jobs.retain(|name, job| {
        !is_spare(job)
            || path::lineage(name).all(|part| {
                spellings
                    .entry(part.to_lowercase())
                    .or_insert_with(|| part.to_owned())
                    == part
            })
    });
}

fn refuse_to_overwrite<'a>(out: &Path, new: impl Iterator<Item = &'a String>) -> Result<()> {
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

fn read_manifest(out: &Path) -> Result<BTreeSet<String>> {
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

fn write_manifest(out: &Path, names: BTreeSet<&String>) -> Result<()> {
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
fn remove(out: &Path, name: &str) -> Result<()> {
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

fn io_error(path: &Path, what: &str, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("{what}: {cause}")).at(place(path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_redirect_yields_to_a_name_that_differs_only_in_case() {
        let jobs = [
            ("Api/Get/index.html", true),
            ("Api/old.html", true),
            ("Old/index.html", true),
            ("api/get/index.html", false),
        ];
        let mut jobs =
            BTreeMap::from(jobs.map(|(name, is_redirect)| (name.to_owned(), is_redirect)));
        drop_other_cases(&mut jobs, |&is_redirect| is_redirect);
        assert_eq!(
            Vec::from_iter(jobs.keys()),
            ["Old/index.html", "api/get/index.html"]
        );
    }
}
