use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use oriel_view::{Error, ErrorKind, Files, Markup, Place, Result, Source};

use crate::classic::Classic;
use crate::front_matter::{self, FrontMatter};
use crate::parse::{self, Body};
use crate::syntax::{self, Delimiters, Syntax};
use crate::{Document, Events, passes, plain, respell, sanitise};

pub(crate) type Extension = dyn Fn(&mut Events<'_>) + Send + Sync;
type Highlighter = dyn Fn(&str, &str) -> Option<Markup> + Send + Sync;

/// A Markdown dialect with its options and limits. It is cheap to clone.
#[derive(Clone)]
#[must_use]
pub struct Markdown {
    pub(crate) dialect: Dialect,
    pub(crate) highlight: bool,
    pub(crate) highlighter: Option<Arc<Highlighter>>,
    pub(crate) focusable: bool,
    pub(crate) syntax: Arc<Syntax>,
    pub(crate) classic: Classic,
    pub(crate) smart_punctuation: bool,
    pub(crate) literal_shortcodes: bool,
    pub(crate) is_html: bool,
    pub(crate) max_bytes: usize,
    pub(crate) max_depth: usize,
    pub(crate) extensions: Vec<Arc<Extension>>,
}

/// Each dialect adds to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Dialect {
    CommonMark,
    Gfm,
    Full,
}

impl Markdown {
    /// GitHub's dialect, with front matter, heading ids, footnotes, definition lists, callouts and
    /// highlighting.
    pub fn new() -> Self {
        Self::of(Dialect::Full)
    }

    /// CommonMark, and nothing else.
    pub fn commonmark() -> Self {
        Self::of(Dialect::CommonMark)
    }

    /// The GitHub Flavored Markdown specification, and nothing else: CommonMark with tables, task
    /// lists, strikethrough, bare links and the tag filter.
    pub fn gfm() -> Self {
        Self::of(Dialect::Gfm)
    }

    fn of(dialect: Dialect) -> Self {
        Self {
            dialect,
            highlight: dialect == Dialect::Full,
            highlighter: None,
            focusable: false,
            syntax: Arc::default(),
            classic: Classic::default(),
            smart_punctuation: false,
            literal_shortcodes: false,
            is_html: false,
            max_bytes: 10 << 20,
            max_depth: 100,
            extensions: Vec::new(),
        }
    }

    /// Sets whether fenced code is highlighted.
    pub fn highlight(self, highlight: bool) -> Self {
        Self { highlight, ..self }
    }

    /// Puts another highlighter before ours. It is given a fence's language and its code, and
    /// answers with what goes inside `<code>`, or with `None` to leave the code to ours.
    ///
    /// ```
    /// use oriel_markdown::Markdown;
    /// use oriel_view::{Markup, Source, escape};
    ///
    /// let markdown = Markdown::new().highlighter(|language, code| {
    ///     let mut html = String::from("<b>");
    ///     escape::html(code, &mut html);
    ///     (language == "loud").then(|| Markup::raw(html + "</b>"))
    /// });
    /// let page = markdown.render(&Source::new("a.md", "```loud\nhi\n```"))?;
    /// assert!(page.html().as_str().contains("<b>hi\n</b>"));
    /// # Ok::<(), oriel_view::Error>(())
    /// ```
    pub fn highlighter(
        mut self,
        paint: impl Fn(&str, &str) -> Option<Markup> + Send + Sync + 'static,
    ) -> Self {
        self.highlighter = Some(Arc::new(paint));
        self
    }

    /// Sets whether code blocks, tables and displayed formulas are tab stops, so that a keyboard can
    /// scroll them. A site turns it on.
    pub fn focusable(self, focusable: bool) -> Self {
        Self { focusable, ..self }
    }

    /// Sets whether `$…$`, `$$…$$` and `math` fences are TeX, which is shown as MathML.
    pub fn math(self, on: bool) -> Self {
        self.syntax(|syntax| {
            syntax.math = Delimiters::dollars().into_iter().filter(|_| on).collect();
        })
    }

    /// Sets whether codes such as `:smile:` become emoji.
    pub fn emoji(self, on: bool) -> Self {
        self.syntax(|syntax| syntax.emoji = on)
    }

    /// Turns on parts of another generator's Markdown.
    #[doc(hidden)]
    pub fn syntax(mut self, change: impl FnOnce(&mut Syntax)) -> Self {
        change(Arc::make_mut(&mut self.syntax));
        self
    }

