use chrono::NaiveDate;
use oriel::prelude::*;
use oriel_test::{Client, Response};
use serde::Deserialize;
use serde_json::{Value, json};
use validator::Validate;

use super::{app, get_in};

#[derive(Deserialize, Validate)]
struct Order {
    #[validate(range(max = 5000, message = "too-dear"))]
    price: Decimal,
    #[validate(range(min = 1))]
    count: Option<u32>,
    due: Option<NaiveDate>,
    #[validate(email)]
    email: Option<String>,
}

#[template(path = "order")]
fn page() -> impl Html {
    html! { (field("price").label(t("price")).kind("decimal")) (field("count")) (field("due")) (field("email")) }
}

fn client() -> Client {
    async fn order(c: &mut Context, Input(it): Input<Order>) -> Result {
        c.send(
            Format::TEXT,
            format!("{} {:?} {:?}", it.price, it.count, it.due),
        )
    }
    let edit = async |c: &mut Context| c.fill_form(&json!({"price": "1.234"}));
    let root = Controller::root().action(get("order", edit));
    Client::new(app(root.action(post("order", order))))
}

fn send(client: &Client, language: &str, fields: &[(&str, &str)]) -> Response {
    let request = client
        .request("POST", "/order")
        .header("Accept-Language", language);
    request.form(fields.iter().copied()).send()
}

#[test]
fn a_form_reads_numbers_and_days_as_its_reader_writes_them() {
    let fields = [
        ("price", "12,50"),
        ("count", "1.000.000"),
        ("due", "3/4/2026"),
    ];
    assert_eq!(
        send(&client(), "es", &fields).text(),
        "12.50 Some(1000000) Some(2026-04-03)"
    );
}

#[test]
fn what_has_two_meanings_comes_back_as_typed_with_a_message() {
    let client = client();
    let page = send(&client, "es", &[("price", "1.234"), ("due", "31/31/2026")]);
    page.assert_status(422)
        .css("#field-price")
        .attr("value")
        .is("1.234");
    (page.css("#field-price-error")).is("Esto se puede leer de dos maneras. Escribe 1234 o 1,234.");
    (page.css("#field-due-error")).is("Escribe una fecha, como 2026-12-31.");

    let page = send(&client, "en", &[("price", "12,50"), ("due", "3/4/2026")]);
    (page.css("#field-price-error")).is("Enter a number, such as 1234.50.");
    (page.css("#field-due-error"))
        .is("This can be read in two ways. Write 2026-04-03 or 2026-03-04.");
}

#[test]
fn a_records_number_is_shown_so_that_it_is_read_back() {
    let client = client();
    let page = get_in(&client, "es", "/order");
    page.css("label[for=field-price]").is("Precio");
    page.css("#field-price[type=text]")
        .attr("value")
        .is("1,234");
    assert_eq!(
        send(&client, "es", &[("price", "1,234")]).text(),
        "1.234 None None"
    );
    (client
        .get("/order")
        .css("#field-price[type=number]")
        .attr("value"))
    .is("1.234");
}

#[test]
fn json_is_read_alike_in_every_language_and_answered_in_the_readers() {
    let client = client();
    let send = |body| {
        let request = client
            .request("POST", "/order")
            .header("Accept-Language", "es");
        request.json(&body).send()
    };
    assert_eq!(send(json!({"price": "1.234"})).text(), "1.234 None None");

    let answer: Value = send(json!({"price": 6000, "count": 0, "email": "x"})).json();
    assert_eq!(answer["error"]["message"], "El formulario tiene errores.");
    assert_eq!(
        answer["error"]["fields"],
        json!({"price": ["Como mucho 5000"], "count": ["Escribe 1 o más."], "email": ["Eso no es un correo."]})
    );
}
