//! Delivery from the outbox.
//!
//! A lane for each connection sends, and one clerk talks to the database. Each round of the clerk
//! records all that was finished meanwhile and claims more, in one commit, so the cost of a commit
//! is shared under load, and a quiet outbox still records each message at once.

use std::collections::BTreeSet;
use std::pin::pin;
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use oriel_db::{Db, Result};
use oriel_dispatch::Shutdown;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::sync::{Mutex, oneshot, watch};
use tokio::time::sleep;
use uuid::Uuid;

use super::table::{self, Claimed, Settled};
use crate::delivery::State;
use crate::settings::Settings;
use crate::transport::Transport;

/// How often an idle worker looks for what other processes have queued.
const POLL: Duration = Duration::from_millis(500);
const PRUNE_EVERY: Duration = Duration::from_secs(60);
const HANG_UP_AFTER: Duration = Duration::from_secs(5);
/// How many messages are claimed ahead for each lane.
const AHEAD: usize = 16;

pub(crate) struct Worker<'a> {
    pub(super) db: &'a Db,
    bell: &'a watch::Sender<()>,
    pub(super) transport: &'a Transport,
    pub(super) settings: &'a Settings,
    pub(super) name: String,
}

/// What the clerk keeps between rounds.
struct Ledger {
    held: BTreeSet<i64>,
    unrecorded: Vec<Settled>,
    renewed: Instant,
    pruned: Option<Instant>,
    finished: UnboundedReceiver<Settled>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(db: &'a Db, state: &'a State) -> Self {
        let State {
            bell,
            transport,
            settings,
            ..
        } = state;
        let name = Uuid::new_v4().simple().to_string();
        Self {
            db,
            bell,
            transport,
            settings,
            name,
        }
    }

    /// Delivers until `stop`, and then hands back what it has not sent. It outlasts a database
    /// that goes away for a while.
    pub(crate) async fn run(&self, stop: impl Future<Output = ()>) {
        let (to_lanes, claimed) = unbounded_channel();
        let (to_clerk, finished) = unbounded_channel();
        let claimed = Mutex::new(claimed);
        let mut ledger = Ledger {
            held: BTreeSet::new(),
            unrecorded: Vec::new(),
            renewed: Instant::now(),
            pruned: None,
            finished,
        };
        {
            let (halt, give_halt) = Shutdown::new();
            let lanes =
                (0..self.settings.connections.get()).map(|_| self.lane(&claimed, &to_clerk, &halt));
            let mut lanes = pin!(join_all(lanes));
            tokio::select! {
                () = self.clerk(&mut ledger, to_lanes, stop) => {}
                _ = &mut lanes => unreachable!("the lanes end only after the clerk"),
            }
            give_halt();
            let (ended, give_ended) = Shutdown::new();
            let lanes = async {
                lanes.await;
                give_ended();
            };
            tokio::join!(biased; self.see_out(&mut ledger, &claimed, &ended), lanes);
        }
        if let Err(error) = self.hand_back(&mut ledger).await {
            tracing::warn!(%error, "the mail worker stopped with messages whose leases must run out");
        }
        self.transport.hang_up().await;
    }

    /// Delivers until nothing is due or on its way, with this worker or another.
    pub(crate) async fn flush(&self) -> Result<()> {
        if !table::is_busy(self.db).await? {
            return Ok(());
        }
        // The clerk polls `stop` only between rounds, too seldom for a query that holds a connection.
        let (done, is_done) = oneshot::channel::<()>();
        let watch = async move {
            let _done = done;
            while table::is_busy(self.db).await? {
                sleep(Duration::from_millis(5)).await;
            }
            Ok(())
        };
        tokio::join!(watch, self.run(async { is_done.await.unwrap_or(()) })).0
    }

    async fn lane(
        &self,
        claimed: &Mutex<UnboundedReceiver<Claimed>>,
        to_clerk: &UnboundedSender<Settled>,
        halt: &Shutdown,
    ) {
        loop {
            let Some(next) = claimed.lock().await.recv().await else {
                return;
            };
            if let Some(settled) = self.attempt(next, halt).await {
                // The ledger, which receives, outlives the lanes.
                let _ = to_clerk.send(settled);
            }
        }
    }

    async fn clerk(
        &self,
        ledger: &mut Ledger,
        to_lanes: UnboundedSender<Claimed>,
        stop: impl Future<Output = ()>,
    ) {
        let (mut stop, mut bell) = (pin!(stop), self.bell.subscribe());
        let (mut last_work, mut is_failing) = (Instant::now(), false);
        loop {
            bell.mark_unchanged();
            let round = self.round(ledger, &to_lanes).await;
            if let (Err(error), false) = (&round, is_failing) {
                tracing::error!(%error, "the mail worker cannot use the outbox, and keeps trying");
            }
            is_failing = round.is_err();
            if !ledger.held.is_empty() {
                last_work = Instant::now();
            } else if last_work.elapsed() > HANG_UP_AFTER {
                self.transport.hang_up().await;
            }
            let pause = round.unwrap_or(POLL).min(self.settings.lease.get() / 4);
            tokio::select! {
                biased;
                () = &mut stop => return,
                Some(settled) = ledger.finished.recv() => ledger.unrecorded.push(settled),
                _ = bell.changed(), if !is_failing => {}
                () = sleep(pause) => {}
            }
        }
    }

