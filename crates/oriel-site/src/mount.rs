//! An installed site, whose content is loaded once and again when it is out of date.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};
use std::time::{Duration, Instant};

use chrono::Utc;
use oriel_dispatch::Application;
use oriel_view::{Files, Result, Watched};

use crate::content::Content;
use crate::path::Base;
use crate::site::Options;

/// The sites of an application.
#[derive(Clone, Default)]
pub(crate) struct Mounts(pub(crate) Vec<Arc<Mount>>);

#[derive(Debug)]
pub(crate) struct Mount {
    pub(crate) files: Files,
    pub(crate) options: Options,
    /// Loaded late, since the base URL is not known while plugins are installed.
    content: OnceLock<RwLock<Watched<Content>>>,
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
        let kept = self.content.get_or_init(|| RwLock::new(self.load(app)));
        let is_stale = |content: &Content| content.next_change.is_some_and(|due| due <= Utc::now());
        {
            let watched = kept.read().unwrap_or_else(PoisonError::into_inner);
            if app.views().is_development() {
                watched.refresh();
            } else if self.options.standalone {
                self.refresh_sparingly(&watched);
            }
            let content = watched.get()?;
            if !is_stale(&content) {
                return Ok(content);
            }
        }
        let mut watched = kept.write().unwrap_or_else(PoisonError::into_inner);
        if is_stale(&*watched.get()?) {
            *watched = self.load(app);
        }
        watched.get()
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

    fn load(&self, app: &Application) -> Watched<Content> {
        let (options, base) = (
            self.options.clone(),
            Base::new(app.views().urls(), &self.options.at),
        );
        Watched::new(vec![self.files.clone()], move |files| {
            Content::load(&files[0], &options, &base)
        })
    }

    /// Looks for edits as often as a hundredth of one worker's time allows.
    fn refresh_sparingly(&self, watched: &Watched<Content>) {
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
