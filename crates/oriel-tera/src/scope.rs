//! The job of the template that is running on this thread.
//!
//! Tera gives a function no room for Rust values, and inside a component not even the page's
//! variables, so helpers find the job here.

use std::cell::{Cell, RefCell};
use std::{mem, panic, thread};

use oriel_view::{Error, Output, Render, Result};
use scoped_tls_hkt::scoped_thread_local;
use tera::TeraResult;

#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) job: &'a Render<'a>,
    /// Collects slots and the choice of layout. The body is written elsewhere.
    pub(crate) out: &'a RefCell<Output>,
    /// The latest error of a helper, of which Tera keeps only the text.
    failure: &'a Cell<Option<Error>>,
    /// Where the stack stood when the outermost template on this thread began.
    stack_start: usize,
}

scoped_thread_local!(static SCOPE: for<'a> Scope<'a>);

/// Lends the current job to a filter, function or test of your own, also inside a component.
///
/// Use it to read the stash: [`State::get`](crate::State::get) sees only the keys that the template
/// itself mentions.
///
/// ```
/// use oriel_tera::{Kwargs, State, TeraView, with_job};
///
/// let view = TeraView::new().function("greeting", |_: Kwargs, _: &State| {
///     with_job(|job| Ok(format!("Hello, {}", job.stash().get_str("user")?)))
/// });
/// ```
pub fn with_job<T>(read: impl FnOnce(&Render<'_>) -> Result<T>) -> TeraResult<T> {
    with(|scope| read(scope.job))
}

pub(crate) fn with<T>(helper: impl FnOnce(Scope<'_>) -> Result<T>) -> TeraResult<T> {
    if !SCOPE.is_set() {
        return Err(tera::Error::message("no Tera view is rendering"));
    }
    SCOPE.with(|scope| {
        helper(scope).map_err(|error| {
            let stand_in = tera::Error::message(error.message());
            scope.failure.set(Some(error));
            stand_in
        })
    })
}

/// Calls `run` with the job in reach. Also returns the latest error of a helper.
pub(crate) fn enter<T>(
    job: &Render<'_>,
    out: &mut Output,
    run: impl FnOnce() -> T,
) -> (T, Option<Error>) {
    let (lent, failure) = (RefCell::new(mem::take(out)), Cell::new(None));
    let scope = Scope {
        job,
        out: &lent,
        failure: &failure,
        stack_start: stack_start(),
    };
    let result = SCOPE.set(scope, run);
    *out = lent.into_inner();
    (result, failure.into_inner())
}

/// Calls `run`, on a thread of its own if `levels` more of Tera might overflow this one's stack.
///
/// Unoptimised, each level of Tera's interpreter takes tens of kibibytes, so that a cycle of
/// partials would end the process before it reached the limit on nesting.
pub(crate) fn with_stack_for<T: Send>(
    levels: usize,
    run: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    const LEVEL: usize = if cfg!(debug_assertions) {
        64 << 10
    } else {
        4 << 10
    };
    const BUDGET: usize = 512 << 10;

    if stack_start().abs_diff(stack_position()) + levels * LEVEL <= BUDGET {
        return run();
    }
    with_fresh_stack(run)
}

/// Calls `run` on a thread of its own, which has room for deep recursion.
pub(crate) fn with_fresh_stack<T: Send>(run: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    const FRESH_STACK: usize = if cfg!(debug_assertions) {
        64 << 20
    } else {
        16 << 20
    };

    thread::scope(|threads| {
        let builder = thread::Builder::new().stack_size(FRESH_STACK);
        let thread = builder.spawn_scoped(threads, run).map_err(Error::other)?;
        (thread.join()).unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn stack_start() -> usize {
    match SCOPE.is_set() {
        true => SCOPE.with(|scope| scope.stack_start),
        false => stack_position(),
    }
}

fn stack_position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}
