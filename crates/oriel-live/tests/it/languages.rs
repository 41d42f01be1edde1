use oriel_i18n::Fluent;
use oriel_live::{PublishExt, Update};
use oriel_view::locale::number;
use oriel_view::{Output, Render, Result, View};

use crate::events::Events;
use crate::support::Store;

on!([memory, sqlite]: each_client_gets_a_template_in_its_own_language);

struct Price;

impl View for Price {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        out.text().push_str(&job.locale().text(&number("12.50")));
        Ok(())
    }
}

async fn each_client_gets_a_template_in_its_own_language(store: &Store) {
    let app = store
        .app(&[])
        .view("price", Price)
        .translator(Fluent::new());
    let server = Store::serve_app(app.set("i18n.languages", r#"["es"]"#)).await;
    let open = async |headers: &str| Events::open(server.address, "/prices", headers).await;
    let mut english = open("").await;
    let spanish = open("Accept-Language: es\r\n").await;
    while english.last_id.is_empty() {
        english.block().await.unwrap();
    }
    let before: i64 = english.last_id.parse().unwrap();

    let update = Update::template("any").view("price");
    server.app.publish("prices", update).await.unwrap();
    let late = open(&format!(
        "Accept-Language: es\r\nLast-Event-ID: {before}\r\n"
    ))
    .await;
    for (mut client, expected) in [(english, "12.50"), (spanish, "12,50"), (late, "12,50")] {
        let data = client.next().await.unwrap().1;
        assert_eq!(
            (&*data, client.last_id),
            (expected, (before + 1).to_string())
        );
    }
}
