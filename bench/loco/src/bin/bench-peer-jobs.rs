//! What `bench-jobs` does, on other queues. Its first argument is `graphile` or `loco`.

#[path = "../../../src/tally.rs"]
mod tally;

use std::error::Error;
use std::time::{Duration, Instant};

use async_trait::async_trait;
use graphile_worker::{
    IntoTaskHandlerResult, JobSpec, LocalQueueConfig, RawJobSpec, TaskHandler, WorkerContext,
    WorkerOptions,
};
use loco_rs::app::AppContext;
use loco_rs::bgworker::{BackgroundWorker, pg};
use serde::{Deserialize, Serialize};
use serde_json::json;

use self::tally::{CONCURRENCY, Order};

type Result = std::result::Result<(), Box<dyn Error>>;

/// As in Oriel.
const CONNECTIONS: u32 = 10;
const MOST_AHEAD: usize = 1000;

#[derive(Serialize, Deserialize)]
struct Empty {
    number: usize,
}

impl TaskHandler for Empty {
    const IDENTIFIER: &'static str = "empty";

    async fn run(self, _: WorkerContext) -> impl IntoTaskHandlerResult {
        tally::count();
    }
}

async fn graphile(url: &str, order: Order) -> Result {
    let worker = WorkerOptions::default()
        .database_url(url)
        .max_pg_conn(CONNECTIONS)
        .concurrency(CONCURRENCY.into())
        .local_queue(LocalQueueConfig::default().with_size(MOST_AHEAD))
        .complete_job_batch_delay(Duration::from_millis(5))
        .fail_job_batch_delay(Duration::from_millis(5))
        .define_job::<Empty>()
        .init()
        .await?;
    match order {
        Order::Fill(count) => {
            let job = |number| RawJobSpec {
                identifier: Empty::IDENTIFIER.into(),
                payload: json!(Empty { number }),
                spec: JobSpec::default(),
            };
            let jobs: Vec<_> = (0..count).map(job).collect();
            worker.create_utils().add_raw_jobs(&jobs).await?;
        }
        Order::Run(count) => {
            let started = Instant::now();
            let watch = async {
                tally::report(count, started).await;
                worker.request_shutdown();
            };
            tokio::join!(worker.run(), watch).0?;
        }
    }
    Ok(())
}

struct EmptyWorker;

#[async_trait]
impl BackgroundWorker<Empty> for EmptyWorker {
    fn build(_: &AppContext) -> Self {
        Self
    }

    async fn perform(&self, _: Empty) -> loco_rs::Result<()> {
        tally::count();
        Ok(())
    }
}

async fn loco(url: &str, order: Order) -> Result {
    let config = json!({
        "uri": url,
        "max_connections": CONNECTIONS,
        "num_workers": CONCURRENCY,
        "connect_timeout": 5000,
        "idle_timeout": 60_000,
    });
    let queue = pg::create_provider(&serde_json::from_value(config)?).await?;
    queue.setup().await?;
    match order {
        Order::Fill(count) => {
            // It does not clear finished jobs by itself.
            queue.clear().await?;
            for number in 0..count {
                let job = Empty { number };
                (queue.enqueue(EmptyWorker::class_name(), None, job, None, None)).await?;
            }
        }
        Order::Run(count) => {
            queue.register(EmptyWorker).await?;
            let started = Instant::now();
            let watch = async {
                tally::report(count, started).await;
                queue.shutdown()
            };
            tokio::try_join!(queue.run(Vec::new()), watch)?;
        }
    }
    Ok(())
}

#[tokio::main]
async fn main() -> Result {
    let (url, order) = (std::env::var("DATABASE_URL")?, tally::order()?);
    match std::env::args().nth(1).as_deref() {
        Some("graphile") => graphile(&url, order).await,
        Some("loco") => loco(&url, order).await,
        _ => Err("give `graphile` or `loco` first".into()),
    }
}
