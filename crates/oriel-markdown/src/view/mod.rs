mod library;
mod page;
mod placeholders;
mod shortcodes;
mod stray;

use std::borrow::Cow;

use oriel_view::{
    Error, ErrorKind, Format, Output, Render, Result, Setup, View, Views, did_you_mean,
};
use serde::{Deserialize, Serialize};

use self::library::Library;
use self::page::{Fills, spell_out_links};
use crate::name::EXTENSIONS;
use crate::{EmptyElements, Markdown};

/// The template that renders the text under [`KEY`].
const FROM_STASH: &str = "oriel/markdown";
const KEY: &str = "markdown";

/// The view for Markdown files, as HTML or as plain text.
///
/// The template `about` is the file `about.md` in the first root that has it. The built-in
/// template `oriel/markdown` renders the stash's `markdown`, sanitised unless it is [`Trusted`].
///
/// ```
/// use oriel_markdown::MarkdownView;
/// use oriel_view::{Stash, Steering, Views};
///
/// let views = Views::builder().view("markdown", MarkdownView::new()).build()?;
/// let mut stash = Stash::new();
/// stash.set("markdown", "*Good* <b onclick=steal()>book</b>");
/// let html = views.render("oriel/markdown", &stash, &Steering::new())?.into_string()?;
/// assert_eq!(html, "<p><em>Good</em> <b>book</b></p>\n");
/// # Ok::<(), oriel_view::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct MarkdownView {
    roots: Vec<String>,
    extensions: Vec<String>,
    fills: Fills,
    markdown: Markdown,
    library: Option<Library>,
}

/// Markdown in the stash whose HTML is to pass through. Never wrap a visitor's text in it.
///
/// It cannot be deserialised, so data from outside never becomes trusted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Trusted(Cow<'static, str>);

impl Trusted {
    /// Vouches for `markdown`.
    pub fn new(markdown: impl Into<Cow<'static, str>>) -> Self {
        Self(markdown.into())
    }
}

#[derive(Serialize, Deserialize)]
struct Settings {
    roots: Vec<String>,
    extensions: Vec<String>,
    placeholders: bool,
    shortcodes: bool,
    highlight: bool,
    focusable: bool,
    smart_punctuation: bool,
    empty_elements: Option<EmptyElements>,
    tab_width: u8,
    list_start: bool,
    max_bytes: usize,
    max_depth: usize,
}

impl MarkdownView {
    /// A view of the folder `templates`, in the dialect of [`Markdown::new`].
    pub fn new() -> Self {
        Self {
            roots: vec!["templates".to_owned()],
            extensions: EXTENSIONS.map(str::to_owned).into(),
            fills: Fills {
                placeholders: true,
                shortcodes: false,
            },
            markdown: Markdown::new(),
            library: None,
        }
    }

