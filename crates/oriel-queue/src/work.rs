use oriel_db::{FromRow, Result};

use crate::{Queue, Ticket};

/// What a [`Worker`](crate::Worker) does with the rows of a table.
pub trait Work: Sync {
    /// A claimed row, with the [table's](crate::Table::new) columns.
    type Item: FromRow + Send;
    /// What an attempt leaves to record.
    type Outcome: Send + Sync;

    /// Makes one attempt. It runs on the worker's task, so it must neither block nor panic. It is
    /// dropped if the worker stops and the [grace](crate::Plan::grace) runs out.
    fn perform(
        &self,
        ticket: &Ticket,
        item: Self::Item,
    ) -> impl Future<Output = Self::Outcome> + Send;

    /// Settles each row, in a transaction. After a failure it is given the same outcomes again.
    fn record(
        &self,
        queue: Queue<'_>,
        outcomes: &[(Ticket, Self::Outcome)],
    ) -> impl Future<Output = Result<()>> + Send;
}
