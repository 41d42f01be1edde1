//! Each generator's includes, shortcodes and template language, in a site of its own.

mod generators;
mod meaning;
mod noise;

use oriel::Application;
use oriel::actix_web::test::TestRequest;
use oriel::actix_web::{body, rt};
use oriel::markdown::Markdown;
use oriel::site::{Report, Site};
use tempfile::TempDir;

use self::generators::Generator;
use crate::folder;

struct Served {
    app: Application,
    _folder: TempDir,
}

impl Served {
    /// The first of the pages is the site's front page, and the others are `p1.md` and so on.
    fn new(generator: &Generator, pages: &[String], max_bytes: usize) -> Self {
        let folder = folder(&generator.files(pages));
        let site = Site::new(folder.path().to_str().unwrap());
        let app = site
            .markdown(Markdown::new().max_bytes(max_bytes))
            .into_app();
        let app = app.variables([("ORIEL_ENV", "test"), ("BASE_URL", "https://example.com")]);
        Self {
            app: app.build().unwrap(),
            _folder: folder,
        }
    }

    fn report(&self) -> Report {
        oriel::site::check(&self.app).unwrap()
    }
}

/// The texts of these elements in the content of a page that has no errors.
fn shown(generator: &Generator, page: &str, selector: &str) -> Vec<String> {
    let site = Served::new(generator, &[page.to_owned()], 1 << 20);
    let errors = Vec::from_iter(site.report().errors.iter().map(ToString::to_string));
    assert_eq!(errors, [""; 0], "{page}");
    let html = rt::System::new().block_on(async {
        let response = site.app.respond(TestRequest::get().to_srv_request()).await;
        assert_eq!(response.status(), 200);
        body::to_bytes(response.into_body()).await.unwrap()
    });
    let page = dom_query::Document::from(str::from_utf8(&html).unwrap());
    let found = page.select(&format!(".markdown {selector}"));
    found.iter().map(|it| it.text().to_string()).collect()
}
