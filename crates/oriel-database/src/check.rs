//! The database's part of `check`: the state of its migrations, the application's SQL, and the
//! schedule of backups.

use oriel_db::{Db, MigrationState, QueryCheck};
use oriel_dispatch::tooling::Remarks;
use oriel_dispatch::{Application, Result};
use oriel_view::{Error as Fault, ErrorKind, Place};

use crate::schema::Schema;

pub(crate) async fn faults(app: &Application) -> Vec<Fault> {
    let parts = [
        (migrations(app).await, "migrations"),
        (queries(app).await, "src"),
    ];
    let faults = parts.into_iter().flat_map(|(faults, folder)| {
        faults.unwrap_or_else(|error| {
            vec![Fault::new(ErrorKind::Config, error).at(Place::new(folder))]
        })
    });
    faults.chain(schedule(app).await).collect()
}

#[cfg_attr(not(feature = "jobs"), expect(unused_variables))]
async fn schedule(app: &Application) -> Vec<Fault> {
    #[cfg(feature = "jobs")]
    if let Some(jobs) = oriel_jobs::Jobs::stand_in(app) {
        return oriel_dispatch::Plugin::check(&jobs, app).await;
    }
    Vec::new()
}

async fn migrations(app: &Application) -> Result<Vec<Fault>> {
    let status = app
        .state::<Schema>()?
        .migrations
        .status(app.state()?)
        .await?;
    let unapplied = status.entries().iter().filter_map(|entry| {
        let fault = match entry.state {
            MigrationState::Applied => return None,
            MigrationState::Pending => "is pending; run `db migrate`",
            MigrationState::Blank => {
                "holds no SQL; write some (`SELECT 1` does nothing), or delete it"
            }
            MigrationState::Edited => "was edited after it was applied",
            MigrationState::Unfinished => "stopped half-way; see `db status`",
            _ => "is in the database, but not in this program",
        };
        let message = format!(
            "the migration {}_{} of `{}` {fault}",
            entry.version, entry.name, entry.owner
        );
        Some(Fault::new(ErrorKind::Config, message).at(Place::new("migrations")))
    });
    Ok(unapplied.collect())
}

async fn queries(app: &Application) -> Result<Vec<Fault>> {
    let home = app.home().path();
    if !home.join("src").is_dir() {
        Remarks::add(
            app,
            format!("SQL: not checked, since `{}` has no `src`", home.display()),
        );
        return Ok(Vec::new());
    }
    let (schema, db) = (app.state::<Schema>()?, app.state::<Db>()?);
    let check = QueryCheck::run(home, &schema.migrations, db.dialect()).await?;
    Remarks::add(app, check.to_string());
    let faults = check.faults.into_iter().map(|query| {
        Fault::new(ErrorKind::Syntax, query.why).at(Place::new(query.file).on_line(query.line))
    });
    Ok(faults.collect())
}
