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

    /// Queues bulk mail, as part of the transaction around this call if there is one. Its messages
    /// are made later, in batches, and give way to ordinary mail. It needs the outbox.
    #[cfg(feature = "db")]
    async fn mail_all(&self, mailing: impl crate::Mailing) -> Result {
        crate::mailing::start(self.delivery()?.needed_outbox()?, mailing).await
    }

    /// Like [`mail_all`](Self::mail_all), in this transaction of the application's database.
    #[cfg(feature = "db")]
    async fn mail_all_in(
        &self,
        transaction: &oriel_db::Db,
        mailing: impl crate::Mailing,
    ) -> Result {
        let outbox = self.delivery()?.needed_outbox()?;
        crate::mailing::start(outbox.through(transaction), mailing).await
    }
}

impl MailExt for Context {}

impl MailExt for Application {}

mod sealed {
    use super::*;

    pub trait Origin {
        #[doc(hidden)]
        fn delivery(&self) -> Result<Delivery<'_>>;

        #[doc(hidden)]
        fn prepare(&self, email: Email) -> Result<(Delivery<'_>, Message)>;
    }

    impl Origin for Context {
        fn delivery(&self) -> Result<Delivery<'_>> {
            Delivery::of(self.app())
        }

        fn prepare(&self, email: Email) -> Result<(Delivery<'_>, Message)> {
            Ok((
                self.delivery()?,
                email.render(self.app().views(), self.stashed(), self.steered())?,
            ))
        }
    }

    impl Origin for Application {
        fn delivery(&self) -> Result<Delivery<'_>> {
            Delivery::of(self)
        }

        fn prepare(&self, email: Email) -> Result<(Delivery<'_>, Message)> {
            let delivery = self.delivery()?;
            Ok((delivery, delivery.render(email)?))
        }
    }
}
