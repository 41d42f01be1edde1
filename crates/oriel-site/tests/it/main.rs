//! Sites, through requests to an application and through exports.

#[cfg(unix)]
mod browser;
mod dialects;
mod expansion;
mod export;
mod feeds;
mod left_out;
mod links;
mod mounting;
mod navigation;
mod projects;
mod search;
mod urls;

use std::fs;

use actix_web::http::header::HeaderMap;
use actix_web::{body, rt, test::TestRequest};
use oriel_dispatch::{App, Application};
use oriel_site::Site;
use tempfile::TempDir;

/// A folder, and an application that serves it.
struct Served {
    folder: TempDir,
    app: Application,
}

struct Reply {
    status: u16,
    headers: HeaderMap,
    body: String,
}

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files
        .iter()
        .for_each(|(name, text)| save(&folder, name, text));
    folder
}

fn save(folder: &TempDir, name: &str, text: &str) {
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

fn build(app: App, environment: &str, base_url: &str) -> Application {
    app.variables([("ORIEL_ENV", environment), ("BASE_URL", base_url)])
        .build()
        .unwrap()
}

/// The files as a site on its own.
fn serve(files: &[(&str, &str)]) -> Served {
    serve_with(files, |site| site)
}

fn serve_with(files: &[(&str, &str)], adjust: impl FnOnce(Site) -> Site) -> Served {
    let folder = folder(files);
    let site = adjust(Site::new(folder.path().to_str().unwrap()));
    Served {
        app: build(site.into_app(), "test", "https://example.com"),
        folder,
    }
}

impl Served {
    fn get(&self, url: &str) -> Reply {
        self.send(TestRequest::get().uri(url))
    }

    /// What `url` leads to, through any redirect.
    fn page(&self, url: &str) -> Reply {
        match self.get(url) {
            moved if moved.status == 301 => self.get(moved.header("location")),
            reply => reply,
        }
    }

    fn send(&self, request: TestRequest) -> Reply {
        rt::System::new().block_on(async {
            let response = self.app.respond(request.to_srv_request()).await;
            let (status, headers) = (response.status().as_u16(), response.headers().clone());
            let body = body::to_bytes(response.into_body()).await.unwrap();
            Reply {
                status,
                headers,
                body: String::from_utf8(body.into()).unwrap(),
            }
        })
    }

    /// The errors that `check` finds, without the folder's own path.
    fn errors(&self) -> Vec<String> {
        self.shorten(&oriel_site::check(&self.app).unwrap().errors)
    }

    fn warnings(&self) -> Vec<String> {
        self.shorten(&oriel_site::check(&self.app).unwrap().warnings)
    }

    fn shorten(&self, faults: &[oriel_view::Error]) -> Vec<String> {
        let folder = format!("{}/", self.folder.path().display());
        faults
            .iter()
            .map(|fault| fault.to_string().replace(&folder, ""))
            .collect()
    }
}

impl Reply {
    fn header(&self, name: &str) -> &str {
        self.headers.get(name).unwrap().to_str().unwrap()
    }

    fn texts(&self, selector: &str) -> Vec<String> {
        let page = dom_query::Document::from(&*self.body);
        page.select(selector)
            .iter()
            .map(|found| found.text().trim().to_owned())
            .collect()
    }

    fn attributes(&self, selector: &str, name: &str) -> Vec<String> {
        let page = dom_query::Document::from(&*self.body);
        page.select(selector)
            .iter()
            .filter_map(|found| Some(found.attr(name)?.to_string()))
            .collect()
    }

    fn links(&self, selector: &str) -> Vec<String> {
        self.attributes(selector, "href")
    }
}
