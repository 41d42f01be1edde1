use std::borrow::Cow;

use oriel_view::{
    Error, ErrorKind, Format, Home, Output, Render, Result, Setup, Steering, View, Views,
};

use crate::dkim::Signer;
use crate::settings::Settings;
use crate::{Email, Mailbox, Message, layout};

/// The view for [`Format::MAIL`]. It builds a message from the [`Email`], or the plain data of the
/// same shape, under the stash key `email`.
///
/// Each method sets the default for the config key of the same name.
#[derive(Debug, Default)]
#[must_use]
pub struct MailView {
    pub(crate) settings: Settings,
    pub(crate) home: Home,
    pub(crate) signer: Option<Signer>,
}

impl MailView {
    /// The mail view, with no default sender.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the author of each mail that names none.
    pub fn from(mut self, author: impl Into<Mailbox>) -> Self {
        self.settings.from = Some(author.into());
        self
    }

    /// Sets the folder, below the template roots, that holds mail templates.
    pub fn prefix(mut self, folder: impl Into<String>) -> Self {
        self.settings.prefix = folder.into();
        self
    }

    /// Names the layout by its path from the template root, such as `mail/layout`. It wraps each
    /// part in whose format it exists.
    pub fn layout(mut self, template: impl Into<String>) -> Self {
        self.settings.layout = Some(template.into());
        self
    }

    /// Names the view for each template that it has, unless a part names another.
    pub fn default_view(mut self, name: impl Into<String>) -> Self {
        self.settings.default_view = Some(name.into());
        self
    }
}

impl View for MailView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        if let (layout::NAME, Some(content)) = (job.template(), job.content()) {
            layout::render(job, content, out);
            return Ok(());
        }
        let email = match job
            .option()
            .or_else(|| job.stash().value("email")?.downcast())
        {
            Some(email) => Cow::Borrowed(email),
            None => Cow::<Email>::Owned(job.stash().parse("email")?),
        };
        let message = self.compose(job, &email)?;
        out.set_format(Format::MAIL);
        out.set_no_layout();
        out.set_bytes(message.bytes.clone());
        out.exports().set_opaque(Message::KEY, message);
        Ok(())
    }

    fn formats(&self) -> &[Format] {
        &[Format::MAIL]
    }

    fn has(&self, job: &Render<'_>) -> bool {
        job.template() == layout::NAME && job.format() == Format::HTML
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        setup.configure(&mut self.settings)?;
        self.settings.validate().map_err(|error| {
            Error::new(ErrorKind::Config, error).context(format_args!("`views.{}`", setup.name()))
        })?;
        self.home = setup.home().clone();
        self.signer = Signer::load(&self.settings.dkim, &self.home)?;
        Ok(())
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        if let Some(name) = &self.settings.default_view
            && let Err(error) = views.find("", Steering::new().view(name.clone()))
        {
            return vec![error.context("the mail's `default_view`")];
        }
        let Some(layout) = &self.settings.layout else {
            return Vec::new();
        };
        let is_missing =
            |format| matches!(views.find(layout, Steering::new().format(format)), Ok(None));
        if !is_missing(Format::HTML) || !is_missing(Format::TEXT) {
            return Vec::new();
        }
        let message = format!("no view has the mail layout `{layout}`, as HTML or as text");
        vec![Error::new(ErrorKind::NotFound, message)]
    }
}