    /// The dialect of a page, whose front matter may ask for math as many themes let it.
    pub(crate) fn for_page(&self, front_matter: &FrontMatter) -> Cow<'_, Self> {
        match self.syntax.math_by_page && syntax::asks_for_math(front_matter) {
            true => Cow::Owned(self.clone().syntax(|it| it.follow_theme_math(front_matter))),
            false => Cow::Borrowed(self),
        }
    }

    /// Sets whether straight quotes, `--` and `...` become their typographic forms.
    pub fn smart_punctuation(mut self, on: bool) -> Self {
        self.smart_punctuation = on;
        self
    }

    /// Sets whether another generator's `{{ … }}` and `{% … %}` are shown as they are written, with
    /// no Markdown or HTML read inside them, and its `highlight` blocks as code. A site turns it on.
    pub fn literal_shortcodes(mut self, on: bool) -> Self {
        self.literal_shortcodes = on;
        self
    }

    /// Takes what follows the front matter for HTML, which passes through as it is.
    #[doc(hidden)]
    pub fn html_only(self) -> Self {
        Self {
            is_html: true,
            ..self
        }
    }

    /// Sets the size, in bytes, above which a text is refused. The default is 10 MiB.
    pub fn max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes, ..self }
    }

    /// Sets how deep lists, quotes and spans may nest. The default is 100.
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Adds a function that changes a page's events after parsing, before headings get their ids
    /// and code is highlighted. Neighbouring pieces of text arrive as one event.
    ///
    /// ```
    /// use oriel_markdown::{Markdown, pulldown_cmark::Event};
    ///
    /// let verse = Markdown::new().extension(|events| {
    ///     for (event, _offset) in events {
    ///         if *event == Event::SoftBreak {
    ///             *event = Event::HardBreak;
    ///         }
    ///     }
    /// });
    /// assert_eq!(verse.render_untrusted("a\nb")?.as_str(), "<p>a<br>\nb</p>\n");
    /// # Ok::<(), oriel_view::Error>(())
    /// ```
    pub fn extension(mut self, change: impl Fn(&mut Events<'_>) + Send + Sync + 'static) -> Self {
        self.extensions.push(Arc::new(change));
        self
    }

    /// Renders a file that you trust: its HTML passes through.
    pub fn render(&self, source: &Source) -> Result<Document> {
        self.render_with(source, self.front_matter(source)?)
    }

    /// Renders a file whose front matter has been read, and perhaps added to.
    #[doc(hidden)]
    pub fn render_with(&self, source: &Source, front_matter: FrontMatter) -> Result<Document> {
        let (html, shortcode) = self.html(source, &front_matter)?;
        Ok(Document::new(source, front_matter, html, shortcode))
    }

    /// The size, in bytes, above which a text is refused.
    #[doc(hidden)]
    pub fn size_limit(&self) -> usize {
        self.max_bytes
    }

    /// The HTML of what follows the front matter, and the offset of the first shortcode left in it.
    pub(crate) fn html(
        &self,
        source: &Source,
        front_matter: &FrontMatter,
    ) -> Result<(passes::Html, Option<usize>)> {
        self.admit(source.path(), source.text().len() as u64)?;
        let markdown = &*self.for_page(front_matter);
        let body = Body::new(source, front_matter.end(), markdown);
        let mut events = markdown.events_for_html(&body)?;
        let shortcode = parse::first_shortcode(&events);
        if self.dialect == Dialect::Gfm {
            passes::filter_tags(&mut events);
        }
        Ok((passes::write_html(events, markdown), shortcode))
    }

    /// Renders text from anyone. Scripts, styles, forms and unsafe links are taken out, ids get the
    /// prefix `user-content-`, and front matter is not looked for.
    pub fn render_untrusted(&self, text: &str) -> Result<Markup> {
        let source = self.unnamed(text)?;
        let body = Body::new(&source, 0, self);
        let mut events = self.events_for_html(&body)?;
        passes::filter_tags(&mut events);
        let html = passes::write_html(events, self).text;
        let html = sanitise::clean(&html, self.max_depth, !self.syntax.math.is_empty())?;
        // The sanitiser lets no `tabindex` through.
        let stops = passes::decorations(&html, self.focusable);
        let html = respell::apply(&html, &stops).0;
        Ok(Markup::raw(
            respell::apply(&html, &self.classic.endings(&html)).0,
        ))
    }

    /// The text from `start` on, for a reader without HTML. `adjust` has the last word on events.
    pub(crate) fn render_plain(
        &self,
        source: &Source,
        start: usize,
        adjust: impl FnOnce(&mut Events<'_>) -> Result<()>,
    ) -> Result<String> {
        let body = Body::new(source, start, self);
        let mut events = self.events(&body)?;
        adjust(&mut events)?;
        Ok(plain::write(&events))
    }

    /// Text that comes from no file.
    pub(crate) fn unnamed(&self, text: &str) -> Result<Source> {
        const NAME: &str = "Markdown text";
        self.admit(NAME, text.len() as u64)?;
        Ok(Source::new(NAME, text.trim_start_matches('\u{feff}')))
    }

    /// Reads and decodes a file. One that is over the size limit is refused unread.
    pub fn read(&self, folder: &Files, name: &str) -> Result<Source> {
        self.admit(
            &folder.display(name),
            folder.info(name).map_or(0, |info| info.len),
        )?;
        folder.source(name)
    }

    fn admit(&self, file: &str, len: u64) -> Result<()> {
        let limit = self.max_bytes;
        if len <= limit as u64 {
            return Ok(());
        }
        let message =
            format!("{len} bytes of Markdown are over the limit of {limit} (`max_bytes`)");
        Err(Error::new(ErrorKind::Limit, message).at(Place::new(file)))
    }

    /// Reads a file's front matter alone.
    #[doc(hidden)]
    pub fn front_matter(&self, source: &Source) -> Result<FrontMatter> {
        self.admit(source.path(), source.text().len() as u64)?;
        match self.dialect {
            Dialect::Full => front_matter::read(source),
            _ => Ok(FrontMatter::default()),
        }
    }
}

impl Default for Markdown {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Markdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Markdown").field(&self.dialect).finish()
    }
}
