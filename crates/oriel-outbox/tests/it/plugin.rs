use oriel_dispatch::{Application, Context, Controller, Result};
use oriel_mail::{Attachment, Email};
use oriel_outbox::{MailExt, Mailer};
use oriel_view::Format;

use crate::support::{assert_has, delivery, get, home, note, shop, start};

#[tokio::test]
async fn an_actions_mail_sees_its_stash_and_template_roots() {
    async fn join(c: &mut Context) -> Result {
        c.stash().set("email", "sam@example.com");
        c.steering()
            .prepend_root("theme")
            .view("json")
            .layout("page");
        let email = Email::to("Jörg <j@example.com>")
            .subject("Été")
            .header("X-Tag", "café");
        c.mail(
            email
                .template("welcome")
                .with("name", "<Sam>")
                .attach(Attachment::bytes("a.pdf", "PDF")),
        )
        .await?;
        c.send(Format::TEXT, "ok")
    }
    let home = home(&[("theme/welcome.md", "{{ name }} at {{ email }}\n")]);
    let app = start(shop(&home).controller(Controller::root().index(join))).await;
    assert_eq!(get(&app, "/").await.body, "ok");

    let [sent] = &delivery(&app).sent().await.unwrap()[..] else {
        panic!("not one mail")
    };
    assert_eq!(
        (sent.subject(), sent.recipients()),
        ("Été", &["j@example.com".to_owned()][..])
    );
    assert_eq!(sent.header("to").unwrap(), "Jörg <j@example.com>");
    assert_eq!(sent.header("x-tag").unwrap(), "café");
    assert_eq!(sent.text().unwrap(), "<Sam> at sam@example.com\n");
    assert_has(sent.html().unwrap(), "&lt;Sam&gt;");
    let files: Vec<_> = sent
        .files()
        .map(|file| (file.name(), file.content_type(), file.as_bytes()))
        .collect();
    assert_eq!(files, [("a.pdf", "application/pdf".into(), &b"PDF"[..])]);
}

#[tokio::test]
async fn a_spawned_task_can_send() {
    let home = home(&[]);
    let app = start(shop(&home)).await;
    let task = |app: Application| async move { app.mail(note("sam")).await.unwrap() };
    let message = tokio::spawn(task(app.clone())).await.unwrap();
    let sent = delivery(&app).sent().await.unwrap();
    assert_eq!((sent[0].id(), sent[0].html()), (message.id(), None));
}

#[tokio::test]
async fn a_mail_that_fails_to_render_is_not_sent() {
    let home = home(&[
        ("templates/a.html", "<p>Hi</p>"),
        ("templates/a.txt", "{{ missing }}"),
    ]);
    let app = start(shop(&home)).await;
    let error = app
        .mail(Email::to("sam@example.com").template("a"))
        .await
        .unwrap_err();
    assert_has(error, "templates/a.txt:1:");
    assert!(delivery(&app).sent().await.unwrap().is_empty());
}

#[tokio::test]
async fn production_needs_an_smtp_url() {
    let home = home(&[]);
    let app = shop(&home)
        .variables([("ORIEL_ENV", "production")])
        .plugin(Mailer::new())
        .build()
        .unwrap();
    assert_has(app.start().await.unwrap_err(), "SMTP_URL");
    assert_has(
        app.mail(note("sam")).await.unwrap_err(),
        "SMTP_URL is not set",
    );
}

#[tokio::test]
async fn bad_settings_are_named() {
    let home = home(&[("ca.pem", "nothing")]);
    let error = |key, value| {
        let app = shop(&home)
            .set("mail.smtp_url", "smtps://127.0.0.1")
            .set(key, value);
        app.plugin(Mailer::new()).build().unwrap_err()
    };
    assert_has(
        error("mail.smtp_url", "localhost:25"),
        "SMTP_URL (`mail.smtp_url`) must look like",
    );
    assert_has(
        error("mail.ca_file", "ca.pem"),
        "`mail.ca_file` cannot be used: it holds no certificate",
    );
    assert_has(
        error("mail.timeout_seconds", "-1"),
        "must be a number of seconds",
    );
    assert_has(error("mail.connections", "0"), "connections");
    assert_has(
        error("mail.timeot_seconds", "1"),
        "did you mean `timeout_seconds`?",
    );
}

#[tokio::test]
async fn what_is_missing_is_named() {
    let home = home(&[]);
    assert_has(
        shop(&home)
            .build()
            .unwrap()
            .mail(note("sam"))
            .await
            .unwrap_err(),
        "Mailer::new()",
    );
    assert_has(
        delivery(&start(shop(&home)).await)
            .status()
            .await
            .unwrap_err(),
        "there is no outbox",
    );
}

#[tokio::test]
async fn check_renders_the_previews() {
    let home = home(&[("templates/welcome.txt", "Dear {{ name }}")]);
    let sample = Email::to("sam@example.com").template("welcome");
    let mailer = Mailer::new()
        .preview("good", sample.clone().with("name", "Sam"))
        .preview("bad", sample);
    let faults = shop(&home).plugin(mailer).check().await;
    assert_eq!(faults.len(), 1, "{faults:?}");
    assert_has(
        &faults[0],
        "templates/welcome.txt:1:9: the mail preview `bad`",
    );
}
