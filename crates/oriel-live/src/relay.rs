//! Carries updates from the store to this process's streams, and has old ones forgotten.

use std::convert::Infallible;
use std::future::pending;
use std::time::Duration;

use oriel_dispatch::{Application, Result};
use tokio::time::sleep;

use crate::hub::Hub;
use crate::shared::Shared;
use crate::store::Store;

/// Between the pages of a burst, for the streams to send one before the next takes its room.
const TIME_TO_SEND: Duration = Duration::from_millis(20);
const TIME_TO_RECOVER: Duration = Duration::from_secs(1);

pub(crate) async fn run(app: &Application, shared: &Shared) -> Result<Infallible> {
    let store = Store::of(app)?;
    tokio::select! {
        never = relay(store, shared) => Ok(never),
        never = sweep(store, shared.settings.keep_seconds.get()) => Ok(never),
    }
}

async fn relay(store: Store<'_>, shared: &Shared) -> Infallible {
    let mut others = Others::new(store, shared);
    loop {
        let has_streams = shared.hub.place().is_some();
        tokio::select! {
            () = shared.bell.notified() => {}
            () = others.may_have_published(), if has_streams => {}
        }
        let mut has_failed = false;
        while let Err(error) = catch_up(store, &shared.hub).await {
            if !std::mem::replace(&mut has_failed, true) {
                tracing::warn!("live updates wait for the database: {error}");
            }
            sleep(TIME_TO_RECOVER).await;
        }
        if shared.hub.place().is_none() {
            others = Others::new(store, shared);
        }
    }
}

async fn catch_up(store: Store<'_>, hub: &Hub) -> Result {
    let before = hub.place();
    let head = store.head().await?;
    // The database has gone back in time, as after a restore or a failover.
    if before.is_some_and(|place| place > head) {
        hub.dismiss_all();
    }
    while let Some(place) = hub.place().filter(|&place| place < head) {
        let page = store.page(place, None).await?;
        match page.first() {
            Some(next) if next.place == place + 1 => hub.feed(place, &page),
            // It was forgotten while this process was cut off.
            _ => hub.dismiss_all(),
        }
        if page.last().is_some_and(|last| last.place < head) {
            sleep(TIME_TO_SEND).await;
        }
    }
    Ok(())
}

async fn sweep(store: Store<'_>, age: Duration) -> Infallible {
    loop {
        // What a job or a command published while no stream was open has no place yet.
        let placed = store.head().await;
        if let Err(error) = placed.and(store.forget_older_than(age).await) {
            tracing::warn!("cannot delete old live updates: {error}");
        }
        sleep(age).await;
    }
}

/// How this process learns of what others publish.
struct Others<'a> {
    store: Store<'a>,
    #[cfg_attr(not(feature = "db"), expect(dead_code))]
    poll: Duration,
    /// Made when first needed, since it takes a connection.
    #[cfg(feature = "db")]
    listener: Option<(oriel_db::Listener, bool)>,
}

impl<'a> Others<'a> {
    fn new(store: Store<'a>, shared: &Shared) -> Self {
        Self {
            store,
            poll: shared.settings.poll_seconds.get(),
            #[cfg(feature = "db")]
            listener: None,
        }
    }

    async fn may_have_published(&mut self) {
        match self.store {
            Store::Memory(_) => pending().await,
            #[cfg(feature = "db")]
            Store::Table(table) => self.listen_or_poll(table).await,
        }
    }

    #[cfg(feature = "db")]
    async fn listen_or_poll(&mut self, table: crate::store::Table<'_>) {
        use futures_util::FutureExt;
        use oriel_db::Heard;

        /// In case a connection has died without a word.
        const POLL_WHILE_LISTENING: Duration = Duration::from_secs(10);

        let listen = || (table.0.listen([crate::store::Table::CHANNEL]), false);
        let (listener, is_listening) = self.listener.get_or_insert_with(listen);
        let pause = match is_listening {
            true => POLL_WHILE_LISTENING,
            false => self.poll,
        };
        let mut heard = tokio::select! {
            Some(heard) = listener.next() => Some(heard),
            () = sleep(pause) => None,
        };
        // One look at the table serves all that has been heard.
        while let Some(news) = heard {
            *is_listening = !matches!(news, Heard::Lost);
            heard = listener.next().now_or_never().flatten();
        }
    }
}
