use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::Client;

use crate::support::fails;

#[template(path = "note/html")]
fn note(text: &str) -> impl Html {
    html! { p { (text) } }
}

async fn write(c: &mut Context) -> Result {
    c.stash().set("text", "one visitor's own");
    let update = Update::template(c.query("template").or_not_found()?);
    match c.query("text") {
        Some(text) => c.publish("notes", update.with("text", text)).await?,
        None => c.publish("notes", update).await?,
    }
    c.send(Format::TEXT, "")
}

fn client() -> Client {
    let home = Home::default().embedding(&[
        ("templates/layout.html", b"<nav></nav>{{ content() }}"),
        ("templates/note/tera.html", b"<p>{{ text }}</p>"),
        ("templates/note/markdown.md", b"{{ text }}"),
    ]);
    let app = oriel::app_at(home).layout("layout").plugin(Live::new());
    Client::new(app.controller(Controller::root().action(get("write", write))))
}

#[test]
fn any_view_renders_an_update_without_the_layout_or_the_requests_stash() {
    let client = client();
    for view in ["html", "tera", "markdown"] {
        let path = format!("/write?template=note/{view}&text=<b>{view}");
        client.get(&path).assert_status(200);
        let update = client.published("notes").pop().unwrap();
        update.html().css("body > *").is(format!("<b>{view}"));
    }
    client.get("/write?template=note/tera").assert_status(500);
    assert_eq!(client.published("notes").len(), 3);
    assert!(client.published("other").is_empty());
}

#[test]
fn an_update_shows_its_event_and_its_json() {
    let client = client();
    let update = Update::json(&[1, 2]).event("pair");
    client.run(client.application().publish(7, update)).unwrap();
    let update = &client.published("7")[0];
    assert_eq!((update.event(), update.text()), ("pair", "[1,2]"));
    assert_eq!(update.json::<[u8; 2]>(), [1, 2]);
    fails(|| update.json::<String>(), &["`7` is not that JSON"]);
}

#[test]
fn a_job_publishes_only_if_it_finishes() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Report(bool);

    impl Job for Report {
        const NAME: &str = "report";

        async fn run(self, job: &JobContext) -> Result {
            job.finish(async |_| {
                job.publish("reports", Update::json(&self.0)).await?;
                self.0.then_some(()).or_not_found()
            })
            .await
        }
    }

    let app = oriel::app_at(Home::default())
        .plugin(Database::new())
        .plugin(Jobs::new().job::<Report>())
        .plugin(Live::new());
    let client = Client::new(app);
    for succeeds in [false, true] {
        let enqueue = async { client.application().enqueue(Report(succeeds)).await };
        client.run(enqueue).unwrap();
    }
    assert_eq!(client.try_run_jobs().len(), 1);
    let updates = client.published("reports");
    assert!(updates.iter().map(|update| update.text()).eq(["true"]));
}
