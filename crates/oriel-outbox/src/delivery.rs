use std::fmt;

use oriel_dispatch::{Application, Error, Result};
use oriel_mail::{Email, Message};
use oriel_view::{Stash, Steering};

use crate::transport::{Parcel, Transport};
use crate::{DeliveryError, Sent};

/// What the plugin leaves in the application.
pub(crate) struct State {
    #[cfg(feature = "db")]
    pub(crate) settings: crate::settings::Settings,
    pub(crate) transport: Transport,
    pub(crate) previews: Vec<(String, Email)>,
    /// Rung when mail is committed, so that this process's workers need not wait for a poll.
    #[cfg(feature = "db")]
    pub(crate) bell: oriel_queue::Bell,
    #[cfg(feature = "db")]
    pub(crate) mailings: Vec<crate::mailing::Kind>,
    #[cfg(feature = "db")]
    pub(crate) mailing_bell: oriel_queue::Bell,
}

/// An application's mail delivery, for commands and tests. The application must have
/// [started](Application::start).
///
/// It displays as where mail goes, without user name or password.
#[derive(Clone, Copy)]
pub struct Delivery<'a> {
    pub(crate) app: &'a Application,
    pub(crate) state: &'a State,
}

impl<'a> Delivery<'a> {
    /// That of an application with the [`Mailer`](crate::Mailer) plugin.
    pub fn of(app: &'a Application) -> Result<Self> {
        let state = app.state().map_err(|_| {
            Error::internal("the app cannot send mail: add `.plugin(Mailer::new())` to it")
        })?;
        Ok(Self { app, state })
    }

    /// Sends a short message past the outbox, to try the settings.
    #[doc(hidden)]
    pub async fn send_test(self, recipient: &str) -> Result<Message> {
        let base = self.app.views().urls().base();
        let email = Email::to(recipient)
            .subject("Test message")
            .text(format!("The application at {base} can send mail.\n"));
        let message = self.render(email)?;
        self.send_now(&message).await?;
        Ok(message)
    }

    /// Delivers what is due in the outbox, and returns all mail so far, oldest first. It is an
    /// error unless mail goes to memory, as in the environment `test`, or to a folder.
    pub async fn sent(self) -> Result<Vec<Sent>> {
        #[cfg(feature = "db")]
        self.flush().await?;
        match self.state.transport.kept().await {
            Some(sent) => Ok(sent?),
            None => Err(Error::internal(format!(
                "mail goes to {self}, where it cannot be read back; leave SMTP_URL unset"
            ))),
        }
    }

    pub(crate) fn render(self, email: Email) -> oriel_view::Result<Message> {
        email.render(self.app.views(), &Stash::new(), &Steering::new())
    }

    pub(crate) async fn send(self, message: &Message) -> Result {
        #[cfg(feature = "db")]
        if let Some(outbox) = self.outbox() {
            return Ok(outbox.push(message).await?);
        }
        self.send_now(message).await
    }

    async fn send_now(self, message: &Message) -> Result {
        let outcomes = self.state.transport.send(Parcel::from(message)).await;
        Ok(DeliveryError::check(message.recipients(), outcomes)?)
    }
}

impl fmt::Display for Delivery<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.state.transport.fmt(f)
    }
}

impl fmt::Debug for Delivery<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Delivery({self})")
    }
}
