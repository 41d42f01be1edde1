//! Writes sites as files.

mod case;
mod folder;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, io};

use oriel_dispatch::Application;
use oriel_view::Result;
use rayon::prelude::*;

use self::case::{drop_other_cases, ignores_case};
use self::folder::{create, io_error, read_manifest, refuse_to_overwrite, remove, write_manifest};
use crate::content::{Content, Route, Screen};
use crate::mount::{Mount, Mounts};
use crate::search::IndexFile;
use crate::{Report, resource};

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
    if out.exists() {
        refuse_to_overwrite(out, jobs.keys().filter(|name| !earlier.contains(*name)))?;
    }
    // Written first as well, so that an export that is cut short still knows its files.
    write_manifest(out, earlier.iter().chain(jobs.keys()).collect())?;
    for name in earlier.iter().filter(|name| !jobs.contains_key(*name)) {
        remove(out, name)?;
    }

    let (done, total) = (AtomicUsize::new(0), jobs.len());
    // Files differ widely in cost, so a core that is left with a long run of them would finish late.
    let failures: Vec<_> = (Vec::from_iter(&jobs).into_par_iter().with_max_len(16))
        .filter_map(|(name, &(mount, content, key, route))| {
            let result = write(&out.join(name), key, route, mount, content, app);
            progress(Progress {
                done: done.fetch_add(1, Relaxed) + 1,
                total,
            });
            result.err()
        })
        .collect();
    if !earlier.is_empty() {
        write_manifest(out, jobs.keys().collect())?;
    }
    report.files = total - failures.len();
    report.failed += failures.len();
    report.errors.extend(failures);
    let contents = Vec::from_iter(sites.into_iter().map(|(.., content)| content));
    rayon::spawn(|| drop(contents));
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
                let copy = || io::copy(&mut fs::File::open(&from)?, &mut create(path)?);
                return written(copy().map(drop));
            }
            None => mount.files.read(name)?,
        },
        _ => (resource::render(key, route, content, app.views()))
            .map_err(|error| error.context(format_args!("cannot render `{}`", path.display())))?
            .into_bytes(),
    };
    written(create(path).and_then(|mut file| file.write_all(&body)))
}
