use std::io::Write;
use std::process::Command;

use oriel_mail::Attachment;

use crate::support::{Read, Shop, assert_has, to_sam};

fn has_tools() -> bool {
    let runs = |program, arguments: &[&str]| {
        Command::new(program)
            .args(arguments)
            .output()
            .is_ok_and(|output| output.status.success())
    };
    let found = runs("openssl", &["version"]) && runs("python3", &["-c", "import dkim, nacl"]);
    if !found {
        assert!(
            std::env::var_os("CI").is_none(),
            "CI needs openssl, dkimpy and PyNaCl"
        );
        // Unlike `eprintln!`, this is not captured.
        let mut stderr = std::io::stderr();
        writeln!(stderr, "SKIPPED: DKIM needs openssl, dkimpy and PyNaCl").unwrap();
    }
    found
}

#[test]
fn dkimpy_accepts_the_signature_until_the_message_is_changed() {
    if !has_tools() {
        return;
    }
    for (kind, keygen) in [
        ("rsa", "genpkey -algorithm RSA -out key.pem"),
        ("rsa", "genrsa -traditional -out key.pem"),
        ("ed25519", "genpkey -algorithm ED25519 -out key.pem"),
    ] {
        let shop = Shop::new().setting("dkim = { selector = 'news', key_file = 'key.pem' }");
        let run = |command: &mut Command| {
            let output = command.current_dir(shop.home.path()).output().unwrap();
            assert!(output.status.success(), "{output:?}");
            String::from_utf8(output.stdout).unwrap()
        };
        run(Command::new("openssl").args(keygen.split(' ')));
        run(Command::new("openssl")
            .args("pkey -in key.pem -pubout -outform DER -out public.der".split(' ')));
        let verify = |source: &str| {
            std::fs::write(shop.home.path().join("message.eml"), source).unwrap();
            run(Command::new("python3").args(["-c", include_str!("verify_dkim.py"), kind])).trim()
                == "True"
        };

        let full = to_sam()
            .subject("Été ".repeat(30))
            .header("X-Tag", "a  b")
            .header("X-Tag", "c");
        let full = full
            .unsubscribe("/leave")
            .text("Hi")
            .attach(Attachment::bytes("a.pdf", "PDF"));
        for email in [
            full,
            to_sam().text(" spaces \t and\t\n\n\n"),
            to_sam().text(""),
        ] {
            let source = Read::new(shop.build(email).unwrap().as_bytes()).source;
            assert!(verify(&source), "{source}");
            assert!(!verify(&source.replace("To: sam", "To: kim")));
        }
    }
}

#[test]
fn a_key_that_cannot_sign_fails_the_start() {
    let shop = Shop::new().setting("dkim.key_file = 'key.pem'");
    assert_has(&shop.views().unwrap_err().to_string(), "needs both");
    let shop = shop
        .setting("dkim.selector = 'news'")
        .file("key.pem", "not a key");
    assert_has(
        &shop.views().unwrap_err().to_string(),
        "key.pem: a DKIM key must be",
    );
}
