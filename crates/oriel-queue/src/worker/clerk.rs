//! Recording outcomes and claiming rows.
//!
//! Each round records all that was finished meanwhile and claims more, in one commit. So the cost
//! of a commit is shared under load, and a quiet queue still records each outcome at once.

use std::time::Duration;

use oriel_db::{Db, Result};
use tokio::time::sleep;

use super::Worker;
use super::news::News;
use crate::claims::Head;
use crate::time::duration;
use crate::{Ticket, Work};

/// How often an idle worker looks for what other processes have queued, unless it is told.
const POLL: Duration = Duration::from_millis(500);
/// How often it looks although it is told, for rows that were written with no word to it.
const POLL_WHILE_LISTENING: Duration = Duration::from_secs(15);
/// The rest before asking again about rows that another worker has locked or holds.
const CONTENDED: Duration = Duration::from_millis(10);

pub(super) struct Clerk<'w, 'a, W: Work> {
    worker: &'w Worker<'a, W>,
    /// These two stay until a commit has succeeded.
    outcomes: Vec<(Ticket, W::Outcome)>,
    unwanted: Vec<i64>,
}

/// A due head whose lane has room.
struct Order {
    lane: usize,
    head: Head,
    room: usize,
}

impl<'w, 'a, W: Work> Clerk<'w, 'a, W> {
    pub(super) fn new(worker: &'w Worker<'a, W>) -> Self {
        Self {
            worker,
            outcomes: Vec::new(),
            unwanted: Vec::new(),
        }
    }

    /// Goes round until the ledger is finished.
    pub(super) async fn serve(&mut self) {
        let Worker { queue, plan, .. } = self.worker;
        let (mut bell, mut is_failing) = (queue.bell.0.subscribe(), false);
        let mut news = News::new(*queue, plan.unhurried.is_none());
        while !self.worker.ledger().is_finished() {
            bell.mark_unchanged();
            let round = self.round().await;
            if let (Err(error), false) = (&round, is_failing) {
                let table = queue.table.name;
                tracing::error!(%error, table, "the worker cannot use its table, and keeps trying");
            }
            is_failing = round.is_err();
            let poll = match (is_failing, news.is_listening()) {
                (true, _) => POLL,
                (false, true) => POLL_WHILE_LISTENING,
                (false, false) => plan.unhurried.unwrap_or(POLL),
            };
            let rest = round.ok().flatten().map_or(poll, |rest| rest.min(poll));
            if rest.is_zero() || self.worker.ledger().is_finished() {
                continue;
            }
            tokio::select! {
                () = self.worker.finished.notified(), if !is_failing => {}
                _ = bell.changed(), if !is_failing => {}
                () = news.next(), if !is_failing => {}
                () = sleep(rest) => {}
            }
        }
    }

    /// Goes round until nothing is due, and no worker holds anything.
    pub(super) async fn flush(&mut self) -> Result<()> {
        let worker = self.worker;
        loop {
            let others_are_done =
                worker.ledger().is_empty() && worker.queue.first_lease_ends_in().await?.is_none();
            let (orders, _) = self.orders().await?;
            if others_are_done && orders.is_empty() {
                return Ok(());
            }
            if self.commit(&orders).await? == Committed::Nothing {
                tokio::select! {
                    () = worker.finished.notified() => {}
                    () = sleep(CONTENDED) => {}
                }
            }
        }
    }

    /// Records the last outcomes, and releases all else.
    pub(super) async fn hand_back(&mut self) -> Result<()> {
        self.unwanted = self.worker.ledger().held();
        self.commit(&[]).await.map(drop)
    }

    /// Does what there is to do, and says how long it may rest if nothing wakes it.
    async fn round(&mut self) -> Result<Option<Duration>> {
        let (orders, next_due) = self.orders().await?;
        Ok(match self.commit(&orders).await? {
            Committed::Something => Some(Duration::ZERO),
            Committed::Nothing if !orders.is_empty() => Some(CONTENDED),
            Committed::Nothing => next_due
                .into_iter()
                .chain(self.worker.ledger().patience())
                .min(),
        })
    }

    /// What to claim, and how long until more falls due. Reading first spares an idle database the
    /// write lock.
    async fn orders(&self) -> Result<(Vec<Order>, Option<Duration>)> {
        let (heads, lanes) = (self.worker.queue.survey().await?, &self.worker.plan.lanes);
        let (mut orders, mut waits) = (Vec::new(), Vec::new());
        for head in heads {
            let Some(lane) = lanes
                .iter()
                .position(|lane| lane.kinds.contains(&&*head.kind))
            else {
                continue;
            };
            if head.due_in_ms > 0 {
                waits.push(duration(head.due_in_ms));
            } else if let room @ 1.. = self.worker.ledger().room(lane, head.priority) {
                orders.push(Order { lane, head, room });
            }
        }
        Ok((orders, waits.into_iter().min()))
    }

    async fn commit(&mut self, orders: &[Order]) -> Result<Committed> {
        let worker = self.worker;
        worker
            .ledger()
            .drain(&mut self.outcomes, &mut self.unwanted);
        let settles = !(self.outcomes.is_empty() && self.unwanted.is_empty());
        if !settles && orders.is_empty() {
            return Ok(Committed::Nothing);
        }
        let clerk = &*self;
        let write = async move |tx: &Db| clerk.write(tx, orders).await;
        let claimed = worker.queue.db.transaction(write).await?;

        let mut ledger = worker.ledger();
        ledger.forget(self.outcomes.drain(..).map(|(ticket, _)| ticket.id));
        ledger.forget(self.unwanted.drain(..));
        let claims = claimed.iter().any(|rows| !rows.is_empty());
        for (order, rows) in orders.iter().zip(claimed) {
            ledger.add(order.lane, order.head.priority, rows);
        }
        worker.claimed.notify_one();
        Ok(match settles || claims {
            true => Committed::Something,
            false => Committed::Nothing,
        })
    }

    /// Returns the rows claimed for each order.
    async fn write(&self, tx: &Db, orders: &[Order]) -> Result<Vec<Vec<(Ticket, W::Item)>>> {
        let Worker {
            plan, work, name, ..
        } = self.worker;
        let queue = self.worker.queue.through(tx);
        work.record(queue, &self.outcomes).await?;
        queue.release(name, &self.unwanted).await?;

        let (mut claimed, mut taken) = (Vec::new(), vec![0; plan.lanes.len()]);
        for Order { lane, head, room } in orders {
            let rows = match room.saturating_sub(taken[*lane]) {
                0 => Vec::new(),
                limit => queue.claim(name, plan.lease, head, limit).await?,
            };
            taken[*lane] += rows.len();
            claimed.push(rows);
        }
        Ok(claimed)
    }
}

#[derive(PartialEq, Eq)]
enum Committed {
    Something,
    Nothing,
}
