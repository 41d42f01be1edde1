use oriel_mail::{Part, TransferEncoding};
use serde_json::json;

use crate::support::{Shop, assert_has, to_sam};

fn html(markup: &str) -> Part {
    Part::body(markup).content_type("text/html")
}

#[test]
fn long_lines_and_any_line_ends_arrive_intact() {
    for line in [
        "x".repeat(1500),
        "é ".repeat(750),
        "本".repeat(1500),
        ".".into(),
        "a\0b".into(),
    ] {
        let read = Shop::new().read(to_sam().text(format!("one\n{line}\r\ntwo \rthree\n")));
        assert_eq!(read.text(), format!("one\n{line}\ntwo \nthree\n"));
        assert!(read.source.is_ascii());
    }
}

#[test]
fn text_comes_first_however_the_parts_are_listed() {
    let calendar = Part::body("BEGIN:VCALENDAR").content_type("text/calendar; method=REQUEST");
    let read = Shop::new().read(
        to_sam()
            .part(calendar)
            .part(html("<p>Hi"))
            .part(Part::body("Hi")),
    );
    assert_eq!(read.shape(), "alternative(plain, html, calendar)");
    assert_has(
        &read.source,
        "text/calendar; charset=utf-8; method=\"REQUEST\"",
    );
}

#[test]
fn a_second_part_of_one_type_is_not_hidden_as_an_alternative() {
    let read = Shop::new().read(to_sam().part(Part::body("One")).part(Part::body("Two")));
    assert_eq!(read.shape(), "mixed(plain, plain)");
}

#[test]
fn a_part_has_its_own_charset_and_encoding() {
    for (charset, encoding, text, on_the_wire) in [
        (
            "iso-8859-1",
            TransferEncoding::QuotedPrintable,
            "café",
            "caf=E9",
        ),
        (
            "windows-1252",
            TransferEncoding::QuotedPrintable,
            "5 €",
            "5 =80",
        ),
        ("utf-8", TransferEncoding::Base64, "café", "Y2Fmw6k="),
        ("utf-8", TransferEncoding::EightBit, "café", "café"),
        (
            "iso-2022-jp",
            TransferEncoding::SevenBit,
            "本",
            "\x1b$BK\\\x1b(B",
        ),
    ] {
        let read =
            Shop::new().read(to_sam().part(Part::body(text).charset(charset).encoding(encoding)));
        assert_has(&read.source, &format!("text/plain; charset={charset}\r\n"));
        assert!(
            read.source.ends_with(&format!("\r\n\r\n{on_the_wire}\r\n")),
            "{}",
            read.source
        );
    }
}

#[test]
fn what_a_charset_or_encoding_cannot_carry_is_an_error() {
    let error = |part| Shop::new().error(to_sam().part(part));
    assert_has(
        &error(Part::body("5 €").charset("iso-8859-1")),
        "has no `€`",
    );
    assert_has(&error(Part::body("café").charset("us-ascii")), "has no `é`");
    assert_has(
        &error(Part::body("Hi").charset("utf-16")),
        "cannot be written in",
    );
    assert_has(
        &error(Part::body("Hi").charset("utf-8\r\n")),
        "cannot be written in",
    );
    assert_has(
        &error(Part::body("é").encoding(TransferEncoding::SevenBit)),
        "cannot carry",
    );
    assert_has(
        &error(Part::body("x".repeat(999)).encoding(TransferEncoding::EightBit)),
        "cannot carry",
    );
    assert_has(
        &error(Part::body("Hi").content_type("text/plain\r\nX: y")),
        "not a content type",
    );
}

#[test]
fn a_mails_own_content_type_decides_its_shape() {
    let shop = Shop::new().file("templates/news.md", "*Hi*");
    let read = |content_type: &str, mut email: serde_json::Value| {
        email["to"] = "sam@example.com".into();
        email["content_type"] = content_type.into();
        shop.read(serde_json::from_value(email).unwrap())
    };
    let (body, template) = (json!({"body": "<b>Hi</b>"}), json!({"template": "news"}));
    let parts =
        json!({"parts": [{"body": "<p>One", "content_type": "text/html"}, {"body": "Two"}]});
    for (content_type, email, shape) in [
        ("text/html", &body, "alternative(plain, html)"),
        ("text/plain", &body, "plain"),
        ("text/plain", &template, "plain"),
        ("text/html", &template, "alternative(plain, html)"),
        (
            "multipart/alternative",
            &template,
            "alternative(plain, html)",
        ),
        ("multipart/alternative", &parts, "alternative(plain, html)"),
        ("Multipart/Mixed", &parts, "mixed(html, plain)"),
    ] {
        assert_eq!(
            read(content_type, email.clone()).shape(),
            shape,
            "{content_type} {email}"
        );
    }
    let latin = read("text/html; charset=iso-8859-1", body);
    assert_has(&latin.html(), "<b>Hi</b>");
    assert_has(&latin.source, "text/html; charset=iso-8859-1");
    for wrong in ["html", "multipart/signed"] {
        assert_has(&shop.error(to_sam().text("Hi").content_type(wrong)), wrong);
    }
}

#[test]
fn the_default_view_renders_what_it_has_unless_a_part_names_another() {
    let shop = Shop::new()
        .file("templates/news.md", "from Markdown")
        .file("templates/news.html", "from Tera")
        .file("templates/other.html", "only Tera");
    assert!(shop.build(to_sam().template("news")).is_err());
    let shop = shop.setting("default_view = 'markdown'");
    for (email, wanted) in [
        (to_sam().template("news"), "from Markdown"),
        (to_sam().part(Part::template("news")), "from Markdown"),
        (
            to_sam().part(Part::template("news").view("tera")),
            "from Tera",
        ),
        (to_sam().template("other"), "only Tera"),
    ] {
        assert_has(&shop.read(email).html(), wanted);
    }
    let faults = Shop::new()
        .setting("default_view = 'tt'")
        .views()
        .unwrap()
        .check();
    assert_has(&faults[0].to_string(), "`default_view`");
}
