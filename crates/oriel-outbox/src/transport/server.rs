//! An SMTP server's URL, and the way to a connection that is ready for mail.

use std::fmt;
use std::net::IpAddr;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

use oriel_view::Result;
use percent_encoding::percent_decode_str;
use tokio::net::{TcpStream, lookup_host};
use url::{Host, Url};

use super::bad_url;
use super::connection::{Connection, within};
use super::patience::Patience;
use super::reply::Fault;
use super::tls::Tls;

const ESCAPE_HINT: &str =
    "in a password, write `/`, `?`, `#` and `%` as `%2F`, `%3F`, `%23` and `%25`";

pub(crate) struct Server {
    host: String,
    port: u16,
    encryption: Encryption,
    tls: Tls,
    credentials: Option<(String, String)>,
    hello: OnceLock<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Encryption {
    AtOnce,
    Required,
    Opportunistic,
    Off,
}

impl Server {
    pub(super) fn parse(text: &str, ca_file: Option<&Path>) -> Result<Self> {
        let unreadable =
            |why: &dyn fmt::Display| bad_url(format!("cannot be read: {why} ({ESCAPE_HINT})"));
        let url = Url::parse(text).map_err(|cause| unreadable(&cause))?;
        // Else the start of the password would pass for the port, and be logged.
        if url[url::Position::BeforePath..].contains('@') {
            return Err(unreadable(&"there is an `@` after the host"));
        }
        let decode = |part| {
            let text = percent_decode_str(part).decode_utf8();
            text.map(String::from)
                .map_err(|_| unreadable(&"it is not UTF-8"))
        };
        let host = url.host_str().filter(|host| !host.is_empty());
        let host = host
            .ok_or_else(|| bad_url("names no host"))?
            .trim_matches(['[', ']']);
        let credentials = match (url.username(), url.password()) {
            ("", None) => None,
            (user, password) => Some((decode(user)?, decode(password.unwrap_or(""))?)),
        };

        let mut mode = None;
        for (key, value) in url.query_pairs() {
            match &*key {
                "tls" => mode = Some(value),
                _ => return Err(bad_url("takes no parameter but `tls`")),
            }
        }
        let is_local = host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback());
        let (encryption, port) = match (url.scheme(), mode.as_deref()) {
            ("smtps", _) => (Encryption::AtOnce, 465),
            (_, Some("required")) => (Encryption::Required, 587),
            (_, Some("opportunistic")) => (Encryption::Opportunistic, 587),
            // A password does not cross a network in the clear by oversight.
            (_, None) if credentials.is_some() && !is_local => (Encryption::Required, 25),
            (_, None | Some("off")) => (Encryption::Off, 25),
            _ => {
                return Err(bad_url(
                    "takes `tls=required`, `tls=opportunistic` or `tls=off`",
                ));
            }
        };
        Ok(Self {
            host: host.to_owned(),
            port: url.port().unwrap_or(port),
            encryption,
            tls: Tls::new(host, ca_file)?,
            credentials,
            hello: match url.path().trim_matches('/') {
                "" => OnceLock::new(),
                name => hello_name(name)?.into(),
            },
        })
    }

    pub(super) fn introduce(&self, base_url: &str) {
        let url = Url::parse(base_url).ok();
        if let Some(name) = url.as_ref().and_then(Url::domain).and_then(qualified) {
            // A name in the server's own URL stays.
            let _ = self.hello.set(name.to_owned());
        }
    }

    /// A connection that is greeted, encrypted and logged in, as the URL asks.
    pub(super) async fn connect(
        &self,
        sender: &str,
        patience: &Patience,
    ) -> Result<Connection, Fault> {
        let socket = self.dial(patience.dial).await?;
        socket.set_nodelay(true)?;
        let hello = self.hello(sender, socket.local_addr()?.ip());
        let (mut connection, limit) = (Connection::new(socket), patience.reply);
        if self.encryption == Encryption::AtOnce {
            connection = connection.encrypt(&self.tls, limit).await?;
        }
        connection.reply(limit).await?.success()?;
        connection.greet(&hello, limit).await?;
        match (self.encryption, connection.offers("STARTTLS")) {
            (Encryption::Required | Encryption::Opportunistic, true) => {
                connection.ask("STARTTLS", limit).await?.success()?;
                connection = connection.encrypt(&self.tls, limit).await?;
                connection.greet(&hello, limit).await?;
            }
            (Encryption::Required, false) => {
                return Err(Fault::broken("the server does not offer STARTTLS"));
            }
            _ => {}
        }
        if let Some((user, password)) = &self.credentials {
            connection.log_in(user, password, limit).await?;
        }
        Ok(connection)
    }

