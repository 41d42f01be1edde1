use std::borrow::Cow;
use std::fmt::Display;

use crate::Name;

/// A link to an action by its name, such as `books/show`.
pub fn url(action: impl Into<Cow<'static, str>>) -> Link {
    Link::new(Target::Action(action.into()))
}

/// A link to a static file, such as `css/site.css`.
pub fn asset(path: impl Into<Cow<'static, str>>) -> Link {
    Link::new(Target::Asset(path.into()))
}

/// A URL that is yet to be built. Make one with [`url`] or [`asset`].
///
/// It is plain data, so a template needs no context to make one: the view that writes it has
/// [`Urls::build`](crate::Urls::build) turn it into text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Link {
    pub(crate) target: Target,
    pub(crate) params: Vec<String>,
    pub(crate) extension: Option<Name>,
    pub(crate) query: Vec<(Name, String)>,
    pub(crate) fragment: Option<String>,
    pub(crate) absolute: bool,
    pub(crate) language: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Action(Name),
    Asset(Name),
}

impl Link {
    fn new(target: Target) -> Self {
        Self {
            target,
            params: Vec::new(),
            extension: None,
            query: Vec::new(),
            fragment: None,
            absolute: false,
            language: None,
        }
    }

    /// Gives the next parameter of the action's path.
    pub fn param(mut self, value: impl Display) -> Self {
        self.params.push(value.to_string());
        self
    }

    /// Asks for one of the action's formats by its extension, such as `atom`.
    pub fn extension(mut self, extension: impl Into<Cow<'static, str>>) -> Self {
        self.extension = Some(extension.into());
        self
    }

    /// Adds a pair to the query. A key may be repeated.
    pub fn query(mut self, key: impl Into<Cow<'static, str>>, value: impl Display) -> Self {
        self.query.push((key.into(), value.to_string()));
        self
    }

    /// Sets what follows the `#`.
    pub fn fragment(mut self, fragment: impl Display) -> Self {
        self.fragment = Some(fragment.to_string());
        self
    }

    /// Leads to the page in another language than the reader's, where URLs start with one.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.language = Some(tag.into());
        self
    }

    /// Puts the scheme and host of the base URL in front, as a mail or a feed needs.
    pub fn absolute(mut self) -> Self {
        self.absolute = true;
        self
    }
}

impl From<&'static str> for Link {
    fn from(action: &'static str) -> Self {
        url(action)
    }
}
