//! SMTP transactions, with a result for each recipient.

use std::pin::pin;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::connection::Connection;
use super::patience::Patience;
use super::reply::Fault;
use super::server::Server;
use super::{Failure, Outcome, Parcel, lock};

/// Routers forget a connection that is silent for long, and tell neither end.
const MAX_IDLE: Duration = Duration::from_secs(30);
/// The replies to this many fit any socket's buffer, so both ends never wait to write at once.
const MOST_PIPELINED: usize = 100;

pub(crate) struct Smtp {
    pub(super) server: Server,
    patience: Patience,
    max_idle: usize,
    idle: Mutex<Vec<(Connection, Instant)>>,
}

/// Where a recipient stands.
#[derive(Clone)]
enum Standing {
    Waiting,
    /// In the transaction that is under way.
    Accepted,
    Settled(Outcome),
}

impl Smtp {
    pub(super) fn new(server: Server, patience: Patience, max_idle: usize) -> Self {
        Self {
            server,
            patience,
            max_idle,
            idle: Mutex::default(),
        }
    }

    pub(super) async fn send(
        &self,
        parcel: Parcel<'_>,
        stop: impl Future<Output = ()>,
    ) -> Option<Vec<Outcome>> {
        let mut standings = vec![Standing::Waiting; parcel.recipients.len()];
        let mut stop = pin!(stop);
        // It takes more than one transaction if the server limits their recipients.
        let unsent = loop {
            let offered = tokio::select! {
                biased;
                () = &mut stop => match standings.iter().any(Standing::has_it) {
                    true => break Failure::temporary("the worker stopped"),
                    false => return None,
                },
                offered = self.offer(parcel, &mut standings) => offered,
            };
            let concluded = match offered {
                Ok(connection) => self.conclude(connection, &mut standings).await,
                Err(fault) => Err(fault),
            };
            if let Err(fault) = concluded {
                break fault.into_failure();
            }
            if let Some(outcomes) = standings.iter().map(Standing::outcome).collect() {
                return Some(outcomes);
            }
        };
        let outcome =
            |standing: &Standing| standing.outcome().unwrap_or_else(|| Err(unsent.clone()));
        Some(standings.iter().map(outcome).collect())
    }

    /// All of a transaction that can be broken off without a trace: up to the final dot.
    async fn offer(
        &self,
        parcel: Parcel<'_>,
        standings: &mut [Standing],
    ) -> Result<Connection, Fault> {
        let mut connection = self.begin(parcel, standings).await?;
        let mut has_any = false;
        for (recipient, standing) in parcel.recipients.iter().zip(standings) {
            if !matches!(standing, Standing::Waiting) {
                continue;
            }
            let answer = if let Some(command) = rcpt(&connection, recipient) {
                let reply = connection.ask(&command, self.patience.reply).await?;
                if has_any && reply.may_be_too_many() {
                    match connection.is_ahead() {
                        true => continue,
                        false => break,
                    }
                }
                reply.success()
            } else {
                Err(Fault::lacks("SMTPUTF8", "this address"))
            };
            match answer {
                Ok(_) => (*standing, has_any) = (Standing::Accepted, true),
                Err(Fault::Refused(failure)) => *standing = Standing::Settled(Err(failure)),
                Err(broken) => return Err(broken),
            }
        }
        if has_any {
            connection
                .ask("DATA", self.patience.data)
                .await?
                .go_ahead()?;
            connection
                .upload(parcel.message, self.patience.block)
                .await?;
        } else if connection.is_ahead() {
            // A server may take the `DATA` of a group whose recipients it refused (RFC 2920, 3.1).
            let reply = connection.ask("DATA", self.patience.data).await?;
            if reply.go_ahead().is_ok() {
                connection.ask(".", self.patience.reply).await?;
            }
        }
        Ok(connection)
    }

    /// A connection goes back among the idle only after a whole transaction.
    async fn conclude(
        &self,
        mut connection: Connection,
        standings: &mut [Standing],
    ) -> Result<(), Fault> {
        let is_accepted = |standing: &&mut Standing| matches!(standing, Standing::Accepted);
        let mut accepted = standings.iter_mut().filter(is_accepted).peekable();
        if accepted.peek().is_none() {
            connection
                .ask("RSET", self.patience.dial)
                .await?
                .success()?;
        } else {
            connection
                .ask(".", self.patience.verdict)
                .await?
                .success()?;
            accepted.for_each(|standing| *standing = Standing::Settled(Ok(())));
        }
        let mut idle = lock(&self.idle);
        if idle.len() < self.max_idle {
            idle.push((connection, Instant::now()));
        }
        Ok(())
    }

