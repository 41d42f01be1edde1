use std::future::pending;

use futures_util::FutureExt;
use oriel_db::{Heard, Listener};

use crate::Queue;

/// Word from other processes that they have queued something, where the database can carry it.
pub(super) struct News {
    listener: Option<Listener>,
    is_listening: bool,
}

impl News {
    pub(super) fn new(queue: Queue<'_>, is_wanted: bool) -> Self {
        Self {
            listener: is_wanted.then(|| queue.db.listen([queue.table.name])),
            is_listening: false,
        }
    }

    pub(super) fn is_listening(&self) -> bool {
        self.is_listening
    }

    /// Waits for a reason to look at the table. Losing the connection, or regaining it, is one.
    pub(super) async fn next(&mut self) {
        let Some(listener) = &mut self.listener else {
            return pending().await;
        };
        let mut latest = listener.next().await;
        // One look serves for all that has piled up.
        while let Some(heard @ Some(_)) = listener.next().now_or_never() {
            latest = heard;
        }
        self.is_listening = !matches!(latest, None | Some(Heard::Lost));
        if latest.is_none() {
            self.listener = None;
        }
    }
}
