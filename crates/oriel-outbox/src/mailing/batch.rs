//! Turning the next rows of a mailing into messages.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use futures_util::future::BoxFuture;
use oriel_db::{FromRow, Row};
use oriel_dispatch::Application;
use oriel_mail::Message;
use oriel_queue::{from_json, panicked, printable};
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use super::Mailing;
use super::recipients::{Key, Range};
use super::table::Claimed;
use crate::Delivery;
use crate::outbox::{Outbox, table};

const MOST_ROWS: usize = 200;
/// A batch ends once its messages take this much, so that attachments keep memory flat too.
const MOST_BYTES: usize = 8 << 20;
const LOOK_FOR_ROOM: Duration = Duration::from_millis(50);
const LONGEST_LOOK: Duration = Duration::from_secs(2);

pub(super) type Next =
    for<'a> fn(Outbox<'a>, &'a Claimed, Pace) -> BoxFuture<'a, Result<Batch, Fault>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    /// The outbox holds little of the mailing at a time, and so a late change of mind still counts.
    AsDelivered,
    /// For when nothing delivers meanwhile.
    AllAtOnce,
}

pub(super) struct Batch {
    pub(super) messages: Vec<Message>,
    pub(super) interval: Duration,
    /// Each run of rows that gave no message, with the first one's error.
    pub(super) set_aside: Vec<(Range, String)>,
    /// The last key, unless no row follows it.
    pub(super) goes_on_after: Option<Key>,
}

pub(super) enum Fault {
    Failed(String),
    Unreadable(String),
}

struct Keyed<M: Mailing> {
    key: Key,
    row: oriel_db::Result<M::Row>,
}

impl<M: Mailing> FromRow for Keyed<M> {
    fn from_row(row: &Row) -> oriel_db::Result<Self> {
        Ok(Self {
            key: row.get(M::KEY)?,
            row: M::Row::from_row(row),
        })
    }
}

pub(super) async fn next<M: Mailing>(
    outbox: Outbox<'_>,
    claimed: &Claimed,
    pace: Pace,
) -> Result<Batch, Fault> {
    let failed = |cause| Fault::Failed(printable(cause));
    let mailing: M = from_json(&claimed.arguments).map_err(Fault::Unreadable)?;
    let (recipients, range) = (
        mailing.recipients(),
        claimed.range().map_err(Fault::Unreadable)?,
    );
    let interval = recipients.interval;
    // Under a rate, a second's worth: after a stall, no more than that goes out at once.
    let per_second = Duration::from_secs(1).as_nanos() / interval.as_nanos().max(1);
    let size = per_second.clamp(1, MOST_ROWS as u128) as usize;
    if pace == Pace::AsDelivered {
        let backlog = if interval.is_zero() { 4 * size } else { 0 };
        wait_for_room(outbox, backlog).await.map_err(failed)?;
    }

    // One row more shows whether any follows, and whether the last key is shared.
    let query = recipients.query(outbox.db, M::KEY, &range, size + 1);
    let rows: Vec<Keyed<M>> = query.all().await.map_err(failed)?;
    if let Some([row, _]) = rows
        .array_windows()
        .find(|[one, other]| one.key == other.key)
    {
        let (column, key) = (M::KEY, &row.key);
        return Err(Fault::Failed(printable(format_args!(
            "its key `{column}` must be unique, and two rows have {key}"
        ))));
    }
    let app = outbox.app.clone();
    let batch = Batch {
        messages: Vec::new(),
        interval,
        set_aside: Vec::new(),
        goes_on_after: range.after,
    };
    let rendered = spawn_blocking(move || batch.fill(&app, &mailing, rows, size)).await;
    rendered.map_err(|cause| Fault::Failed(printable(cause)))
}

async fn wait_for_room(outbox: Outbox<'_>, backlog: usize) -> oriel_db::Result<()> {
    let mut pause = LOOK_FOR_ROOM;
    while table::bulk_exceeds(outbox.messages(), backlog).await? {
        sleep(pause).await;
        pause = LONGEST_LOOK.min(pause + pause / 4);
    }
    Ok(())
}

impl Batch {
    fn fill<M: Mailing>(
        mut self,
        app: &Application,
        mailing: &M,
        rows: Vec<Keyed<M>>,
        size: usize,
    ) -> Self {
        let mut bytes = 0;
        for (index, Keyed { key, row }) in rows.into_iter().enumerate() {
            if index == size || bytes >= MOST_BYTES {
                return self;
            }
            let after = self.goes_on_after.replace(key.clone());
            match (render(app, mailing, row), self.set_aside.last_mut()) {
                (Ok(message), _) => {
                    bytes += message.as_bytes().len();
                    self.messages.push(message);
                }
                (Err(_), Some((run, _))) if run.until == after => run.until = Some(key),
                (Err(error), _) => {
                    let error = printable(format_args!("the row {key}: {error}"));
                    let until = Some(key);
                    self.set_aside.push((Range { after, until }, error));
                }
            }
        }
        self.goes_on_after = None;
        self
    }
}

fn render<M: Mailing>(
    app: &Application,
    mailing: &M,
    row: oriel_db::Result<M::Row>,
) -> Result<Message, String> {
    let render = || -> oriel_dispatch::Result<Message> {
        Ok(Delivery::of(app)?.render(mailing.email(app, row?)?)?)
    };
    let rendered = catch_unwind(AssertUnwindSafe(render)).map_err(panicked)?;
    rendered.map_err(|error| error.to_string())
}
