use oriel_mail::Part;
use oriel_view::{Format, Stash, Steering};
use serde_json::json;

use crate::support::{Read, Shop, assert_has, to_sam};

fn welcome(shop: &Shop) -> Read {
    shop.read(to_sam().template("welcome").with("name", "O'Neil < 2"))
}

#[test]
fn a_value_is_literal_in_the_text_and_escaped_in_the_html() {
    let html = || Shop::new().file("templates/welcome.html", "<p>Dear {{ name }}</p>\n");
    for shop in [
        html(),
        html().file("templates/welcome.txt", "Dear {{ name }}\n"),
        Shop::new().file("templates/welcome.md", "Dear {{ name }}\n"),
    ] {
        let read = welcome(&shop);
        assert_eq!(read.shape(), "alternative(plain, html)");
        assert_eq!(read.text().trim_end(), "Dear O'Neil < 2");
        assert_has(&read.html(), "<p>Dear O'Neil &lt; 2</p>");
        assert_has(&read.html(), "<title>Hello</title>");
    }
}

#[test]
fn markdown_has_absolute_links_in_both_parts_and_values_stay_text() {
    let shop = Shop::new().file(
        "templates/welcome.md",
        "[Books](/shop/books) for {{ name }}\n",
    );
    let read = shop.read(
        to_sam()
            .template("welcome")
            .with("name", "*[x](https://evil.example)*"),
    );
    assert_has(&read.text(), "https://example.com/shop/books");
    assert_has(&read.html(), "href=\"https://example.com/shop/books\"");
    assert_has(&read.html(), "for *[x](https://evil.example)*");
}

#[test]
fn links_to_actions_are_absolute_in_plain_text_and_only_in_mail() {
    let shop = Shop::new().file("templates/welcome.txt", "{{ url(action='books/list') }}\n");
    let (views, stash) = (shop.views().unwrap(), Stash::new());
    let message = to_sam()
        .template("welcome")
        .render(&views, &stash, &Steering::new());
    assert_eq!(
        Read::new(message.unwrap().as_bytes()).text(),
        "https://example.com/shop/books\n"
    );
    let page = views.render("welcome", &stash, Steering::new().format(Format::TEXT));
    assert_eq!(page.unwrap().as_bytes(), b"/shop/books\n");
}

#[test]
fn a_text_template_alone_makes_a_plain_message() {
    let read = welcome(&Shop::new().file("templates/welcome.txt", "Dear {{ name }}\nBye\n"));
    assert_eq!(
        (read.shape(), read.text()),
        ("plain".into(), "Dear O'Neil < 2\nBye\n".into())
    );
}

#[test]
fn a_template_that_extends_a_layout_finds_it() {
    for start in ["<!DOCTYPE html><html>", "<html>"] {
        let shop = Shop::new()
            .setting("prefix = 'mail'")
            .file(
                "templates/mail/layout.html",
                format!("{start}<h1>Shop</h1>{{% block main %}}{{% endblock %}}"),
            )
            .file(
                "templates/mail/welcome.html",
                "{% extends 'mail/layout.html' %}{% block main %}Hi{% endblock %}",
            );
        assert_has(&welcome(&shop).html(), "<body><h1>Shop</h1>Hi</body>");
    }
}

#[test]
fn the_configured_layout_wraps_each_format_that_it_has() {
    let shop = Shop::new()
        .setting("layout = 'mail/layout'")
        .file("templates/welcome.md", "Hi\n")
        .file(
            "templates/mail/layout.html",
            "<!DOCTYPE html><main>{{ content() }}</main>",
        );
    assert_has(&welcome(&shop).html(), "<body><main><p>Hi</p>");
    assert_eq!(welcome(&shop).text().trim_end(), "Hi");
    let shop = shop.file("templates/mail/layout.txt", "{{ content() }}-- \nShop\n");
    assert_eq!(welcome(&shop).text(), "Hi\n-- \nShop\n");
    assert!(shop.views().unwrap().check().is_empty());

    let faults = Shop::new()
        .setting("layout = 'gone'")
        .views()
        .unwrap()
        .check();
    assert_has(&faults[0].to_string(), "no view has the mail layout `gone`");
}

#[test]
fn each_part_may_name_its_view() {
    let shop = Shop::new()
        .file("templates/news.md", "From Markdown\n")
        .file("templates/news.html", "<p>From Tera</p>");
    let read = shop.read(
        to_sam()
            .part(Part::template("news.html").view("tera"))
            .part(
                Part::template("news")
                    .view("markdown")
                    .content_type("text/plain"),
            ),
    );
    assert_eq!(read.text().trim_end(), "From Markdown");
    assert_has(&read.html(), "<p>From Tera</p>");
    assert_has(
        &shop.error(to_sam().template("news")),
        "`tera` and `markdown` both",
    );
}

