//! An installed site, whose content is loaded once and again when it is out of date.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::{Duration, Instant};

use chrono::Utc;
use oriel_dispatch::Application;
use oriel_view::{Files, Result};

use crate::content::{Content, Keeping, Memo};
use crate::generator::SHORTCODES;
use crate::heap;
use crate::options::{Options, Setting};
use crate::path::Base;

/// The longest time between two looks at all files, and the shortest between two at one page's.
const LONGEST_PAUSE: Duration = Duration::from_millis(250);
const GLANCE_PAUSE: Duration = Duration::from_millis(2);

/// The sites of an application.
#[derive(Clone, Default)]
pub(crate) struct Mounts(pub(crate) Vec<Arc<Mount>>);

pub(crate) struct Mount {
    pub(crate) files: Files,
    pub(crate) options: Options,
    /// Loaded late, since the base URL is not known while plugins are installed.
    content: RwLock<Option<Result<Arc<Content>>>>,
    /// Held by whoever looks for edits or loads them.
    watch: Mutex<Watch>,
}

struct Watch {
    memo: Memo,
    /// The site's folder and the application's shortcodes, as the last load found them.
    surveys: Option<[Files; 2]>,
    next_look: Instant,
    next_glance: Instant,
    /// From when a request for a URL that the site lacks is a reason to look.
    next_look_for_new: Instant,
}

impl Mount {
    pub(crate) fn new(files: Files, options: Options) -> Self {
        Self {
            files,
            options,
            content: RwLock::default(),
            watch: Mutex::new(Watch {
                memo: Memo::new(Keeping::Packed),
                surveys: None,
                next_look: Instant::now(),
                next_glance: Instant::now(),
                next_look_for_new: Instant::now(),
            }),
        }
    }

    pub(crate) fn content(&self, app: &Application) -> Result<Arc<Content>> {
        self.content_for(None, app)
    }

    /// The content for a request, with its faults logged once for each load.
    pub(crate) fn serving(&self, key: &str, app: &Application) -> Result<Arc<Content>> {
        // A longer list would bury everything else in the log.
        const LOGGED: usize = 10;
        let content = self.content_for(Some(key), app)?;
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

    /// The content as it is now, for one pass over all of it.
    pub(crate) fn whole(&self, app: &Application) -> Result<Content> {
        self.load(&self.files.surveyed()?, &mut Memo::new(Keeping::Whole), app)
    }

    fn content_for(&self, key: Option<&str>, app: &Application) -> Result<Arc<Content>> {
        let Some(content) = self.current().filter(|_| !app.views().is_development()) else {
            // The wait is for another's load, which may be the one that is needed.
            let mut watch = self.watch.lock().unwrap_or_else(PoisonError::into_inner);
            return self.look(&mut watch, app);
        };
        if self.options.standalone
            && let Ok(mut watch) = self.watch.try_lock()
            && watch.suspects(content.as_deref().ok().zip(key))
        {
            return self.look(&mut watch, app);
        }
        content
    }

    /// What was loaded last, unless a page has since come due or expired.
    fn current(&self) -> Option<Result<Arc<Content>>> {
        let is_over =
            |content: &Arc<Content>| content.next_change.is_some_and(|at| at <= Utc::now());
        let content = self.content.read().unwrap_or_else(PoisonError::into_inner);
        content
            .clone()
            .filter(|content| !content.as_ref().is_ok_and(is_over))
    }

    /// Surveys the files, and loads the site if it is out of date.
    fn look(&self, watch: &mut Watch, app: &Application) -> Result<Arc<Content>> {
        let (started, templates) = (Instant::now(), app.home().files(SHORTCODES));
        let surveys = (self.files.surveyed()).and_then(|site| Ok([site, templates.surveyed()?]));
        let took = started.elapsed();
        let content = match surveys {
            Ok(surveys) => self.catch_up(surveys, watch, app),
            Err(error) => {
                watch.surveys = None;
                self.publish(Err(error))
            }
        };
        // Looking takes a hundredth of one worker's time, or more on a large site.
        watch.next_look = Instant::now() + LONGEST_PAUSE.min(took * 100);
        watch.next_look_for_new = started + took * 4;
        content
    }

    fn catch_up(
        &self,
        surveys: [Files; 2],
        watch: &mut Watch,
        app: &Application,
    ) -> Result<Arc<Content>> {
        let ([files, templates], memo) = (&surveys, &mut watch.memo);
        let changed = match &watch.surveys {
            Some([site, then]) if templates.changes_since(then).is_empty() => {
                Some(files.changes_since(site))
            }
            _ => {
                *memo = Memo::new(Keeping::Packed);
                None
            }
        };
        let revised = match self.current().zip(changed) {
            Some((content, changed)) if changed.is_empty() => return content,
            Some((Ok(content), changed)) => content.revised(files, &changed, memo),
            _ => None,
        };
        let content = revised.map_or_else(|| self.load(files, memo, app), Ok);
        watch.surveys = Some(surveys);
        self.publish(content.map(Arc::new))
    }

    fn load(&self, files: &Files, memo: &mut Memo, app: &Application) -> Result<Content> {
        let (options, views) = (&self.options, app.views());
        let base = &Base::new(views.urls(), &options.at);
        Content::load(
            files,
            &Setting {
                options,
                base,
                views,
            },
            memo,
        )
    }

    fn publish(&self, content: Result<Arc<Content>>) -> Result<Arc<Content>> {
        let mut kept = self.content.write().unwrap_or_else(PoisonError::into_inner);
        // Freeing a large site takes long enough to hold up the request.
        heap::release(kept.replace(content.clone()));
        content
    }
}

impl Watch {
    /// Whether it is time to look at all files, or the page that is asked for is edited or may be new.
    fn suspects(&mut self, asked: Option<(&Content, &str)>) -> bool {
        let now = Instant::now();
        if now < self.next_glance {
            return false;
        }
        self.next_glance = now + GLANCE_PAUSE;
        let is_stale = |(content, key): (&Content, &str)| match content.routes.get(key) {
            Some(_) => (content.name_at(key)).is_some_and(|name| self.memo.is_edited(name)),
            None => self.next_look_for_new <= now,
        };
        self.next_look <= now || asked.is_some_and(is_stale)
    }
}

impl fmt::Debug for Mount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Mount").field(&self.files).finish()
    }
}
