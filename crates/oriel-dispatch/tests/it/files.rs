use oriel_dispatch::{Controller, get};
use oriel_view::{Home, asset};
use tempfile::TempDir;

use crate::support::{Site, app_in, folder, says};

fn on_disk() -> (TempDir, Site) {
    let home = folder(&[
        ("static/a.css", "0123456789"),
        ("static/robots.txt", "robots"),
        ("static/.env", "private"),
        ("static/.well-known/security.txt", "contact"),
        ("outside.txt", "private"),
    ]);
    let app = app_in(Home::new(home.path())).variables([("ORIEL_ENV", "development")]);
    (home, Site::start(app))
}

#[test]
fn disk_and_embedded_files_have_validators_and_ranges() {
    let (_home, disk) = on_disk();
    let embedded = Home::default().embedding(&[("static/a.css", b"0123456789")]);
    for site in [disk, Site::start(app_in(embedded))] {
        let ask = |headers: &[(&str, &str)]| site.ask("GET", "/static/a.css", headers);
        let tag = ask(&[])
            .is(200, "0123456789")
            .with("content-type", "text/css; charset=utf-8")
            .header("etag");
        ask(&[("If-None-Match", &tag)])
            .is(304, "")
            .with("etag", &tag);
        ask(&[("If-None-Match", "\"other\"")]).is(200, "0123456789");
        ask(&[("Range", "bytes=2-4")])
            .is(206, "234")
            .with("content-range", "bytes 2-4/10");
        ask(&[("Range", "bytes=2-4"), ("Accept-Encoding", "gzip")]).is(206, "234");
        ask(&[("Range", "bytes=-2"), ("If-Range", &tag)]).is(206, "89");
        ask(&[("Range", "bytes=-2"), ("If-Range", "\"other\"")]).is(200, "0123456789");
        let weak = format!("W/{tag}");
        ask(&[("Accept-Encoding", "gzip")]).with("etag", &weak);
        ask(&[("If-None-Match", &weak)]).is(304, "");
        ask(&[("Range", "bytes=-2"), ("If-Range", &weak)]).is(200, "0123456789");
        ask(&[("Range", "bytes=10-")])
            .has(416, "outside")
            .with("content-range", "bytes */10");
        site.ask("HEAD", "/static/a.css", &[])
            .is(200, "")
            .with("content-length", "10");
    }
}

#[test]
fn no_path_leads_out_of_the_folder_or_to_a_hidden_file() {
    let (home, site) = on_disk();
    let outside = home.path().join("outside.txt");
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, home.path().join("static/link.txt")).unwrap();
    let absolute = outside.to_str().unwrap();
    for name in [
        "../outside.txt",
        "%2E%2E%2Foutside.txt",
        "..%5Coutside.txt",
        ".env",
        "link.txt",
        "",
        absolute,
    ] {
        site.get(&format!("/static/{}", name.replace(' ', "%20")))
            .has(404, "Not Found")
            .lacks("private");
    }
}

#[test]
fn a_file_is_served_in_the_encoding_that_it_declares() {
    const FILES: &[(&str, &[u8])] = &[
        ("static/old.html", b"<meta charset=windows-1250>vev\xf5"),
        ("static/old.css", b"@charset \"koi8-r\"; /* \xe4\xc1 */"),
        (
            "static/converted.html",
            "<meta charset=windows-1250>vevő".as_bytes(),
        ),
    ];
    let home = folder(&[("static/a.txt", "")]);
    for (name, bytes) in FILES {
        std::fs::write(home.path().join(name), bytes).unwrap();
    }
    for home in [Home::new(home.path()), Home::default().embedding(FILES)] {
        let site = Site::start(app_in(home));
        for (path, content_type) in [
            ("/static/old.html", "text/html; charset=windows-1250"),
            ("/static/old.css", "text/css; charset=koi8-r"),
            ("/static/converted.html", "text/html; charset=utf-8"),
        ] {
            site.ask("HEAD", path, &[])
                .with("content-type", content_type);
        }
    }
}

#[test]
fn well_known_files_are_also_at_the_root() {
    let (_home, site) = on_disk();
    site.get("/robots.txt").is(200, "robots");
    site.get("/.well-known/security.txt").is(200, "contact");
    site.get("/a.css").has(404, "Not Found");
}

#[test]
fn fingerprinted_url_is_cached_for_good_until_the_file_changes() {
    let (home, site) = on_disk();
    let url = || site.application.url(asset("a.css")).unwrap();
    let old = url();
    site.get(&old)
        .is(200, "0123456789")
        .with("cache-control", "public, max-age=31536000, immutable");
    std::fs::write(home.path().join("static/a.css"), "new").unwrap();
    site.get(&old)
        .is(200, "new")
        .with("cache-control", "no-cache");
    assert_ne!(url(), old);
    let error = site.application.url(asset("b.css")).unwrap_err();
    assert!(
        error.to_string().contains("did you mean `a.css`"),
        "{error}"
    );
}

#[test]
fn an_export_leaves_out_static_files_that_an_action_hides() {
    let home = || Home::default().embedding(&[("static/a.css", b"a")]);
    let pages = |app: oriel_dispatch::App| app.build().unwrap().pages().unwrap();
    assert_eq!(pages(app_in(home())), ["/static/a.css"]);
    let own = Controller::root().action(get("own", says("own")).at("static/{*name}"));
    assert!(pages(app_in(home()).controller(own)).is_empty());
}
