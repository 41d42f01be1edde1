//! Mail delivery for Oriel: the [`Mailer`] plugin, [`c.mail(…)`](MailExt::mail), the transports,
//! an outbox in the application's database, and the development mailbox.
//!
//! ```
//! use oriel_dispatch::App;
//! use oriel_mail::{Email, MailView};
//! use oriel_outbox::{Delivery, Mailer, MailExt};
//! use oriel_view::Home;
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> oriel_dispatch::Result {
//! let app = App::new(Home::default())
//!     .variables([("ORIEL_ENV", "test")])
//!     .view("mail", MailView::new().from("shop@example.com"))
//!     .plugin(Mailer::new())
//!     .build()?;
//! app.start().await?;
//!
//! app.mail(Email::to("sam@example.com").subject("Hello").text("Good morning.")).await?;
//! assert_eq!(Delivery::of(&app)?.sent().await?[0].subject(), "Hello");
//! # Ok(())
//! # }
//! ```

mod address;
mod command;
mod delivery;
mod error;
mod mailbox;
#[cfg(feature = "db")]
mod mailing;
#[cfg(feature = "db")]
mod outbox;
mod plugin;
mod send;
mod sent;
mod settings;
mod transport;

pub use self::address::EmailAddress;
pub use self::delivery::Delivery;
pub use self::error::DeliveryError;
#[cfg(feature = "db")]
pub use self::mailing::{Mailing, Recipients, Unfinished};
#[cfg(feature = "db")]
pub use self::outbox::{Status, Undelivered};
pub use self::plugin::Mailer;
pub use self::send::MailExt;
pub use self::sent::{Sent, SentFile};
