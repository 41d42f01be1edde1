//! Oriel's mail view: it turns an [`Email`] and its templates, from any other views, into a finished
//! [`Message`]. It sends nothing; that is the job of `oriel-outbox`.
//!
//! ```
//! use oriel_mail::{Email, MailView};
//! use oriel_view::{Stash, Steering, Views};
//!
//! let mail = MailView::new().from("Shop <shop@example.com>");
//! let views = Views::builder().view("mail", mail).build()?;
//!
//! let email = Email::to("sam@bücher.example").subject("Hello").text("Good morning.");
//! let message = email.render(&views, &Stash::new(), &Steering::new())?;
//! assert_eq!(message.recipients(), ["sam@xn--bcher-kva.example"]);
//! assert!(message.as_bytes().ends_with(b"\r\n\r\nGood morning.\r\n"));
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod attachment;
mod body;
mod charset;
mod compose;
mod css;
mod data;
mod dkim;
mod email;
mod header;
mod html;
mod layout;
mod mailbox;
mod message;
mod mime;
mod part;
mod settings;
mod shape;
mod structured;
mod view;

use std::fmt::Display;

use oriel_view::{Error, ErrorKind};

pub use self::attachment::Attachment;
pub use self::email::Email;
pub use self::mailbox::Mailbox;
pub use self::message::Message;
pub use self::part::{Part, TransferEncoding};
pub use self::view::MailView;

/// An error in what the application said about a mail.
fn invalid(message: impl Display) -> Error {
    Error::new(ErrorKind::Data, message)
}
