use oriel_mail::{Email, Mailbox};
use serde_json::{Value, json};

use crate::support::{Read, Shop, assert_has, to_sam};

fn mailboxes(address: Option<&mail_parser::Address<'_>>) -> Vec<(String, String)> {
    let text = |text: Option<&str>| text.unwrap_or("").to_owned();
    address
        .unwrap()
        .iter()
        .map(|one| (text(one.name()), text(one.address())))
        .collect()
}

fn from_data(data: Value) -> Email {
    serde_json::from_value::<Email>(data).unwrap().text("Hi")
}

#[test]
fn a_name_with_punctuation_is_one_mailbox_and_stays_intact() {
    for (given, name) in [
        (r#""Doe, Sam" <sam@example.com>"#, "Doe, Sam"),
        ("Doe, Sam <sam@example.com>", "Doe, Sam"),
        ("Sam's Wiki :: news <sam@example.com>", "Sam's Wiki :: news"),
        (
            r#""Sam \"the man\" <x>" <sam@example.com>"#,
            r#"Sam "the man" <x>"#,
        ),
        (
            r#"Sam "the man" Doe <sam@example.com>"#,
            r#"Sam "the man" Doe"#,
        ),
        ("Sam (Support) <sam@example.com>", "Sam (Support)"),
        ("sam@example.com <sam@example.com>", "sam@example.com"),
        ("Müller, Jörg <sam@example.com>", "Müller, Jörg"),
        (" <sam@example.com>\n", ""),
    ] {
        let expected = [(name.to_owned(), "sam@example.com".to_owned())];
        for email in [
            Email::to(given).from(given).text("Hi"),
            from_data(json!({"to": given, "from": given})),
        ] {
            let read = Shop::new().read(email);
            assert_eq!(mailboxes(read.mail.to()), expected, "{given}");
            assert_eq!(mailboxes(read.mail.from()), expected, "{given}");
        }
    }
}

#[test]
fn a_name_given_apart_from_its_address_adds_no_recipient() {
    let name = "x\" <kim@example.com>,\r\nBcc: lee@example.com";
    let message = Shop::new()
        .build(Email::to((name, "sam@example.com")).text("Hi"))
        .unwrap();
    assert_eq!(message.recipients(), ["sam@example.com"]);
    let expected = (name.replace("\r\n", " "), "sam@example.com".to_owned());
    assert_eq!(
        mailboxes(Read::new(message.as_bytes()).mail.to()),
        [expected]
    );
}

#[test]
fn a_bad_address_is_an_error_that_names_it() {
    for bad in [
        "sam",
        "sam@",
        "@example.com",
        "sam doe@example.com",
        "sam@example..com",
        "\u{200b}sam@example.com",
        &format!("{}@{}com", "s".repeat(64), "example.".repeat(25)),
        "sam@exam ple.com",
        "Sam <sam@example.com",
        "sam@example.com, kim@example.com",
        "sam@example.com, Kim <kim@example.com>",
        "Sam <sam@example.com> <kim@example.com>",
        "sam@example.com>\r\nRCPT TO:<kim@example.com",
        "Sam\nBcc: kim <sam@example.com>",
    ] {
        let shown = bad.replace('\r', "\\r").replace('\n', "\\n");
        let error = Shop::new().error(to_sam().cc(bad).text("Hi"));
        assert_has(&error, &format!("in `cc`: `{shown}` is not a mail address"));
        assert!(bad.parse::<Mailbox>().is_err());
    }
}

#[test]
fn bcc_is_in_the_envelope_only_and_nobody_is_there_twice() {
    let shop = Shop::new().setting(r#"bcc = "archive@example.com""#);
    let email = to_sam()
        .cc("Sam <sam@EXAMPLE.com>")
        .bcc("hidden@example.com")
        .text("Hi");
    let message = shop.build(email).unwrap();
    assert_eq!(
        message.recipients(),
        [
            "sam@example.com",
            "hidden@example.com",
            "archive@example.com"
        ]
    );
    let source = Read::new(message.as_bytes()).source;
    assert!(!source.contains("hidden") && !source.contains("archive"));

    let read = shop.read(Email::default().bcc("hidden@example.com").text("Hi"));
    assert_has(&read.source, "To: undisclosed-recipients:;\r\n");
    assert_has(&shop.error(Email::default().text("Hi")), "no recipient");
}

#[test]
fn international_domains_are_written_in_ascii() {
    let email = Email::to("山田 <yamada@例え.テスト>")
        .from("shop@Bücher.example")
        .text("Hi");
    let message = Shop::new().build(email).unwrap();
    assert_eq!(message.recipients(), ["yamada@xn--r8jz45g.xn--zckzah"]);
    assert_eq!(message.sender(), "shop@xn--bcher-kva.example");
    assert!(message.as_bytes().is_ascii());
}

#[test]
fn data_gives_recipients_as_a_list_a_string_or_tables() {
    for to in [
        json!(["a@example.com", "B <b@example.com>"]),
        json!("\"A, a@x\" <a@example.com>; Doe, B <b@example.com>,"),
        json!([{"address": "a@example.com"}, {"name": "B", "email": "b@example.com"}]),
    ] {
        let message = Shop::new()
            .build(from_data(json!({"to": to, "cc": null})))
            .unwrap();
        assert_eq!(message.recipients(), ["a@example.com", "b@example.com"]);
    }
    let two_authors = json!({"from": ["a@example.com", "b@example.com"]});
    assert!(serde_json::from_value::<Email>(two_authors).is_err());
}

#[test]
fn config_gives_defaults_that_a_mail_overrides() {
    let shop = Shop::new()
        .setting(r#"from = "News <news@example.org>""#)
        .setting(r#"reply_to = "help@example.org""#)
        .setting(r#"envelope_from = "bounces@example.org""#)
        .setting(r#"headers = { X-Campaign = "none" }"#);
    let usual = shop.build(to_sam().text("Hi")).unwrap();
    assert_eq!(usual.sender(), "bounces@example.org");
    let source = Read::new(usual.as_bytes()).source;
    assert_has(
        &source,
        "From: News <news@example.org>\r\nReply-To: help@example.org\r\n",
    );
    assert_has(&source, "X-Campaign: none\r\n");

    let own = to_sam()
        .reply_to("kim@example.org")
        .envelope_from("b2@example.org");
    let own = shop
        .build(own.header("x-campaign", "spring").text("Hi"))
        .unwrap();
    assert_eq!(own.sender(), "b2@example.org");
    let source = Read::new(own.as_bytes()).source;
    assert!(
        !source.contains("help@") && !source.contains("none"),
        "{source}"
    );
}

#[test]
fn a_bad_default_fails_the_start() {
    let error = Shop::new().setting(r#"from = "shop""#).views().unwrap_err();
    assert_has(
        &error.to_string(),
        "`views.mail`: in `from`: `shop` is not a mail address",
    );
}
