//! The value of an `html!`.

use std::panic::Location;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use oriel_view::{Error, Result};

use crate::writer::{Escaping, Mode};
use crate::{Html, Writer};

#[derive(Clone, Copy)]
#[must_use = "markup does nothing until it is returned, spliced or rendered"]
pub struct Fragment<F> {
    size: &'static SizeHint,
    write: F,
}

impl<F: Fn(&mut Writer<'_>) -> Result<(), Failure>> Fragment<F> {
    #[inline]
    pub fn new(size: &'static SizeHint, write: F) -> Self {
        Self { size, write }
    }
}

impl<F: Fn(&mut Writer<'_>) -> Result<(), Failure>> Html for Fragment<F> {
    #[inline]
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        let starts_page = out.buffer.capacity() == 0;
        if starts_page {
            out.buffer.reserve(self.size.get());
        }
        (self.write)(out).map_err(|failure| failure.0)?;
        if starts_page {
            self.size.learn(out.buffer.len());
        }
        Ok(())
    }
}

/// The value of an `xml!`.
#[derive(Clone, Copy)]
#[must_use = "markup does nothing until it is returned, spliced or rendered"]
pub struct Xml<T>(pub T);

impl<T: Html> Html for Xml<T> {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        let escaping = Escaping::Xml;
        let mode = Mode {
            escaping,
            ..out.mode
        };
        out.in_mode(mode, |out| self.0.write_html(out))
    }
}

/// How much room a page needed lately, so that its buffer is allocated once.
#[derive(Default)]
pub struct SizeHint(AtomicUsize);

impl SizeHint {
    pub const fn new() -> Self {
        Self(AtomicUsize::new(0))
    }

    #[inline]
    fn get(&self) -> usize {
        self.0.load(Relaxed).max(64)
    }

    fn learn(&self, size: usize) {
        // Every worker reads this, so it is written only when it is well off.
        if !(size..=size * 2 + 64).contains(&self.get()) {
            self.0.store(size + size / 8, Relaxed);
        }
    }
}

/// Any error, with the place of the `?` that raised it.
pub struct Failure(pub(crate) Error);

impl<E: Into<Box<dyn std::error::Error + Send + Sync>>> From<E> for Failure {
    #[cold]
    #[track_caller]
    fn from(cause: E) -> Self {
        Self(Error::other(cause).at(Location::caller().into()))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Html, html};

    #[test]
    fn buffer_is_sized_by_the_last_page() {
        let page = |rows: usize| {
            html! { @for _ in 0..rows { "0123456789" } }
                .render()
                .unwrap()
        };
        page(1000);
        assert!(page(1).capacity() >= 10_000);
        assert!(page(1).capacity() < 100);
    }
}
