//! What passes between a page and its layout.

use std::borrow::Cow;

use oriel_view::{Error, ErrorKind, Result};

use crate::writer::Escaping;
use crate::{Html, Writer, support};

/// In a layout, the page that it wraps.
pub fn content() -> impl Html {
    from_fn(|out| {
        let page = out.job().and_then(|job| job.content()).ok_or_else(|| {
            let message = "`content()` is for layouts, and this template wraps no page";
            Error::new(ErrorKind::Render, message)
        })?;
        out.buffer.push_str(page);
        Ok(())
    })
}

/// In a layout, what the page put in a slot, else the text of that name in the stash, else nothing.
pub fn slot(name: &str) -> Slot<'_> {
    Slot { name, fallback: "" }
}

/// A slot of a layout. Make one with [`slot`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Slot<'a, F = &'static str> {
    name: &'a str,
    fallback: F,
}

impl<'a> Slot<'a> {
    /// Gives what to write if nothing fills the slot.
    pub fn or<F: Html>(self, fallback: F) -> Slot<'a, F> {
        let name = self.name;
        Slot { name, fallback }
    }
}

impl<F: Html> Html for Slot<'_, F> {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        let (job, _) = out.page("a slot")?;
        let Some(markup) = job.slot(self.name) else {
            return support::content(out, &self.fallback);
        };
        out.buffer.push_str(&markup);
        Ok(())
    }
}

/// Adds markup to a slot of the layout, and writes nothing in place:
/// `@fill_slot("title") { "Books" }`.
pub fn fill_slot(name: &'static str, markup: impl Html) -> impl Html {
    from_fn(move |out| {
        let mut mode = out.mode;
        if mode.escaping == Escaping::Later {
            // Nothing will escape it later, since it leaves the place where it stands.
            mode.escaping = Escaping::Html;
        }
        let markup = out.capture(mode, |out| support::content(out, &markup))?;
        out.page("a slot")?.1.add_to_slot(name, markup);
        Ok(())
    })
}

/// Names the layout to go around this page, or around this layout.
pub fn wrap_in(layout: impl Into<Cow<'static, str>>) -> impl Html {
    let layout = layout.into();
    from_fn(move |out| {
        out.page("a layout")?.1.set_layout(layout.clone());
        Ok(())
    })
}

/// Asks for no layout around this page.
pub fn no_layout() -> impl Html {
    from_fn(|out| {
        out.page("a layout")?.1.set_no_layout();
        Ok(())
    })
}

fn from_fn(write: impl Fn(&mut Writer<'_>) -> Result<()>) -> impl Html {
    struct FromFn<F>(F);

    impl<F: Fn(&mut Writer<'_>) -> Result<()>> Html for FromFn<F> {
        fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
            self.0(out)
        }
    }

    FromFn(write)
}
