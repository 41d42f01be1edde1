use std::borrow::Cow;
use std::fmt;

use oriel_view::{Error, ErrorKind, Link, Output, Partial, Render, Result, Text, escape};

pub(crate) type TextHook = dyn Fn(&str) -> String + Send + Sync;

/// What an [`Html`](trait@crate::Html) writes to: the page's one buffer, and the job behind it.
pub struct Writer<'a> {
    /// The output's text, held here while writing so that a write follows one pointer fewer.
    pub(crate) buffer: String,
    pub(crate) mode: Mode<'a>,
    page: Option<(&'a Render<'a>, &'a mut Output)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Mode<'a> {
    pub(crate) escaping: Escaping,
    pub(crate) hook: Option<&'a TextHook>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Escaping {
    Html,
    Xml,
    /// The text is being collected, to be escaped as a whole.
    Later,
}

impl Mode<'_> {
    pub(crate) const fn new(escaping: Escaping) -> Self {
        let hook = None;
        Self { escaping, hook }
    }
}

impl<'a> Writer<'a> {
    /// A writer outside any view.
    pub(crate) fn detached() -> Self {
        Self {
            buffer: String::new(),
            mode: Mode::new(Escaping::Html),
            page: None,
        }
    }

    /// Has `write` append to `out`.
    pub(crate) fn append<T>(
        job: &'a Render<'a>,
        out: &'a mut Output,
        hook: Option<&'a TextHook>,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let escaping = match job.format().is_xml() {
            true => Escaping::Xml,
            false => Escaping::Html,
        };
        let mut writer = Self {
            buffer: std::mem::take(out.text()),
            mode: Mode { escaping, hook },
            page: Some((job, out)),
        };
        let result = write(&mut writer);
        writer.swap_buffer();
        result
    }

    /// Writes text, escaped.
    #[inline]
    pub fn text(&mut self, text: &str) {
        match self.mode.escaping {
            Escaping::Html => escape::html(text, &mut self.buffer),
            _ => self.uncommon_text(text),
        }
    }

    #[inline(never)]
    fn uncommon_text(&mut self, text: &str) {
        match self.mode.escaping {
            Escaping::Later => self.buffer.push_str(text),
            _ => escape::xml(text, &mut self.buffer),
        }
    }

    /// The job being rendered, with its stash and format. There is none in
    /// [`Html::render`](crate::Html::render).
    pub fn job(&self) -> Option<&'a Render<'a>> {
        self.page.as_ref().map(|(job, _)| *job)
    }

    pub(crate) fn display(&mut self, value: &(impl fmt::Display + ?Sized)) -> Result<()> {
        struct Escaper<'w, 'a>(&'w mut Writer<'a>);

        impl fmt::Write for Escaper<'_, '_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.text(text);
                Ok(())
            }
        }

        Ok(fmt::write(&mut Escaper(self), format_args!("{value}"))?)
    }

    pub(crate) fn in_mode<T>(&mut self, mode: Mode<'a>, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let result = write(self);
        self.mode = outer;
        result
    }

    /// What `write` writes, kept out of the page.
    pub(crate) fn capture(
        &mut self,
        mode: Mode<'a>,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<String> {
        let start = self.buffer.len();
        self.in_mode(mode, write)?;
        Ok(self.buffer.split_off(start))
    }

    pub(crate) fn translate<'t>(&self, text: &'t Text) -> Cow<'t, str>
    where
        'a: 't,
    {
        match self.job() {
            Some(job) => job.locale().text(text),
            None => text.untranslated(),
        }
    }

    pub(crate) fn url(&self, link: &Link) -> Result<String> {
        let job = self.job().ok_or_else(|| needs_view("a link"))?;
        job.urls().build(link)
    }

    pub(crate) fn embed(&mut self, partial: &Partial) -> Result<()> {
        self.swap_buffer();
        let result = (self.page("a partial")).and_then(|(job, out)| job.embed(partial, out));
        self.swap_buffer();
        result
    }

    /// The job and its output, whose text is not there while this writer holds it.
    pub(crate) fn page(&mut self, needed_by: &str) -> Result<(&'a Render<'a>, &mut Output)> {
        let (job, out) = self.page.as_mut().ok_or_else(|| needs_view(needed_by))?;
        Ok((job, out))
    }

    fn swap_buffer(&mut self) {
        if let Some((_, out)) = &mut self.page {
            std::mem::swap(&mut self.buffer, out.text());
        }
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").finish_non_exhaustive()
    }
}

#[cold]
fn needs_view(what: &str) -> Error {
    let message = format!("{what} needs a view; render this markup from a `#[template]`");
    Error::new(ErrorKind::Render, message)
}
