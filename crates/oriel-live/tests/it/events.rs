//! A client that reads events as section 9.2.6 of the HTML standard says.

use std::io::ErrorKind;
use std::net::SocketAddr;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;
use tokio::time::timeout;

use crate::support::PATIENCE;

pub(crate) struct Events {
    /// The response's head, in lower case.
    pub(crate) head: String,
    pub(crate) last_id: String,
    socket: BufReader<TcpStream>,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Event {
    pub(crate) name: String,
    pub(crate) data: Option<String>,
}

impl Events {
    /// Asks with HTTP/1.0, whose body has no chunks to undo.
    pub(crate) async fn open(address: SocketAddr, path: &str, headers: &str) -> Self {
        let mut socket = BufReader::new(TcpStream::connect(address).await.unwrap());
        let request = format!("GET {path} HTTP/1.0\r\n{headers}\r\n");
        socket.write_all(request.as_bytes()).await.unwrap();
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            assert_ne!(socket.read_line(&mut head).await.unwrap(), 0, "{head}");
        }
        Self {
            head: head.to_lowercase(),
            last_id: String::new(),
            socket,
        }
    }

    /// All up to the next blank line, or `None` at the end.
    pub(crate) async fn block(&mut self) -> Option<Event> {
        let (mut event, mut id) = (Event::default(), None);
        loop {
            let line = self.line().await?;
            let (field, value) = line.split_once(':').unwrap_or((&line, ""));
            let value = value.strip_prefix(' ').unwrap_or(value).to_owned();
            match (field, &mut event.data) {
                _ if line.is_empty() => break,
                ("id", _) => id = Some(value),
                ("event", _) => event.name = value,
                ("data", Some(data)) => data.extend(["\n", &value]),
                ("data", data) => *data = Some(value),
                _ => {}
            }
        }
        if let Some(id) = id {
            self.last_id = id;
        }
        Some(event)
    }

    async fn line(&mut self) -> Option<String> {
        let mut line = String::new();
        let read = timeout(PATIENCE, self.socket.read_line(&mut line)).await;
        match read.expect("gave up waiting for an event") {
            Err(error) if error.kind() == ErrorKind::ConnectionReset => return None,
            other => other.unwrap(),
        };
        assert!(!line.contains('\r'), "a browser would end the line there");
        line.strip_suffix('\n').map(str::to_owned)
    }

    /// The next event that a browser would fire, or `None` at the end.
    pub(crate) async fn next(&mut self) -> Option<(String, String)> {
        let fired = async {
            loop {
                let Event { name, data } = self.block().await?;
                if let Some(data) = data {
                    return Some((name, data));
                }
            }
        };
        let fired = timeout(PATIENCE, fired).await;
        fired.expect("gave up waiting for an event")
    }

    /// Holds the next events to be unnamed, and these.
    pub(crate) async fn are(&mut self, all: impl IntoIterator<Item: ToString>) {
        for data in all {
            assert_eq!(self.next().await, Some((String::new(), data.to_string())));
        }
    }

    pub(crate) async fn rest(mut self) -> String {
        let mut rest = String::new();
        self.socket.read_to_string(&mut rest).await.unwrap();
        rest
    }
}
