//! A page, and the layouts around it.

use std::cell::Cell;
use std::mem::{replace, take};

use super::{Render, Role, overlay};
use crate::partial::resolve;
use crate::steering::Layout;
use crate::{Format, Output, Result};

/// What a layout usually adds to its page.
const LAYOUT_BYTES: usize = 4 << 10;
const LARGEST_SPARE: usize = 256 << 10;

thread_local! {
    /// The buffer of this thread's last page in a layout. The next starts with its room, and so is
    /// not moved again and again as it grows.
    static SPARE: Cell<String> = const { Cell::new(String::new()) };
}

impl Render<'_> {
    pub(crate) fn page_in_layouts(self) -> Result<Output> {
        let steering = self.steering;
        let mut page = Output::new(self.format);
        page.text = SPARE.take();
        self.run(steering.view.as_deref(), &mut page)?;

        let own = page.layout.take();
        let start = page.bytes.as_deref().unwrap_or(page.page_text().as_bytes());
        let layout = match steering.layout.as_ref().or(own.as_ref()) {
            _ if steering.fragment => None,
            Some(layout) => layout.name(),
            None if page.format != Format::HTML || has_doctype(start) => None,
            None => steering.default_layout.as_ref(),
        };
        match layout {
            Some(layout) => self.wrap(&mut page, layout)?,
            // The result may be kept, and must not keep the spare room with it.
            None if page.text.capacity() <= LARGEST_SPARE || page.repeated.is_some() => {
                let exact = page.page_text().to_owned();
                page.repeated = None;
                keep_spare(replace(&mut page.text, exact));
            }
            None => {}
        }
        Ok(page)
    }

    fn wrap(&self, page: &mut Output, layout: &str) -> Result<()> {
        page.bytes_to_text()?;
        let template = resolve(layout, self.template);
        let stash = overlay(self.stash, &page.exports);
        let job = Render {
            role: Role::Layout,
            format: page.format,
            view: None,
            ..self.nested(&template, &stash)?
        };

        let mut wrapped = Output::new(page.format);
        wrapped.text = String::with_capacity(page.page_text().len() + LAYOUT_BYTES);
        let page_ref = Some(&*page);
        Render {
            page: page_ref,
            ..job
        }
        .run(None, &mut wrapped)?;

        // What the page said about itself stands; only the body is the layout's.
        keep_spare(replace(&mut page.text, take(&mut wrapped.text)));
        page.bytes = wrapped.bytes.take();
        page.take_from(&mut wrapped);
        match (page.etag(), page.repeated.take()) {
            (None, _) => {}
            (Some(_), None) => page.set_etag(),
            (Some(_), Some(inner)) => page.set_etag_around(&inner),
        }
        match &wrapped.layout {
            Some(Layout::Named(outer)) => job.wrap(page, outer),
            _ => Ok(()),
        }
    }
}

fn keep_spare(mut buffer: String) {
    if buffer.capacity() <= LARGEST_SPARE {
        buffer.clear();
        SPARE.set(buffer);
    }
}

fn has_doctype(body: &[u8]) -> bool {
    let start = body.trim_ascii_start().first_chunk::<9>();
    start.is_some_and(|start| start.eq_ignore_ascii_case(b"<!doctype"))
}
