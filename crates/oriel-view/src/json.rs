use std::borrow::Cow;

use serde::Serializer;
use serde::ser::SerializeMap;

use crate::{Error, ErrorKind, Format, Name, Output, Render, Result, Steering, View, did_you_mean};

/// The view for [`Format::JSON`]: an object of the stash keys named by [`Steering::expose`].
///
/// Nothing else is shown, so a value that was stashed for a page cannot leak into an API.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct JsonView;

struct Exposed(Vec<Name>);

impl JsonView {
    /// The JSON view. It has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl Steering {
    /// Names the stash keys that the [`JsonView`] shows. The CSV view shows the first.
    pub fn expose(&mut self, keys: impl IntoIterator<Item: Into<Cow<'static, str>>>) -> &mut Self {
        self.option(Exposed(keys.into_iter().map(Into::into).collect()))
    }
}

impl<'a> Render<'a> {
    /// The stash keys named by [`Steering::expose`].
    #[doc(hidden)]
    pub fn exposed(&self) -> &'a [Name] {
        self.option().map_or(&[], |Exposed(keys)| keys)
    }
}

impl View for JsonView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let stash = job.stash();
        let keys = job.exposed();
        let mut body = Vec::new();
        let mut serializer = serde_json::Serializer::new(&mut body);
        let mut object = serializer
            .serialize_map(Some(keys.len()))
            .map_err(Error::other)?;
        for key in keys {
            let value = stash.value(key).ok_or_else(|| {
                let hint = did_you_mean(key, stash.iter().map(|(key, _)| key));
                let message = format!("`{key}` is exposed as JSON but is not in the stash{hint}");
                Error::new(ErrorKind::Data, message)
            })?;
            object.serialize_entry(key, &value).map_err(|cause| {
                Error::new(ErrorKind::Data, format!("`{key}` in the stash: {cause}"))
            })?;
        }
        object.end().map_err(Error::other)?;
        out.set_format(Format::JSON);
        out.set_bytes(body);
        Ok(())
    }

    fn formats(&self) -> &[Format] {
        &[Format::JSON]
    }
}
