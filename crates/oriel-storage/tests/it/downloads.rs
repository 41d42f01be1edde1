use std::time::Duration;

use image::ImageFormat;

use crate::images::picture;
use crate::support::{Shop, assert_has, noise, shops};

pub(crate) fn assert_ranges_and_conditions(shop: &Shop, content: &[u8]) {
    let (path, length) = (shop.app.url(shop.file().link()).unwrap(), content.len());
    let get = |headers: &[(&str, &str)]| shop.ask("GET", &path, headers, &[]);
    let whole = get(&[("Accept-Encoding", "gzip")]).is(200);
    assert!(whole.body == content);
    assert_eq!(whole.header("Accept-Ranges"), "bytes");

    for (range, wanted) in [
        ("bytes=0-0", 0..1),
        ("bytes=100-300000", 100..300_001),
        ("bytes=-10", length - 10..length),
        ("bytes=500000-", 500_000..length),
    ] {
        let part = get(&[("Range", range), ("If-Range", whole.header("ETag"))]).is(206);
        let told = format!("bytes {}-{}/{length}", wanted.start, wanted.end - 1);
        assert_eq!(part.header("Content-Range"), told);
        assert!(part.body == content[wanted], "{range}");
    }
    get(&[("Range", &format!("bytes={length}-"))]).is(416);
    get(&[("Range", "bytes=0-0"), ("If-Range", "\"other\"")]).is(200);
    get(&[("If-None-Match", whole.header("ETag"))]).is(304);
    get(&[("If-Modified-Since", whole.header("Last-Modified"))]).is(304);
    get(&[("If-Match", "\"other\"")]).is(412);
    let head = shop.ask("HEAD", &path, &[], &[]).is(200);
    assert_eq!(head.header("Content-Length"), length.to_string());
}

#[test]
fn downloads_honour_ranges_and_conditions() {
    let shop = Shop::open();
    for content in [noise(700_000), "0123456789".repeat(70_000).into_bytes()] {
        shop.upload("file", "a", &content).is(200);
        assert_ranges_and_conditions(&shop, &content);
    }
}

#[test]
fn the_type_comes_from_the_bytes_and_no_file_is_a_page() {
    const BYTES: &str = "application/octet-stream";
    let (shop, gif) = (Shop::open(), picture(2, 2, ImageFormat::Gif));
    let cases: [(&[u8], _, _); 9] = [
        (b"<!DOCTYPE html><script>1</script>", "text/html", BYTES),
        (b"\xef\xbb\xbf\n<HTML><svg></svg>", "text/html", BYTES),
        (b"<svg onload='1'/>", "image/svg+xml", BYTES),
        (b"<?xml version='1.0'?><svg/>", "image/svg+xml", BYTES),
        (b"<?xml version='1.0'?><a/>", "text/xml", BYTES),
        (b"BMW,caf\xe9\r\n", "text/plain", "text/plain"),
        (b"%PDF-1.7\n", "application/pdf", "application/pdf"),
        (b"\x01\x02\x03", BYTES, BYTES),
        (&gif, "image/gif", "image/gif"),
    ];
    for (content, found, sent) in cases {
        shop.upload("file", "claimed.png", content).is(200);
        assert_eq!(shop.file().content_type(), found);
        let answer = shop.get(shop.file().link()).is(200);
        assert_eq!(answer.header("Content-Type"), sent);
        assert_eq!(answer.header("X-Content-Type-Options"), "nosniff");
        assert_has(
            answer.header("Content-Security-Policy"),
            "default-src 'none'",
        );
        let is_saved = answer
            .header("Content-Disposition")
            .starts_with("attachment;");
        assert_eq!(is_saved, found != "image/gif", "{found}");
    }
    shop.get(shop.file().sized("thumb")).is(404);
}

#[test]
fn a_private_file_needs_a_guard_or_a_signed_link_that_expires() {
    for shop in shops() {
        let png = picture(4, 4, ImageFormat::Png);
        let parts: [(_, _, &[u8]); 3] = [
            ("file", Some("pay.txt"), b"secret"),
            ("photo", Some("me.png"), &png),
            ("private", None, b"on"),
        ];
        shop.post("/save", &parts).is(200);
        let (file, photo) = (shop.file(), shop.photo());
        for link in [file.link(), photo.link(), photo.sized("thumb")] {
            shop.get(link).is(404);
        }
        let guarded = shop.ask("GET", "/guarded", &[], &[]).is(200);
        assert_eq!(guarded.text(), "secret");
        assert_has(guarded.header("Cache-Control"), "private");
        shop.ask("GET", "/guarded?size=thumb", &[], &[]).is(200);

        let sign = |file| (shop.run(shop.files().signed(file, Duration::from_hours(1)))).unwrap();
        let (file, photo) = (sign(&file), sign(&photo));
        assert_has(
            shop.get(file.link()).is(200).header("Cache-Control"),
            "private",
        );
        shop.get(photo.sized("thumb")).is(200);

        let pass = |file| {
            serde_json::to_value(file).unwrap()["id"]
                .as_str()
                .unwrap()
                .to_owned()
        };
        let (own, other) = (pass(&file), pass(&photo));
        for (pass, status) in [
            (own.clone(), 200),
            (own.replacen('.', ".9", 1), 404),
            (format!("{}{}", &own[..32], &other[32..]), 404),
            (own[..own.len() - 1].to_owned(), 404),
            ("%C3%A9".to_owned(), 404),
        ] {
            shop.ask("GET", &format!("/_files/{pass}/a"), &[], &[])
                .is(status);
        }
        shop.app.advance_clock(Duration::from_hours(1));
        assert_has(shop.get(file.link()).is(403).text(), "expired");
    }
}
