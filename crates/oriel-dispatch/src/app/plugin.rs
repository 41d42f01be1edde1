use futures_util::future::LocalBoxFuture;
use tokio::sync::watch;

use super::{Application, Commands, Installer, Readings};
use crate::Result;

/// A part of an application with a life of its own: a database, a mailer, a site.
///
/// Only [`install`](Self::install) is required.
#[expect(
    async_fn_in_trait,
    reason = "the futures run on one thread, so need not be `Send`"
)]
pub trait Plugin: Send + Sync + 'static {
    /// Reads config, and adds state, views and controllers. It connects to nothing and starts
    /// nothing, since commands such as `routes` go no further.
    fn install(&mut self, app: &mut Installer) -> Result;

    /// Adds its subcommands to the program. It is called before [`install`](Self::install).
    fn commands(&self, commands: &mut Commands) {
        let _ = commands;
    }

    /// Sets up what other plugins rely on when they start, as a database does.
    async fn prepare(&self, app: &Application) -> Result {
        let _ = app;
        Ok(())
    }

    /// Gets ready to serve. Every plugin has been installed and prepared by now.
    async fn start(&self, app: &Application) -> Result {
        let _ = app;
        Ok(())
    }

    /// Takes what only a server needs, such as a port. No other command comes here.
    #[doc(hidden)]
    fn before_serving(&self, app: &Application) -> Result {
        let _ = app;
        Ok(())
    }

    /// Works in the background while the server runs, and returns once `shutdown` says so.
    async fn work(&self, app: &Application, shutdown: Shutdown) {
        let _ = (app, shutdown);
    }

    /// Lets go of what it holds, after the last request and all background work.
    async fn stop(&self, app: &Application) {
        let _ = app;
    }

    /// Whether it can serve just now, for `/readyz`.
    async fn ready(&self, app: &Application) -> Result {
        let _ = app;
        Ok(())
    }

    /// Adds the numbers that describe it just now, whenever metrics are asked for.
    async fn measure(&self, app: &Application, readings: &mut Readings) -> Result {
        let _ = (app, readings);
        Ok(())
    }

    /// Every fault that it can find without serving.
    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        let _ = app;
        Vec::new()
    }

    /// URLs of its pages that an export could not find by following links, each as
    /// [`Application::url`] gives it.
    fn pages(&self, app: &Application) -> Vec<String> {
        let _ = app;
        Vec::new()
    }
}

/// Tells background work when to stop.
#[derive(Clone, Debug)]
pub struct Shutdown(pub(super) watch::Receiver<bool>);

impl Shutdown {
    /// A signal, and the function that gives it. Dropping the function gives it too.
    pub fn new() -> (Self, impl FnOnce() + Send + Sync) {
        let (sender, receiver) = watch::channel(false);
        (Self(receiver), move || {
            sender.send_modify(|due| *due = true)
        })
    }

    /// Whether it is time to stop.
    pub fn is_due(&self) -> bool {
        *self.0.borrow() || self.0.has_changed().is_err()
    }

    /// Waits until it is time to stop.
    pub async fn due(&self) {
        // An error means that the sender is gone, which says the same.
        let _ = self.0.clone().wait_for(|due| *due).await;
    }
}

/// [`Plugin`], in a form that can be boxed.
pub(super) trait DynPlugin: Send + Sync {
    fn install(&mut self, app: &mut Installer) -> Result;
    fn prepare<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result>;
    fn start<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result>;
    fn work<'a>(&'a self, app: &'a Application, shutdown: Shutdown) -> LocalBoxFuture<'a, ()>;
    fn stop<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, ()>;
    fn ready<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result>;
    fn check<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Vec<oriel_view::Error>>;
    fn pages(&self, app: &Application) -> Vec<String>;
    fn before_serving(&self, app: &Application) -> Result;
    fn measure<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result<Readings>>;
}

impl<P: Plugin> DynPlugin for P {
    fn install(&mut self, app: &mut Installer) -> Result {
        Plugin::install(self, app)
    }

    fn prepare<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result> {
        Box::pin(Plugin::prepare(self, app))
    }

    fn start<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result> {
        Box::pin(Plugin::start(self, app))
    }

    fn work<'a>(&'a self, app: &'a Application, shutdown: Shutdown) -> LocalBoxFuture<'a, ()> {
        Box::pin(Plugin::work(self, app, shutdown))
    }

    fn stop<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, ()> {
        Box::pin(Plugin::stop(self, app))
    }

    fn ready<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result> {
        Box::pin(Plugin::ready(self, app))
    }

    fn check<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Vec<oriel_view::Error>> {
        Box::pin(Plugin::check(self, app))
    }

    fn pages(&self, app: &Application) -> Vec<String> {
        Plugin::pages(self, app)
    }

    fn before_serving(&self, app: &Application) -> Result {
        Plugin::before_serving(self, app)
    }

    fn measure<'a>(&'a self, app: &'a Application) -> LocalBoxFuture<'a, Result<Readings>> {
        Box::pin(async {
            let mut readings = Readings::default();
            Plugin::measure(self, app, &mut readings).await?;
            Ok(readings)
        })
    }
}
