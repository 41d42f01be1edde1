//! Backups as an application has them: by command, in the file store, and by a schedule.

pub(crate) mod command;
#[cfg(all(feature = "jobs", feature = "storage"))]
mod schedule;
#[cfg(feature = "storage")]
mod stored;

use std::num::NonZeroU16;
use std::path::PathBuf;

use oriel_db::{Backups, Db};
use oriel_dispatch::{Error, Installer, Result};
use serde::{Deserialize, Serialize};

use crate::location::from_home;

/// The config section `[backups]`. It has no `Debug`, because the URL holds a password.
#[derive(Deserialize, Serialize)]
struct Settings {
    schedule: Option<String>,
    time_zone: String,
    keep: NonZeroU16,
    programs: Option<PathBuf>,
    url: Option<String>,
}

/// What the plugin leaves in the application.
pub(crate) struct State {
    pub(crate) backups: Backups,
    /// Where copies wait on their way to and from the store, and where replaced databases stay.
    folder: PathBuf,
    #[cfg(feature = "storage")]
    keep: NonZeroU16,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            schedule: None,
            time_zone: "UTC".into(),
            keep: const { NonZeroU16::new(7).unwrap() },
            programs: None,
            url: None,
        }
    }
}

pub(crate) fn install(app: &mut Installer, db: &Db) -> Result {
    let mut settings = Settings::default();
    // Some applications have a section of this name already.
    let (own, _) = app.config().partition(&[
        "backups.schedule",
        "backups.time_zone",
        "backups.keep",
        "backups.programs",
        "backups.url",
    ]);
    own.apply("backups", &mut settings)?;
    match settings.schedule.filter(|cron| !cron.trim().is_empty()) {
        None => {}
        #[cfg(all(feature = "jobs", feature = "storage"))]
        Some(cron) => schedule::install(app, &cron, &settings.time_zone)?,
        #[cfg(not(all(feature = "jobs", feature = "storage")))]
        Some(_) => {
            return Err(Error::internal(
                "`backups.schedule` needs the cargo features `jobs` and `storage` of `oriel`",
            ));
        }
    }
    let home = app.home().path();
    let direct = settings.url.map(|url| Db::open(&from_home(url, home)));
    let direct =
        (direct.transpose()).map_err(|cause| Error::internal(format!("`backups.url`: {cause}")))?;
    let programs = settings.programs.map(|folder| home.join(folder));
    app.add_state(State {
        backups: Backups::new(direct.as_ref().unwrap_or(db), programs),
        folder: app.data_folder(),
        #[cfg(feature = "storage")]
        keep: settings.keep,
    });
    Ok(())
}
