//! An SMTP server's URL, and the way to a connection that is ready for mail.

use std::fmt;
use std::net::IpAddr;
use std::path::Path;

use lettre::transport::smtp::authentication::{Credentials, DEFAULT_MECHANISMS};
use lettre::transport::smtp::client::{AsyncSmtpConnection, Certificate, Tls, TlsParameters};
use lettre::transport::smtp::extension::ClientId;
use oriel_view::{Error, ErrorKind, Place, Result, Source};
use percent_encoding::percent_decode_str;
use tokio::net::TcpStream;
use url::Url;

use super::bad_url;

type BoxError = Box<dyn std::error::Error + Send + Sync>;

const ESCAPE_HINT: &str =
    "in a password, write `/`, `?`, `#` and `%` as `%2F`, `%3F`, `%23` and `%25`";

pub(crate) struct Server {
    host: String,
    port: u16,
    tls: Tls,
    credentials: Option<Credentials>,
    hello: ClientId,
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
            (user, password) => Some(Credentials::new(
                decode(user)?,
                decode(password.unwrap_or(""))?,
            )),
        };

        let mut mode = None;
        for (key, value) in url.query_pairs() {
            match &*key {
                "tls" => mode = Some(value),
                _ => return Err(bad_url("takes no parameter but `tls`")),
            }
        }
        let is_local = host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback());
        let parameters = tls_parameters(host, ca_file)?;
        let (tls, port) = match (url.scheme(), mode.as_deref()) {
            ("smtps", _) => (Tls::Wrapper(parameters), 465),
            (_, Some("required")) => (Tls::Required(parameters), 587),
            (_, Some("opportunistic")) => (Tls::Opportunistic(parameters), 587),
            // A password does not cross a network in the clear by oversight.
            (_, None) if credentials.is_some() && !is_local => (Tls::Required(parameters), 25),
            (_, None | Some("off")) => (Tls::None, 25),
            _ => {
                return Err(bad_url(
                    "takes `tls=required`, `tls=opportunistic` or `tls=off`",
                ));
            }
        };
        Ok(Self {
            host: host.to_owned(),
            port: url.port().unwrap_or(port),
            tls,
            credentials,
            hello: match url.path().trim_matches('/') {
                "" => ClientId::default(),
                name => ClientId::Domain(name.to_owned()),
            },
        })
    }

    pub(super) async fn connect(&self) -> Result<AsyncSmtpConnection, BoxError> {
        let (address, hello) = ((&*self.host, self.port), &self.hello);
        let mut connection = if let Tls::Wrapper(tls) = &self.tls {
            AsyncSmtpConnection::connect_tokio1(address, None, hello, Some(tls.clone()), None)
                .await?
        } else {
            let stream = TcpStream::connect(address).await?;
            // lettre writes a message and its final dot apart, which Nagle's rule would delay.
            stream.set_nodelay(true)?;
            AsyncSmtpConnection::connect_with_transport(Box::new(stream), hello).await?
        };
        match (&self.tls, connection.can_starttls()) {
            (Tls::Required(tls) | Tls::Opportunistic(tls), true) => {
                connection.starttls(tls.clone(), hello).await?;
            }
            (Tls::Required(_), false) => return Err("the server does not offer STARTTLS".into()),
            _ => {}
        }
        if let Some(credentials) = &self.credentials {
            connection.auth(DEFAULT_MECHANISMS, credentials).await?;
        }
        Ok(connection)
    }
}

fn tls_parameters(host: &str, ca_file: Option<&Path>) -> Result<TlsParameters> {
    let build = || -> Result<_, BoxError> {
        let mut builder = TlsParameters::builder(host.to_owned());
        if let Some(file) = ca_file {
            let pem = Source::decode("", &std::fs::read(file)?)?;
            if !pem.text().contains("-----BEGIN CERTIFICATE-----") {
                return Err("it holds no certificate in PEM form".into());
            }
            builder = builder.add_root_certificate(Certificate::from_pem(pem.text().as_bytes())?);
        }
        Ok(builder.build()?)
    };
    build().map_err(|cause| match ca_file {
        Some(file) => Error::new(ErrorKind::Config, cause)
            .context("`mail.ca_file` cannot be used")
            .at(Place::new(file.display().to_string())),
        None => bad_url(format!("cannot be used: {cause}")),
    })
}

impl fmt::Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scheme, query) = match self.tls {
            Tls::Wrapper(_) => ("smtps", ""),
            Tls::Required(_) => ("smtp", "?tls=required"),
            Tls::Opportunistic(_) => ("smtp", "?tls=opportunistic"),
            _ => ("smtp", ""),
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
