//! SMTP, command by command: lettre's own transport reports no result for each recipient, and
//! times out nothing but the TCP handshake.

use std::error::Error as _;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use lettre::transport::smtp::client::AsyncSmtpConnection as Connection;
use lettre::transport::smtp::extension::Extension;
use lettre::transport::smtp::{Error, response::Response};
use tokio::time::timeout;

use super::server::Server;
use super::{Failure, Outcome, Parcel, lock};

/// Routers forget a connection that is silent for long, and tell neither end.
const MAX_IDLE: Duration = Duration::from_secs(30);
/// Bytes a second that even a slow line carries.
const SLOW_LINE: u64 = 32 << 10;

pub(crate) struct Smtp {
    pub(super) server: Server,
    timeout: Duration,
    max_idle: usize,
    idle: Mutex<Vec<(Connection, Instant)>>,
}

/// A command that did not succeed.
enum Fault {
    /// The server said no, and still listens.
    Refused(Failure),
    /// The connection is of no more use.
    Broken(Failure),
}

impl Smtp {
    pub(super) fn new(server: Server, timeout: Duration, max_idle: usize) -> Self {
        Self {
            server,
            timeout,
            max_idle,
            idle: Mutex::default(),
        }
    }

    pub(super) async fn send(&self, parcel: Parcel<'_>) -> Vec<Outcome> {
        let mut outcomes = vec![Ok(()); parcel.recipients.len()];
        if let Err(Fault::Refused(failure) | Fault::Broken(failure)) =
            self.transact(parcel, &mut outcomes).await
        {
            let open = outcomes.iter_mut().filter(|outcome| outcome.is_ok());
            open.for_each(|outcome| *outcome = Err(failure.clone()));
        }
        outcomes
    }

    /// A connection goes back among the idle only after a whole transaction.
    async fn transact(&self, parcel: Parcel<'_>, outcomes: &mut [Outcome]) -> Result<(), Fault> {
        let (mut connection, utf8) = self.begin(parcel).await?;
        for (recipient, outcome) in parcel.recipients.iter().zip(&mut *outcomes) {
            let answer = match utf8 || recipient.is_ascii() {
                true => {
                    self.command(&mut connection, format!("RCPT TO:<{recipient}>"))
                        .await
                }
                false => Err(lacks("SMTPUTF8", "this address")),
            };
            match answer {
                Err(Fault::Refused(failure)) => *outcome = Err(failure),
                other => other?,
            }
        }
        if outcomes.iter().any(Result::is_ok) {
            self.command(&mut connection, "DATA".into()).await?;
            // lettre adds a line end of its own before the final dot.
            let message = parcel
                .message
                .strip_suffix(b"\r\n")
                .unwrap_or(parcel.message);
            let limit = self.timeout + Duration::from_secs(message.len() as u64 / SLOW_LINE);
            answer(limit, connection.message(message)).await?;
        } else {
            self.command(&mut connection, "RSET".into()).await?;
        }
        let mut idle = lock(&self.idle);
        if idle.len() < self.max_idle {
            idle.push((connection, Instant::now()));
        }
        Ok(())
    }

    /// A connection on which the sender is accepted, and whether it takes addresses in UTF-8.
    async fn begin(&self, parcel: Parcel<'_>) -> Result<(Connection, bool), Fault> {
        let kept = lock(&self.idle)
            .pop()
            .filter(|(_, since)| since.elapsed() < MAX_IDLE);
        // The server may have closed it meanwhile, or have had its fill of messages on it.
        if let Some((mut connection, _)) = kept
            && let Ok(utf8) = self.mail_from(&mut connection, parcel).await
        {
            return Ok((connection, utf8));
        }
        // Even a 5xx at this stage, as for a wrong password, is no verdict on the message.
        let unreachable = |why: &dyn std::fmt::Display| {
            Fault::Broken(Failure::temporary(format_args!(
                "cannot connect to {}: {why}",
                self.server
            )))
        };
        let mut connection = match timeout(self.timeout, self.server.connect()).await {
            Ok(connected) => connected.map_err(|cause| unreachable(&cause))?,
            Err(_) => return Err(unreachable(&format!("timed out after {:?}", self.timeout))),
        };
        let utf8 = self.mail_from(&mut connection, parcel).await?;
        Ok((connection, utf8))
    }

    async fn mail_from(
        &self,
        connection: &mut Connection,
        parcel: Parcel<'_>,
    ) -> Result<bool, Fault> {
        let offers = |extension| connection.server_info().supports_feature(extension);
        let mut command = format!("MAIL FROM:<{}>", parcel.sender);
        let mut header = parcel
            .message
            .split(|&byte| byte == b'\n')
            .take_while(|line| *line != b"\r");
        let is_ascii = parcel.sender.is_ascii()
            && parcel
                .recipients
                .iter()
                .all(|recipient| recipient.is_ascii())
            && header.all(<[u8]>::is_ascii);
        let utf8 = offers(Extension::SmtpUtfEight) && !is_ascii;
        if utf8 {
            command.push_str(" SMTPUTF8");
        } else if !parcel.sender.is_ascii() {
            return Err(lacks("SMTPUTF8", "the sender's address"));
        }
        if !parcel.message.is_ascii() {
            if !offers(Extension::EightBitMime) {
                return Err(lacks("8BITMIME", "this message"));
            }
            command.push_str(" BODY=8BITMIME");
        }
        self.command(connection, command).await.map(|()| utf8)
    }

    async fn command(&self, connection: &mut Connection, line: String) -> Result<(), Fault> {
        answer(self.timeout, connection.command(line + "\r\n")).await
    }

    pub(super) async fn hang_up(&self) {
        let idle = std::mem::take(&mut *lock(&self.idle));
        for (mut connection, _) in idle {
            // It is only a courtesy.
            let _ = timeout(Duration::from_millis(250), connection.quit()).await;
        }
    }
}

async fn answer(
    limit: Duration,
    reply: impl Future<Output = Result<Response, Error>>,
) -> Result<(), Fault> {
    const CLOSING: u16 = 421;
    const LOG_IN_FIRST: u16 = 530;
    let broken = |why| Err(Fault::Broken(Failure::temporary(why)));
    let error = match timeout(limit, reply).await {
        Ok(Ok(_)) => return Ok(()),
        Ok(Err(error)) => error,
        Err(_) => return broken(format!("the server timed out after {limit:?}")),
    };
    let Some(code) = error.status().map(u16::from) else {
        return broken(format!("the connection was lost: {error}"));
    };
    let reply = format!(
        "{code} {}",
        error.source().map(ToString::to_string).unwrap_or_default()
    );
    match code {
        CLOSING | LOG_IN_FIRST => broken(reply),
        500.. => Err(Fault::Refused(Failure::permanent(reply))),
        _ => Err(Fault::Refused(Failure::temporary(reply))),
    }
}

fn lacks(extension: &str, what: &str) -> Fault {
    let reply = format!("the server does not offer {extension}, which {what} needs");
    Fault::Refused(Failure::permanent(reply))
}
