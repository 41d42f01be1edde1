//! The view of the built-in templates, which draws a page's frame only once where it can.

use std::sync::{Arc, OnceLock};

use oriel_html::HtmlView;
use oriel_view::{Error, Format, Output, Render, Result, Setup, Stash, Steering, View, Views};

use super::{FRAME, PARTS, VIEW};

/// A view of its own comes after the application's, which therefore win.
pub(crate) struct Theme {
    templates: HtmlView,
    /// Whether no other view has any of its templates, in any language.
    is_alone: OnceLock<bool>,
}

/// The values of a page inside an application's layout, and the frame that was drawn from them.
/// It is given as an option of the steering.
pub(crate) struct KeptFrame {
    pub(crate) stash: Stash,
    drawn: OnceLock<Arc<Output>>,
}

impl KeptFrame {
    pub(crate) fn new(stash: Stash) -> Arc<Self> {
        let drawn = OnceLock::new();
        Arc::new(Self { stash, drawn })
    }

    /// Whether no hook has changed or added a value that the frame shows.
    fn has_all_of(&self, shown: &Stash) -> bool {
        let is_added = |part: &&str| shown.contains(part) && !self.stash.contains(part);
        shown.includes(&self.stash) && !PARTS.iter().any(is_added)
    }
}

impl Theme {
    pub(crate) fn new() -> Self {
        Self {
            templates: HtmlView::new().sets(["oriel-site"]),
            is_alone: OnceLock::new(),
        }
    }

    /// The job's kept frame, if nothing in it can depend on the visitor. The built-in templates
    /// read only its values, while an application's own may read anything.
    fn kept_frame<'a>(&self, job: &Render<'a>) -> Option<&'a KeptFrame> {
        let kept = job.option::<Arc<KeptFrame>>()?;
        let is_usual = job.template() == FRAME
            && job.format() == Format::HTML
            && job.is_fragment()
            && !job.is_partial()
            && !job.views().is_development()
            && job.roots_before().is_empty()
            && job.roots_after().is_empty();
        let is_alone = || self.is_alone_in(job.views());
        (is_usual && *self.is_alone.get_or_init(is_alone) && kept.has_all_of(job.stash()))
            .then_some(&**kept)
    }

    fn is_alone_in(&self, views: &Views) -> bool {
        let is_own = |name: &String| matches!(views.find(name, &Steering::new()), Ok(Some(VIEW)));
        let others = views.templates().filter(|(view, _)| *view != VIEW);
        self.templates.templates().iter().all(is_own)
            && !(others.flat_map(|(_, templates)| templates)).any(|name| name.starts_with(VIEW))
    }
}

impl View for Theme {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let Some(KeptFrame { drawn, .. }) = self.kept_frame(job) else {
            return self.templates.render(job, out);
        };
        let frame = match drawn.get() {
            Some(frame) => frame,
            None => {
                let mut frame = Output::new(job.format());
                self.templates.render(job, &mut frame)?;
                frame.text().shrink_to_fit();
                frame.set_etag();
                drawn.get_or_init(|| Arc::new(frame))
            }
        };
        out.repeat(Arc::clone(frame));
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        self.templates.has(job)
    }

    fn templates(&self) -> Vec<String> {
        self.templates.templates()
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        self.templates.setup(setup)
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        self.templates.check(views)
    }
}
