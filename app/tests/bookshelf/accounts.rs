use oriel_test::{Client, Response};

use crate::steps::{ADA, BOB, PASSWORD, Steps, visitor};

const NEW_PASSWORD: &str = "another long phrase";

fn is_signed_in(client: &Client) -> bool {
    client.get("/books/new").status() == 200
}

#[test]
fn an_account_opens_once_its_mailed_link_is_followed() {
    let ada = visitor();
    ada.sign_up(ADA, PASSWORD)
        .follow()
        .css(".flash")
        .contains("Check your mail");
    ada.sign_in(ADA, PASSWORD).assert_status(422);

    ada.mail_to(ADA)
        .click("Confirm my account")
        .press("Confirm my account")
        .follow()
        .css(".flash")
        .contains("confirmed");
    let page = ada.sign_in(" Ada@Example.com ", PASSWORD).follow();
    page.css(".account span").is(ADA);

    page.press("Sign out");
    assert!(!is_signed_in(&ada));
}

#[test]
fn a_scanner_that_fetches_mailed_links_changes_no_account() {
    let ada = visitor();
    ada.sign_up(ADA, PASSWORD);
    ada.scan_mail_to(ADA);
    ada.forget_password(ADA);
    ada.scan_mail_to(ADA);

    ada.sign_in(ADA, PASSWORD).assert_status(422);
    let reset = ada.mail_to(ADA).click("Choose a new password");
    reset.assert_status(200);
}

#[test]
fn a_failed_sign_up_keeps_the_address_but_not_the_password() {
    let ada = visitor();
    let page = ada.sign_up(ADA, "hunter2");
    page.assert_status(422).css(".field .error").contains("10");
    page.css("[name=email]").attr("value").is(ADA);
    assert!(!page.text().contains("hunter2"));
    assert!(ada.mail().is_empty());
}

#[test]
fn a_confirmation_link_confirms_no_later_sign_up() {
    let ada = visitor();
    ada.sign_up(ADA, PASSWORD);
    let own_mail = ada.mail_to(ADA);
    let stranger = ada.another_visitor();
    stranger.sign_up(ADA, NEW_PASSWORD);

    own_mail
        .click("Confirm my account")
        .assert_redirect("/accounts/sign_up");
    stranger.sign_in(ADA, NEW_PASSWORD).assert_status(422);
}

#[test]
fn signing_up_again_leaves_an_account_as_it_is() {
    let stranger = visitor().member(ADA).another_visitor();
    stranger.sign_up(ADA, NEW_PASSWORD);
    assert_eq!(
        stranger.mail_to(ADA).subject(),
        "You already have an account"
    );
    stranger.sign_in(ADA, NEW_PASSWORD).assert_status(422);
    stranger
        .sign_in(ADA, PASSWORD)
        .assert_redirect("/books/list");
}

#[test]
fn no_answer_reveals_whether_an_address_has_an_account() {
    let ada = visitor().member(ADA);
    let attempts: [fn(&Client, &str) -> Response; 4] = [
        |client, email| client.sign_in(email, "a wrong guess"),
        |client, email| client.forget_password(email).follow(),
        |client, email| client.sign_up(email, NEW_PASSWORD).follow(),
        // Only without an account is this now the right password, of an unconfirmed one.
        |client, email| client.sign_in(email, NEW_PASSWORD),
    ];
    for attempt in attempts {
        let [known, unknown] = [ADA, BOB].map(|email| {
            let page = attempt(&ada.another_visitor(), email);
            (page.status(), page.text().replace(email, ""))
        });
        assert_eq!(known, unknown);
    }
}

#[test]
fn signing_in_returns_to_the_wanted_page_but_never_to_another_site() {
    let client = visitor().member(ADA).another_visitor();
    let sign_in = |page: Response| {
        page.form("main form")
            .set("email", ADA)
            .set("password", PASSWORD)
            .submit()
    };
    sign_in(client.get("/books/new").follow()).assert_redirect("/books/new");
    sign_in(client.get("/accounts/sign_in?return_to=//example.org/"))
        .assert_redirect("/books/list");
}

#[test]
fn a_reset_changes_the_password_and_ends_the_other_sessions() {
    let laptop = visitor().member(ADA);
    let (phone, bob) = (
        laptop.another_visitor(),
        laptop.another_visitor().member(BOB),
    );
    phone.forget_password(ADA);
    let page = phone.mail_to(ADA).click("Choose a new password");
    page.form("main form")
        .set("password", NEW_PASSWORD)
        .submit();

    assert!(is_signed_in(&phone) && is_signed_in(&bob));
    assert!(!is_signed_in(&laptop));
    laptop.sign_in(ADA, PASSWORD).assert_status(422);
    laptop
        .sign_in(ADA, NEW_PASSWORD)
        .assert_redirect("/books/list");
}

#[test]
fn a_reset_link_works_once() {
    let ada = visitor().member(ADA);
    ada.forget_password(ADA);
    let mail = ada.mail_to(ADA);
    let page = mail.click("Choose a new password");
    let choose = |password| page.form("main form").set("password", password).submit();

    choose("too short")
        .assert_status(422)
        .css(".muted")
        .contains(ADA);
    choose(NEW_PASSWORD).assert_redirect("/books/list");
    choose("yet another phrase").assert_redirect("/accounts/forgot");
    mail.click("Choose a new password")
        .follow()
        .css(".flash.error")
        .contains("has been used");
    ada.sign_in(ADA, NEW_PASSWORD)
        .assert_redirect("/books/list");
}

#[test]
fn a_confirmation_link_resets_no_password() {
    let ada = visitor();
    ada.sign_up(ADA, PASSWORD);
    let link = ada.mail_to(ADA).html().css("a").attr("href");
    ada.get(&link.text().replace("/confirm", "/reset"))
        .assert_redirect("/accounts/forgot");
}

#[test]
fn links_limits_and_sessions_end_with_time() {
    let hours = std::time::Duration::from_hours;
    let ada = visitor().member(ADA);
    for _ in 0..4 {
        ada.forget_password(ADA).assert_status(303);
    }
    ada.forget_password(ADA).assert_status(429);

    ada.advance_clock(hours(1));
    ada.mail_to(ADA)
        .click("Choose a new password")
        .assert_redirect("/accounts/forgot");
    ada.forget_password(ADA).assert_status(303);
    ada.get("/books/new").assert_status(200);
    ada.advance_clock(hours(30 * 24));
    ada.get("/books/new").assert_status(303);
}
