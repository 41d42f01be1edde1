//! Claims, leases and retries over a table: the one engine under Oriel's jobs and mail. It is glue
//! between Oriel's crates, which pin its version, and no part of the API that applications use.
//!
//! A [`Table`] has the columns that the engine needs, and any of its own. A [`Worker`] claims its
//! due rows, has a [`Work`] perform them, and records the outcomes.
//!
//! ```
//! use std::time::Duration;
//!
//! use oriel_db::{Db, Result};
//! use oriel_queue::{Bell, Lane, Plan, Queue, Table, Ticket, Work, Worker};
//!
//! struct Greet;
//!
//! impl Work for Greet {
//!     type Item = (i64, String, u32, i64);
//!     type Outcome = ();
//!
//!     async fn perform(&self, ticket: &Ticket, _: Self::Item) {
//!         println!("Hello from row {}", ticket.id());
//!     }
//!
//!     async fn record(&self, queue: Queue<'_>, done: &[(Ticket, ())]) -> Result<()> {
//!         queue.complete_all(done.iter().map(|(ticket, ())| ticket), "").await
//!     }
//! }
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<()> {
//! static GREETINGS: Table = Table::new("greetings", "");
//! let (db, bell) = (Db::open("sqlite::memory:")?, Bell::default());
//! db.script(
//!     "CREATE TABLE greetings (id INTEGER PRIMARY KEY, kind TEXT, priority INTEGER DEFAULT 0,
//!          state TEXT DEFAULT 'queued', attempts INTEGER DEFAULT 0, worker TEXT,
//!          queued_at INTEGER DEFAULT 0, due_at INTEGER DEFAULT 0);
//!      INSERT INTO greetings (kind) VALUES ('hello')",
//! )
//! .await?;
//!
//! let plan = Plan::new(Duration::from_secs(20)).lane(Lane::new(["hello"], 4));
//! Worker::new(Queue::new(&db, &GREETINGS, &bell), plan, &Greet).flush().await?;
//! assert_eq!(db.query("SELECT state FROM greetings").one::<String>().await?, "done");
//! # Ok(())
//! # }
//! ```

mod claims;
mod depth;
mod plan;
mod queue;
mod table;
mod text;
mod ticket;
mod time;
mod work;
mod worker;

pub use self::depth::Depth;
pub use self::plan::{Lane, Plan};
pub use self::queue::{Bell, Queue};
pub use self::table::Table;
pub use self::text::{from_json, panicked, printable, to_json};
pub use self::ticket::Ticket;
pub use self::time::{backoff, millis};
pub use self::work::Work;
pub use self::worker::Worker;