    /// Does what there is to do in the database, and says how long to rest.
    async fn round(
        &self,
        ledger: &mut Ledger,
        to_lanes: &UnboundedSender<Claimed>,
    ) -> Result<Duration> {
        let (db, lease) = (self.db, self.settings.lease.get());
        ledger.collect();
        let capacity = usize::from(self.settings.connections.get()) * AHEAD;
        let room = capacity.saturating_sub(ledger.held.len() - ledger.unrecorded.len());
        // Reading first spares an idle database the write lock.
        let due_in = match room >= capacity / 2 {
            true => table::next_due(db).await?.unwrap_or(POLL),
            false => POLL,
        };
        if ledger.held.is_empty() {
            ledger.renewed = Instant::now();
        }
        let renews = ledger.renewed.elapsed() >= lease / 4;
        if !renews && !due_in.is_zero() && ledger.unrecorded.is_empty() {
            self.prune(ledger).await?;
            return Ok(due_in.min(POLL));
        }

        let started = Instant::now();
        ledger.collect();
        let limit = if due_in.is_zero() { room } else { 0 };
        let claimed = db
            .transaction(async |tx| self.write(tx, ledger, limit).await)
            .await?;
        if renews {
            ledger.renewed = started;
        }
        ledger.forget_recorded();
        // Rows that are due but locked by another worker must not make this one spin.
        let pause = Duration::from_millis(if claimed.is_empty() && limit > 0 {
            20
        } else {
            0
        });
        for message in claimed {
            // After a stall, a lease may have run out on a message that is still in a lane.
            if ledger.held.insert(message.id) {
                let _ = to_lanes.send(message);
            }
        }
        self.prune(ledger).await?;
        Ok(pause)
    }

    async fn write(&self, tx: &Db, ledger: &Ledger, limit: usize) -> Result<Vec<Claimed>> {
        let lease = self.settings.lease.get();
        table::settle(tx, &self.name, &ledger.unrecorded).await?;
        if ledger.renewed.elapsed() >= lease / 4 {
            table::renew(tx, &self.name, &ledger.ids(), lease).await?;
        }
        match limit {
            0 => Ok(Vec::new()),
            _ => table::claim(tx, &self.name, lease, limit).await,
        }
    }

    async fn prune(&self, ledger: &mut Ledger) -> Result<()> {
        let keep = self.settings.keep_sent.get();
        if ledger
            .pruned
            .is_none_or(|last| last.elapsed() > PRUNE_EVERY.min(keep))
        {
            ledger.pruned = Some(Instant::now());
            table::prune(self.db, keep).await?;
        }
        Ok(())
    }

    /// Keeps the leases of the lanes that still wait for a server's verdict, until they have ended.
    async fn see_out(
        &self,
        ledger: &mut Ledger,
        claimed: &Mutex<UnboundedReceiver<Claimed>>,
        ended: &Shutdown,
    ) {
        let mut unstarted = Vec::new();
        while let Ok(message) = claimed.lock().await.try_recv() {
            unstarted.push(message.id);
        }
        // What fails here, `hand_back` tries again and reports.
        if !unstarted.is_empty() {
            let _ = table::release(self.db, &self.name, &unstarted).await;
        }
        loop {
            tokio::select! {
                biased;
                () = ended.due() => return,
                Some(settled) = ledger.finished.recv() => ledger.unrecorded.push(settled),
                () = sleep(POLL.min(self.settings.lease.get() / 8)) => {}
            }
            if self.write(self.db, ledger, 0).await.is_ok() {
                ledger.forget_recorded();
            }
        }
    }

    async fn hand_back(&self, ledger: &mut Ledger) -> Result<()> {
        ledger.collect();
        if !ledger.held.is_empty() {
            table::settle(self.db, &self.name, &ledger.unrecorded).await?;
            table::release(self.db, &self.name, &ledger.ids()).await?;
        }
        Ok(())
    }
}

impl Ledger {
    fn collect(&mut self) {
        while let Ok(settled) = self.finished.try_recv() {
            self.unrecorded.push(settled);
        }
    }

    fn forget_recorded(&mut self) {
        for settled in self.unrecorded.drain(..) {
            self.held.remove(&settled.id);
        }
    }

    fn ids(&self) -> Vec<i64> {
        self.held.iter().copied().collect()
    }
}
