//! An authority, a server with its certificate, and a client that speaks HTTP/2.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fs, io};

use bytes::Bytes;
use h2::client::SendRequest;
use oriel_dispatch::{Action, App, Controller, Shutdown};
use oriel_tls::Tls;
use oriel_view::Home;
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, IsCa, KeyPair};
use rustls::{ClientConfig, RootCertStore};
use tempfile::TempDir;
use tokio::net::TcpStream;
use tokio::task::JoinHandle;
use tokio_rustls::TlsConnector;
use tokio_rustls::client::TlsStream;

pub(crate) const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) fn run(test: impl Future<Output = ()>) {
    let runner = actix_web::rt::System::new();
    let outcome = runner.block_on(async { tokio::time::timeout(PATIENCE, test).await });
    outcome.expect("the test went on for too long");
}

pub(crate) struct Issued {
    pub(crate) certificate: String,
    pub(crate) key: String,
    pub(crate) der: Vec<u8>,
}

/// A home with `cert.pem` and `key.pem`, and their authority.
pub(crate) struct Setup {
    pub(crate) home: TempDir,
    authority: CertifiedIssuer<'static, KeyPair>,
}

impl Setup {
    pub(crate) fn new() -> Self {
        let mut params = CertificateParams::default();
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        (params.distinguished_name).push(rcgen::DnType::CommonName, "An authority");
        let setup = Self {
            home: tempfile::tempdir().unwrap(),
            authority: CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap(),
        };
        setup.install(&setup.issue(2000, 4000));
        setup
    }

    pub(crate) fn issue(&self, from_year: i32, to_year: i32) -> Issued {
        let mut params = CertificateParams::new(["localhost".to_owned()]).unwrap();
        params.not_before = rcgen::date_time_ymd(from_year, 1, 1);
        params.not_after = rcgen::date_time_ymd(to_year, 1, 1);
        let key = KeyPair::generate().unwrap();
        let certificate = params.signed_by(&key, &self.authority).unwrap();
        Issued {
            certificate: certificate.pem(),
            key: key.serialize_pem(),
            der: certificate.der().to_vec(),
        }
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.home.path().join(name), bytes).unwrap();
    }

    pub(crate) fn install(&self, issued: &Issued) {
        self.write("cert.pem", &issued.certificate);
        self.write("key.pem", &issued.key);
    }

    pub(crate) fn app(&self, actions: impl IntoIterator<Item = Action>) -> App {
        App::new(Home::new(self.home.path()))
            .variables([("ORIEL_ENV", "test"), ("PORT", "0")])
            .set("server.workers", 1)
            .set("server.base_url", "https://localhost")
            .set("tls.certificate", "cert.pem")
            .set("tls.key", "key.pem")
            .plugin(Tls::new())
            .controller((actions.into_iter()).fold(Controller::root(), Controller::action))
    }

    pub(crate) fn serve(&self, app: App) -> Site {
        let (server, (shutdown, stop)) = (app.bind().unwrap(), Shutdown::new());
        let mut roots = RootCertStore::empty();
        roots.add(self.authority.der().clone()).unwrap();
        Site {
            address: server.address(),
            roots,
            stop: Box::new(stop),
            serving: actix_web::rt::spawn(async { server.run_until(shutdown).await.unwrap() }),
        }
    }
}

pub(crate) struct Site {
    pub(crate) address: SocketAddr,
    roots: RootCertStore,
    stop: Box<dyn FnOnce()>,
    serving: JoinHandle<()>,
}

impl Site {
    pub(crate) async fn connect(&self, protocol: &str) -> io::Result<TlsStream<TcpStream>> {
        #[expect(deprecated, reason = "the build has one provider")]
        let config = ClientConfig::builder().with_root_certificates(self.roots.clone());
        let mut config = config.with_no_client_auth();
        config.alpn_protocols.push(protocol.into());
        let stream = TcpStream::connect(self.address).await?;
        let connector = TlsConnector::from(Arc::new(config));
        connector
            .connect("localhost".try_into().unwrap(), stream)
            .await
    }

    pub(crate) async fn certificate(&self) -> Vec<u8> {
        let stream = self.connect("h2").await.unwrap();
        stream.get_ref().1.peer_certificates().unwrap()[0].to_vec()
    }

    pub(crate) async fn client(&self) -> Client {
        let stream = self.connect("h2").await.unwrap();
        assert_eq!(stream.get_ref().1.alpn_protocol(), Some(&b"h2"[..]));
        let (sender, connection) = h2::client::handshake(stream).await.unwrap();
        let connection = tokio::spawn(async { drop(connection.await) });
        Client { sender, connection }
    }

    pub(crate) async fn stop(self) {
        (self.stop)();
        self.serving.await.unwrap();
    }
}

pub(crate) struct Client {
    pub(crate) sender: SendRequest<Bytes>,
    /// It ends with the connection.
    pub(crate) connection: JoinHandle<()>,
}

pub(crate) fn request(method: &str, path: &str, headers: &[(&str, &str)]) -> http::Request<()> {
    let builder = http::Request::builder().method(method);
    let builder = builder.uri(format!("https://localhost:8443{path}"));
    let builder = (headers.iter()).fold(builder, |it, (name, value)| it.header(*name, *value));
    builder.body(()).unwrap()
}

impl Client {
    /// The response's head. The body is sent with no `Content-Length`.
    pub(crate) async fn open(
        &self,
        request: http::Request<()>,
        body: impl Into<Bytes>,
    ) -> http::Response<h2::RecvStream> {
        let (mut sender, body) = (self.sender.clone().ready().await.unwrap(), body.into());
        let (response, mut stream) = sender.send_request(request, body.is_empty()).unwrap();
        if !body.is_empty() {
            stream.send_data(body, true).unwrap();
        }
        response.await.unwrap()
    }

    pub(crate) async fn send(
        &self,
        request: http::Request<()>,
        body: impl Into<Bytes>,
    ) -> http::Response<String> {
        let (head, mut stream) = self.open(request, body).await.into_parts();
        let mut bytes = Vec::new();
        // A refusal of a body that is still being sent ends with a reset.
        while let Some(Ok(chunk)) = stream.data().await {
            stream.flow_control().release_capacity(chunk.len()).unwrap();
            bytes.extend(chunk);
        }
        http::Response::from_parts(head, String::from_utf8(bytes).unwrap())
    }

    pub(crate) async fn get(&self, path: &str) -> http::Response<String> {
        self.send(request("GET", path, &[]), "").await
    }
}

pub(crate) async fn until(mut is_so: impl AsyncFnMut() -> bool) {
    let started = Instant::now();
    while !is_so().await {
        assert!(started.elapsed() < PATIENCE);
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
}
