use std::borrow::Cow;

use oriel_view::locale::hook::Kind;
use oriel_view::{Format, Locale, Result, Stash, Steering, Text, Views};
use serde::{Deserialize, Serialize};

use crate::{Attachment, Mailbox, Message, Part, data};

/// What to send, and to whom. Nothing is checked until it is rendered.
///
/// Plain data of the same shape, under the stash key `email`, serves as well.
///
/// ```
/// use oriel_mail::{Attachment, Email};
///
/// let email = Email::to(("Doe, Sam", "sam@example.com"))
///     .subject("Welcome")
///     .template("welcome")
///     .with("name", "Sam")
///     .attach(Attachment::path("terms.pdf"));
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
#[serde(expecting = "a table with `to`, `subject` and a `template` or `body`")]
#[must_use]
pub struct Email {
    pub(crate) from: Option<Mailbox>,
    #[serde(deserialize_with = "data::mailboxes")]
    pub(crate) to: Vec<Mailbox>,
    #[serde(deserialize_with = "data::mailboxes")]
    pub(crate) cc: Vec<Mailbox>,
    #[serde(deserialize_with = "data::mailboxes")]
    pub(crate) bcc: Vec<Mailbox>,
    #[serde(alias = "reply-to", deserialize_with = "data::mailboxes")]
    pub(crate) reply_to: Vec<Mailbox>,
    pub(crate) envelope_from: Option<Mailbox>,
    #[serde(deserialize_with = "data::text")]
    pub(crate) subject: Option<String>,
    #[serde(deserialize_with = "data::headers")]
    pub(crate) headers: Vec<(String, String)>,
    pub(crate) unsubscribe: Option<String>,
    #[serde(alias = "body", deserialize_with = "data::text")]
    pub(crate) text: Option<String>,
    pub(crate) template: Option<String>,
    pub(crate) content_type: Option<String>,
    #[serde(alias = "templates", deserialize_with = "data::names_or_tables")]
    pub(crate) parts: Vec<Part>,
    #[serde(deserialize_with = "data::names_or_tables")]
    pub(crate) attachments: Vec<Attachment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    language: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_zone: Option<String>,
    /// A subject that is yet to be put into the recipient's language.
    #[serde(skip)]
    subject_message: Option<Text>,
    #[serde(skip)]
    pub(crate) values: Stash,
    #[serde(skip)]
    pub(crate) roots: Vec<Cow<'static, str>>,
}

impl Email {
    /// A mail to one recipient.
    pub fn to(recipient: impl Into<Mailbox>) -> Self {
        Self::default().also_to(recipient)
    }

    /// Adds a recipient to `To`.
    pub fn also_to(mut self, recipient: impl Into<Mailbox>) -> Self {
        self.to.push(recipient.into());
        self
    }

    /// Adds a recipient to `Cc`.
    pub fn cc(mut self, recipient: impl Into<Mailbox>) -> Self {
        self.cc.push(recipient.into());
        self
    }

    /// Adds a recipient who appears in the envelope and nowhere in the message.
    pub fn bcc(mut self, recipient: impl Into<Mailbox>) -> Self {
        self.bcc.push(recipient.into());
        self
    }

    /// Sets the author, in place of the view's default.
    pub fn from(mut self, author: impl Into<Mailbox>) -> Self {
        self.from = Some(author.into());
        self
    }

    /// Adds an address to `Reply-To`, in place of the view's default.
    pub fn reply_to(mut self, mailbox: impl Into<Mailbox>) -> Self {
        self.reply_to.push(mailbox.into());
        self
    }

    /// Sets where bounces go. The default is the view's, else the author.
    pub fn envelope_from(mut self, address: impl Into<Mailbox>) -> Self {
        self.envelope_from = Some(address.into());
        self
    }

    /// Sets the subject, which may be a message. A line break in it becomes a space.
    pub fn subject(mut self, subject: impl Into<Text>) -> Self {
        let subject = subject.into();
        self.subject = Some(subject.untranslated().into_owned());
        self.subject_message = (!matches!(subject.kind(), Kind::Literal(_))).then_some(subject);
        self
    }

    /// Sets the recipient's language, such as `es`. Without it the mail is in the application's
    /// default, and never in the language of whoever caused it.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.language = Some(tag.into());
        self
    }

    /// Has times written in the recipient's zone, such as `Europe/Madrid`.
    pub fn time_zone(mut self, zone: impl Into<String>) -> Self {
        self.time_zone = Some(zone.into());
        self
    }

    /// The offered language that is nearest to the recipient's.
    pub(crate) fn locale(&self, views: &Views) -> Result<Locale> {
        let locale =
            (self.language.as_ref()).map_or(views.default_locale(), |tag| views.locale_for(tag));
        (self.time_zone.as_ref())
            .map_or_else(|| Ok(locale.clone()), |zone| locale.in_time_zone(zone))
    }

    pub(crate) fn subject_in(&self, locale: &Locale) -> String {
        match &self.subject_message {
            Some(message) => locale.text(message).into_owned(),
            None => self.subject.clone().unwrap_or_default(),
        }
    }

    /// Adds a header for which there is no method. A line break in the value becomes a space.
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    /// Offers one-click unsubscribing (RFC 8058): the reader's mail program posts to this URL,
    /// without cookies. A path is resolved against the base URL.
    pub fn unsubscribe(mut self, url: impl Into<String>) -> Self {
        self.unsubscribe = Some(url.into());
        self
    }

    /// Gives the plain text itself.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.text = Some(text.into());
        self
    }

    /// Names the template, which may exist as HTML, as text or as both, in any views.
    pub fn template(mut self, name: impl Into<String>) -> Self {
        self.template = Some(name.into());
        self
    }

    /// Sets the type of the text, the template and each part that names none. `multipart/mixed`
    /// instead has all parts shown, in the order given, and not as alternatives.
    pub fn content_type(mut self, content_type: impl Into<String>) -> Self {
        self.content_type = Some(content_type.into());
        self
    }

    /// Adds a part with its own template, view, type, charset or transfer encoding.
    pub fn part(mut self, part: Part) -> Self {
        self.parts.push(part);
        self
    }

    /// Adds a file. One that the HTML refers to by `cid:` is shown inline.
    pub fn attach(mut self, attachment: Attachment) -> Self {
        self.attachments.push(attachment);
        self
    }

    /// Adds a value, which the templates see on top of the stash.
    pub fn with<T>(mut self, key: impl Into<Cow<'static, str>>, value: T) -> Self
    where
        T: Serialize + Send + Sync + 'static,
    {
        self.values.set(key, value);
        self
    }

    /// Has templates and attachments looked for in `root` first, as for a theme.
    pub fn prepend_root(mut self, root: impl Into<Cow<'static, str>>) -> Self {
        self.roots.push(root.into());
        self
    }

    /// Builds the message, through the view that answers [`Format::MAIL`]. Of the steering, only
    /// the extra template roots count.
    pub fn render(self, views: &Views, stash: &Stash, steering: &Steering) -> Result<Message> {
        // As an option, it leaves the stash key `email` to the application.
        let mut steering = steering.inherited();
        steering.format(Format::MAIL).option(self);
        let mut output = (views.render("", stash, &steering))
            .map_err(|error| error.context("cannot build the mail"))?;
        output.exports().get::<Message>(Message::KEY).cloned()
    }
}
