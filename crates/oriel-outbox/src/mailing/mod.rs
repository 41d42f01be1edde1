//! One mail to each row of a query.
//!
//! A mailing is a row of its own table, which remembers the last key that it has reached. Each
//! batch goes into the outbox in the commit that moves that key on, so none is missed or repeated.

mod batch;
mod recipients;
mod table;
mod work;

use std::any::{TypeId, type_name};

use oriel_db::FromRow;
use oriel_dispatch::{Application, Error, Result};
use oriel_mail::Email;
use oriel_queue::to_json;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::recipients::Recipients;
pub use self::table::Unfinished;
pub(crate) use self::table::{retry, unfinished};
pub(crate) use self::work::{flush, work};
use crate::outbox::Outbox;

const ARGUMENT_BYTES: usize = 1 << 20;

/// Bulk mail: a message for each row of a query. Its fields are its arguments, and are stored as
/// JSON. Add it with [`Mailer::mailing`](crate::Mailer::mailing), and send it with
/// [`mail_all`](crate::MailExt::mail_all).
pub trait Mailing: Serialize + DeserializeOwned + Send + 'static {
    /// What it is stored under. Keep it when you rename the type.
    const NAME: &'static str;

    /// The column of the query that tells its rows apart: a unique number, text or UUID that is
    /// never null. Give it an index.
    const KEY: &'static str;

    /// A row of the query.
    type Row: FromRow + Send;

    /// The query. It is run afresh for each batch, so it follows changes on the way.
    fn recipients(&self) -> Recipients;

    /// The mail for one row. An error sets that row aside, and the others go on.
    fn email(&self, app: &Application, row: Self::Row) -> Result<Email>;
}

/// A type of mailing, with the type erased.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    type_id: TypeId,
    next_batch: batch::Next,
}

impl Kind {
    pub(crate) fn of<M: Mailing>() -> Self {
        Self {
            name: M::NAME,
            type_id: TypeId::of::<M>(),
            next_batch: |outbox, claimed, pace| Box::pin(batch::next::<M>(outbox, claimed, pace)),
        }
    }
}

/// Queues a mailing, as part of the transaction that the outbox's handle is in.
pub(crate) async fn start<M: Mailing>(outbox: Outbox<'_>, mailing: M) -> Result {
    let refusal =
        |why| Error::internal(format!("the mailing `{}` cannot be queued: {why}", M::NAME));
    let is_known = |kind: &Kind| kind.type_id == TypeId::of::<M>();
    if !outbox.state.mailings.iter().any(is_known) {
        let name = type_name::<M>();
        return Err(refusal(format!(
            "add `.mailing::<{name}>()` to the `Mailer` plugin"
        )));
    }
    let arguments = to_json(&mailing).map_err(refusal)?;
    if arguments.len() > ARGUMENT_BYTES {
        let size = arguments.len();
        return Err(refusal(format!(
            "its arguments take {size} bytes, more than {ARGUMENT_BYTES}"
        )));
    }
    Ok(table::insert(outbox, M::NAME, &arguments).await?)
}
