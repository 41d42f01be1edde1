//! What the programs that run empty jobs share.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(crate) const CONCURRENCY: u16 = 8;

static DONE: AtomicUsize = AtomicUsize::new(0);

pub(crate) enum Order {
    Fill(usize),
    Run(usize),
}

/// What the last two arguments ask for.
pub(crate) fn order() -> Result<Order, &'static str> {
    let arguments: Vec<String> = std::env::args().collect();
    match &arguments[..] {
        [.., verb, count] => match (&**verb, count.parse()) {
            ("fill", Ok(count)) => Some(Order::Fill(count)),
            ("run", Ok(count)) => Some(Order::Run(count)),
            _ => None,
        },
        _ => None,
    }
    .ok_or("give `fill` or `run`, and COUNT")
}

pub(crate) fn count() {
    DONE.fetch_add(1, Relaxed);
}

/// Waits until this many jobs have run, and prints the seconds since `started`.
pub(crate) async fn report(count: usize, started: Instant) {
    while DONE.load(Relaxed) < count {
        tokio::time::sleep(Duration::from_millis(1)).await;
    }
    println!("{}", started.elapsed().as_secs_f64());
}
