use oriel::feed::Feed;
use oriel::prelude::*;
use oriel::view::Text;
use oriel_test::Client;

use super::{app, get_in};

/// It reads differently if it is not escaped, or is taken for a template or for Fluent.
const NAME: &str = "<i>{ $count }&amp;";

fn books(count: u32) -> Text {
    t("books").with("count", count).with("name", NAME)
}

#[template(path = "plural/html")]
fn page(count: u32) -> impl Html {
    html! { p data-key=(books(count)) { (books(count)) } }
}

async fn plural(c: &mut Context) -> Result {
    let (view, count): (String, u32) = (c.param("view")?, c.param("count")?);
    let (text, tag) = (c.text(books(count)), c.locale().tag().to_owned());
    c.stash()
        .set("count", count)
        .set("name", NAME)
        .set("text", text.clone());
    c.template("plural/tera");
    match &*view {
        "rust" => return c.send(Format::TEXT, text),
        "flash" => c.flash(books(count))?,
        "feed" => {
            let feed = Feed::new(text).description("News").link(url("about"));
            c.stash().set("feed", feed);
            c.steering().format(Format::RSS);
        }
        "mail" => {
            let email = Email::to("a@example.com")
                .language(tag)
                .subject(books(count));
            c.mail(email.template("plural/html")).await?;
        }
        view => drop(c.template(format!("plural/{view}"))),
    }
    Ok(())
}

fn client() -> Client {
    let root = Controller::root().action(get("plural", plural).at("{view}/{count}"));
    Client::new(app(root).plugin(Mailer::new()))
}

fn unmarked(text: &str) -> String {
    text.replace(['\u{2068}', '\u{2069}'], "")
}

#[test]
fn the_same_plural_comes_out_of_every_view_in_english_arabic_and_japanese() {
    let client = client();
    for (tag, count, expected) in [
        ("en", 1, "NAME has one book"),
        ("en", 1200, "NAME has 1,200 books"),
        ("ar", 0, "لا كتب لدى NAME"),
        ("ar", 1, "لدى NAME كتاب واحد"),
        ("ar", 2, "لدى NAME كتابان"),
        ("ar", 3, "لدى NAME 3 كتب"),
        ("ar", 11, "لدى NAME 11 كتابًا"),
        ("ar", 100, "لدى NAME 100 كتاب"),
        ("ja", 1, "NAMEの本は1冊"),
    ] {
        let prose = match tag {
            "ar" => expected.replace("NAME", &format!("\u{2068}{NAME}\u{2069}")),
            _ => expected.replace("NAME", NAME),
        };
        let plain = unmarked(&prose);
        let get = |view| get_in(&client, tag, &format!("/{view}/{count}"));
        for view in ["html", "tera", "dom"] {
            get(view).css("p").is(&prose).attr("data-key").is(&plain);
        }
        assert_eq!(get("rust").text(), plain);
        get("flash").css("b").is(&plain);
        get("feed").xpath("//channel/title").is(&plain);

        get("mail").assert_status(200);
        let mail = client.mail_to("a@example.com");
        assert_eq!(mail.subject(), plain);
        mail.html().css("p").is(&prose);
        assert_eq!(unmarked(&mail.text()).trim(), plain);
        assert_eq!(mail.message().header("Content-Language").unwrap(), tag);
    }
}

#[test]
fn plain_html_keeps_its_sample_where_a_message_is_missing() {
    get_in(&client(), "ar", "/dom/1").css("i").is("Kept");
}

#[test]
fn a_template_has_versions_in_any_view() {
    let client = client();
    for (tag, heading) in [("es", "Acerca de"), ("ja", "概要"), ("ar", "About")] {
        get_in(&client, tag, "/about").css("h1").is(heading);
    }
}

#[test]
fn a_mail_is_wholly_in_its_recipients_language_and_never_in_the_senders() {
    async fn send(c: &mut Context) -> Result {
        let letter = |to| Email::to(to).subject(t("price")).template("letter");
        c.mail(letter("unknown@example.com")).await?;
        c.mail(letter("ana@example.com").language("es-AR")).await?;
        c.send(Format::TEXT, "sent")
    }
    let client =
        Client::new(app(Controller::root().action(get("send", send))).plugin(Mailer::new()));
    get_in(&client, "es", "/send").assert_status(200);
    for (to, subject, text) in [
        ("unknown", "Price", "Dear reader"),
        ("ana", "Precio", "Hola"),
    ] {
        let mail = client.mail_to(&format!("{to}@example.com"));
        assert_eq!((mail.subject(), mail.text().trim()), (subject, text));
    }
}

#[test]
fn tera_writes_numbers_and_times_for_the_reader() {
    async fn values(c: &mut Context) -> Result {
        c.steering().no_layout();
        c.stash()
            .set("price", Decimal::new(1250, 2))
            .set("at", "2026-03-04T23:30:00Z");
        c.set_time_zone("Europe/Madrid")
    }
    let client = Client::new(app(Controller::root().action(get("values", values))));
    let page = get_in(&client, "es", "/values");
    assert_eq!(
        page.text(),
        "12,50 12,50\u{a0}€ 5 de marzo de 2026 00:30 Español"
    );
}

#[test]
fn check_finds_messages_that_templates_use_in_vain() {
    let faults = client().run(app(Controller::root()).check());
    let faults: Vec<_> = faults.iter().map(ToString::to_string).collect();
    for expected in [
        "templates/unsound.html:2:4: there is no message `book` in the default language `en` (did you mean `books`?)",
        "templates/unsound.html:3:4: the message `books` needs the argument `name`",
        "templates/plural/dom.dom.html:1:69: there is no message `typo` in the default language `en`",
        "locales/en.ftl:5:1: the language `ja` lacks the message `price`",
    ] {
        assert!(
            faults.iter().any(|fault| fault == expected),
            "{expected} in {faults:#?}"
        );
    }
}
