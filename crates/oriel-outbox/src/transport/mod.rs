//! The ways by which a message leaves.

mod connection;
mod folder;
mod patience;
mod reply;
mod sendmail;
mod server;
mod smtp;
mod tls;

use std::fmt;
use std::future::pending;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use oriel_mail::Message;
use oriel_view::{Error, ErrorKind, Result};

pub(crate) use self::folder::Folder;
use self::patience::Patience;
use self::sendmail::Sendmail;
use self::server::Server;
use self::smtp::Smtp;
use crate::Sent;
use crate::settings::Settings;

/// A message on its way to some of its recipients.
#[derive(Clone, Copy)]
pub(crate) struct Parcel<'a> {
    pub(crate) sender: &'a str,
    pub(crate) recipients: &'a [String],
    pub(crate) message: &'a [u8],
}

impl<'a> From<&'a Message> for Parcel<'a> {
    fn from(message: &'a Message) -> Self {
        Self {
            sender: message.sender(),
            recipients: message.recipients(),
            message: message.as_bytes(),
        }
    }
}

/// Why a message did not reach a recipient.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub(crate) is_permanent: bool,
    pub(crate) reply: String,
}

/// What became of a message for one recipient.
pub(crate) type Outcome = Result<(), Failure>;

impl Failure {
    pub(crate) fn temporary(reply: impl fmt::Display) -> Self {
        // The reply goes to terminals and to PostgreSQL, which refuses NUL.
        let reply = reply.to_string().replace(char::is_control, " ");
        Self {
            is_permanent: false,
            reply: reply.trim().chars().take(1000).collect(),
        }
    }

    fn permanent(reply: impl fmt::Display) -> Self {
        Self {
            is_permanent: true,
            ..Self::temporary(reply)
        }
    }
}

pub(crate) enum Transport {
    Smtp(Box<Smtp>),
    Sendmail(Sendmail),
    Folder(Folder),
    Memory(Mutex<Vec<Sent>>),
    /// Production without a URL, where an application can be inspected but does not start.
    Unset,
}

impl Transport {
    pub(crate) fn from_url(url: &str, settings: &Settings, home: &Path) -> Result<Self> {
        let (scheme, rest) = url.trim().split_once(':').unwrap_or_default();
        let path = rest.strip_prefix("//").unwrap_or(rest);
        let patience = Patience::new(settings);
        Ok(match &*scheme.to_ascii_lowercase() {
            "smtp" | "smtps" => {
                let ca_file = settings.ca_file.as_ref().map(|file| home.join(file));
                let server = Server::parse(url.trim(), ca_file.as_deref())?;
                Self::Smtp(Box::new(Smtp::new(
                    server,
                    patience,
                    settings.connections.get().into(),
                )))
            }
            "sendmail" => Self::Sendmail(Sendmail::new(path, patience.verdict)),
            "file" if !path.is_empty() => Self::Folder(Folder::new(home.join(path))),
            "memory" => Self::Memory(Mutex::default()),
            _ => {
                return Err(bad_url(
                    "must look like `smtps://USER:PASSWORD@HOST`, `smtp://HOST?tls=required`, \
                     `sendmail:`, `file:FOLDER` or `memory:`",
                ));
            }
        })
    }

    /// Tells it where the application is, by which name it greets a server.
    pub(crate) fn introduce(&self, base_url: &str) {
        if let Self::Smtp(smtp) = self {
            smtp.server.introduce(base_url);
        }
    }

    /// One outcome for each recipient, in their order.
    pub(crate) async fn send(&self, parcel: Parcel<'_>) -> Vec<Outcome> {
        let outcomes = self.send_until(parcel, pending()).await;
        outcomes.expect("nothing stops it")
    }

    /// Like [`send`](Self::send), but `None` if `stop` comes while nobody has the message yet.
    ///
    /// Once the other side has all of it, this waits for the verdict in spite of `stop`, since to
    /// leave would mean a second copy. For the same reason, do not drop this future.
    pub(crate) async fn send_until(
        &self,
        parcel: Parcel<'_>,
        stop: impl Future<Output = ()>,
    ) -> Option<Vec<Outcome>> {
        let for_all = match self {
            Self::Smtp(smtp) => return smtp.send(parcel, stop).await,
            Self::Sendmail(sendmail) => sendmail.send(parcel).await,
            Self::Folder(folder) => folder.save(parcel).await,
            Self::Memory(sent) => {
                lock(sent).push(Sent::new(parcel));
                Ok(())
            }
            Self::Unset => Err(Failure::temporary("SMTP_URL is not set")),
        };
        Some(vec![for_all; parcel.recipients.len()])
    }

    /// Says goodbye on the connections that are open.
    pub(crate) async fn hang_up(&self) {
        if let Self::Smtp(smtp) = self {
            smtp.hang_up().await;
        }
    }

    /// What was sent, oldest first, or `None` if it has left the machine.
    pub(crate) async fn kept(&self) -> Option<std::io::Result<Vec<Sent>>> {
        match self {
            Self::Memory(sent) => Some(Ok(lock(sent).clone())),
            Self::Folder(folder) => Some(folder.read().await),
            Self::Smtp(_) | Self::Sendmail(_) | Self::Unset => None,
        }
    }
}

/// Where mail goes, without user name or password.
impl fmt::Display for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Smtp(smtp) => smtp.server.fmt(f),
            Self::Sendmail(sendmail) => write!(f, "sendmail:{}", sendmail.program),
            Self::Folder(folder) => write!(f, "file:{}", folder.path.display()),
            Self::Memory(_) => f.write_str("memory:"),
            Self::Unset => f.write_str("nowhere"),
        }
    }
}

/// It never quotes the URL, which holds a password.
fn bad_url(why: impl fmt::Display) -> Error {
    Error::new(
        ErrorKind::Config,
        format!("SMTP_URL (`mail.smtp_url`) {why}"),
    )
}

// A list that is only pushed to and popped stays sound through a panic.
fn lock<T>(list: &Mutex<Vec<T>>) -> MutexGuard<'_, Vec<T>> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}
