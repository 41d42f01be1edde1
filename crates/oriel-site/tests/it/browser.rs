//! The search of an exported site, in Chromium.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;
use std::{env, fs, thread};

use crate::{Reply, folder, serve};

/// Answers one request as a static host would.
fn send_file(root: &Path, mut client: TcpStream) -> io::Result<()> {
    let lines = BufReader::new(&client).lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let path = head
        .first()
        .and_then(|line| line.split([' ', '?']).nth(1))
        .unwrap_or("/");
    let index = if path.ends_with('/') {
        "index.html"
    } else {
        ""
    };
    let body = fs::read(root.join(&path[1..]).join(index).components().as_path())?;
    write!(
        client,
        "HTTP/1.0 200 OK\r\nContent-Length: {}\r\n\r\n",
        body.len()
    )?;
    client.write_all(&body)
}

#[test]
fn the_browser_finds_what_the_server_finds() {
    if Command::new("chromium").arg("--version").output().is_err() {
        assert!(
            env::var_os("CI").is_none(),
            "CI needs `chromium` on the PATH"
        );
        return writeln!(io::stderr(), "SKIPPED: there is no `chromium` on the PATH").unwrap();
    }
    let site = serve(&[
        ("a.md", "green tea `<i>`"),
        ("b.md", "green tea, tea and teapots"),
        ("c.md", "# C\n## Milk\nwhite\n## Thé vert\ngreen tea, tea"),
        ("d.md", "# Tea\ngreen"),
        ("e.md", "green steam"),
    ]);
    let (out, profile) = (folder(&[]), folder(&[]));
    oriel_site::export(&site.app, out.path(), |_| {}).unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, root) = (listener.local_addr().unwrap(), out.path().to_owned());
    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let root = root.clone();
            thread::spawn(move || send_file(&root, client));
        }
    });

    let url = "/search/?q=Green+tea";
    let is_root = profile.path().metadata().unwrap().uid() == 0;
    let browser = Command::new("chromium")
        .args([
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-quic",
            "--disable-sync",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
        ])
        .arg("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", profile.path().display()))
        .args([
            "--virtual-time-budget=30000",
            "--dump-dom",
            &format!("http://{address}{url}"),
        ])
        .output()
        .unwrap();
    let served = site.get(url);
    let shown = Reply {
        body: String::from_utf8(browser.stdout).unwrap(),
        ..site.get(url)
    };
    assert_eq!(
        shown.links(".site-entries a"),
        ["/d/", "/b/", "/c/#th%C3%A9-vert", "/a/"]
    );
    assert_eq!(
        shown.links(".site-entries a"),
        served.links(".site-entries a")
    );
    for selector in [
        ".site-status",
        ".site-entries h2",
        ".site-entries p",
        "mark",
    ] {
        assert_eq!(shown.texts(selector), served.texts(selector), "{selector}");
    }
}
