use std::borrow::Cow;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use bytes::Bytes;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::steering::Layout;
use crate::{Error, ErrorKind, Format, Name, Result, Stash};

/// What a view writes to: the body, and what the layout and the response should know about it.
#[derive(Debug, Default)]
pub struct Output {
    pub(crate) text: String,
    pub(crate) bytes: Option<Bytes>,
    /// An earlier output, whose text stands for this one's.
    pub(crate) repeated: Option<Arc<Self>>,
    pub(crate) format: Format,
    pub(crate) view: &'static str,
    pub(crate) layout: Option<Layout>,
    pub(crate) slots: Vec<(Name, String)>,
    pub(crate) exports: Stash,
    pub(crate) timings: Vec<Timing>,
    content_type: Option<String>,
    modified: Option<SystemTime>,
    etag: Option<u64>,
}

/// What one template cost, with those that it embeds. Measured in development only.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// The template's name.
    pub template: String,
    /// The time that it took.
    pub duration: Duration,
}

impl Output {
    /// An empty output of the given format.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            ..Self::default()
        }
    }

    /// The buffer to append to. It may already hold the start of the page that embeds this one.
    #[inline]
    pub fn text(&mut self) -> &mut String {
        &mut self.text
    }

    /// Gives the whole body at once, in place of [`text`](Self::text): binary, or kept and shared.
    pub fn set_bytes(&mut self, bytes: impl Into<Bytes>) {
        self.bytes = Some(bytes.into());
    }

    /// Gives the text, the slots and the entity tag of an earlier output, without copying the text.
    #[doc(hidden)]
    pub fn repeat(&mut self, earlier: Arc<Self>) {
        self.slots.clone_from(&earlier.slots);
        self.etag = earlier.etag;
        self.repeated = Some(earlier);
    }

    /// Says that the body is not in the format that was asked for.
    pub fn set_format(&mut self, format: Format) {
        self.format = format;
    }

    /// Overrides the format's `Content-Type`.
    pub fn set_content_type(&mut self, content_type: impl Into<String>) {
        self.content_type = Some(content_type.into());
    }

    /// Says when the content last changed, which makes the response conditional.
    pub fn set_modified(&mut self, time: SystemTime) {
        self.modified = Some(time);
    }

    /// Derives an entity tag from the body written so far, which makes the response conditional.
    pub fn set_etag(&mut self) {
        self.etag = Some(xxh3_64(self.as_bytes()));
    }

    /// Like [`set_etag`](Self::set_etag) for a body that was written around `inner`, whose own tag
    /// then saves reading its text again.
    pub(crate) fn set_etag_around(&mut self, inner: &Self) {
        let (text, page) = (self.text.as_bytes(), inner.text.as_bytes());
        let start = memchr::memmem::find(text, &page[..page.len().min(16)]);
        let around = start.and_then(|at| Some((&text[..at], text[at..].strip_prefix(page)?)));
        match (around, inner.etag) {
            (Some((before, after)), Some(tag)) if self.bytes.is_none() => {
                let tag = xxh3_64_with_seed(before, tag);
                self.etag = Some(xxh3_64_with_seed(after, tag));
            }
            _ => self.set_etag(),
        }
    }

    /// Names the layout to go around this page, or around this layout.
    pub fn set_layout(&mut self, template: impl Into<Cow<'static, str>>) {
        self.layout = Some(Layout::Named(template.into()));
    }

    /// Asks for no layout around this page.
    pub fn set_no_layout(&mut self) {
        self.layout = Some(Layout::Off);
    }

    /// Adds escaped markup to a named slot of the layout. A slot collects all that is added to it,
    /// except for `title`, which keeps the first.
    pub fn add_to_slot(&mut self, name: impl Into<Cow<'static, str>>, markup: impl Into<String>) {
        let name = name.into();
        match self.slots.iter_mut().find(|(known, _)| *known == name) {
            Some(_) if name == "title" => {}
            Some((_, slot)) => slot.push_str(&markup.into()),
            None => self.slots.push((name, markup.into())),
        }
    }

    /// Values for whoever takes this output. A layout sees them on top of the stash.
    pub fn exports(&mut self) -> &mut Stash {
        &mut self.exports
    }

    /// Takes over the slots and timings of a scratch output that partials were embedded in.
    pub fn adopt(&mut self, mut scratch: Self) {
        self.take_from(&mut scratch);
    }

    pub(crate) fn take_from(&mut self, scratch: &mut Self) {
        for (name, markup) in scratch.slots.drain(..) {
            self.add_to_slot(name, markup);
        }
        self.timings.append(&mut scratch.timings);
    }

    /// The format of the body.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The value for a `Content-Type` header.
    pub fn content_type(&self) -> Cow<'static, str> {
        (self.content_type.clone()).map_or(self.format.content_type().into(), Cow::Owned)
    }

    /// The name of the view that made the page, inside any layout.
    pub fn view(&self) -> &'static str {
        self.view
    }

    /// What was added to a slot.
    pub fn slot(&self, name: &str) -> Option<&str> {
        let (_, markup) = self.slots.iter().find(|(known, _)| known == name)?;
        Some(markup)
    }

    /// When the content last changed, if the view said.
    pub fn modified(&self) -> Option<SystemTime> {
        self.modified
    }

    /// The body's entity tag, if the view asked for one.
    pub fn etag(&self) -> Option<u64> {
        self.etag
    }

    /// What each template cost, innermost first.
    pub fn timings(&self) -> &[Timing] {
        &self.timings
    }

    /// The body.
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or(self.text.as_bytes())
    }

    /// The body, without a copy.
    pub fn into_bytes(self) -> Bytes {
        self.bytes.unwrap_or_else(|| self.text.into())
    }

    /// The body as text. It is an error if the view wrote bytes that are not UTF-8.
    pub fn into_string(mut self) -> Result<String> {
        self.bytes_to_text()?;
        Ok(self.text)
    }

    /// The text for a layout to wrap.
    pub(crate) fn page_text(&self) -> &str {
        &self.repeated.as_deref().unwrap_or(self).text
    }

    pub(crate) fn bytes_to_text(&mut self) -> Result<()> {
        if let Some(bytes) = self.bytes.take() {
            self.text.push_str(str::from_utf8(&bytes).map_err(|_| {
                let message = format!("the view `{}` wrote bytes where text is needed", self.view);
                Error::new(ErrorKind::Render, message)
            })?);
        }
        Ok(())
    }
}
