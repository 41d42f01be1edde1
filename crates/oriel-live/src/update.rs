use std::borrow::Cow;

use oriel_dispatch::{Application, Error, Result};
use oriel_view::{Locale, Stash, Steering, Views};
use serde::Serialize;

use crate::shared::Shared;
use crate::store::Entry;
use crate::versions::{self, Versions};
use crate::wire::MISSED;

/// For a topic, which is indexed, and for an event's name.
const LONGEST_NAME: usize = 255;

/// What to [publish](crate::PublishExt::publish): text, JSON or a rendered template.
#[derive(Debug)]
#[must_use]
pub struct Update {
    content: Content,
    event: Option<String>,
    stash: Stash,
    steering: Steering,
}

#[derive(Debug)]
enum Content {
    Text(String),
    Json(serde_json::Result<String>),
    Template(Cow<'static, str>),
}

impl Update {
    fn new(content: Content) -> Self {
        let mut steering = Steering::new();
        steering.fragment();
        Self {
            content,
            event: None,
            stash: Stash::new(),
            steering,
        }
    }

    /// Text, which is not escaped for HTML. Each kind of line end arrives as `\n`, and NUL as U+FFFD.
    pub fn text(text: impl Into<String>) -> Self {
        Self::new(Content::Text(text.into()))
    }

    /// A value as JSON.
    pub fn json(value: &impl Serialize) -> Self {
        Self::new(Content::Json(serde_json::to_string(value)))
    }

    /// A template of any view, rendered once for each of the application's languages, as HTML
    /// and with no layout.
    pub fn template(name: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Content::Template(name.into()))
    }

    /// Gives the template a value. It sees no other, since a request's stash is one visitor's.
    pub fn with<T>(mut self, key: impl Into<Cow<'static, str>>, value: T) -> Self
    where
        T: Serialize + Send + Sync + 'static,
    {
        self.stash.set(key, value);
        self
    }

    /// Names the view, where more than one has the template.
    pub fn view(mut self, name: impl Into<Cow<'static, str>>) -> Self {
        self.steering.view(name);
        self
    }

    /// Names the event, which is otherwise `message`.
    pub fn event(mut self, name: impl Into<String>) -> Self {
        self.event = Some(name.into());
        self
    }

    /// Renders it, and holds it to the limits.
    pub(crate) fn into_entry(self, app: &Application, topic: &str) -> Result<Entry> {
        check_name("topic", topic)?;
        let refusal = |why| Error::internal(format!("cannot publish to `{topic}`: {why}"));
        if let Some(event) = &self.event {
            check_name("event", event)?;
            if event == MISSED {
                return Err(refusal(format!("the event `{MISSED}` is Oriel's own")));
            }
        }
        let mut all: Versions<'_> = match self.content {
            Content::Text(text) => vec![("".into(), text.into())],
            Content::Json(json) => {
                let json = json.map_err(|cause| refusal(cause.to_string()))?;
                vec![("".into(), json.into())]
            }
            Content::Template(name) => render(app.views(), &name, &self.stash, self.steering)?,
        };
        let size = all.iter().map(|(_, data)| data.len()).max().unwrap_or(0);
        let limit = Shared::of(app)?.settings.update_bytes;
        if size > limit {
            return Err(refusal(format!(
                "the update has {size} bytes, over the limit of {limit} (`live.update_bytes`)"
            )));
        }
        for (_, data) in &mut all {
            // The wire has one kind of line end, and PostgreSQL's text has no NUL.
            let with_lf = data.replace("\r\n", "\n").replace('\r', "\n");
            *data = with_lf.replace('\0', "\u{fffd}").into();
        }
        Ok(Entry {
            place: 0,
            topic: topic.to_owned(),
            event: self.event,
            data: versions::pack(&all),
        })
    }
}

fn render<'a>(
    views: &'a Views,
    template: &str,
    stash: &Stash,
    mut steering: Steering,
) -> Result<Versions<'a>> {
    let locales = match views.locales() {
        [] => std::slice::from_ref(views.default_locale()),
        offered => offered,
    };
    let version = |locale: &'a Locale| {
        let page = views.render(template, stash, steering.locale(locale.clone()))?;
        Ok((locale.tag().into(), page.into_string()?.into()))
    };
    locales.iter().map(version).collect()
}

fn check_name(kind: &str, name: &str) -> Result {
    if (1..=LONGEST_NAME).contains(&name.len()) && !name.contains(char::is_control) {
        return Ok(());
    }
    let start: String = name.chars().take(60).collect();
    Err(Error::internal(format!(
        "cannot publish with the {kind} {start:?}: \
         it must have 1 to {LONGEST_NAME} bytes, and no control character"
    )))
}