    /// Each address has its own time, so that one without a route does not hide the next.
    async fn dial(&self, limit: Duration) -> Result<TcpStream, Fault> {
        let mut fault = Fault::broken("the name has no address");
        for address in within(limit, lookup_host((&*self.host, self.port))).await? {
            match within(limit, TcpStream::connect(address)).await {
                Ok(socket) => return Ok(socket),
                Err(cause) => fault = cause,
            }
        }
        Err(fault)
    }

    /// Strict relays take only a full domain name (RFC 5321, 4.1.4).
    fn hello(&self, sender: &str, own_address: IpAddr) -> String {
        let senders = sender
            .rsplit_once('@')
            .and_then(|(_, domain)| qualified(domain));
        let name = self.hello.get().map(String::as_str).or(senders);
        name.map_or_else(|| literal(own_address), str::to_owned)
    }
}

fn qualified(domain: &str) -> Option<&str> {
    let domain = domain.trim_end_matches('.');
    let is_local = domain.ends_with(".localhost") || domain.starts_with('[');
    (domain.contains('.') && !is_local).then_some(domain)
}

fn literal(address: IpAddr) -> String {
    match address {
        IpAddr::V4(address) => format!("[{address}]"),
        IpAddr::V6(address) => format!("[IPv6:{address}]"),
    }
}

/// The URL's path, as `EHLO` takes it.
fn hello_name(path: &str) -> Result<String> {
    let bare = path.trim_matches(['[', ']']);
    if let Ok(address) = bare.strip_prefix("IPv6:").unwrap_or(bare).parse() {
        return Ok(literal(address));
    }
    Host::parse(path)
        .map(|name| name.to_string())
        .map_err(|_| bad_url("has a path that is no domain name to greet the server with"))
}

impl fmt::Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scheme, query) = match self.encryption {
            Encryption::AtOnce => ("smtps", ""),
            Encryption::Required => ("smtp", "?tls=required"),
            Encryption::Opportunistic => ("smtp", "?tls=opportunistic"),
            Encryption::Off => ("smtp", ""),
        };
        let (open, close) = if self.host.contains(':') {
            ("[", "]")
        } else {
            ("", "")
        };
        write!(
            f,
            "{scheme}://{open}{}{close}:{}{query}",
            self.host, self.port
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn urls_choose_port_and_encryption() {
        for (url, meaning) in [
            ("smtp://mx.example", "smtp://mx.example:25"),
            ("smtps://u:p@mx.example", "smtps://mx.example:465"),
            (
                "smtp://mx.example?tls=required",
                "smtp://mx.example:587?tls=required",
            ),
            (
                "smtp://u:p@mx.example:587",
                "smtp://mx.example:587?tls=required",
            ),
            ("smtp://u:p@mx.example?tls=off", "smtp://mx.example:25"),
            ("smtp://u@example.com:p@[::1]:2525", "smtp://[::1]:2525"),
        ] {
            assert_eq!(Server::parse(url, None).unwrap().to_string(), meaning);
        }
    }

    #[test]
    fn a_bad_url_is_refused_without_its_password() {
        for url in [
            "smtp://u:4711/x@mx.example",
            "smtp://u:4711#x@mx.example",
            "smtp://u:x?4711@mx.example",
            "smtp://u:4711@mx.example?tls=yes",
            "smtp://u:4711@mx.example?ssl=true",
            "smtp://u:4711@",
        ] {
            let message = Server::parse(url, None).err().expect(url).to_string();
            assert!(
                message.contains("SMTP_URL") && !message.contains("4711"),
                "{message}"
            );
        }
    }
}
