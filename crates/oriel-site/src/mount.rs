//! An installed site, whose content is loaded once and again when it is out of date.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};
use std::time::{Duration, Instant};

use chrono::Utc;
use oriel_dispatch::Application;
use oriel_view::{Files, Result, Watched};

use crate::content::Content;
use crate::generator::SHORTCODES;
use crate::path::Base;
use crate::site::Options;

/// The sites of an application.
#[derive(Clone, Default)]
pub(crate) struct Mounts(pub(crate) Vec<Arc<Mount>>);

/// The content for one state of the files. Whoever first wants it loads it, with the views at hand.
type Loaded = OnceLock<Result<Arc<Content>>>;

#[derive(Debug)]
pub(crate) struct Mount {
    pub(crate) files: Files,
    pub(crate) options: Options,
    /// Loaded late, since the base URL is not known while plugins are installed.
    content: OnceLock<RwLock<Watched<Loaded>>>,
    next_look: Mutex<Instant>,
}

impl Mount {
    pub(crate) fn new(files: Files, options: Options) -> Self {
        Self {
            files,
            options,
            content: OnceLock::new(),
            next_look: Mutex::new(Instant::now()),
        }
    }

    pub(crate) fn content(&self, app: &Application) -> Result<Arc<Content>> {
        let kept = self.content.get_or_init(|| RwLock::new(self.watch(app)));
        let is_stale = |content: &Content| content.next_change.is_some_and(|due| due <= Utc::now());
        {
            let watched = kept.read().unwrap_or_else(PoisonError::into_inner);
            if app.views().is_development() {
                watched.refresh();
            } else if self.options.standalone {
                self.refresh_sparingly(&watched);
            }
            let content = self.load(&watched, app)?;
            if !is_stale(&content) {
                return Ok(content);
            }
        }
        let mut watched = kept.write().unwrap_or_else(PoisonError::into_inner);
        if is_stale(&*self.load(&watched, app)?) {
            *watched = self.watch(app);
        }
        self.load(&watched, app)
    }

    /// The content, with its faults logged once for each load.
    pub(crate) fn serving(&self, app: &Application) -> Result<Arc<Content>> {
        // A longer list would bury everything else in the log.
        const LOGGED: usize = 10;
        let content = self.content(app)?;
        if !content.is_logged.load(Relaxed) && !content.is_logged.swap(true, Relaxed) {
            for faults in [&content.report.errors, &content.report.warnings] {
                faults
                    .iter()
                    .take(LOGGED)
                    .for_each(|fault| tracing::warn!("{fault}"));
                if faults.len() > LOGGED {
                    tracing::warn!("and {} more, which `check` lists", faults.len() - LOGGED);
                }
            }
        }
        Ok(content)
    }

    fn watch(&self, app: &Application) -> Watched<Loaded> {
        let folders = vec![self.files.clone(), app.home().files(SHORTCODES)];
        Watched::new(folders, |_| Ok(Loaded::new()))
    }

    fn load(&self, watched: &Watched<Loaded>, app: &Application) -> Result<Arc<Content>> {
        let load = || {
            let base = Base::new(app.views().urls(), &self.options.at);
            Content::load(&self.files, &self.options, &base, app.views()).map(Arc::new)
        };
        watched.get()?.get_or_init(load).clone()
    }

    /// Looks for edits as often as a hundredth of one worker's time allows.
    fn refresh_sparingly(&self, watched: &Watched<Loaded>) {
        const LONGEST_PAUSE: Duration = Duration::from_millis(250);
        let now = Instant::now();
        if let Ok(mut next_look) = self.next_look.try_lock()
            && *next_look <= now
        {
            watched.refresh();
            *next_look = Instant::now() + LONGEST_PAUSE.min(now.elapsed() * 100);
        }
    }
}