#[test]
fn a_root_of_the_mails_own_comes_first() {
    let shop = Shop::new()
        .file("templates/welcome.txt", "Hello\n")
        .file("fr/welcome.txt", "Bonjour\n");
    assert_eq!(
        shop.read(to_sam().template("welcome").prepend_root("fr"))
            .text(),
        "Bonjour\n"
    );
}

#[test]
fn a_part_that_fails_fails_the_mail() {
    let shop = Shop::new()
        .file("templates/welcome.html", "<p>Hi</p>")
        .file("templates/welcome.txt", "Hi\n{{ nmae }}");
    assert_has(
        &shop.error(to_sam().template("welcome")),
        "templates/welcome.txt:2:",
    );
    assert_has(
        &shop.error(to_sam().template("welcom")),
        "did you mean `welcome`?",
    );
    assert_has(&shop.error(to_sam()), "it has no body");
}

#[test]
fn the_stash_key_email_stays_the_applications_own() {
    let shop = Shop::new().file("templates/welcome.txt", "{{ email }} {{ name }}\n");
    let mut stash = Stash::new();
    stash.set("email", "sam@example.com").set("name", "page");
    let email = to_sam().template("welcome").with("name", "mail");
    let message = email
        .render(&shop.views().unwrap(), &stash, &Steering::new())
        .unwrap();
    assert_eq!(
        Read::new(message.as_bytes()).text(),
        "sam@example.com mail\n"
    );
}

#[test]
fn chosen_as_a_view_it_gives_the_message_for_the_stash() {
    let shop = Shop::new()
        .file("templates/welcome.txt", "Dear {{ name }}\n")
        .file("terms.pdf", "PDF");
    let render = |page, email| {
        let mut stash = Stash::new();
        stash.set("name", "Sam").set("email", email);
        shop.views()?.render(
            page,
            &stash,
            Steering::new().view("mail").default_layout("page"),
        )
    };
    let email = json!({
        "from": "Shop <shop@example.com>", "to": ["sam@example.com"], "cc": [], "bcc": [], "subject": "Hi",
        "headers": {"X-Priority": 1}, "template": "welcome",
        "attachments": ["terms.pdf", {"name": "a.png", "base64": "UE5H"}],
    });
    let output = render("", email).unwrap();
    assert_eq!(output.format(), Format::MAIL);
    let read = Read::new(output.as_bytes());
    assert_eq!(
        (read.shape(), read.text()),
        ("mixed(plain, pdf, png)".into(), "Dear Sam\n".into())
    );

    let own_template = render("welcome", json!({"to": "sam@example.com"})).unwrap();
    assert_eq!(Read::new(own_template.as_bytes()).text(), "Dear Sam\n");
    let error = |email| render("", email).unwrap_err().to_string();
    assert_has(&error(json!({"subjet": "Hi"})), "unknown field `subjet`");
    assert_has(
        &error(json!("sam@example.com")),
        "expected a table with `to`",
    );
}

#[test]
fn template_syntax_that_markdown_cannot_fill_in_is_an_error_with_its_line() {
    for (line, column, shown) in [
        ("{% if n %}Yes{% endif %}", 1, "{% if n %}"),
        ("Hi {{ n | upper }}!", 4, "{{ n | upper }}"),
        ("[Go]({{ url(to='a') }})", 6, "{{ url(to='a') }}"),
        ("<p title=\"{{ n[0] }}\">", 11, "{{ n[0] }}"),
        ("`{% a %}` {# Draft #}", 11, "{# Draft #}"),
        ("Hi {{ n }", 4, "{{ n }"),
    ] {
        let shop = Shop::new().file(
            "templates/a.md",
            format!("---\nx: '{{% a %}}'\n---\n{{{{ n }}}}\n\n{line}\n"),
        );
        let error = shop.error(to_sam().template("a").with("n", 1));
        assert_has(&error, &format!("templates/a.md:6:{column}: "));
        assert_has(&error, &format!("`{shown}` would reach the reader"));
    }
}

#[test]
fn template_syntax_stays_text_in_code_in_values_behind_a_backslash_and_in_pages() {
    let shop = Shop::new()
        .file(
            "templates/a.md",
            "`{% a %}` \\{% b %} \\{{ c | d }} {{ n }}\n",
        )
        .file("templates/page.md", "{% a %}");
    let read = shop.read(to_sam().template("a").with("n", "{% e %}"));
    assert_eq!(read.text(), "{% a %} {% b %} {{ c | d }} {% e %}\n");
    let page =
        shop.views()
            .unwrap()
            .render("page", &Default::default(), &oriel_view::Steering::new());
    assert_eq!(page.unwrap().into_string().unwrap(), "<p>{% a %}</p>\n");
}
