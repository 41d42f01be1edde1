mod layouts;

use std::borrow::Cow;
use std::time::Instant;

use crate::output::Timing;
use crate::partial::resolve;
use crate::{
    Error, ErrorKind, Field, Format, Locale, Output, Partial, Result, Stash, Steering, Urls, Value,
    Views, escape, field,
};

/// One job for a view: the template, the stash, URL building and the way to other views.
///
/// It holds no request, so everything renders in a test, an export or a background task too.
#[derive(Clone, Copy, Debug)]
pub struct Render<'a> {
    pub(crate) views: &'a Views,
    pub(crate) stash: &'a Stash,
    pub(crate) steering: &'a Steering,
    pub(crate) template: &'a str,
    pub(crate) format: Format,
    /// The view at work; while one is being chosen for a partial, the caller's.
    pub(crate) view: Option<&'static str>,
    role: Role,
    /// What the enclosing layout wraps.
    page: Option<&'a Output>,
    parent: Option<&'a Render<'a>>,
    depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Page,
    Layout,
    Partial,
}

impl<'a> Render<'a> {
    pub(crate) fn new(
        views: &'a Views,
        template: &'a str,
        stash: &'a Stash,
        steering: &'a Steering,
    ) -> Self {
        Self {
            views,
            stash,
            steering,
            template: template.trim_start_matches('/'),
            format: steering.format,
            view: None,
            role: Role::Page,
            page: None,
            parent: None,
            depth: 0,
        }
    }

