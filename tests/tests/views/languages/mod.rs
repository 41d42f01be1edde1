//! One application in English, Arabic, Japanese and Spanish.

mod choosing;
mod forms;
mod messages;

use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::{Client, Response};

const ENGLISH: &str = "\
books = { $count ->
    [one] { $name } has one book
   *[other] { $name } has { $count } books
}
price = Price
too-dear = At most { $max }
";
const ARABIC: &str = "\
books = { $count ->
    [zero] لا كتب لدى { $name }
    [one] لدى { $name } كتاب واحد
    [two] لدى { $name } كتابان
    [few] لدى { $name } { $count } كتب
    [many] لدى { $name } { $count } كتابًا
   *[other] لدى { $name } { $count } كتاب
}
";
const SPANISH: &str = "\
price = Precio
too-dear = Como mucho { $max }
oriel-email = Eso no es un correo.
";

const FILES: &[(&str, &[u8])] = &[
    ("locales/en.ftl", ENGLISH.as_bytes()),
    ("locales/ar.ftl", ARABIC.as_bytes()),
    ("locales/es.ftl", SPANISH.as_bytes()),
    ("locales/ja.ftl", "books = { $name }の本は{ $count }冊".as_bytes()),
    (
        "templates/plural/tera.html",
        br#"<p data-key="{{ t(id='books', count=count, name=name) }}">{{ t(id="books", count=count, name=name) }}</p>"#,
    ),
    (
        "templates/plural/dom.dom.html",
        br#"<html lang="xx"><p data-t="books" data-t-data-key="books">Sample</p><i data-t="typo">Kept</i></html>"#,
    ),
    (
        "templates/frame.html",
        br#"<html lang="{{ lang() }}" dir="{{ dir() }}"><b>{{ flash?.status or "" }}</b>{{ content() }}
            <a href="{{ url(action='about') }}"></a><link href="{{ url(action='about', in_language='ja') }}">"#,
    ),
    (
        "templates/values.html",
        br#"{{ price | number }} {{ price | money(currency="EUR") }} {{ at | local_date(style="long") }} {{ at | local_time }}
            {%- for it in languages() %}{% if it.current %} {{ it.name }}{% endif %}{% endfor %}"#,
    ),
    ("templates/unsound.html", b"\n{{ t(id='book') }}\n{{ t(id='books', count=1) }}"),
    ("templates/about.md", b"# About"),
    ("templates/about.es.md", b"# Acerca de"),
    ("templates/about.ja.html", "<h1>概要</h1>".as_bytes()),
    ("templates/letter.html", b"<p>Dear reader</p>"),
    ("templates/letter.txt", b"Dear reader"),
    ("templates/letter.es.html", b"<p>Hola</p>"),
];

fn app(root: Controller) -> App {
    let root = root.action(get("about", async |c: &mut Context| c.check_version(1)));
    oriel::app_at(Home::default().embedding(FILES))
        .set("views.mail.from", "shop@example.com")
        .layout("frame")
        .controller(root)
}

fn get_in(client: &Client, language: &str, path: &str) -> Response {
    let request = client.request("GET", path);
    request.header("Accept-Language", language).send()
}
