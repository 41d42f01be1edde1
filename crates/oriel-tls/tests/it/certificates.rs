use std::time::Duration;

use tokio::time::sleep;

use crate::support::{Setup, run, until};

/// From `openssl x509 -req`, with no extension.
const VERSION_1: &str = "-----BEGIN CERTIFICATE-----
MIIBIjCByQIUJoeWpZ0ZQX7WbwXu/mrJr8zm1lgwCgYIKoZIzj0EAwIwFDESMBAG
A1UEAwwJbG9jYWxob3N0MB4XDTI2MTIyNDIxMzk0OVoXDTI3MDEyMzIxMzk0OVow
FDESMBAGA1UEAwwJbG9jYWxob3N0MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE
ZMG/rLYI/c6PHidHoBCMYBrymLPsT687+KZKRuHCCbVoGw89EoLXKklnM/1sRjTs
6O+voaLdftR+xJw4c47JOjAKBggqhkjOPQQDAgNIADBFAiBr97c3LVT9sNtjD3m4
yxGL1UfFlRdLo/azZeioJf+l1gIhAK7Ko5KdN5Dp7W6ATPerfPGqvcsTlssdw7Qu
QZUbi/AK
-----END CERTIFICATE-----
";

#[test]
fn a_bad_pair_stops_the_start_and_is_named() {
    let setup = Setup::new();
    let [good, other] = [(); 2].map(|()| setup.issue(2000, 4000));
    let (expired, early) = (setup.issue(2000, 2001), setup.issue(3000, 4000));
    let encrypted = good.key.replace("PRIVATE KEY", "ENCRYPTED PRIVATE KEY");
    let pair = |it: &crate::support::Issued| (it.certificate.clone(), it.key.clone());
    let with_key = |key: &str| (good.certificate.clone(), key.to_owned());
    let with_certificate = |text: &str| (text.to_owned(), good.key.clone());
    let junk = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
    for ((certificate, key), named) in [
        (
            pair(&expired),
            "cert.pem` (`tls.certificate`) expired on 2001-01-01",
        ),
        (pair(&early), "is not valid until 3000-01-01"),
        (with_key(&other.key), "key.pem` (`tls.key`) does not match"),
        (with_key(&encrypted), "is encrypted"),
        (with_key(&good.certificate), "holds no private key"),
        (with_certificate(""), "holds no certificate"),
        (with_certificate(&good.certificate[..200]), "is cut short"),
        (with_certificate(junk), "is damaged"),
        (with_certificate(VERSION_1), "is not X.509 version 3"),
    ] {
        setup.write("cert.pem", certificate);
        setup.write("key.pem", key);
        let error = setup.app([]).bind().unwrap_err().to_string();
        assert!(error.contains(named), "{error}");
        run(async { assert_eq!(setup.app([]).check().await[0].to_string(), error) });
        // Commands other than `serve` do not need it.
        setup.app([]).build().unwrap();
    }
}

#[test]
fn settings_that_do_not_go_together_are_refused() {
    let setup = Setup::new();
    let no_files = [("tls.key", ""), ("tls.certificate", "")];
    let with = |more| [&no_files[..], &[more]].concat();
    for (settings, named) in [
        (vec![("tls.key", "")], "needs `tls.key` too"),
        (vec![("tls.key", "missing.pem")], "cannot read the key"),
        (vec![("tls.acme", "https://127.0.0.1:1/")], "set either"),
        (
            vec![("server.base_url", "http://localhost")],
            "must start with https://",
        ),
        (
            with(("tls.redirect_port", "0")),
            "`tls.redirect_port` needs",
        ),
        (with(("tls.acme", "true")), "`tls.acme` must be"),
    ] {
        let app = (settings.iter()).fold(setup.app([]), |app, (key, value)| app.set(key, value));
        let error = app.bind().unwrap_err().to_string();
        assert!(error.contains(named), "{error}");
    }
}

#[test]
fn files_as_editors_save_them_are_read() {
    let setup = Setup::new();
    let issued = setup.issue(2000, 4000);
    let both = format!("Bag Attributes\n{}{}", issued.key, issued.certificate);
    let utf16 = format!("\u{feff}{}", issued.key + &issued.certificate);
    for bytes in [
        both.replace('\n', "\r\n").into_bytes(),
        both.replace('\n', " \n  ").into_bytes(),
        both.trim_end().into(),
        utf16.clone().into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        setup.write("cert.pem", &bytes);
        setup.write("key.pem", &bytes);
        setup.app([]).bind().unwrap();
    }
}

#[test]
fn renewed_files_are_taken_up_and_bad_ones_are_not_while_connections_stay() {
    run(async {
        let setup = Setup::new();
        let site = setup.serve(setup.app([]));
        let (client, first) = (site.client().await, site.certificate().await);

        let renewed = setup.issue(2000, 4000);
        setup.write("cert.pem", &renewed.certificate);
        sleep(Duration::from_millis(1500)).await;
        assert_eq!(site.certificate().await, first, "its key is not there yet");
        setup.write("key.pem", &renewed.key);
        until(async || site.certificate().await == renewed.der).await;

        setup.install(&setup.issue(2000, 2001));
        sleep(Duration::from_millis(1500)).await;
        assert_eq!(site.certificate().await, renewed.der);
        assert_eq!(client.get("/healthz").await.body(), "ok\n");
    });
}
