//! An application that only streams and publishes, with its production defaults but for the access log.

use oriel::prelude::*;

async fn events(c: &mut Context) -> Result {
    c.send_updates("all").await
}

async fn publish(c: &mut Context, text: String) -> Result {
    c.publish("all", Update::text(text)).await?;
    c.send(Format::TEXT, "published")
}

fn main() -> std::process::ExitCode {
    let root = Controller::root()
        .action(get("events", events))
        .action(post("publish", publish));
    let app = oriel::app_at(Default::default())
        .set("server.base_url", "http://localhost")
        .set("server.access_log", false)
        .set(
            "session.secret_key",
            "for benchmarks only: nothing here is ever signed",
        )
        .plugin(Database::new())
        .plugin(Live::new())
        .controller(root);
    oriel::run(app)
}
