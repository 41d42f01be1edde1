use oriel_dispatch::{Application, Context, Result};
use oriel_mail::{Email, Message};

use self::sealed::Origin;
use crate::Delivery;

/// Sending mail, from a request's [`Context`] or from an [`Application`].
#[expect(
    async_fn_in_trait,
    reason = "a `Context` is not `Send`, and an `Application`'s futures are"
)]
pub trait MailExt: Origin {
    /// Renders a mail and hands it over for delivery. In a request, its templates see the stash.
    ///
    /// With a database it goes into the outbox, as part of the transaction around this call, if
    /// there is one. Without, it is sent now, and a failure is a
    /// [`DeliveryError`](crate::DeliveryError).
    async fn mail(&self, email: Email) -> Result<Message> {
        let (delivery, message) = self.prepare(email)?;
        delivery.send(&message).await?;
        Ok(message)
    }

    /// Like [`mail`](Self::mail), in this transaction of the application's database, from whichever
    /// task. It is an error if there is no outbox, since a rollback could not take the mail back.
    #[cfg(feature = "db")]
    async fn mail_in(&self, transaction: &oriel_db::Db, email: Email) -> Result<Message> {
        let (delivery, message) = self.prepare(email)?;
        delivery
            .needed_outbox()?
            .through(transaction)
            .push(&message)
            .await?;
        Ok(message)
    }
}

impl MailExt for Context {}

impl MailExt for Application {}

mod sealed {
    use super::*;

    pub trait Origin {
        #[doc(hidden)]
        fn prepare(&self, email: Email) -> Result<(Delivery<'_>, Message)>;
    }

    impl Origin for Context {
        fn prepare(&self, email: Email) -> Result<(Delivery<'_>, Message)> {
            let delivery = Delivery::of(self.app())?;
            Ok((
                delivery,
                email.render(self.app().views(), self.stashed(), self.steered())?,
            ))
        }
    }

    impl Origin for Application {
        fn prepare(&self, email: Email) -> Result<(Delivery<'_>, Message)> {
            let delivery = Delivery::of(self)?;
            Ok((delivery, delivery.render(email)?))
        }
    }
}
