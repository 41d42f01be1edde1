use mail_parser::MimeHeaders;
use oriel_mail::{Attachment, Email, MailView, Part};
use oriel_view::{Home, Stash, Steering, Views};

use crate::support::{Read, Shop, assert_has, to_sam};

fn showing(source: &str) -> Email {
    to_sam().part(Part::body(format!("<img src='{source}'>")).content_type("text/html"))
}

#[test]
fn text_html_and_a_pdf_nest_as_mixed_around_alternative() {
    let pdf: Vec<u8> = (0..=255).collect();
    let shop = Shop::new().file("terms.pdf", &pdf);
    let read = shop.read(
        showing("a.png")
            .text("Hi")
            .attach(Attachment::path("terms.pdf")),
    );
    assert_eq!(read.shape(), "mixed(alternative(plain, html), pdf)");
    let file = read.mail.attachment(0).unwrap();
    assert_eq!(
        (file.attachment_name(), file.contents()),
        (Some("terms.pdf"), &*pdf)
    );
}

#[test]
fn a_file_that_the_html_shows_is_related_to_it() {
    for (source, image) in [
        ("cid:logo.png", Attachment::bytes("logo.png", "PNG")),
        ("cid:logo", Attachment::bytes("a.png", "PNG").cid("logo")),
        (
            "CID:caf%C3%A9 1.png",
            Attachment::bytes("café 1.png", "PNG"),
        ),
    ] {
        let read = Shop::new().read(
            showing(source)
                .attach(Attachment::bytes("a.pdf", "PDF"))
                .attach(image),
        );
        assert_eq!(
            read.shape(),
            "mixed(alternative(plain, related(html, png)), pdf)"
        );
        let id = read
            .mail
            .parts
            .iter()
            .find_map(|part| part.content_id())
            .unwrap();
        assert_has(&read.html(), &format!("src=\"cid:{id}\""));
    }
    let error = Shop::new().error(showing("cid:lgo.png").attach(Attachment::bytes("logo.png", "")));
    assert_has(
        &error,
        "no attachment has that name (did you mean `logo.png`?)",
    );
}

#[test]
fn any_file_name_and_content_survive() {
    for name in [
        "Übersicht März.csv",
        "a \"b\"; c\\d.txt",
        "forwarded.eml",
        "none",
        "=?utf-8?q?run.exe?=",
        "l'été  à 100%.txt",
        "a long name, with  two spaces, that is too much for the line that it starts on.txt",
        &"長".repeat(400),
        &"x".repeat(1200),
    ] {
        let read = Shop::new().read(
            to_sam()
                .text("Hi")
                .attach(Attachment::bytes(name, "a\nb\r\n")),
        );
        let file = read.mail.attachment(0).unwrap();
        assert_eq!(
            (file.attachment_name(), file.contents()),
            (Some(name), &b"a\nb\r\n"[..])
        );
    }
}

#[test]
fn paths_are_found_in_the_templates_the_home_and_named_roots() {
    let uploads = Shop::new().file("c.pdf", "c");
    let shop = Shop::new()
        .file("templates/mail/a.pdf", "a")
        .file("files/b.pdf", "b")
        .setting("prefix = 'mail'")
        .setting(&format!(
            "attachment_roots = ['{}']",
            uploads.home.path().display()
        ));
    let paths = [
        "a.pdf".into(),
        "files/b.pdf".into(),
        uploads.home.path().join("c.pdf"),
    ];
    let read = shop.read(
        paths
            .into_iter()
            .map(Attachment::path)
            .fold(to_sam().text("Hi"), Email::attach),
    );
    let contents: Vec<_> = read
        .mail
        .attachments()
        .map(|file| file.contents())
        .collect();
    assert_eq!(contents, [b"a", b"b", b"c"]);
}

#[test]
fn an_embedded_file_can_be_attached() {
    let home = Home::new("nowhere").embedding(&[("static/terms.pdf", b"PDF")]);
    let views = Views::builder()
        .view("mail", MailView::new())
        .home(home)
        .build()
        .unwrap();
    let email = to_sam()
        .from("a@example.com")
        .text("Hi")
        .attach(Attachment::path("static/terms.pdf"));
    let read = Read::new(
        email
            .render(&views, &Stash::new(), &Steering::new())
            .unwrap()
            .as_bytes(),
    );
    assert_eq!(read.mail.attachment(0).unwrap().contents(), b"PDF");
}

#[test]
fn a_path_reaches_nothing_outside_those_folders() {
    let (shop, other) = (Shop::new(), Shop::new().file("private.txt", "x"));
    let beside = std::path::Path::new("..").join(other.home.path().file_name().unwrap());
    for folder in [other.home.path(), &beside] {
        let error = shop.error(
            to_sam()
                .text("Hi")
                .attach(Attachment::path(folder.join("private.txt"))),
        );
        assert_has(&error, "private.txt` is not in any of the folders");
    }
}

#[test]
fn a_message_over_the_limit_is_refused() {
    let shop = Shop::new()
        .setting("max_bytes = 2000")
        .file("big.bin", [0; 2001]);
    let error = |attachment| shop.error(to_sam().text("Hi").attach(attachment));
    assert_has(
        &error(Attachment::path("big.bin")),
        "`big.bin` has 2001 bytes, but the mail view's `max_bytes` is 2000",
    );
    assert_has(
        &error(Attachment::bytes("a.bin", vec![0; 1600])),
        "the encoded message has",
    );
}
