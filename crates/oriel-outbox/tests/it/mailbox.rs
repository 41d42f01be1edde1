use oriel_dispatch::App;
use oriel_mail::{Attachment, Email, Part};
use oriel_outbox::{MailExt, Mailer};
use tempfile::TempDir;

use crate::support::{
    Page, assert_has, delivery, get, get_from, home, note, shop, start, start_with,
};

fn in_development(home: &TempDir) -> App {
    shop(home).variables([("ORIEL_ENV", "development")])
}

/// The first URL on the page that has `piece` in it.
fn link(page: &Page, piece: &str) -> String {
    let mut urls = page
        .body
        .split('"')
        .filter(|text| text.starts_with("/_oriel/mail/"));
    urls.find(|url| url.contains(piece))
        .unwrap_or_else(|| panic!("no {piece} in {}", page.body))
        .to_owned()
}

#[tokio::test]
async fn it_shows_every_side_of_a_message_even_after_a_restart() {
    let home = home(&[]);
    let email = note("sam")
        .subject("<b>Hello</b>")
        .bcc("kim@example.com")
        .part(
            Part::body("<script>alert(1)</script><img src='cid:logo.png'>")
                .content_type("text/html"),
        )
        .attach(Attachment::bytes("logo.png", "PNG"))
        .attach(Attachment::bytes("page.html", "<script>"));
    let message = start(in_development(&home))
        .await
        .mail(email)
        .await
        .unwrap();

    let app = start(in_development(&home)).await;
    let index = get(&app, "/_oriel/mail").await;
    assert_has(&index.body, "&lt;b&gt;Hello&lt;/b&gt;");
    assert_has(get(&app, &link(&index, "style.css")).await.body, "iframe");
    let page = get(&app, &link(&index, "/sent/")).await;
    for piece in [
        "kim@example.com",
        "<pre>Hello\n</pre>",
        "sandbox=\"allow-popups ",
        "page.html",
    ] {
        assert_has(&page.body, piece);
    }
    assert!(!page.body.contains("<script"));
    assert_eq!(
        get(&app, &link(&page, "/source")).await.body.as_bytes(),
        message.as_bytes()
    );

    let html = get(&app, &link(&page, "/html")).await;
    assert_eq!(get(&app, &link(&html, "/files/")).await.body, "PNG");
    let attachment = get(&app, &link(&page, "/files/1")).await;
    assert_eq!(attachment.body, "<script>");
    for untrusted in [html, attachment] {
        let policy = untrusted
            .headers
            .get("content-security-policy")
            .unwrap()
            .to_str()
            .unwrap();
        assert!(policy.starts_with("sandbox ") && !policy.contains("allow-scripts"));
    }
    assert_eq!(
        get(&app, &link(&page, "/files/1").replace("files/1", "files/2"))
            .await
            .status,
        404
    );
    assert_eq!(get(&app, "/_oriel/mail/sent/unknown").await.status, 404);
}

#[tokio::test]
async fn a_preview_follows_its_template_and_sends_nothing() {
    let home = home(&[("templates/welcome.md", "Dear {{ name }}\n")]);
    let sample = Email::to("sam@example.com")
        .template("welcome")
        .with("name", "Sam");
    let app = start_with(
        in_development(&home),
        Mailer::new().preview("accounts/new user", sample),
    )
    .await;
    let preview = link(&get(&app, "/_oriel/mail").await, "/preview/");
    assert_has(get(&app, &preview).await.body, "Dear Sam");
    std::fs::write(
        home.path().join("templates/welcome.md"),
        "Good day, {{ name }}\n",
    )
    .unwrap();
    assert_has(
        get(&app, &format!("{preview}/html")).await.body,
        "<p>Good day, Sam</p>",
    );
    assert!(delivery(&app).sent().await.unwrap().is_empty());
}

#[tokio::test]
async fn it_answers_only_in_development_and_to_local_names() {
    let home = home(&[]);
    let app = start(in_development(&home)).await;
    let path = format!(
        "/_oriel/mail/sent/{}/source",
        app.mail(note("sam")).await.unwrap().id()
    );
    for path in ["/_oriel/mail", &path] {
        assert_eq!(get(&app, path).await.status, 200);
        assert_eq!(get_from(&app, "shop.example", path).await.status, 404);
    }
    for environment in ["production", "staging", "test"] {
        let app =
            start(shop(&home).variables([("ORIEL_ENV", environment), ("SMTP_URL", "memory:")]))
                .await;
        assert_eq!(get(&app, "/_oriel/mail").await.status, 404);
        assert!(app.url("oriel/mail/index").is_err());
    }
}

#[tokio::test]
async fn it_keeps_the_newest_two_hundred() {
    let home = home(&[]);
    let app = start(in_development(&home)).await;
    for number in 1..=202 {
        app.mail(note(&number.to_string())).await.unwrap();
    }
    let sent = delivery(&app).sent().await.unwrap();
    assert_eq!((sent.len(), sent[0].subject()), (200, "3"));
}
