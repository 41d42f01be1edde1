//! The backups in the file store. Their names are the only record, so they outlive the database.

use std::time::SystemTime;

use chrono::{DateTime, NaiveDateTime, SubsecRound, Utc};
use oriel_db::Scratch;
use oriel_dispatch::{Application, Error, Result};
use oriel_storage::Archive;
use oriel_view::did_you_mean;

use super::State;

const TIME: &str = "%Y%m%dT%H%M%SZ";
const LATEST: &str = "latest";

pub(super) struct Stored<'a> {
    app: &'a Application,
    state: &'a State,
    archive: &'a Archive,
}

impl<'a> Stored<'a> {
    pub(super) fn of(app: &'a Application) -> Result<Self> {
        let archive = app.state().map_err(|_| {
            Error::internal(
                "the app has no file store: set `backups.schedule`, or add \
                 `.plugin(Storage::new())` to it",
            )
        })?;
        let state = app.state()?;
        Ok(Self {
            app,
            state,
            archive,
        })
    }

    /// Stores a new backup, and only then removes those beyond `backups.keep`. Returns its name
    /// and length.
    pub(super) async fn take(&self) -> Result<(String, u64)> {
        let State { backups, keep, .. } = self.state;
        let (time, extension) = (self.now().format(TIME), backups.extension());
        let name = format!("{}{time}.{extension}", self.prefix());
        let copy = Scratch::within(&self.state.folder)?;
        let bytes = backups.save(copy.path()).await?;
        self.archive.put(&name, copy.path()).await?;

        let own = self.own().await?;
        let others = own.iter().rev().filter(|(_, other)| *other != name);
        for (_, old) in others.skip(usize::from(keep.get()) - 1) {
            self.archive.remove(old).await?;
        }
        Ok((name, bytes))
    }

    #[cfg(feature = "jobs")]
    pub(super) async fn has_one_since(&self, then: SystemTime) -> Result<bool> {
        let span = whole_seconds(then)..=self.now();
        Ok((self.own().await?.iter()).any(|(time, _)| span.contains(time)))
    }

    /// A line for each backup, those of other environments too.
    pub(super) async fn report(&self) -> Result<String> {
        let all = self.archive.list().await?;
        let Some(width) = all.iter().map(|(name, _)| name.chars().count()).max() else {
            return Ok("no backups in the file store".into());
        };
        let line = |(name, bytes): &(String, u64)| format!("{name:width$}  {bytes:>12} bytes\n");
        Ok(all.iter().map(line).collect())
    }

    /// The backup with this name, or the `latest`, as a file. Returns its name too.
    pub(super) async fn fetch(&self, wanted: &str) -> Result<(String, Scratch)> {
        let names = Vec::from_iter(self.archive.list().await?.into_iter().map(|(name, _)| name));
        let found = match wanted {
            LATEST => self.own().await?.pop().map(|(_, name)| name),
            _ => names.iter().find(|name| *name == wanted).cloned(),
        };
        let name = found.ok_or_else(|| {
            let (environment, hint) = (self.app.environment(), did_you_mean(wanted, &names));
            Error::internal(format!(
                "the file store has no backup `{wanted}` for `{environment}`{hint}; see `db backups`"
            ))
        })?;
        let copy = Scratch::within(&self.state.folder)?;
        self.archive.get(&name, copy.path()).await?;
        Ok((name, copy))
    }

    /// This environment's backups, the oldest first. Any other file there is left alone.
    async fn own(&self) -> Result<Vec<(DateTime<Utc>, String)>> {
        let prefix = self.prefix();
        let dated = |(name, _): (String, u64)| {
            let (time, _) = name.strip_prefix(&prefix)?.rsplit_once('.')?;
            let time = NaiveDateTime::parse_from_str(time, TIME).ok()?;
            Some((time.and_utc(), name))
        };
        let all = self.archive.list().await?;
        Ok(all.into_iter().filter_map(dated).collect())
    }

    fn prefix(&self) -> String {
        let is_odd = |c: char| !c.is_ascii_alphanumeric() && c != '-';
        self.app.environment().name().replace(is_odd, "_") + "-"
    }

    fn now(&self) -> DateTime<Utc> {
        whole_seconds(self.app.now())
    }
}

fn whole_seconds(time: SystemTime) -> DateTime<Utc> {
    DateTime::<Utc>::from(time).trunc_subsecs(0)
}
