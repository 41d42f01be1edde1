//! One SMTP connection, on which every wait has a limit.
//!
//! lettre's connection takes a reply that is not UTF-8 for a lost connection, misses extensions in
//! lower case, and writes a message, its final dot and the wait for the verdict as one step. The
//! first and the last of these lead to second copies.

use std::io;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt, BufReader};

use super::reply::{Fault, Reply};
use super::tls::Tls;

const BLOCK_BYTES: usize = 64 << 10;
/// The end of a message goes in one write with the final dot, if it is no longer than this.
const TAIL_BYTES: usize = 16 << 10;

pub(super) trait Stream: AsyncRead + AsyncWrite + Send + Sync + Unpin + 'static {}

impl<T: AsyncRead + AsyncWrite + Send + Sync + Unpin + 'static> Stream for T {}

pub(super) struct Connection {
    stream: BufReader<Box<dyn Stream>>,
    /// The lines of the reply to `EHLO`, in upper case.
    extensions: Vec<String>,
    /// What goes before the next command.
    tail: Vec<u8>,
    /// How many commands were sent before their turn.
    ahead: usize,
}

impl Connection {
    pub(super) fn new(stream: impl Stream) -> Self {
        Self {
            stream: BufReader::new(Box::new(stream)),
            extensions: Vec::new(),
            tail: Vec::new(),
            ahead: 0,
        }
    }

    /// Forgets all that was said in the clear, read or not (RFC 3207, 4.2).
    pub(super) async fn encrypt(self, tls: &Tls, limit: Duration) -> Result<Self, Fault> {
        let handshake = (tls.connector).connect(tls.server_name()?, self.stream.into_inner());
        within(limit, handshake).await.map(Self::new)
    }

    pub(super) async fn greet(&mut self, name: &str, limit: Duration) -> Result<(), Fault> {
        let reply = self.ask(&format!("EHLO {name}"), limit).await?;
        // A server without extensions does not know the command (RFC 5321, 3.2).
        if matches!(reply.code, 500 | 502) {
            return self
                .ask(&format!("HELO {name}"), limit)
                .await?
                .success()
                .map(drop);
        }
        let lines = reply.success()?.lines.into_iter().skip(1);
        self.extensions = lines.map(|line| line.to_ascii_uppercase()).collect();
        Ok(())
    }

    pub(super) fn offers(&self, extension: &str) -> bool {
        self.offered(extension).next().is_some()
    }

    /// The words of an extension's lines. Old servers write `AUTH=LOGIN`.
    fn offered(&self, extension: &str) -> impl Iterator<Item = &str> {
        let lines = self.extensions.iter().map(|line| line.split([' ', '=']));
        lines
            .filter(move |words| words.clone().next() == Some(extension))
            .flatten()
    }

    pub(super) async fn log_in(
        &mut self,
        user: &str,
        password: &str,
        limit: Duration,
    ) -> Result<(), Fault> {
        let has = |mechanism| self.offered("AUTH").any(|word| word == mechanism);
        let last = if has("PLAIN") {
            format!(
                "AUTH PLAIN {}",
                BASE64_STANDARD.encode(format!("\0{user}\0{password}"))
            )
        } else if has("LOGIN") {
            self.ask("AUTH LOGIN", limit).await?.go_ahead()?;
            self.ask(&BASE64_STANDARD.encode(user), limit)
                .await?
                .go_ahead()?;
            BASE64_STANDARD.encode(password)
        } else {
            return Err(Fault::broken(
                "the server offers no login by PLAIN or LOGIN",
            ));
        };
        self.ask(&last, limit).await?.success().map(drop)
    }

    /// Sends commands in one write (RFC 2920). Each must then be [asked](Self::ask), in this order.
    pub(super) async fn send_ahead(
        &mut self,
        commands: &[String],
        limit: Duration,
    ) -> Result<(), Fault> {
        self.ahead = commands.len();
        let group = commands.join("\r\n") + "\r\n";
        self.write(group.as_bytes(), limit).await
    }

    pub(super) fn is_ahead(&self) -> bool {
        self.ahead > 0
    }

    pub(super) async fn ask(&mut self, command: &str, limit: Duration) -> Result<Reply, Fault> {
        if self.is_ahead() {
            self.ahead -= 1;
        } else {
            let mut bytes = std::mem::take(&mut self.tail);
            bytes.extend_from_slice(command.as_bytes());
            bytes.extend_from_slice(b"\r\n");
            self.write(&bytes, limit).await?;
        }
        self.reply(limit).await
    }

    pub(super) async fn reply(&mut self, limit: Duration) -> Result<Reply, Fault> {
        within(limit, Reply::read(&mut self.stream)).await
    }

    /// Writes a message without its final dot, so the server may not deliver it yet.
    pub(super) async fn upload(&mut self, message: &[u8], limit: Duration) -> Result<(), Fault> {
        let mut block = Vec::with_capacity(BLOCK_BYTES.min(message.len() + ".\r\n".len()));
        for line in message.split_inclusive(|&byte| byte == b'\n') {
            if block.len() + line.len() > BLOCK_BYTES {
                self.write(&block, limit).await?;
                block.clear();
            }
            block.extend(line.first().filter(|&&byte| byte == b'.'));
            block.extend_from_slice(line);
        }
        if !message.ends_with(b"\r\n") {
            block.extend(b"\r\n");
        }
        if block.len() > TAIL_BYTES {
            return self.write(&block, limit).await;
        }
        self.tail = block;
        Ok(())
    }

    async fn write(&mut self, bytes: &[u8], limit: Duration) -> Result<(), Fault> {
        within(limit, async {
            self.stream.write_all(bytes).await?;
            self.stream.flush().await
        })
        .await
    }

    pub(super) async fn quit(mut self) {
        // It is only a courtesy.
        let limit = Duration::from_millis(250);
        let _ = self.ask("QUIT", limit).await;
        let _ = within(limit, self.stream.shutdown()).await;
    }
}

pub(super) async fn within<T>(
    limit: Duration,
    step: impl Future<Output = io::Result<T>>,
) -> Result<T, Fault> {
    match tokio::time::timeout(limit, step).await {
        Ok(result) => Ok(result?),
        Err(_) => Err(Fault::broken(format_args!(
            "the server timed out after {limit:?}"
        ))),
    }
}