    /// The template's path from the root, such as `books/list`.
    pub fn template(&self) -> &'a str {
        self.template
    }

    /// The format asked for.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The values to show.
    pub fn stash(&self) -> &'a Stash {
        self.stash
    }

    /// The same job, with other values to show.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stash(self, stash: &'a Stash) -> Self {
        Self { stash, ..self }
    }

    /// Builds URLs.
    pub fn urls(&self) -> &'a Urls {
        let is_absolute = self.steering.absolute_links;
        match self.views.languages.urls(self.locale(), is_absolute) {
            Some(prefixed) => prefixed,
            None if is_absolute => self.views.absolute_urls(),
            None => self.views.urls(),
        }
    }

    /// The reader's language.
    #[inline]
    pub fn locale(&self) -> &'a Locale {
        (self.steering.locale.as_ref()).unwrap_or(self.views.default_locale())
    }

    /// All registered views.
    pub fn views(&self) -> &'a Views {
        self.views
    }

    /// The value of type `T` given to [`Steering::option`].
    pub fn option<T: 'static>(&self) -> Option<&'a T> {
        self.steering
            .options
            .value(std::any::type_name::<T>())?
            .downcast()
    }

    /// The roots to search before the view's own, in order.
    pub fn roots_before(&self) -> &'a [Cow<'static, str>] {
        &self.steering.roots_before
    }

    /// The roots to search after the view's own, in order.
    pub fn roots_after(&self) -> &'a [Cow<'static, str>] {
        &self.steering.roots_after
    }

    /// Whether another template embeds this one.
    pub fn is_partial(&self) -> bool {
        self.role == Role::Partial
    }

    /// Whether the result is to go inside a document, and not be one: it is a partial, a page that
    /// has a layout waiting, or was asked for as a fragment.
    pub fn is_fragment(&self) -> bool {
        match (self.role, &self.steering.layout) {
            (Role::Partial, _) => true,
            (Role::Layout, _) => false,
            (Role::Page, _) if self.steering.fragment => true,
            (Role::Page, Some(layout)) => layout.name().is_some(),
            (Role::Page, None) => self.steering.default_layout.is_some(),
        }
    }

    /// In a layout and its partials, the page to wrap, already escaped.
    pub fn content(&self) -> Option<&'a str> {
        self.page.map(|page| page.page_text())
    }

    /// In a layout and its partials, what the page put in a slot, else the text under the same name
    /// in the stash. Either is already escaped.
    pub fn slot(&self, name: &str) -> Option<Cow<'a, str>> {
        if let Some(markup) = self.page.and_then(|page| page.slot(name)) {
            return Some(markup.into());
        }
        let mut markup = String::new();
        escape::text(self.format, self.stash.value(name)?.as_str()?, &mut markup);
        Some(markup.into())
    }

    /// Appends another template to `out`, from this view if it has it, else from whichever does.
    /// If that one writes plain text and this one markup, the text is escaped.
    pub fn embed(&self, partial: &Partial, out: &mut Output) -> Result<()> {
        let template = resolve(&partial.template, self.template);
        let mut stash = overlay(self.stash, &partial.args);
        // Here, so that an application's own template for fields gets finished text too.
        if template == field::TEMPLATE
            && let Some(field) = partial
                .args
                .value("field")
                .and_then(Value::downcast::<Field>)
            && let Some(translated) = field.translated(self.locale())
        {
            stash.to_mut().set("field", translated);
        }
        let job = Render {
            role: Role::Partial,
            ..self.nested(&template, &stash)?
        };

        // The partial shares the buffer, but not the page's choice of layout, format or exports.
        let start = out.text.len();
        let mut inner = Output::new(self.format);
        inner.text = std::mem::take(&mut out.text);
        let result = job
            .run(partial.view.as_deref(), &mut inner)
            .and_then(|()| inner.bytes_to_text());
        out.text = std::mem::take(&mut inner.text);
        result?;

        if self.format.is_markup() && !inner.format.is_markup() {
            let text = out.text.split_off(start);
            escape::text(self.format, &text, &mut out.text);
        }
        out.take_from(&mut inner);
        Ok(())
    }

    /// Renders a whole other document, with its own layout, as a mail does for each of its parts.
    pub fn render(&self, template: &str, stash: &Stash, steering: &Steering) -> Result<Output> {
        Render {
            parent: Some(self),
            depth: self.nested(template, stash)?.depth,
            ..Render::new(self.views, template, stash, steering)
        }
        .page_in_layouts()
    }

    /// The job's steering, from which to [inherit](Steering::inherited) some for
    /// [`render`](Self::render).
    pub fn steering(&self) -> &'a Steering {
        self.steering
    }

    fn nested<'b>(&'b self, template: &'b str, stash: &'b Stash) -> Result<Render<'b>> {
        if self.depth + 1 >= self.views.max_depth {
            return Err(self.too_deep(template));
        }
        Ok(Render {
            template,
            stash,
            parent: Some(self),
            depth: self.depth + 1,
            ..*self
        })
    }

    #[cold]
    fn too_deep(&self, next: &str) -> Error {
        let mut chain: Vec<&str> = std::iter::successors(Some(self), |job| job.parent)
            .map(|job| job.template)
            .collect();
        chain.reverse();
        chain.push(next);
        if let Some(repeat) = (1..chain.len()).find(|&at| chain[..at].contains(&chain[at])) {
            chain.truncate(repeat + 1);
        }
        let (limit, chain) = (self.views.max_depth, chain.join(" → "));
        let message = format!("templates nest more than {limit} deep: {chain}");
        Error::new(ErrorKind::Limit, message)
    }

    fn run(self, named_view: Option<&str>, out: &mut Output) -> Result<()> {
        let version = self.views.version(&self);
        let template = version.as_deref().unwrap_or(self.template);
        Render { template, ..self }.run_as_named(named_view, out)
    }

    fn run_as_named(mut self, named_view: Option<&str>, out: &mut Output) -> Result<()> {
        let entry = self
            .views
            .select(&self, named_view, self.role == Role::Page)?;
        self.view = Some(entry.name);
        out.view = entry.name;
        let started = self.views.is_development().then(Instant::now);
        entry.view.render(&self, out)?;
        if let Some(started) = started {
            out.timings.push(Timing {
                template: self.template.to_owned(),
                duration: started.elapsed(),
            });
        }
        Ok(())
    }
}

fn overlay<'a>(stash: &'a Stash, top: &Stash) -> Cow<'a, Stash> {
    let mut stash = Cow::Borrowed(stash);
    if !top.is_empty() {
        stash.to_mut().merge(top);
    }
    stash
}
