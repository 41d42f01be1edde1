//! Servers that are strict, old or odd.

use oriel_mail::{Attachment, Email};
use oriel_outbox::{DeliveryError, MailExt};
use serde_json::json;

use crate::smtpd::Smtpd;
use crate::support::{assert_has, home, note, shop, start};

#[tokio::test]
async fn the_server_is_greeted_with_a_domain() {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let home = home(&[]);
    let cases = [
        ("", "https://shop.example:8443/books", "shop.example"),
        ("", "http://localhost:3000", "example.com"),
        ("", "http://127.0.0.1:3000", "example.com"),
        ("/out.example", "https://shop.example", "out.example"),
        (
            "/bücher.example",
            "https://shop.example",
            "xn--bcher-kva.example",
        ),
        ("/192.0.2.1", "https://shop.example", "[192.0.2.1]"),
    ];
    for (index, (path, base, name)) in cases.into_iter().enumerate() {
        let variables = [("SMTP_URL", server.url() + path), ("BASE_URL", base.into())];
        let app = start(shop(&home).variables(variables)).await;
        app.mail(note("sam")).await.unwrap();
        assert_eq!(server.received(index + 1).await[index]["hello"], name);
    }
}

#[tokio::test]
async fn a_header_beyond_ascii_is_refused_by_name_where_the_server_cannot_take_it() {
    let Some(server) = Smtpd::start("ascii") else {
        return;
    };
    let home = home(&[]);
    let app = start(server.serve(shop(&home))).await;
    for (email, header) in [
        (note("sam").reply_to("jörg@example.com"), "Reply-To"),
        (note("sam").cc("jörg@example.com"), "Cc"),
    ] {
        let error = app.mail(email).await.unwrap_err();
        assert!(error.cause::<DeliveryError>().unwrap().is_permanent());
        assert_has(
            error,
            &format!("SMTPUTF8, which an address in `{header}` needs"),
        );
    }
    let email = note("kim")
        .reply_to("Jörg <j@bücher.example>")
        .text("Grüße");
    app.mail(email).await.unwrap();
    let first = &server.received(1).await[0];
    assert_eq!(
        (&first["subject"], &first["ascii"]),
        (&json!("kim"), &json!(true))
    );
}

#[tokio::test]
async fn a_quaint_server_gets_one_copy_for_each_of_many_recipients() {
    let Some(server) = Smtpd::start("quaint") else {
        return;
    };
    let home = home(&[]);
    let app = start(server.serve(shop(&home))).await;
    let others = ["b", "c", "refused", "d", "e"].map(|name| format!("{name}@example.com"));
    let email = others.iter().fold(note("a"), Email::bcc);
    assert_eq!(
        app.mail(email).await.unwrap_err().to_string(),
        "the mail was not sent to refused@example.com: 550 5.1.1 No such user"
    );
    let received = server.received(3).await;
    let groups: Vec<_> = received.iter().map(|got| &got["recipients"]).collect();
    assert_eq!(
        json!(groups).to_string().replace("@example.com", ""),
        r#"[["a","b"],["c","d"],["e"]]"#
    );

    let large = note("sam").attach(Attachment::bytes("a.bin", vec![7; 20_000]));
    assert_has(
        app.mail(large).await.unwrap_err(),
        "552 Error: message size exceeds",
    );
}

#[tokio::test]
async fn a_server_without_extensions_gets_a_long_message_with_its_dots() {
    let Some(server) = Smtpd::start("helo") else {
        return;
    };
    let home = home(&[]);
    let app = start(server.serve(shop(&home))).await;
    let text = ".\n..\n.hidden\n".repeat(10_000);
    app.mail(note("sam").text(&text)).await.unwrap();
    assert!(server.received(1).await[0]["text"] == text);
}

#[tokio::test]
async fn a_pipelined_envelope_keeps_each_reply_with_its_recipient() {
    let Some(server) = Smtpd::start("piped") else {
        return;
    };
    let home = home(&[]);
    let app = start(server.serve(shop(&home))).await;
    let others = ["refused", "b", "c", "d", "e"].map(|name| format!("{name}@example.com"));
    let refusal = "the mail was not sent to refused@example.com: 550 5.1.1 No such user";
    for email in [others.iter().fold(note("a"), Email::bcc), note("refused")] {
        assert_eq!(app.mail(email).await.unwrap_err().to_string(), refusal);
    }
    app.mail(note("f")).await.unwrap();

    let received = server.received(4).await;
    let groups: Vec<_> = received.iter().map(|got| &got["recipients"]).collect();
    assert_eq!(
        json!(groups).to_string().replace("@example.com", ""),
        r#"[["a","b"],["c","d"],["e"],["f"]]"#
    );
    for got in &received {
        assert_eq!(got["piped"], true);
        assert_eq!(got["peer"], received[0]["peer"]);
    }
}
