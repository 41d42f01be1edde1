use std::fmt::Display;
use std::path::{Path, PathBuf};

use oriel_dispatch::{Application, Error, Result, Shutdown};

use super::State;
#[cfg(feature = "storage")]
use super::stored::Stored;
use crate::DbExt;
use crate::schema::Schema;

#[derive(clap::Subcommand)]
pub(crate) enum BackupCommand {
    /// Write a verified copy of the database, which may be in use
    Backup {
        /// Where to; by default into the file store, as `backups.schedule` does
        file: Option<PathBuf>,
    },
    /// List the backups in the file store
    Backups,
    /// Replace the database with a backup, and keep the present one. Stop the application first
    Restore {
        /// The backup
        file: PathBuf,
        /// Take FILE from the file store: a name that `db backups` lists, or `latest`
        #[arg(long)]
        stored: bool,
        /// Do not dump a server's present database first, as when it is too damaged for that
        #[arg(long)]
        no_keep: bool,
    },
}

impl BackupCommand {
    /// Returns what to print. A signal ends it in a way that clears its half-written files.
    pub(crate) async fn run(self, app: &Application) -> Result<String> {
        #[cfg(unix)]
        let _handled = {
            use tokio::signal::unix::{SignalKind, signal};
            // A write past `ulimit -f` then fails, where it would kill the process.
            const SIGXFSZ: SignalKind = SignalKind::from_raw(25);
            signal(SIGXFSZ)?
        };
        let shutdown = Shutdown::on_signal()?;
        tokio::select! {
            biased;
            result = self.carry_out(app) => result,
            () = shutdown.due() => Err(Error::internal("interrupted before it was done")),
        }
    }

    async fn carry_out(self, app: &Application) -> Result<String> {
        match self {
            Self::Backup { file: Some(file) } => {
                let bytes = app.state::<State>()?.backups.save(&file).await?;
                Ok(format!("wrote {} ({bytes} bytes)", file.display()))
            }
            Self::Restore {
                file,
                stored: false,
                no_keep,
            } => restore(app, &file, file.display(), no_keep).await,
            #[cfg(feature = "storage")]
            Self::Backup { file: None } => {
                let (name, bytes) = Stored::of(app)?.take().await?;
                Ok(format!("stored {name} ({bytes} bytes)"))
            }
            #[cfg(feature = "storage")]
            Self::Backups => Stored::of(app)?.report().await,
            #[cfg(feature = "storage")]
            Self::Restore { file, no_keep, .. } => {
                let (name, copy) = Stored::of(app)?.fetch(&file.to_string_lossy()).await?;
                restore(app, copy.path(), name, no_keep).await
            }
            #[cfg(not(feature = "storage"))]
            _ => Err(Error::internal(
                "the file store needs the cargo feature `storage` of `oriel`; name a FILE",
            )),
        }
    }
}

async fn restore(
    app: &Application,
    file: &Path,
    name: impl Display,
    no_keep: bool,
) -> Result<String> {
    let (state, db) = (app.state::<State>()?, app.db());
    let keep_in = (!no_keep).then_some(&*state.folder);
    let kept = (state.backups.restore(file, keep_in).await)
        .map_err(|cause| Error::internal(format!("cannot restore {name}: {cause}")))?;
    let mut said = format!("restored {name} to {db}\n");
    if let Some(kept) = kept {
        said += &format!(
            "the database that it replaced is kept in {}\n",
            kept.display()
        );
    }
    let status = app.state::<Schema>()?.migrations.status(db).await;
    if !status.is_ok_and(|status| status.is_current()) {
        said += "its migrations differ from this program's; see `db status`\n";
    }
    Ok(said)
}
