use std::process::Command;

use oriel_mail::Attachment;

use crate::support::{Shop, assert_has, to_sam};
use crate::tools::require;

fn has_tools() -> bool {
    let runs = |program, arguments: &[&str]| {
        Command::new(program)
            .args(arguments)
            .output()
            .is_ok_and(|output| output.status.success())
    };
    require("OpenSSL", runs("openssl", &["version"]))
        && require(
            "dkimpy or PyNaCl",
            runs("python3", &["-c", "import dkim, nacl"]),
        )
}

const MANUAL: &str = include_str!("../../../../docs/mail.md");

/// The manual's block of code that holds these words.
fn from_the_manual(words: &str) -> &'static str {
    let mut blocks = MANUAL.split("```").skip(1).step_by(2);
    let block = blocks.find(|block| block.contains(words)).unwrap();
    block.split_once('\n').unwrap().1
}

/// A shop that signs with the key that a recipe makes, and the record that the recipe prints.
struct Signing {
    shop: Shop,
    record: String,
}

impl Signing {
    fn new(recipe: &str, more_settings: &str) -> Self {
        let shop = Shop::new()
            .setting(from_the_manual("key_file ="))
            .setting(more_settings);
        let record = run(&shop, Command::new("sh").args(["-ec", recipe]));
        Self { shop, record }
    }

    fn verifies(&self, source: &str) -> bool {
        std::fs::write(self.shop.home.path().join("message.eml"), source).unwrap();
        let arguments = ["-c", include_str!("verify_dkim.py"), &self.record];
        run(&self.shop, Command::new("python3").args(arguments)) == "True"
    }
}

fn run(shop: &Shop, command: &mut Command) -> String {
    let output = command.current_dir(shop.home.path()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

#[test]
fn the_manuals_records_verify_until_the_message_is_changed() {
    if !has_tools() {
        return;
    }
    let rsa = from_the_manual("-algorithm RSA");
    let traditional = rsa.replace("genpkey -algorithm RSA", "genrsa -traditional");
    for recipe in [rsa, &traditional, from_the_manual("-algorithm ED25519")] {
        let signing = Signing::new(recipe, "");
        let full = to_sam()
            .subject("Été ".repeat(30))
            .header("X-Tag", "a  b")
            .header("X-Tag", "c")
            .header("X;Odd", "d");
        let full = full
            .unsubscribe("/leave")
            .text("Hi")
            .attach(Attachment::bytes("a.pdf", "PDF"));
        for email in [
            full,
            to_sam().text(" spaces \t and\t\n\n\n"),
            to_sam().text(""),
        ] {
            let source = signing.shop.read(email).source;
            assert!(signing.verifies(&source), "{source}");
            assert!(!signing.verifies(&source.replace("To: sam", "To: kim")));
        }
    }
}

#[test]
fn chosen_headers_survive_a_relay_that_rewrites_the_others() {
    if !has_tools() {
        return;
    }
    let chosen = from_the_manual("headers = [").lines().last().unwrap();
    for (setting, survives) in [("", false), (chosen, true)] {
        let signing = Signing::new(from_the_manual("-algorithm ED25519"), setting);
        let email = to_sam().header("Return-Path", "<a@example.com>").text("Hi");
        let source = signing.shop.read(email).source;
        assert!(signing.verifies(&source.replace("Return-Path: <a", "Return-Path: <b")));
        let relayed = source
            .replace("\nMessage-ID: <", "\nMessage-ID: <relay.")
            .replace(" +0000\r", " -0000\r");
        assert_eq!(signing.verifies(&relayed), survives);
        for (honest, forged) in [
            ("From: Shop", "From: Bank"),
            ("Subject: Hello", "Subject: Pay"),
        ] {
            assert!(!signing.verifies(&source.replace(honest, forged)));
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
    let shop = shop.setting("dkim.headers = ['To:Subject']");
    assert_has(&shop.views().unwrap_err().to_string(), "`dkim.headers`");
}
