use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::Client;

use crate::support::{echo, fails};

fn shop() -> App {
    async fn welcome(c: &mut Context) -> Result {
        let (to, name) = (
            c.query("to").or_not_found()?,
            c.query("name").or_not_found()?,
        );
        let email = Email::to(to).subject(format!("Welcome, {name}"));
        c.stash().set("name", name);
        c.mail(email.template("welcome")).await?;
        c.send(Format::TEXT, "sent")
    }
    let home = Home::default().embedding(&[(
        "templates/welcome.md",
        b"Hello, **{{ name }}**. [Confirm](/confirm?a=1&b=2)",
    )]);
    let root = Controller::root()
        .action(get("welcome", welcome))
        .action(get("confirm", echo));
    oriel::app_at(home)
        .set("views.mail.from", "shop@example.com")
        .controller(root)
}

#[test]
fn sent_mail_is_read_and_its_links_followed_with_or_without_an_outbox() {
    for app in [shop(), shop().plugin(Database::new())] {
        let client = Client::new(app.plugin(Mailer::new()));
        assert!(client.mail().is_empty());
        for query in [
            "a@example.com&name=first",
            "a@example.com&name=1 < 2",
            "b@example.com&name=B",
        ] {
            client
                .get(&format!("/welcome?to={query}"))
                .assert_status(200);
        }
        let subjects: Vec<_> = client
            .mail()
            .iter()
            .map(|mail| mail.subject().to_owned())
            .collect();
        assert_eq!(subjects, ["Welcome, first", "Welcome, 1 < 2", "Welcome, B"]);

        let mail = client.mail_to("A@example.com");
        assert!(mail.text().contains("1 < 2"), "{}", mail.text());
        assert_eq!(mail.message().sender(), "shop@example.com");
        mail.html().css("strong").is("1 < 2");
        assert_eq!(
            mail.click("Confirm").assert_status(200).path(),
            "/confirm?a=1&b=2"
        );
    }
}

#[test]
fn a_failure_names_the_mail_that_there_is() {
    let client = Client::new(shop().plugin(Mailer::new()));
    let plain = Email::to("a@example.com").subject("Plain").text("Hello");
    client.run(client.application().mail(plain)).unwrap();
    fails(
        || client.mail_to("b@example.com"),
        &["mail to b@", "a@example.com", "Plain"],
    );
    fails(
        || client.mail_to("a@example.com").html(),
        &["\"Plain\"", "no HTML part"],
    );
    fails(|| Client::new(shop()).mail(), &["Mailer::new()"]);
}
