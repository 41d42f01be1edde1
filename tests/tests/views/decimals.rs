//! A price from a form or from JSON, through every view.

use oriel::dom::DomView;
use oriel::prelude::*;
use oriel_test::{Client, Response};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use validator::Validate;

use crate::site::app;

#[derive(Clone, Serialize, Deserialize, Validate)]
struct Offer {
    #[validate(range(min = 0))]
    price: Decimal,
    #[validate(range(min = Decimal::new(-50, 2), exclusive_max = Decimal::ONE))]
    discount: Option<Decimal>,
}

#[template(path = "price/html")]
fn page(offer: &Offer) -> impl Html {
    html! { p { (offer.price) (offer.discount) } }
}

#[template(path = "shop/offer")]
fn form() -> impl Html {
    html! { (field("price").kind("decimal")) (field("discount").kind("decimal").attr("step", "0.01")) }
}

fn client() -> Client {
    async fn offer(c: &mut Context, Input(offer): Input<Offer>) -> Result {
        let view = c.query("view").unwrap_or_default();
        c.stash().set("price", offer.price).set("offer", offer);
        if view == "mail" {
            c.mail(
                Email::to("a@example.com")
                    .subject("Offer")
                    .template("price/markdown"),
            )
            .await?;
            return c.send(Format::TEXT, "sent");
        }
        c.template(format!("price/{view}"));
        Ok(())
    }
    let files = [
        ("price/tera.html", "<p>{{ offer.price }}</p>"),
        ("price/dom.dom.html", "<p>0</p>"),
        ("price/markdown.md", "{{ offer.price }}"),
    ];
    let dom = DomView::new().page("price/dom", |page| {
        page.select("p", |p, stash| p.text(stash.get::<Decimal>("price")?))
    });
    let action = post("offer", offer).formats([Format::HTML, Format::JSON, Format::CSV]);
    let root = Controller::new("shop")
        .action(get("offer", render_only))
        .action(action.expose(["offer"]));
    let app = app(&files).view("dom", dom).plugin(Mailer::new());
    Client::new(
        app.set("views.mail.from", "shop@example.com")
            .controller(root),
    )
}

fn send_json(client: &Client, json: &str) -> Response {
    client
        .request("POST", "/shop/offer.json")
        .body("application/json", json)
        .send()
}

#[test]
fn every_view_shows_the_digits_that_were_sent() {
    let client = client();
    let post = |address: &str| client.post(address, [("price", " 19.90 "), ("discount", "")]);
    for view in ["html", "tera", "dom", "markdown"] {
        post(&format!("/shop/offer?view={view}"))
            .css("p")
            .is("19.90");
    }
    post("/shop/offer?view=mail").assert_status(200);
    client.mail_to("a@example.com").html().css("p").is("19.90");
    assert_eq!(
        post("/shop/offer.csv").bytes(),
        "\u{feff}price,discount\r\n19.90,\r\n".as_bytes()
    );

    let numbers = send_json(
        &client,
        r#"{"price": 12345678901234567.890, "discount": "-0.10"}"#,
    );
    assert_eq!(
        numbers.json::<Value>()["offer"],
        json!({"price": "12345678901234567.890", "discount": "-0.10"})
    );
}

#[test]
fn a_wrong_decimal_comes_back_with_a_message() {
    let client = client();
    for (price, message) in [
        ("", "Fill in this field."),
        ("19,90", "Enter a number, such as 1234.50."),
        ("1_0", "Enter a number, such as 1234.50."),
        ("NaN", "Enter a number, such as 1234.50."),
        ("1e99", "Use at most 28 digits."),
        ("0.12345678901234567890123456789", "Use at most 28 digits."),
        ("-0.01", "Enter 0 or more."),
    ] {
        let page = client.post("/shop/offer", [("price", price), ("discount", "-1")]);
        page.assert_status(422)
            .css(".error")
            .are([message, "Enter -0.50 or more."]);
        page.css("[type=number]").attr("step").are(["any", "0.01"]);
    }
}
