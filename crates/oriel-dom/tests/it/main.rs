//! The plain-HTML view, through the same registry that an application uses.

mod automatic;
mod escaping;
mod files;
mod forms;
mod layouts;
mod pairs;
mod rules;
mod shapes;

use std::fs;

use oriel_dom::{DomView, Fill};
use oriel_view::{Home, Result, Stash, Steering, Urls, Views, ViewsBuilder};
use tempfile::TempDir;

/// A home with the given files under `templates`.
struct Site(TempDir);

impl Site {
    fn new(files: &[(&str, &str)]) -> Self {
        let site = Self(TempDir::new().unwrap());
        for (name, text) in files {
            site.write(&format!("templates/{name}"), text);
        }
        site
    }

    fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn builder(&self, view: DomView) -> ViewsBuilder {
        let urls = Urls::default().route("books/show", "/books/{isbn}", []);
        let home = Home::new(self.0.path());
        Views::builder().home(home).urls(urls).view("dom", view)
    }

    fn views(&self, view: DomView) -> Views {
        self.builder(view).build().unwrap()
    }
}

fn render(views: &Views, template: &str, stash: &Stash) -> Result<String> {
    steered(views, template, stash, &Steering::new())
}

fn steered(views: &Views, template: &str, stash: &Stash, steering: &Steering) -> Result<String> {
    views.render(template, stash, steering)?.into_string()
}

/// Renders one file, with the given rules.
fn filled(
    html: &str,
    stash: &Stash,
    describe: impl FnOnce(Fill<Stash>) -> Fill<Stash>,
) -> Result<String> {
    let site = Site::new(&[("page.dom.html", html)]);
    let views = site.builder(DomView::new().page("page", describe));
    render(&views.build()?, "page", stash)
}

/// Renders one file, with no code.
fn unaided(html: &str, stash: &Stash) -> String {
    let views = Site::new(&[("page.dom.html", html)]).views(DomView::new());
    render(&views, "page", stash).unwrap()
}

macro_rules! stash {
    () => {
        &oriel_view::Stash::new()
    };
    ($($key:ident: $value:expr),+ $(,)?) => {
        &*oriel_view::Stash::new()$(.set(stringify!($key), $value))+
    };
}
use stash;
