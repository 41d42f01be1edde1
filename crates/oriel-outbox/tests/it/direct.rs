//! An application without a database.

use oriel_outbox::{DeliveryError, MailExt};
use serde_json::json;

use crate::smtpd::{LOGIN, Smtpd};
use crate::support::{assert_has, delivery, home, note, shop, start};

#[tokio::test]
async fn a_refused_recipient_is_reported_and_the_others_have_the_mail() {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let home = home(&[]);
    let app = start(server.serve(shop(&home))).await;
    let error = app
        .mail(note("refused").cc("sam@example.com"))
        .await
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the mail was not sent to refused@example.com: 550 5.1.1 No such user"
    );
    let cause: &DeliveryError = error.cause().unwrap();
    assert!(cause.is_permanent() && cause.recipients().eq(["refused@example.com"]));
    assert_eq!(
        server.received(1).await[0]["recipients"],
        json!(["sam@example.com"])
    );

    let error = app.mail(note("later")).await.unwrap_err();
    assert!(!error.cause::<DeliveryError>().unwrap().is_permanent());
}

#[tokio::test]
async fn a_connection_is_used_again_until_the_server_closes_it() {
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let home = home(&[]);
    let app = start(server.serve(shop(&home))).await;
    app.mail(note("sam")).await.unwrap();
    app.mail(note("refused")).await.unwrap_err();
    app.mail(note("last")).await.unwrap();
    app.mail(note("kim")).await.unwrap();
    let received = server.received(3).await;
    assert_eq!(received[0]["peer"], received[1]["peer"]);
    assert_ne!(received[1]["peer"], received[2]["peer"]);
}

#[tokio::test]
async fn a_server_that_stalls_is_timed_out() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let Some(server) = Smtpd::start("") else {
        return;
    };
    let home = home(&[]);
    for url in [
        format!("smtp://{}", silent.local_addr().unwrap()),
        server.url(),
    ] {
        let app = start(
            shop(&home)
                .variables([("SMTP_URL", url)])
                .set("mail.timeout_seconds", 0.5),
        )
        .await;
        assert_has(
            app.mail(note("stall")).await.unwrap_err(),
            "timed out after 500ms",
        );
    }
}

#[tokio::test]
async fn nothing_is_sent_without_a_trusted_certificate_or_the_right_password() {
    let (Some(server), Some(plain)) = (Smtpd::start("starttls"), Smtpd::start("")) else {
        return;
    };
    let home = home(&[]);
    let with_url = |url: String| server.serve(shop(&home)).variables([("SMTP_URL", url)]);
    for (app, why) in [
        (
            shop(&home).variables([("SMTP_URL", server.url())]),
            "UnknownIssuer",
        ),
        (
            with_url(server.url().replace("127.0.0.1", "localhost")),
            "not valid for name",
        ),
        (
            with_url(server.url().replace(LOGIN, "shop:wrong-w0rd")),
            "535",
        ),
        (
            with_url(plain.url() + "?tls=required"),
            "does not offer STARTTLS",
        ),
        (with_url(format!("smtp://127.0.0.1:{}", server.port)), "530"),
    ] {
        let app = start(app).await;
        let error = app.mail(note("sam")).await.unwrap_err();
        assert_has(&error, why);
        assert!(
            !error.cause::<DeliveryError>().unwrap().is_permanent(),
            "{error}"
        );
        assert!(!format!("{error:?} {app:?} {:?}", delivery(&app)).contains("w0rd"));
    }
    assert_eq!(server.count() + plain.count(), 0);
}

#[tokio::test]
async fn a_user_name_beyond_ascii_needs_a_server_that_takes_it() {
    let (Some(modern), Some(old)) = (Smtpd::start(""), Smtpd::start("ascii")) else {
        return;
    };
    let home = home(&[]);
    start(modern.serve(shop(&home)))
        .await
        .mail(note("jörg"))
        .await
        .unwrap();
    assert_eq!(
        modern.received(1).await[0]["recipients"],
        json!(["jörg@example.com"])
    );

    let app = start(old.serve(shop(&home))).await;
    let error = app
        .mail(note("sam").bcc("jörg@example.com"))
        .await
        .unwrap_err();
    assert_has(
        error,
        "to jörg@example.com: the server does not offer SMTPUTF8",
    );
    assert_eq!(
        old.received(1).await[0]["recipients"],
        json!(["sam@example.com"])
    );
}

#[tokio::test]
async fn a_folder_keeps_each_message_with_its_envelope() {
    let home = home(&[]);
    let app = start(shop(&home).variables([("SMTP_URL", "file:out/mail")])).await;
    let first = app.mail(note("sam").bcc("kim@example.com")).await.unwrap();
    delivery(&app).send_test("lee@example.com").await.unwrap();
    assert_eq!(home.path().join("out/mail").read_dir().unwrap().count(), 2);
    let sent = delivery(&app).sent().await.unwrap();
    assert_eq!(sent[0].as_bytes(), first.as_bytes());
    assert_eq!(
        (sent[0].sender(), sent[0].recipients()),
        (first.sender(), first.recipients())
    );
    assert_eq!(
        sent[1].text().unwrap(),
        "The application at https://shop.example can send mail.\n"
    );
}

#[cfg(unix)]
#[tokio::test]
async fn sendmail_gets_the_envelope_as_arguments_and_its_verdict_counts() {
    let home = home(&[(
        "script",
        "#!/bin/sh\n{ echo \"$@\"; cat; } > \"$0.log\"\n\
         case $5 in refused*) echo unknown user >&2; exit 67;; later*) exit 75;; esac\n",
    )]);
    // A file that this process had open for writing may be busy in a child of another test.
    let mut install = std::process::Command::new("install");
    assert!(
        install
            .args(["script", "sendmail"])
            .current_dir(&home)
            .status()
            .unwrap()
            .success()
    );
    let url = format!("sendmail:{}/sendmail", home.path().display());
    let app = start(shop(&home).variables([("SMTP_URL", url)])).await;

    app.mail(note("-sam").bcc("kim@example.com")).await.unwrap();
    let log = std::fs::read_to_string(home.path().join("sendmail.log")).unwrap();
    assert!(log.starts_with("-i -f shop@example.com -- -sam@example.com kim@example.com\nDate: "));
    assert!(log.ends_with("\n\nHello\n"));
    for (name, is_permanent, reply) in [("refused", true, "unknown user"), ("later", false, "75")] {
        let error = app.mail(note(name)).await.unwrap_err();
        assert_eq!(
            error.cause::<DeliveryError>().unwrap().is_permanent(),
            is_permanent
        );
        assert_has(error, reply);
    }
}
