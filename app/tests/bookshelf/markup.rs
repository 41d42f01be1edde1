//! Whatever is typed as a title stays text.

use oriel_test::Client;
use serde_json::Value;

use crate::steps::{ADA, BOB, EMMA, EMMA_PAGE, Steps, visitor};

const TITLE: &str = r#"</title><script>alert("x")</script> &amp; ]]> {{ 7 * 7 }} [a](b) *é*"#;

fn shelf_with_markup() -> Client {
    let ada = visitor().subscriber(BOB).member(ADA);
    ada.add_book(EMMA, TITLE, "<b>Bold</b>")
        .assert_redirect(EMMA_PAGE);
    ada
}

#[test]
fn markup_stays_text_in_every_page() {
    let ada = shelf_with_markup();
    let book = ada.get(EMMA_PAGE);
    book.css("title, h1").are([TITLE, TITLE]);
    book.css(".flash").contains(TITLE);
    book.css(".byline").is("<b>Bold</b>");
    book.click("Edit")
        .css("[name=title]")
        .attr("value")
        .is(TITLE);
    ada.get("/books/list?q=alert").css("tbody a").is(TITLE);
    ada.get("/about").css(".newest a").nth(0).is(TITLE);
}

#[test]
fn markup_stays_text_in_json_and_feeds() {
    let ada = shelf_with_markup();
    let list: Value = ada.get("/books/list.json?q=alert").json();
    assert_eq!(list["books"][0]["title"], TITLE);

    let atom = ada.get("/books/feed.atom");
    atom.css("entry title").nth(0).is(TITLE);
    atom.css("[type=html]").absent();

    let rss = ada.get("/books/feed.rss");
    rss.xpath("//item[1]/title").is(TITLE);
    // Readers take an RSS description for HTML.
    rss.xpath("//item[1]/description").contains("&lt;b&gt;Bold");
}

#[test]
fn markup_stays_text_in_mail() {
    let mail = shelf_with_markup().mail_to(BOB);
    assert_eq!(mail.subject(), format!("New on the shelf: {TITLE}"));
    assert!(mail.text().contains(TITLE));
    mail.html().css("h1").is(TITLE);
    mail.html().css("script, b").absent();
}

#[test]
fn line_breaks_and_control_characters_in_a_title_become_spaces() {
    let ada = visitor().subscriber(BOB).member(ADA);
    let title = "Emma\r\nBcc:\u{b}carol@example.com\u{1b}";
    ada.post(
        "/books/new",
        [
            ("isbn", EMMA),
            ("title", title),
            ("authors", "Austen"),
            ("rating", "5"),
        ],
    );
    let list: Value = ada.get("/books/list.json?q=emma").json();
    assert_eq!(list["books"][0]["title"], "Emma Bcc: carol@example.com");
    assert_eq!(ada.mail_to(BOB).message().recipients(), [BOB]);
}
