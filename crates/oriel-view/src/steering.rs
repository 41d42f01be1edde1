use std::borrow::Cow;

use crate::{Format, Locale, Name, Stash};

/// How one render is to go: its format, view, layout and extra template roots.
///
/// It is kept apart from the [`Stash`], so that nothing a user sends can steer a render.
#[derive(Clone, Debug, Default)]
pub struct Steering {
    pub(crate) format: Format,
    pub(crate) view: Option<Name>,
    pub(crate) layout: Option<Layout>,
    pub(crate) default_layout: Option<Name>,
    pub(crate) fragment: bool,
    pub(crate) absolute_links: bool,
    is_mail: bool,
    pub(crate) locale: Option<Locale>,
    pub(crate) roots_before: Vec<Name>,
    pub(crate) roots_after: Vec<Name>,
    pub(crate) options: Stash,
}

#[derive(Clone, Debug)]
pub(crate) enum Layout {
    Named(Name),
    Off,
}

impl Layout {
    pub(crate) fn name(&self) -> Option<&Name> {
        match self {
            Self::Named(name) => Some(name),
            Self::Off => None,
        }
    }
}

impl Steering {
    /// HTML, from whichever view has the template, in the layout that the template names, if any.
    pub fn new() -> Self {
        Self::default()
    }

    /// New steering that keeps only the extra roots and the language of this one.
    pub fn inherited(&self) -> Self {
        Self {
            roots_before: self.roots_before.clone(),
            roots_after: self.roots_after.clone(),
            locale: self.locale.clone(),
            ..Self::new()
        }
    }

    /// Sets the format.
    pub fn format(&mut self, format: Format) -> &mut Self {
        self.format = format;
        self
    }

    /// Sets the reader's language, which is otherwise the application's default.
    pub fn locale(&mut self, locale: Locale) -> &mut Self {
        self.locale = Some(locale);
        self
    }

    /// The language that was set, if any.
    #[doc(hidden)]
    pub fn given_locale(&self) -> Option<&Locale> {
        self.locale.as_ref()
    }

    /// Names the view.
    pub fn view(&mut self, name: impl Into<Cow<'static, str>>) -> &mut Self {
        self.view = Some(name.into());
        self
    }

    /// Names the layout, whatever the page itself asks for.
    pub fn layout(&mut self, template: impl Into<Cow<'static, str>>) -> &mut Self {
        self.layout = Some(Layout::Named(template.into()));
        self
    }

    /// Switches layouts off.
    pub fn no_layout(&mut self) -> &mut Self {
        self.layout = Some(Layout::Off);
        self
    }

    /// Names the layout for an HTML page that names none and does not start with a doctype.
    pub fn default_layout(&mut self, template: impl Into<Cow<'static, str>>) -> &mut Self {
        self.default_layout = Some(template.into());
        self
    }

    /// Asks for what would go inside the layout, and no more.
    pub fn fragment(&mut self) -> &mut Self {
        self.fragment = true;
        self
    }

    /// Has every [`Link`](crate::Link) built with scheme and host, as a mail needs.
    pub fn absolute_links(&mut self) -> &mut Self {
        self.absolute_links = true;
        self
    }

    /// Marks the render as a part of a mail, which cannot be corrected once it is sent.
    #[doc(hidden)]
    pub fn mail(&mut self) -> &mut Self {
        self.is_mail = true;
        self.absolute_links()
    }

    /// Whether the render is a part of a mail.
    #[doc(hidden)]
    pub fn is_mail(&self) -> bool {
        self.is_mail
    }

    /// Whether it asks for HTML and leaves layouts on: a page, and not a fragment or data.
    ///
    /// ```
    /// # use oriel_view::{Format, Steering};
    /// assert!(Steering::new().is_whole_page());
    /// assert!(!Steering::new().fragment().is_whole_page());
    /// assert!(!Steering::new().no_layout().is_whole_page());
    /// assert!(!Steering::new().format(Format::JSON).is_whole_page());
    /// ```
    pub fn is_whole_page(&self) -> bool {
        self.format == Format::HTML && !self.fragment && !matches!(self.layout, Some(Layout::Off))
    }

    /// Has templates looked for in `root` first, as for a theme. For views that read files it is a
    /// folder, relative to the home; for the declarative view, the name of a set.
    pub fn prepend_root(&mut self, root: impl Into<Cow<'static, str>>) -> &mut Self {
        self.roots_before.insert(0, root.into());
        self
    }

    /// Has templates looked for in `root` last.
    pub fn append_root(&mut self, root: impl Into<Cow<'static, str>>) -> &mut Self {
        self.roots_after.push(root.into());
        self
    }

    /// Hands a value to the view that knows its type: see [`Render::option`](crate::Render::option).
    pub fn option<T: Send + Sync + 'static>(&mut self, value: T) -> &mut Self {
        self.options.set_opaque(std::any::type_name::<T>(), value);
        self
    }
}
