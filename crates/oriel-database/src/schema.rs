use std::collections::BTreeMap;

use oriel_db::{Fixtures, Migrations};
use oriel_dispatch::{Application, Installer, Result};
use oriel_view::{Bytes, Files};

/// The owner of the application's own migrations.
pub(crate) const APP: &str = "app";

/// The application's migrations and fixtures.
pub(crate) struct Schema {
    pub(crate) migrations: Migrations,
    pub(crate) fixtures: Fixtures,
    /// The tables and rows that `db dump` takes for a set: the config section `fixtures`.
    pub(crate) choices: BTreeMap<String, Vec<String>>,
}

impl Schema {
    pub(crate) fn read(app: &Installer) -> Result<Self> {
        let mut choices = BTreeMap::new();
        app.config().apply("fixtures", &mut choices)?;
        let own = contents(&app.home().files("migrations"), ".sql")?;
        Ok(Self {
            migrations: framework_migrations()?.and(Migrations::from_bytes(APP, own)?),
            fixtures: Fixtures::from_bytes(contents(&app.home().files("fixtures"), ".toml")?)?,
            choices,
        })
    }

    /// What a first install may load: nothing in production.
    pub(crate) fn first_fixtures(&self, app: &Application) -> Fixtures {
        match app.environment().is_production() {
            true => Fixtures::default(),
            false => self.fixtures.clone(),
        }
    }
}

/// With the application's own, so that `db migrate` makes every table that a dump can hold.
fn framework_migrations() -> Result<Migrations> {
    let migrations = Migrations::default();
    #[cfg(feature = "session")]
    let migrations = migrations.and(oriel_session::Sessions::migrations()?);
    #[cfg(feature = "live")]
    let migrations = migrations.and(oriel_live::Live::migrations()?);
    #[cfg(feature = "mail")]
    let migrations = migrations.and(oriel_outbox::Mailer::migrations()?);
    #[cfg(feature = "jobs")]
    let migrations = migrations.and(oriel_jobs::Jobs::migrations()?);
    #[cfg(feature = "storage")]
    let migrations = migrations.and(oriel_storage::Storage::migrations()?);
    Ok(migrations)
}

/// As bytes, since a guess at an encoding could put wrong letters into the database for good.
fn contents(folder: &Files, suffix: &str) -> Result<Vec<(String, Bytes)>> {
    let names = folder
        .list()?
        .into_iter()
        .filter(|name| name.to_lowercase().ends_with(suffix));
    names
        .map(|name| Ok((name.clone(), folder.read(&name)?)))
        .collect()
}
