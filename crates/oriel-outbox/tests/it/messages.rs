//! Ordinary mail that breaks other software, as Python decodes it.

use std::collections::HashSet;

use oriel_mail::{Attachment, Email, Part};
use oriel_outbox::MailExt;
use serde_json::{Value, json};

use crate::smtpd::Smtpd;
use crate::support::{assert_has, home, note, shop, start};

const TEMPLATES: [(&str, &str); 5] = [
    ("templates/value.md", "Dear {{ name }}\n"),
    ("templates/long.txt", "first\n{{ line }}\n.\n..last\n"),
    ("templates/long.html", "<p>first</p>\n<p>{{ line }}</p>\n"),
    (
        "templates/mail/base.html",
        "<!DOCTYPE html><h1>Shop</h1>{% block main %}{% endblock %}",
    ),
    (
        "templates/child.html",
        "{% extends 'mail/base.html' %}{% block main %}<p>Hi</p>{% endblock %}",
    ),
];

async fn every_kind_arrives_intact(option: &'static str) {
    let Some(server) = Smtpd::start(option) else {
        return;
    };
    let home = home(&TEMPLATES);
    let app = start(server.serve(shop(&home))).await;
    let mut ids = HashSet::new();
    let mut receive = async |email: Email| -> Value {
        let message = app.mail(email).await.unwrap();
        assert!(ids.insert(message.id().to_owned()) && message.id().ends_with("@example.com"));
        let got = server.received(ids.len()).await.pop().unwrap();
        assert_eq!(got["id"], message.id());
        assert_eq!(
            (&got["defects"], &got["bare_line_ends"]),
            (&json!([]), &json!(false))
        );
        assert!(got["longest_line"].as_u64().unwrap() <= 998);
        let is_secure = json!(!option.is_empty());
        assert_eq!((&got["tls"], &got["login"]), (&is_secure, &is_secure));
        got
    };
    let to_sam = || Email::to("sam@example.com");
    let html = || Part::body("<p>Hi</p>").content_type("text/html");

    for subject in [
        "Réussir l'été, c'est déjà le préparer avec soin dès février",
        "A subject in plain ASCII that is long enough to be folded  at least once on the way",
        "=?utf-8?q?as_typed?=",
        &"x".repeat(1500),
    ] {
        assert_eq!(
            receive(note("sam").subject(subject)).await["subject"],
            subject
        );
    }

    let email =
        Email::to(r#""Doe, Sam" <sam@example.com>"#).from("Sam's Wiki :: news <news@example.com>");
    let got = receive(
        email
            .also_to("Müller, Jörg <j@bücher.example>")
            .bcc("kim@example.com")
            .text("Hi"),
    )
    .await;
    assert_eq!(
        got["to"],
        json!([
            ["Doe, Sam", "sam@example.com"],
            ["Müller, Jörg", "j@xn--bcher-kva.example"]
        ])
    );
    assert_eq!(
        got["from"],
        json!([["Sam's Wiki :: news", "news@example.com"]])
    );
    assert_eq!(
        got["recipients"],
        json!([
            "sam@example.com",
            "j@xn--bcher-kva.example",
            "kim@example.com"
        ])
    );
    assert!(!got["headers"].as_array().unwrap().contains(&json!("Bcc")));

    let value = "O'Neil < 2";
    let got = receive(
        to_sam()
            .subject(value)
            .template("value")
            .with("name", value),
    )
    .await;
    assert_eq!(
        (&got["subject"], &got["text"]),
        (&json!(value), &json!("Dear O'Neil < 2\n"))
    );
    assert_has(&got["html"], "Dear O'Neil &lt; 2");

    let line = "abcdefghij".repeat(150);
    let got = receive(to_sam().template("long").with("line", line.clone())).await;
    assert_eq!(got["text"], format!("first\n{line}\n.\n..last\n"));
    assert_has(&got["html"], &line);
    assert_eq!(receive(to_sam().text(".\nend\n")).await["text"], ".\nend\n");

    let got = receive(to_sam().part(html()).part(Part::body("Hi"))).await;
    assert_eq!(got["shape"], "alternative(plain, html)");

    let name = "Geschäftsbedingungen für Bücher, \"März\" und später.pdf";
    let got = receive(
        note("sam")
            .part(html())
            .attach(Attachment::bytes(name, &b"\0\xff\n\r"[..])),
    )
    .await;
    assert_eq!(got["shape"], "mixed(alternative(plain, html), pdf)");
    assert_eq!(got["files"], json!({name: "00ff0a0d"}));

    let got = receive(to_sam().template("child")).await;
    assert_has(&got["html"], "<h1>Shop</h1><p>Hi</p>");
}

#[tokio::test]
async fn every_kind_arrives_intact_in_the_clear() {
    every_kind_arrives_intact("").await;
}

#[tokio::test]
async fn every_kind_arrives_intact_over_starttls_with_a_login() {
    every_kind_arrives_intact("starttls").await;
}

#[tokio::test]
async fn every_kind_arrives_intact_over_implicit_tls_with_a_login() {
    every_kind_arrives_intact("smtps").await;
}

#[tokio::test]
async fn mail_in_a_legacy_charset_is_read_back_as_its_text() {
    let home = home(&[]);
    let app = start(shop(&home)).await;
    let email = Email::to("sam@example.com").part(Part::body("日本\n").charset("shift_jis"));
    let file = Attachment::bytes("a.html", &b"<meta charset=euc-kr>\xc7\xd1"[..]);
    app.mail(email.attach(file)).await.unwrap();
    let sent = crate::support::delivery(&app).sent().await.unwrap();
    assert_eq!(sent[0].text().unwrap(), "日本\n");
    let file = sent[0].files().next().unwrap();
    assert_eq!(file.as_bytes(), "<meta charset=euc-kr>한".as_bytes());
}