    /// Sets the folders to look in, in order.
    pub fn roots(mut self, roots: impl IntoIterator<Item: Into<String>>) -> Self {
        self.roots = roots.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the extensions of its files, in place of `md`, `markdown` and the like.
    pub fn extensions(mut self, extensions: impl IntoIterator<Item: Into<String>>) -> Self {
        self.extensions = extensions.into_iter().map(Into::into).collect();
        self
    }

    /// Sets whether `{{ name }}` and `{{ book.title }}` in files are filled in from the stash, as
    /// text that never becomes Markdown or HTML. They are by default.
    pub fn placeholders(mut self, on: bool) -> Self {
        self.fills.placeholders = on;
        self
    }

    /// Sets whether `{{< name >}}` in files is filled in by the template `shortcodes/name`, from
    /// any view. It is not by default.
    pub fn shortcodes(mut self, on: bool) -> Self {
        self.fills.shortcodes = on;
        self
    }

    /// Sets the dialect, with its options and extensions.
    pub fn markdown(self, markdown: Markdown) -> Self {
        Self { markdown, ..self }
    }

    fn render_stash(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let stash = job.stash();
        let trusted = stash.get::<Trusted>(KEY).ok();
        let text: Cow<'_, str> = match (trusted, stash.get_str(KEY)) {
            (Some(Trusted(text)), _) => Cow::Borrowed(text),
            (None, Ok(text)) => text.into(),
            // A database column that may be null.
            (None, Err(error)) => stash
                .parse::<Option<String>>(KEY)
                .map_err(|_| error)?
                .unwrap_or_default()
                .into(),
        };
        if job.format() == Format::TEXT {
            let source = self.markdown.unnamed(&text)?;
            let start = match trusted {
                Some(_) => self.markdown.front_matter(&source)?.end(),
                None => 0,
            };
            out.text()
                .push_str(&self.markdown.render_plain(&source, start, |events| {
                    spell_out_links(events, job.urls());
                    Ok(())
                })?);
            return Ok(());
        }
        let html = match trusted {
            Some(_) => self
                .markdown
                .render(&self.markdown.unnamed(&text)?)?
                .html()
                .clone(),
            None => self.markdown.render_untrusted(&text)?,
        };
        out.text().push_str(html.as_str());
        out.set_format(Format::HTML);
        Ok(())
    }
}

impl Default for MarkdownView {
    fn default() -> Self {
        Self::new()
    }
}

impl View for MarkdownView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let name = job.template();
        match self
            .library
            .as_ref()
            .map(|library| library.find(job))
            .transpose()?
            .flatten()
        {
            Some(file) => file.page()?.render(job, out),
            None if name == FROM_STASH => self.render_stash(job, out),
            None => {
                let (roots, hint) = (
                    self.roots.join("`, `"),
                    did_you_mean(name, self.templates()),
                );
                let message = format!("there is no Markdown file for `{name}` in `{roots}`{hint}");
                Err(Error::new(ErrorKind::NotFound, message))
            }
        }
    }

    fn has(&self, job: &Render<'_>) -> bool {
        let has_file = |library: &Library| matches!(library.find(job), Ok(Some(_)));
        (job.format() == Format::HTML || job.format() == Format::TEXT)
            && (job.template() == FROM_STASH || self.library.as_ref().is_some_and(has_file))
    }

    fn templates(&self) -> Vec<String> {
        self.library
            .as_ref()
            .map(Library::names)
            .unwrap_or_default()
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        let markdown = &mut self.markdown;
        let mut settings = Settings {
            roots: std::mem::take(&mut self.roots),
            extensions: std::mem::take(&mut self.extensions),
            empty_elements: markdown.classic.empty_elements,
            tab_width: markdown.classic.tab_width,
            list_start: markdown.classic.list_start,
            placeholders: self.fills.placeholders,
            shortcodes: self.fills.shortcodes,
            highlight: markdown.highlight,
            focusable: markdown.focusable,
            smart_punctuation: markdown.smart_punctuation,
            max_bytes: markdown.max_bytes,
            max_depth: markdown.max_depth,
        };
        setup.configure(&mut settings)?;
        Settings {
            roots: self.roots,
            extensions: self.extensions,
            empty_elements: markdown.classic.empty_elements,
            tab_width: markdown.classic.tab_width,
            list_start: markdown.classic.list_start,
            placeholders: self.fills.placeholders,
            shortcodes: self.fills.shortcodes,
            highlight: markdown.highlight,
            focusable: markdown.focusable,
            smart_punctuation: markdown.smart_punctuation,
            max_bytes: markdown.max_bytes,
            max_depth: markdown.max_depth,
        } = settings;

        let library = Library::new(
            setup.home(),
            &self.roots,
            &self.extensions,
            markdown,
            self.fills,
        );
        if !setup.is_development() {
            library.render_all()?;
        }
        self.library = Some(library);
        Ok(())
    }

    fn refresh(&self) {
        self.library.iter().for_each(Library::refresh);
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        self.library
            .as_ref()
            .map(|library| library.check(views))
            .unwrap_or_default()
    }
}
