use oriel_test::{Client, Response};
use serde_json::Value;

use crate::steps::{ADA, BOB, EMMA, EMMA_PAGE, PASSWORD, Steps, visitor};

const CAROL: &str = "carol@example.com";

fn in_spanish(client: Client) -> Client {
    client.get("/").press("Español").assert_redirect("/");
    client
}

fn spanish_browser(client: &Client, path: &str) -> Response {
    let request = client.request("GET", path);
    request
        .header("Accept-Language", "es-MX,es;q=0.9,en;q=0.5")
        .send()
}

#[test]
fn each_page_is_spanish_for_a_spanish_browser_but_the_manual() {
    let client = visitor();
    for (path, heading) in [
        ("/", "Una sala"),
        ("/books/list", "Lista de libros"),
        ("/about", "Acerca de Bookshelf"),
        ("/accounts/sign_in", "Iniciar sesión"),
        ("/nothing", "No encontrado"),
    ] {
        let page = spanish_browser(&client, path);
        page.assert_header("content-language", "es");
        page.css("html[lang=es] h1").contains(heading);
    }
    spanish_browser(&client, "/about")
        .css(".newest li")
        .count(3);
    spanish_browser(&client, "/books/list")
        .css(".pager data")
        .is("5 libros");
    spanish_browser(&client, "/books/feed.rss")
        .xpath("//item[1]/description")
        .contains("Valoración");
    spanish_browser(&client, "/docs/")
        .css("[lang=en] h1")
        .is("The Oriel manual");
}

#[test]
fn the_switcher_outranks_the_browser_and_leads_back() {
    let client = visitor();
    let page = spanish_browser(&client, "/books/list?q=perl").press("English");
    page.assert_redirect("/books/list?q=perl");
    spanish_browser(&client, "/books/list")
        .css("h1")
        .is("Book List");
}

#[test]
fn form_errors_are_spanish_in_pages_and_in_json() {
    let ada = in_spanish(visitor().member(ADA));
    let page = ada.add_book("978-0-14-143958-8", "", "Jane Austen");
    page.css(".error").are([
        "El dígito de control no coincide. Revisa si hay una cifra mal escrita.",
        "Rellena este campo.",
    ]);
    page.css("option").nth(0).is("5 de 5");

    let request = ada
        .request("POST", "/subscribe")
        .header("Accept", "application/json");
    let answer: Value = request.form([("email", "bob")]).send().json();
    let expected = "Escribe una dirección de correo, como nombre@example.com.";
    assert_eq!(answer["error"]["fields"]["email"][0], expected);
}

#[test]
fn a_subscriber_who_signed_up_in_spanish_hears_in_spanish_of_a_book_added_in_english() {
    let ada = visitor().subscriber(CAROL).member(ADA);
    in_spanish(ada.another_visitor()).subscribe(BOB);
    // In a browser that asks for no Spanish.
    let page = ada.mail_to(BOB).click("Confirmar mi suscripción");
    page.press("Confirmar mi suscripción");

    let added = ada.add_book(EMMA, "Emma", "Jane Austen").follow();
    added.css(".flash").is("Added “Emma”.");
    let mail = ada.mail_to(BOB);
    assert_eq!(mail.subject(), "Nuevo en la estantería: Emma");
    assert!(mail.text().contains("De Jane Austen"));
    mail.html()
        .css("html[lang=es] .small a")
        .is("Darse de baja");
    assert_eq!(mail.click("Emma").path(), EMMA_PAGE);
    assert_eq!(ada.mail_to(CAROL).subject(), "New on the shelf: Emma");
}

#[test]
fn a_members_mail_is_in_their_language_whoever_causes_it() {
    let ada = in_spanish(visitor().member(ADA));
    let stranger = ada.another_visitor();
    stranger.forget_password(ADA);
    assert_eq!(ada.mail_to(ADA).subject(), "Restablece tu contraseña");
    stranger.sign_up(ADA, PASSWORD);
    assert!(ada.mail_to(ADA).text().contains("No ha cambiado nada."));
}

#[test]
fn messages_and_their_uses_agree() {
    let faults = visitor().application().views().check();
    assert!(faults.is_empty(), "{faults:#?}");
}
