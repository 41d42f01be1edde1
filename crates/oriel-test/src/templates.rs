use std::fmt;

use oriel_dispatch::App;
use oriel_view::{Stash, Steering, Views, ViewsBuilder};

use crate::Document;
use crate::failure::OrFail;
use crate::site::Site;

/// Templates to render with no request.
pub struct Templates(Owner);

enum Owner {
    Views(Box<Views>),
    Site(Box<Site>),
}

impl Templates {
    /// The templates of some views, with no application. Links are built from the table given to
    /// [`ViewsBuilder::urls`].
    #[track_caller]
    pub fn new(views: ViewsBuilder) -> Self {
        Self(Owner::Views(Box::new(views.build().or_fail())))
    }

    /// The templates of an application, with links to its real routes and static files. It is not
    /// started, so no database is made.
    #[track_caller]
    pub fn of(app: App) -> Self {
        Self(Owner::Site(Box::new(Site::build(app).or_fail())))
    }

    /// Renders a template as HTML, in no layout but one that it names itself.
    #[track_caller]
    pub fn render(&self, template: &str, stash: &Stash) -> Document {
        self.render_with(template, stash, &Steering::new())
    }

    /// Renders a template with a choice of format, view, layout or roots.
    #[track_caller]
    pub fn render_with(&self, template: &str, stash: &Stash, steering: &Steering) -> Document {
        let output = self.views().render(template, stash, steering).or_fail();
        let content_type = output.content_type();
        let text = output.into_string().or_fail();
        Document::new(&content_type, &text, format!("the template `{template}`"))
    }

    fn views(&self) -> &Views {
        match &self.0 {
            Owner::Views(views) => views,
            Owner::Site(site) => site.application.views(),
        }
    }
}

impl fmt::Debug for Templates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Templates").field(self.views()).finish()
    }
}
