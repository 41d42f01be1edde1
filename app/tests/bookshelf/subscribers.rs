use oriel_test::Client;

use crate::steps::{ADA, BOB, EMMA, EMMA_PAGE, Steps, visitor};

const CAROL: &str = "carol@example.com";

/// Who has been told of a new book.
fn told(client: &Client) -> Vec<String> {
    let mail = client.mail();
    let news = mail
        .iter()
        .filter(|mail| mail.subject().starts_with("New on the shelf"));
    news.flat_map(|mail| mail.message().recipients())
        .cloned()
        .collect()
}

#[test]
fn subscribing_mails_a_link_as_text_and_html() {
    let bob = visitor();
    bob.subscribe(BOB).assert_redirect("/books/list");

    let mail = bob.mail_to(BOB);
    assert!(
        mail.text()
            .contains(mail.html().css("a").attr("href").text())
    );
    let page = mail.click("Confirm my subscription");
    let page = page.press("Confirm my subscription").follow();
    page.css(".flash").contains("You are subscribed");
}

#[test]
fn a_bad_address_comes_back_on_the_front_page() {
    let client = visitor();
    for typed in ["", "bob", "bob@example.com\r\nBcc: carol@example.com"] {
        let page = client.post("/subscribe", [("email", typed)]);
        page.assert_status(422).css("#subscribe .error").exists();
    }
    assert!(client.mail().is_empty());
}

#[test]
fn a_new_book_is_announced_once_to_each_confirmed_subscriber() {
    let ada = visitor().subscriber(BOB).subscriber(BOB).member(ADA);
    ada.subscribe(CAROL);
    ada.add_book(EMMA, "Emma", "Jane Austen");

    assert_eq!(told(&ada), [BOB]);
    assert_eq!(ada.mail_to(BOB).click("Emma").path(), EMMA_PAGE);
}

#[test]
fn a_book_that_is_refused_is_not_announced() {
    let ada = visitor().subscriber(BOB).member(ADA);
    ada.add_book(EMMA, "Emma", "Jane Austen");
    ada.add_book(EMMA, "Emma again", "Jane Austen")
        .assert_status(422);
    assert_eq!(told(&ada), [BOB]);
}

#[test]
fn one_bad_address_holds_up_neither_the_book_nor_the_others() {
    let ada = visitor().subscriber(BOB).member(ADA);
    let insert = "INSERT INTO subscribers (email) VALUES ('a bad address')";
    ada.run(ada.db().query(insert).execute()).unwrap();

    ada.add_book(EMMA, "Emma", "Jane Austen")
        .assert_redirect(EMMA_PAGE);
    assert_eq!(told(&ada), [BOB]);
}

#[test]
fn a_mail_program_unsubscribes_with_one_click() {
    let ada = visitor().subscriber(BOB).subscriber(CAROL).member(ADA);
    ada.add_book(EMMA, "Emma", "Jane Austen");
    let header = |name| ada.mail_to(BOB).message().header(name).unwrap();
    assert_eq!(
        header("List-Unsubscribe-Post"),
        "List-Unsubscribe=One-Click"
    );

    let link = header("List-Unsubscribe");
    let click = ada
        .another_visitor()
        .request("POST", link.trim_matches(['<', '>']));
    let click = click.header("Origin", "https://mail.example.org");
    click
        .form([("List-Unsubscribe", "One-Click")])
        .send()
        .assert_status(200);

    ada.add_book("0141439688", "Persuasion", "Jane Austen");
    assert_eq!(told(&ada), [BOB, CAROL, CAROL]);
}

#[test]
fn a_scanner_that_fetches_mailed_links_subscribes_and_unsubscribes_nobody() {
    let ada = visitor().subscriber(BOB).member(ADA);
    ada.subscribe(CAROL);
    ada.scan_mail_to(CAROL);
    ada.add_book(EMMA, "Emma", "Jane Austen");
    ada.scan_mail_to(BOB);

    ada.add_book("0141439688", "Persuasion", "Jane Austen");
    assert_eq!(told(&ada), [BOB, BOB]);
}

#[test]
fn a_damaged_link_is_refused() {
    let client = visitor();
    let page = client.get("/subscribers/confirm?token=cut-sho").follow();
    page.css(".flash.error").contains("Subscribe again");
    client
        .request("POST", "/subscribers/unsubscribe?token=cut-sho")
        .send()
        .assert_status(404);
}
