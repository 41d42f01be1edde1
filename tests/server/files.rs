use std::fs;
use std::io::{self, Read, Write};
use std::net::TcpStream;

use rustix::process::Signal;

use crate::support::{Chromium, Install, Visitor, assert_has, wait_for};

#[test]
fn a_browser_uploads_a_cover_and_shows_it() {
    let Some(browser) = Chromium::start() else {
        return;
    };
    let install = Install::development();
    let server = install.serve();
    let ada = server.visitor().join(&install.smtp);
    browser.open(&server.url("/about"));
    for (name, value) in &ada.cookies {
        browser.run(&format!("document.cookie = '{name}={value}; path=/'"));
    }
    let choose = |name: &str, content: &[u8]| {
        fs::write(install.path(name), content).unwrap();
        browser.fill("Cover", install.path(name).to_str().unwrap());
        browser.submit();
    };

    browser.open(&server.url("/books/new"));
    browser.fill("ISBN", "0141439580");
    browser.fill("Title", "Emma");
    browser.fill("Authors", "Jane Austen");
    choose("page.png", b"<!DOCTYPE html><h1>No image</h1>");
    browser.sees("Choose a JPEG, PNG, GIF or WebP image.");
    choose("Été \"本\".png", &oriel_test::png(100, 400));
    browser.sees("978-0-14-143958-7");

    let cover = "const cover = document.querySelector('img.cover');";
    let height = wait_for("the cover to load", || {
        let height = browser.run(&format!("{cover} return cover.naturalHeight"));
        height.as_u64().filter(|height| *height > 0)
    });
    assert_eq!(height, 320);
    let link = browser.run(&format!("{cover} return decodeURI(cover.parentNode.href)"));
    assert_has(link.as_str().unwrap(), "/Été \"本\".png");
    let console = browser.console();
    assert_eq!(console.len(), 1, "{console:#?}");
    assert_has(&console[0], "422");
}

#[test]
fn what_a_killed_server_had_half_written_is_in_its_table_and_no_book_has_it() {
    let install = Install::development().with("STORAGE_URL", "file:covers");
    let server = install.serve();
    let ada = server.visitor().join(&install.smtp);
    let mut socket = TcpStream::connect(server.address).unwrap();
    socket.write_all(upload_head(&ada).as_bytes()).unwrap();
    socket.write_all(&oriel_test::png(2, 2)).unwrap();
    io::copy(&mut io::repeat(0).take(3 << 20), &mut socket).unwrap();
    let only_entry = |folder| {
        fs::read_dir(folder)
            .ok()?
            .next()?
            .ok()
            .map(|entry| entry.path())
    };
    let folder = wait_for("the upload to reach the store", || {
        only_entry(only_entry(install.path("app/covers"))?)
    });
    server.process.signal(Signal::KILL);

    install.run("db dump");
    let dump = fs::read_to_string(install.path("app/fixtures/dump.toml")).unwrap();
    let id = folder.file_name().unwrap().to_str().unwrap();
    assert_has(&dump, &format!("id = \"{id}\"\nstate = \"arriving\""));
    assert!(!dump.contains(&format!("{id}:")));
}

fn upload_head(visitor: &Visitor) -> String {
    format!(
        "POST /books/new HTTP/1.1\r\nHost: localhost\r\nCookie: {}\r\nContent-Length: 9000000\r\n\
         Content-Type: multipart/form-data; boundary=cut\r\n\r\n\
         --cut\r\nContent-Disposition: form-data; name=\"cover\"; filename=\"a.png\"\r\n\r\n",
        visitor.cookie_header()
    )
}
