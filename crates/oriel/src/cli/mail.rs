use clap::Subcommand;
use oriel_outbox::Delivery;

use super::print;
use crate::{Application, Result};

#[derive(Subcommand)]
pub(super) enum Command {
    /// Count the outbox, and list what has not been delivered
    #[cfg(feature = "db")]
    Status,
    /// Make failed and waiting messages due now
    #[cfg(feature = "db")]
    Retry {
        /// One message's id, as `status` lists it; all by default
        id: Option<i64>,
    },
    /// Deliver from the outbox until SIGTERM or Ctrl-C, without serving
    #[cfg(feature = "db")]
    Work,
    /// Send a short message at once, to try the settings
    Test {
        /// The recipient
        address: String,
    },
}

pub(super) async fn carry_out(command: Command, app: &Application) -> Result {
    let delivery = Delivery::of(app)?;
    // Looking at the outbox does not migrate, so its table may be missing or old.
    #[cfg(feature = "db")]
    if matches!(command, Command::Status | Command::Retry { .. })
        && let Ok(db) = app.state()
    {
        let migrations = oriel_outbox::Mailer::migrations()?;
        crate::database::require_current("the outbox's table", &migrations, db).await?;
    }
    match command {
        #[cfg(feature = "db")]
        Command::Status => print(delivery.status().await?),
        #[cfg(feature = "db")]
        Command::Retry { id } => print(format!("messages due now: {}", delivery.retry(id).await?)),
        #[cfg(feature = "db")]
        Command::Work => {
            app.start().await?;
            delivery.work(crate::Shutdown::on_signal()?).await
        }
        Command::Test { address } => {
            delivery.send_test(&address).await?;
            print(format!("sent to {address}"))
        }
    }
}
