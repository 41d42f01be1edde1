use oriel_dispatch::{Application, Command, Result, print};

use crate::Delivery;

/// The outbox and the mail server
#[derive(clap::Parser)]
pub(crate) enum MailCommand {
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

impl Command for MailCommand {
    const NAME: &str = "mail";

    fn starts_app(&self) -> bool {
        match self {
            #[cfg(feature = "db")]
            Self::Work => true,
            _ => false,
        }
    }

    async fn run(self, app: &Application) -> Result {
        let delivery = Delivery::of(app)?;
        // Looking at the outbox does not migrate, so its table may be missing or old.
        #[cfg(feature = "db")]
        if let (Self::Status | Self::Retry { .. }, Ok(db)) = (&self, app.state()) {
            let migrations = crate::Mailer::migrations()?;
            migrations.require_current(db, "the outbox's table").await?;
        }
        match self {
            #[cfg(feature = "db")]
            Self::Status => print(delivery.status().await?),
            #[cfg(feature = "db")]
            Self::Retry { id } => print(format!("messages due now: {}", delivery.retry(id).await?)),
            #[cfg(feature = "db")]
            Self::Work => delivery.work(oriel_dispatch::Shutdown::on_signal()?).await,
            Self::Test { address } => {
                delivery.send_test(&address).await?;
                print(format!("sent to {address}"))
            }
        }
    }
}
