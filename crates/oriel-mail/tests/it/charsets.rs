use mail_parser::MimeHeaders;
use oriel_mail::{Attachment, Part};

use crate::support::{Shop, assert_has, to_sam};

#[test]
fn a_template_is_read_as_it_declares_and_the_part_declares_what_it_is() {
    let page = b"<html><meta charset=windows-1250>\
        <meta http-equiv=Content-Type content='text/html; charset=windows-1250'><p>vev\xf5";
    let shop = Shop::new().file("templates/a.html", page);
    for (given, charset) in [("UTF8", "utf-8"), ("iso-8859-2", "iso-8859-2")] {
        let read = shop.read(to_sam().part(Part::template("a").charset(given)));
        assert_eq!(read.text(), "vevő\n");
        assert_has(
            &read.source,
            &format!("Content-Type: text/html; charset={charset}\r\n"),
        );
        for piece in [
            "vevő",
            &format!("charset=\"{charset}\""),
            &format!("; charset={charset}\""),
        ] {
            assert_has(&read.html(), piece);
        }
    }
}

#[test]
fn a_text_attachment_is_labelled_with_its_encoding_unless_that_is_in_doubt() {
    for (name, bytes, charset) in [
        ("a.txt", "café".as_bytes(), Some("utf-8")),
        ("a.csv", b"caf\xe9", Some("windows-1252")),
        ("a.csv", b"\xff\xfea\0b\0", Some("utf-16")),
        ("a.txt", b"a\0b\0c\0", Some("utf-16le")),
        (
            "a.html",
            b"<meta charset=windows-1250>vev\xf5",
            Some("windows-1250"),
        ),
        (
            "a.css",
            b"@charset \"macintosh\"; /* caf\x8e */",
            Some("macintosh"),
        ),
        ("a.txt", b"Gr\x9f\xa7e, caf\x8e", None),
        ("a.txt", b"\xc3\xa9\xff", None),
    ] {
        let read = Shop::new().read(to_sam().text("Hi").attach(Attachment::bytes(name, bytes)));
        let content_type = read.mail.attachment(0).unwrap().content_type().unwrap();
        assert_eq!(content_type.attribute("charset"), charset, "{bytes:?}");
    }
}

#[test]
fn a_charset_is_held_to_its_own_characters_and_not_to_those_of_windows() {
    for (charset, fit, unfit) in [("gb2312", "概要", "體"), ("EUC-KR", "한국", "똠")] {
        let email = |text: &str| to_sam().part(Part::body(text).charset(charset));
        Shop::new().build(email(fit)).unwrap();
        assert_has(
            &Shop::new().error(email(unfit)),
            &format!("has no `{unfit}`"),
        );
    }
}
