use oriel_mail::Email;
use oriel_view::{Stash, Steering};

use crate::support::{Read, Shop, assert_has, to_sam};

#[test]
fn a_subject_decodes_to_the_same_text() {
    for subject in [
        "Réussir l'été, c'est déjà le préparer avec soin dès février",
        "O'Neil < 2",
        "=?utf-8?q?not_encoded?=",
        &"x".repeat(1500),
        &["word"; 400].join(" "),
        &"📚".repeat(100),
    ] {
        let read = Shop::new().read(to_sam().subject(subject).text("Hi"));
        assert_eq!(read.mail.subject(), Some(subject));
        assert!(read.source.is_ascii());
    }
}

#[test]
fn no_text_makes_a_header_of_its_own() {
    const PIECES: [&str; 14] = [
        "\r\n",
        "\n",
        "\r",
        "\0",
        "Bcc: k@example.com",
        " ",
        "é",
        "\"",
        "\\",
        "<",
        ",",
        "=?",
        "\u{85}",
        "word",
    ];
    let views = Shop::new().views().unwrap();
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..300 {
        let text: String = (0..random.usize(..60))
            .map(|_| random.choice(PIECES).unwrap())
            .collect();
        let email = Email::to((&text, "sam@example.com"))
            .subject(&text)
            .header("X-Note", &text);
        let read = Read::new(
            email
                .text("Hi")
                .render(&views, &Stash::new(), &Steering::new())
                .unwrap()
                .as_bytes(),
        );
        let names: Vec<_> = read
            .mail
            .headers()
            .iter()
            .map(|header| header.name())
            .collect();
        assert_eq!(
            names.join(" "),
            "Date Message-ID From To Subject X-Note MIME-Version Content-Type Content-Transfer-Encoding",
            "{text:?}"
        );
        let to: Vec<_> = read
            .mail
            .to()
            .unwrap()
            .iter()
            .map(|to| to.address())
            .collect();
        assert_eq!(
            (to, read.text()),
            (vec![Some("sam@example.com")], "Hi\n".into()),
            "{text:?}"
        );
    }
}

#[test]
fn a_line_break_in_the_subject_becomes_a_space() {
    let read = Shop::new().read(to_sam().subject("One\r\nBcc: kim@example.com\n").text("Hi"));
    assert_eq!(read.mail.subject(), Some("One Bcc: kim@example.com"));
}

#[test]
fn an_extra_header_can_neither_be_malformed_nor_replace_ours() {
    let error = |name| Shop::new().error(to_sam().header(name, "x").text("Hi"));
    assert_has(
        &error("X\r\nBcc"),
        r#""X\r\nBcc" cannot be the name of a header"#,
    );
    assert_has(&error("bcc"), "set the header `bcc` with `bcc`");
    assert_has(&error("Message-Id"), "the mail view sets");
}

#[test]
fn every_message_has_a_date_and_its_own_id_on_the_senders_domain() {
    let build = || {
        Shop::new()
            .build(to_sam().from("a@mail.example.org").text("Hi"))
            .unwrap()
    };
    let (first, second) = (build(), build());
    assert_ne!(first.id(), second.id());
    assert!(first.id().ends_with("@mail.example.org"));
    let read = Read::new(first.as_bytes());
    assert_eq!(read.mail.message_id(), Some(first.id()));
    assert!(read.mail.date().unwrap().is_valid());
}

#[test]
fn unsubscribing_takes_one_click() {
    let read = Shop::new().read(to_sam().unsubscribe("/shop/leave?t=a b>").text("Hi"));
    assert_has(
        &read.source,
        "List-Unsubscribe: <https://example.com/shop/leave?t=a%20b%3E>\r\n",
    );
    assert_has(
        &read.source,
        "List-Unsubscribe-Post: List-Unsubscribe=One-Click\r\n",
    );
    let error = Shop::new().error(to_sam().unsubscribe("mailto:leave@example.com").text("Hi"));
    assert_has(&error, "`unsubscribe` must be a web address");
}

#[test]
fn a_whole_number_in_plain_data_is_text() {
    let data = serde_json::json!({"to": "sam@example.com", "subject": 1984, "body": 42});
    let read = Shop::new().read(serde_json::from_value(data).unwrap());
    assert_eq!(read.mail.subject(), Some("1984"));
    assert_eq!(read.text().trim_end(), "42");
}

#[test]
fn in_a_structured_header_only_the_name_is_encoded() {
    let jorg = "=?utf-8?b?SsO2cmc=?=";
    for (name, given, written) in [
        (
            "Sender",
            "Jörg <j@bücher.example>",
            format!("{jorg} <j@xn--bcher-kva.example>"),
        ),
        (
            "Sender",
            "Doe, Sam <s@example.com>",
            "\"Doe, Sam\" <s@example.com>".into(),
        ),
        (
            "resent-to",
            "a@example.com, Jörg <j@example.com>",
            format!("a@example.com, {jorg} <j@example.com>"),
        ),
        (
            "Resent-To",
            "Team: a@example.com;",
            "Team: a@example.com;".into(),
        ),
        (
            "List-Id",
            "\"Jörg\" <news.example.com>",
            format!("{jorg} <news.example.com>"),
        ),
        (
            "List-ID",
            "<news.bücher.example>",
            "<news.xn--bcher-kva.example>".into(),
        ),
        (
            "List-Help",
            "<https://example.com/é> (Help)",
            "<https://example.com/%C3%A9> (Help)".into(),
        ),
        (
            "List-Post",
            "<https://example.com/?a=?>",
            "<https://example.com/?a=?>".into(),
        ),
        (
            "References",
            "<a=?b@example.com>",
            "<a=?b@example.com>".into(),
        ),
        ("Keywords", "Jörg, news", format!("{jorg} , news")),
    ] {
        let read = Shop::new().read(to_sam().header(name, given).text("Hi"));
        assert_has(&read.source, &format!("\r\n{name}: {written}\r\n"));
    }
    for (name, given) in [
        ("Sender", "Jörg"),
        ("List-Id", "Bücher"),
        ("In-Reply-To", "<é@example.com>"),
        (
            "List-Help",
            &format!("<https://example.com/{}>", "a".repeat(1000)),
        ),
    ] {
        let error = Shop::new().error(to_sam().header(name, given).text("Hi"));
        assert_has(&error, &format!("the header `{name}`"));
    }
}

#[test]
fn a_line_with_an_encoded_word_has_at_most_76_characters() {
    let text = "Réussir l'été, c'est déjà le préparer avec soin dès février";
    let email = to_sam().reply_to((text, "a@example.com")).subject(text);
    let read = Shop::new().read(
        email
            .header("X-A-Rather-Long-Name-For-A-Header", text)
            .text("Hi"),
    );
    assert!(
        read.source.lines().all(|line| line.len() <= 76),
        "{}",
        read.source
    );
    assert_eq!(
        read.mail.reply_to().unwrap().first().unwrap().name(),
        Some(text)
    );
}

#[test]
fn ways_to_unsubscribe_share_one_field() {
    let shop = Shop::new().setting("headers.List-Unsubscribe = '<mailto:x@example.com>'");
    let source = shop.read(to_sam().unsubscribe("/x").text("Hi")).source;
    assert_eq!(
        source.to_lowercase().matches("list-unsubscribe:").count(),
        1
    );
    assert_has(
        &source,
        "List-Unsubscribe: <https://example.com/x>, <mailto:x@example.com>\r\n",
    );
}
