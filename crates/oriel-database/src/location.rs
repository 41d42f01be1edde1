//! Where the application's database is.

use std::path::{Path, PathBuf};

use oriel_db::DevelopmentServer;
use oriel_dispatch::{Error, Installer, Result};

/// The state of an application that will send no query, and so needs no development server.
#[derive(Debug)]
pub struct Offline;

/// The database's URL, given the keys `url` and `cluster`, and the server that was started for it.
pub(crate) fn locate(
    url: Option<String>,
    cluster: Option<String>,
    app: &Installer,
) -> Result<(String, Option<DevelopmentServer>)> {
    match (url, cluster) {
        (Some(url), _) => Ok((from_home(url, app.home().path()), None)),
        (None, Some(kind)) if app.state::<Offline>().is_none() => {
            let server = development_server(&kind, app)?;
            Ok((server.url(), Some(server)))
        }
        (None, _) => {
            let file = format!("{}.sqlite3", app.environment());
            Ok((sqlite_url(&app.data_folder().join(file)), None))
        }
    }
}

/// Its URL is known only once it runs, so this cannot wait for `prepare`.
fn development_server(kind: &str, app: &Installer) -> Result<DevelopmentServer> {
    if app.environment().is_production() {
        return Err(Error::internal(
            "`database.cluster` is for development; set DATABASE_URL",
        ));
    }
    DevelopmentServer::join(kind, &app.data_folder())
        .map_err(|cause| Error::internal(format!("`database.cluster`: {cause}")))
}

/// The URL, with a SQLite file's relative path taken from the home.
pub(crate) fn from_home(url: String, home: &Path) -> String {
    let path = url
        .strip_prefix("sqlite:")
        .map(|rest| rest.trim_start_matches("//"));
    match path {
        Some(path)
            if !path.is_empty() && !path.starts_with(':') && PathBuf::from(path).is_relative() =>
        {
            format!("{}/{path}", sqlite_url(home))
        }
        _ => url,
    }
}

fn sqlite_url(path: &Path) -> String {
    let path = path.display().to_string();
    format!(
        "sqlite:{}",
        path.replace('%', "%25")
            .replace('?', "%3F")
            .replace('#', "%23")
    )
}