    /// A connection on which the sender is accepted.
    async fn begin(&self, parcel: Parcel<'_>, standings: &[Standing]) -> Result<Connection, Fault> {
        let kept = lock(&self.idle)
            .pop()
            .filter(|(_, since)| since.elapsed() < MAX_IDLE);
        // The server may have closed it meanwhile, or have had its fill of messages on it.
        if let Some((mut connection, _)) = kept
            && self
                .mail_from(&mut connection, parcel, standings)
                .await
                .is_ok()
        {
            return Ok(connection);
        }
        let connected = self.server.connect(parcel.sender, &self.patience).await;
        // Even a 5xx at this stage, as for a wrong password, is no verdict on the message.
        let mut connection = connected.map_err(|fault| {
            let why = fault.into_failure().reply;
            Fault::broken(format_args!("cannot connect to {}: {why}", self.server))
        })?;
        self.mail_from(&mut connection, parcel, standings).await?;
        Ok(connection)
    }

    async fn mail_from(
        &self,
        connection: &mut Connection,
        parcel: Parcel<'_>,
        standings: &[Standing],
    ) -> Result<(), Fault> {
        let mut command = format!("MAIL FROM:<{}>", parcel.sender);
        let field = utf8_field(parcel.message);
        if connection.offers("SMTPUTF8") {
            let is_ascii =
                parcel.sender.is_ascii() && parcel.recipients.iter().all(|to| to.is_ascii());
            if !is_ascii || field.is_some() {
                command.push_str(" SMTPUTF8");
            }
        } else if !parcel.sender.is_ascii() {
            return Err(Fault::lacks("SMTPUTF8", "the sender's address"));
        } else if let Some(name) = field {
            // 8BITMIME covers only the body (RFC 6531, 3.2).
            return Err(Fault::lacks("SMTPUTF8", &format!("an address in `{name}`")));
        }
        if !parcel.message.is_ascii() {
            if !connection.offers("8BITMIME") {
                return Err(Fault::lacks("8BITMIME", "this message"));
            }
            command.push_str(" BODY=8BITMIME");
        }
        // Told the size, a server refuses at once, where it might else hang up half way.
        if connection.offers("SIZE") {
            command += &format!(" SIZE={}", parcel.message.len());
        }
        if connection.offers("PIPELINING") && standings.len() <= MOST_PIPELINED {
            let waiting = (parcel.recipients.iter().zip(standings))
                .filter(|(_, standing)| matches!(standing, Standing::Waiting));
            let mut group = vec![command.clone()];
            group.extend(waiting.filter_map(|(recipient, _)| rcpt(connection, recipient)));
            group.push("DATA".into());
            connection.send_ahead(&group, self.patience.reply).await?;
        }
        let reply = connection.ask(&command, self.patience.reply).await?;
        reply.success().map(drop)
    }

    pub(super) async fn hang_up(&self) {
        let idle = std::mem::take(&mut *lock(&self.idle));
        for (connection, _) in idle {
            connection.quit().await;
        }
    }
}

impl Standing {
    fn has_it(&self) -> bool {
        matches!(self, Self::Settled(Ok(())))
    }

    fn outcome(&self) -> Option<Outcome> {
        match self {
            Self::Settled(outcome) => Some(outcome.clone()),
            Self::Waiting | Self::Accepted => None,
        }
    }
}

/// The command that names a recipient, if the server can take that address.
fn rcpt(connection: &Connection, recipient: &str) -> Option<String> {
    let is_possible = recipient.is_ascii() || connection.offers("SMTPUTF8");
    is_possible.then(|| format!("RCPT TO:<{recipient}>"))
}

/// The name of the first header field that is not ASCII.
fn utf8_field(message: &[u8]) -> Option<String> {
    let lines = message.split(|&byte| byte == b'\n');
    let mut name = &[][..];
    for line in lines.take_while(|line| *line != b"\r") {
        if !line.starts_with(b" ") {
            name = line.split(|&byte| byte == b':').next()?;
        }
        if !line.is_ascii() {
            return Some(String::from_utf8_lossy(name).into_owned());
        }
    }
    None
}
