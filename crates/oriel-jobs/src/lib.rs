//! Background work for Oriel: typed [`Job`]s that are queued in the application's database, in the
//! transaction that causes them, and schedules that queue them by the clock.
//!
//! ```
//! use oriel_db::Db;
//! use oriel_dispatch::{App, Result};
//! use oriel_jobs::{Job, JobContext, JobExt, JobQueue, Jobs};
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize)]
//! struct Greet {
//!     name: String,
//! }
//!
//! impl Job for Greet {
//!     const NAME: &str = "greet";
//!
//!     async fn run(self, _: &JobContext) -> Result {
//!         println!("Hello, {}", self.name);
//!         Ok(())
//!     }
//! }
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result {
//! let app = App::new(Default::default())
//!     .variables([("ORIEL_ENV", "test")])
//!     .state(Db::open("sqlite::memory:")?)
//!     .plugin(Jobs::new().job::<Greet>())
//!     .build()?;
//! app.start().await?;
//!
//! app.enqueue(Greet { name: "Sam".into() }).await?;
//! JobQueue::of(&app)?.flush().await?;
//! assert_eq!(JobQueue::of(&app)?.status().await?.kinds[0].done, 1);
//! # Ok(())
//! # }
//! ```

mod attempt;
mod command;
mod context;
mod draft;
mod enqueue;
mod job;
mod page;
mod plugin;
mod queue;
mod schedule;
mod settings;
mod status;
mod table;
mod threads;

pub use self::context::JobContext;
pub use self::enqueue::{Enqueue, JobExt};
pub use self::job::{Job, JobOptions};
pub use self::plugin::Jobs;
pub use self::queue::JobQueue;
pub use self::status::{Counts, Status, Troubled};
