use std::borrow::Cow;

use serde::Serialize;

use crate::{Name, Stash};

/// A template to embed, from whichever view has it.
///
/// The name is a path from the root (`books/row`) or, if it starts with `./` or `../`, from the
/// folder of the template that embeds it.
pub fn partial(template: impl Into<Cow<'static, str>>) -> Partial {
    Partial {
        template: template.into(),
        view: None,
        args: Stash::new(),
    }
}

/// A template to embed, with its arguments. Make one with [`partial`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Partial {
    pub(crate) template: Name,
    pub(crate) view: Option<Name>,
    pub(crate) args: Stash,
}

impl Partial {
    /// Adds an argument. The partial sees its arguments on top of the caller's stash.
    pub fn with<T>(mut self, key: impl Into<Cow<'static, str>>, value: T) -> Self
    where
        T: Serialize + Send + Sync + 'static,
    {
        self.args.set(key, value);
        self
    }

    /// Names the view, where more than one has the template.
    pub fn view(mut self, name: impl Into<Cow<'static, str>>) -> Self {
        self.view = Some(name.into());
        self
    }
}

/// The path from the root of `name`, as seen from the template `caller`.
pub(crate) fn resolve<'a>(name: &'a str, caller: &str) -> Cow<'a, str> {
    if !name.starts_with("./") && !name.starts_with("../") {
        return name.trim_start_matches('/').into();
    }
    let mut path: Vec<&str> = caller.split('/').collect();
    path.pop();
    for segment in name.split('/') {
        match segment {
            "." | "" => {}
            ".." => drop(path.pop()),
            _ => path.push(segment),
        }
    }
    path.join("/").into()
}
