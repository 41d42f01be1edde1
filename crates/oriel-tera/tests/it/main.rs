//! The Tera view, through the same registry that an application uses.

mod check;
mod errors;
mod escaping;
mod files;
mod flow;
mod helpers;
mod layouts;
mod places;
mod values;

use std::fs;

use oriel_tera::TeraView;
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

    fn builder(&self, view: TeraView) -> ViewsBuilder {
        let urls = (Urls::new("https://example.com").unwrap())
            .route("books/list", "/books", ["atom"])
            .route("books/show", "/books/{isbn}", [])
            .route("search", "/search/{query}", []);
        let home = Home::new(self.0.path());
        Views::builder().home(home).urls(urls).view("tera", view)
    }

    fn views(&self) -> Views {
        self.builder(TeraView::new()).build().unwrap()
    }

    fn in_development(&self) -> Views {
        let builder = self.builder(TeraView::new()).development(true);
        builder.build().unwrap()
    }
}

fn render(views: &Views, template: &str, stash: &Stash) -> Result<String> {
    steered(views, template, stash, &Steering::new())
}

fn steered(views: &Views, template: &str, stash: &Stash, steering: &Steering) -> Result<String> {
    views.render(template, stash, steering)?.into_string()
}

/// Renders `source` as the file `page.html`.
fn page(source: &str, stash: &Stash) -> Result<String> {
    let views = Site::new(&[("page.html", source)]).in_development();
    render(&views, "page", stash)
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
