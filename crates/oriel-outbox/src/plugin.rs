use std::collections::BTreeSet;

use oriel_dispatch::{Application, Commands, Error, Installer, Plugin, Result};
use oriel_mail::Email;

use crate::command::MailCommand;
use crate::delivery::State;
use crate::settings::Settings;
use crate::transport::{Folder, Transport};
use crate::{Delivery, mailbox};

/// How many messages the development mailbox keeps.
const MAILBOX_SIZE: usize = 200;

/// The plugin that delivers mail, as the config section `[mail]` says.
///
/// If the application has a database, mail goes through an outbox there.
#[derive(Debug, Default)]
#[must_use]
pub struct Mailer {
    previews: Vec<(String, Email)>,
    #[cfg(feature = "db")]
    mailings: Vec<crate::mailing::Kind>,
}

impl Mailer {
    /// The plugin, with no previews.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a mail with sample values, which the development mailbox shows and `check` renders.
    pub fn preview(mut self, name: impl Into<String>, sample: Email) -> Self {
        self.previews.push((name.into(), sample));
        self
    }

    /// Adds a [`preview`](Self::preview) for each name and sample.
    pub fn previews(self, samples: impl IntoIterator<Item = (impl Into<String>, Email)>) -> Self {
        (samples.into_iter()).fold(self, |mailer, (name, sample)| mailer.preview(name, sample))
    }

    /// Adds a type of bulk mail.
    #[cfg(feature = "db")]
    pub fn mailing<M: crate::Mailing>(mut self) -> Self {
        self.mailings.push(crate::mailing::Kind::of::<M>());
        self
    }
}

impl Plugin for Mailer {
    fn install(&mut self, app: &mut Installer) -> Result {
        let mut settings = Settings::default();
        app.config().apply("mail", &mut settings)?;
        let transport = match settings.smtp_url.take() {
            Some(url) => Transport::from_url(&url, &settings, app.home().path())?,
            // On disk, it outlasts restarts and is shared with the application's commands.
            None if app.environment().is_development() => {
                Transport::Folder(Folder::new(app.data_folder().join("mail")).keeping(MAILBOX_SIZE))
            }
            None if app.environment().is_test() => Transport::Memory(Default::default()),
            None => {
                app.missing_in_production("SMTP_URL", "the server that mail is sent through");
                Transport::Unset
            }
        };
        if app.environment().is_development() {
            app.add_controller(mailbox::controller());
        }
        let previews = std::mem::take(&mut self.previews);
        refuse_twins("mail previews", previews.iter().map(|(name, _)| &**name))?;
        #[cfg(feature = "db")]
        refuse_twins("mailings", self.mailings.iter().map(|kind| kind.name))?;
        app.add_state(State {
            #[cfg(feature = "db")]
            settings,
            transport,
            previews,
            #[cfg(feature = "db")]
            bell: Default::default(),
            #[cfg(feature = "db")]
            mailings: std::mem::take(&mut self.mailings),
            #[cfg(feature = "db")]
            mailing_bell: Default::default(),
        });
        Ok(())
    }

    fn commands(&self, commands: &mut Commands) {
        commands.add::<MailCommand>();
    }

    async fn start(&self, app: &Application) -> Result {
        let delivery = Delivery::of(app)?;
        let base_url = app.views().urls().base();
        delivery.state.transport.introduce(base_url);
        #[cfg(feature = "db")]
        if let Some(outbox) = delivery.outbox() {
            outbox.migrate().await?;
        }
        Ok(())
    }

    #[cfg(feature = "db")]
    async fn work(&self, app: &Application, shutdown: oriel_dispatch::Shutdown) {
        let outbox = Delivery::of(app).ok().and_then(Delivery::outbox);
        if let Some(outbox) = outbox.filter(|outbox| outbox.state.settings.worker) {
            outbox.work(&shutdown).await;
        }
    }

    async fn stop(&self, app: &Application) {
        if let Ok(delivery) = Delivery::of(app) {
            delivery.state.transport.hang_up().await;
        }
    }

    #[cfg(feature = "db")]
    async fn measure(&self, app: &Application, readings: &mut oriel_dispatch::Readings) -> Result {
        match Delivery::of(app)?.outbox() {
            Some(outbox) => outbox.measure(readings).await,
            None => Ok(()),
        }
    }

    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        let Ok(delivery) = Delivery::of(app) else {
            return Vec::new();
        };
        let fault = |(name, sample): &(String, Email)| {
            let error = delivery.render(sample.clone()).err()?;
            Some(error.context(format_args!("the mail preview `{name}`")))
        };
        delivery.state.previews.iter().filter_map(fault).collect()
    }
}

fn refuse_twins<'a>(what: &str, mut names: impl Iterator<Item = &'a str>) -> Result {
    let mut seen = BTreeSet::new();
    match names.find(|name| !seen.insert(*name)) {
        Some(name) => Err(Error::internal(format!("two {what} are named `{name}`"))),
        None => Ok(()),
    }
}
