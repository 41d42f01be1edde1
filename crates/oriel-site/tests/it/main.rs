//! Sites, through requests to an application and through exports.

#[cfg(unix)]
mod browser;
mod dialects;
mod expansion;
mod export;
mod feeds;
mod generators;
mod hidden;
mod languages;
mod left_out;
mod links;
mod mounting;
mod navigation;
#[cfg(feature = "pod")]
mod pod;
mod projects;
mod reloading;
mod search;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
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

/// What a static host would send for a URL.
fn exported(out: &TempDir, url: &str) -> Option<String> {
    let name = percent_encoding::percent_decode_str(&url[1..]).decode_utf8_lossy();
    let index = if url.ends_with('/') { "index.html" } else { "" };
    fs::read_to_string(out.path().join(format!("{name}{index}"))).ok()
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

    /// The folder of an export.
    fn exported(&self) -> TempDir {
        let out = folder(&[]);
        let report = oriel_site::export(&self.app, out.path(), |_| {}).unwrap();
        assert_eq!(
            report.failed,
            oriel_site::check(&self.app).unwrap().failed,
            "{:?}",
            report.errors
        );
        out
    }

    /// Each URL answers with 200, and is in an export.
    #[track_caller]
    fn assert_there(&self, urls: &[&str]) {
        let out = self.exported();
        for url in urls {
            assert_eq!(self.get(url).status, 200, "{url}");
            assert!(exported(&out, url).is_some(), "{url} is not exported");
        }
    }

    /// Each first URL redirects to the second, in an export too.
    #[track_caller]
    fn assert_moved(&self, pairs: &[(&str, &str)]) {
        let out = self.exported();
        let ignores_case = out.path().join(".ORIEL-EXPORT").exists();
        for (from, to) in pairs {
            let reply = self.get(from);
            assert_eq!(reply.status, 301, "{from}");
            assert_eq!(reply.header("location"), *to, "{from}");
            let leads_there =
                exported(&out, from).is_some_and(|page| page.contains(&format!("url={to}\"")));
            assert!(leads_there || ignores_case, "{from} is not exported");
        }
    }

    /// No exported file has the word `secret`, in its name or in its text.
    #[track_caller]
    fn assert_keeps_secrets(&self) {
        let out = self.exported();
        let files = oriel_view::Files::disk(out.path());
        for name in files.list().unwrap() {
            let text = String::from_utf8_lossy(&files.read(&name).unwrap()).to_lowercase();
            assert!(
                !name.contains("secret") && !text.contains("secret"),
                "{name} tells"
            );
        }
        assert_eq!(
            self.get("/search?q=secret").texts(".site-entries a"),
            [""; 0]
        );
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
