//! Empty jobs on the PostgreSQL at `DATABASE_URL`. `fill N` queues some, and `run N` prints the
//! seconds that it takes to run that many. Its peers are in `loco/src/bin`.

#[path = "../tally.rs"]
mod tally;

use std::time::Instant;

use futures_util::future::join;
use oriel::Shutdown;
use oriel::prelude::*;
use oriel::view::Home;
use serde::{Deserialize, Serialize};

use self::tally::{CONCURRENCY, Order};

#[derive(Serialize, Deserialize)]
struct Empty {
    number: usize,
}

impl Job for Empty {
    const NAME: &str = "empty";

    async fn run(self, _: &JobContext) -> Result {
        tally::count();
        Ok(())
    }
}

fn main() -> Result {
    actix_web::rt::System::new().block_on(async {
        let app = App::new(Home::default())
            .set("server.base_url", "http://localhost")
            .plugin(Database::new())
            .plugin(Jobs::new().job::<Empty>().queue("default", CONCURRENCY))
            .build()?;
        app.start().await?;
        match tally::order().map_err(Error::internal)? {
            Order::Fill(count) => {
                // In bulk, as the peers do.
                let sql = "INSERT INTO oriel_jobs (kind, arguments, queued_at, due_at) \
                           SELECT 'empty', CAST(jsonb_build_object('number', n) AS TEXT), ms, ms \
                           FROM generate_series(1, $1) AS n, \
                               CAST(date_part('epoch', now()) * 1000 AS BIGINT) AS ms";
                app.db().query(sql).bind(count).execute().await?;
            }
            Order::Run(count) => {
                let ((shutdown, stop), started) = (Shutdown::new(), Instant::now());
                let watch = async {
                    tally::report(count, started).await;
                    stop();
                };
                join(app.work(shutdown), watch).await;
            }
        }
        Ok(())
    })
}
