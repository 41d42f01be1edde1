//! What an SMTP server says, and what that means for a message.

use std::{fmt, io};

use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt};

use super::Failure;

/// RFC 5321 allows 512 bytes a line, and servers send a few dozen lines at most.
const MAX_BYTES: u64 = 64 << 10;
const CLOSING: u16 = 421;
const LOG_IN_FIRST: u16 = 530;

pub(super) struct Reply {
    pub(super) code: u16,
    pub(super) lines: Vec<String>,
}

/// A step that did not succeed.
pub(super) enum Fault {
    /// The server said no, and still listens.
    Refused(Failure),
    /// The connection is of no more use.
    Broken(Failure),
}

impl Reply {
    /// Only the code counts, so the text may be in any encoding.
    pub(super) async fn read(from: impl AsyncBufRead + Unpin) -> io::Result<Self> {
        let (mut from, mut lines) = (from.take(MAX_BYTES), Vec::new());
        loop {
            let mut line = Vec::new();
            if from.read_until(b'\n', &mut line).await? == 0 {
                return Err(io::Error::other(match from.limit() {
                    0 => "the server's reply has no end",
                    _ => "the server closed it",
                }));
            }
            let line = String::from_utf8_lossy(&line);
            let code = line.get(..3).and_then(|code| code.parse().ok());
            let Some(code @ 200..600) = code else {
                return Err(io::Error::other(format!("{line:?} is no SMTP reply")));
            };
            lines.push(line.get(4..).unwrap_or_default().trim().to_owned());
            if !line[3..].starts_with('-') {
                return Ok(Self { code, lines });
            }
        }
    }

    pub(super) fn success(self) -> Result<Self, Fault> {
        self.in_class(2)
    }

    /// That the server waits for more, as after `DATA`.
    pub(super) fn go_ahead(self) -> Result<Self, Fault> {
        self.in_class(3)
    }

    fn in_class(self, class: u16) -> Result<Self, Fault> {
        match self.code {
            code if code / 100 == class => Ok(self),
            CLOSING | LOG_IN_FIRST | ..400 => Err(Fault::broken(self)),
            500.. => Err(Fault::Refused(Failure::permanent(self))),
            _ => Err(Fault::Refused(Failure::temporary(self))),
        }
    }

    /// Whether, after `RCPT`, it may mean no more than that the transaction has recipients enough
    /// (RFC 5321, 4.5.3.1.10). An enhanced code (RFC 3463) tells that from a full mailbox.
    pub(super) fn may_be_too_many(&self) -> bool {
        let first = self.lines.first().and_then(|line| line.split(' ').next());
        let enhanced = first.and_then(|word| word.strip_prefix("4.").or(word.strip_prefix("5.")));
        matches!(self.code, 452 | 552) && enhanced.is_none_or(|detail| detail == "5.3")
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.code, self.lines.join(" "))
    }
}

impl Fault {
    pub(super) fn broken(why: impl fmt::Display) -> Self {
        Self::Broken(Failure::temporary(why))
    }

    pub(super) fn lacks(extension: &str, what: &str) -> Self {
        let reply = format!("the server does not offer {extension}, which {what} needs");
        Self::Refused(Failure::permanent(reply))
    }

    pub(super) fn into_failure(self) -> Failure {
        let (Self::Refused(failure) | Self::Broken(failure)) = self;
        failure
    }
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        Self::broken(format_args!("the connection failed: {cause}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn replies_are_read_as_servers_write_them() {
        for (wire, meaning) in [
            (&b"250\r\n"[..], "250 "),
            (b"250-one\n250-\n250 two\nnext", "250 one  two"),
            (b"250 \xfcbernommen\r\n", "250 \u{fffd}bernommen"),
        ] {
            assert_eq!(Reply::read(wire).await.unwrap().to_string(), meaning);
        }
        let endless = "250-more\r\n".repeat(10_000);
        for wire in ["", "250-cut\r\n", "HTTP/1.1 400\r\n", "2é\r\n", &endless] {
            assert!(Reply::read(wire.as_bytes()).await.is_err());
        }
    }
}
