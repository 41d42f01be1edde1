use std::time::Duration;

use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::Client;
use serde::{Deserialize, Serialize};

const DAY: Duration = Duration::from_hours(24);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Remind(String);

impl Job for Remind {
    const NAME: &str = "remind";

    async fn run(self, job: &JobContext) -> Result {
        let link = job.url(url("remind").absolute())?;
        let email = Email::to(self.0).subject("Reminder").text(link);
        job.finish(async |_| job.mail(email).await.map(drop)).await
    }
}

async fn remind(c: &mut Context) -> Result {
    let address = c.query("to").unwrap_or_default();
    c.enqueue(Remind(address)).after(DAY).await?;
    c.redirect_to("remind")
}

fn client() -> Client {
    let app = oriel::app_at(Home::default())
        .set("views.mail.from", "shop@example.com")
        .plugin(Database::new())
        .plugin(Mailer::new())
        .plugin(Jobs::new().job::<Remind>())
        .controller(Controller::root().action(get("remind", remind)));
    Client::new(app)
}

#[test]
fn a_job_is_seen_in_the_queue_and_runs_once_the_clock_has_moved() {
    let client = client();
    client.get("/remind?to=sam@example.com");
    client.run_jobs();
    assert_eq!(
        client.enqueued::<Remind>(),
        [Remind("sam@example.com".into())]
    );
    assert!(client.mail().is_empty());

    client.advance_clock(DAY);
    client.run_jobs();
    assert_eq!(client.enqueued::<Remind>(), []);
    assert!(client.mail_to("sam@example.com").text().contains("/remind"));
}

#[test]
#[should_panic(expected = "the job `remind` failed")]
fn a_job_that_fails_fails_the_test() {
    let client = client();
    client.get("/remind?to=nobody");
    client.advance_clock(DAY);
    client.run_jobs();
}
