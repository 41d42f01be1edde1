//! Where an error came from, for the development error page.

use std::backtrace::Backtrace;
use std::cell::Cell;
use std::panic::{self, Location};
use std::sync::Once;

use oriel_view::Place;

/// Done once the process has built an application in development. No other pays for a trace.
static SWITCH: Once = Once::new();

thread_local! {
    static LAST_PANIC: Cell<Option<Trace>> = const { Cell::new(None) };
}

/// The crates whose frames are the same in every trace.
const PLUMBING: [&str; 8] = [
    "std", "core", "alloc", "tokio", "futures", "tracing", "actix", "oriel",
];

pub(crate) struct Trace {
    pub(crate) place: Option<Place>,
    backtrace: Backtrace,
}

/// A function that was at work.
pub(crate) struct Frame {
    pub(crate) function: String,
    /// Its file and line, in a build with debug information.
    pub(crate) place: Option<String>,
}

impl Trace {
    pub(crate) fn switch_on() {
        SWITCH.call_once(|| {
            let earlier = panic::take_hook();
            // By the time that a panic is caught, its stack has gone.
            panic::set_hook(Box::new(move |panic| {
                let _ = LAST_PANIC.try_with(|last| last.set(Some(Self::at(panic.location()))));
                earlier(panic);
            }));
        });
    }

    #[track_caller]
    pub(crate) fn here() -> Option<Self> {
        let caller = Location::caller();
        SWITCH.is_completed().then(|| Self::at(Some(caller)))
    }

    /// That of the panic which this thread has just caught.
    pub(crate) fn of_panic() -> Option<Self> {
        LAST_PANIC.take()
    }

    fn at(location: Option<&Location<'_>>) -> Self {
        Self {
            place: location.map(|at| Place::new(at.file()).on_line(at.line() as usize)),
            backtrace: Backtrace::force_capture(),
        }
    }

    /// Innermost first. The standard library gives them only as text.
    pub(crate) fn frames(&self) -> Vec<Frame> {
        let mut frames: Vec<Frame> = Vec::new();
        for line in self.backtrace.to_string().lines().map(str::trim) {
            match (line.strip_prefix("at "), frames.last_mut()) {
                (Some(place), Some(frame)) => frame.place = Some(place.to_owned()),
                _ => frames.push(Frame {
                    function: line.split_once(": ").map_or(line, |(_, name)| name).into(),
                    place: None,
                }),
            }
        }
        frames
    }
}

impl Frame {
    /// Whether it is neither the framework's nor the runtime's.
    pub(crate) fn is_own(&self) -> bool {
        let path = self.function.trim_start_matches(['<', '&']);
        let path = path.trim_start_matches("dyn ");
        path.split_once("::").is_some_and(|(krate, _)| {
            // `<F as Trait>::method` is no crate's, and `__rustc` is the compiler's.
            let family = krate.split('_').next().unwrap_or_default();
            !krate.contains([' ', '<']) && !family.is_empty() && !PLUMBING.contains(&family)
        })
    }
}
