//! One try of one input, which may panic, hang or overflow the stack.

use std::cell::{Cell, RefCell};
use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Once;

use super::test_name;

thread_local! {
    static IS_TRYING: Cell<bool> = const { Cell::new(false) };
    static PANICKED_AT: RefCell<String> = const { RefCell::new(String::new()) };
}

pub(super) struct Failure {
    /// Empty if the panic began on another thread.
    pub(super) location: String,
    pub(super) message: String,
}

/// Keeps the input that is being tried in a file, since a stack overflow leaves no time to print it.
pub(super) struct Trials {
    path: PathBuf,
    file: File,
}

impl Trials {
    pub(super) fn new() -> Self {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let usual = panic::take_hook();
            panic::set_hook(Box::new(move |panic| match panic.location() {
                Some(location) if IS_TRYING.get() => PANICKED_AT.set(location.to_string()),
                _ => usual(panic),
            }));
        });
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz");
        fs::create_dir_all(&folder).unwrap();
        let path = folder.join(test_name().replace("::", "."));
        let file = File::create(&path).unwrap();
        Self { path, file }
    }

    pub(super) fn run<T>(&self, input: &str, test: impl FnOnce() -> T) -> Result<T, Failure> {
        self.file.write_all_at(input.as_bytes(), 0).unwrap();
        self.file.set_len(input.len() as u64).unwrap();
        IS_TRYING.set(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(test));
        IS_TRYING.set(false);
        let location = PANICKED_AT.take();
        outcome.map_err(|payload| {
            let literal = payload.downcast_ref::<&str>().map(ToString::to_string);
            let message = literal.or_else(|| payload.downcast_ref::<String>().cloned());
            let message = message.unwrap_or_default();
            Failure { location, message }
        })
    }
}

impl Drop for Trials {
    fn drop(&mut self) {
        fs::remove_file(&self.path).ok();
    }
}
