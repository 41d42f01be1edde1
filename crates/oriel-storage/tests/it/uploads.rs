use std::io::Write;
use std::thread;
use std::time::Duration;

use futures_util::TryStreamExt;
use image::ImageFormat;
use oriel_db::Dialect;

use crate::images::picture;
use crate::support::{END, Shop, assert_has, noise, reply, until};

#[test]
fn files_of_every_length_come_back_as_they_were_sent() {
    let shop = Shop::with(Dialect::Sqlite, &[("ORIEL_LIMITS__UPLOAD_BYTES", "10")]);
    for length in [0, 1, 8192, (1 << 20) - 1, 1 << 20, (1 << 20) + 1, 3 << 20] {
        let content = noise(length);
        shop.upload("file", "a.bin", &content).is(200);
        assert_eq!(shop.file().bytes(), length as u64);
        assert!(shop.get(shop.file().link()).is(200).body == content);
    }
}

#[test]
fn a_name_keeps_its_letters_and_is_only_a_label() {
    let shop = Shop::open();
    let long = format!("{}.txt", "é".repeat(300));
    let cut = format!("{}.txt", "é".repeat(125));
    for (sent, kept) in [
        (
            "Résumé: 履歴書 #1 100%?.json",
            "Résumé: 履歴書 #1 100%?.json",
        ),
        ("../../up/notes.html", "notes.html"),
        ("say %22hi%22; x.txt", "say \"hi\"; x.txt"),
        ("photo\u{202e}gpj.exe", "photogpj.exe"),
        ("..", "file"),
        (&long, &cut),
    ] {
        shop.upload("file", sent, b"text").is(200);
        assert_eq!(shop.file().name(), kept);
        let answer = shop.get(shop.file().link()).is(200);
        let (_, encoded) = (answer.header("Content-Disposition").split_once("UTF-8''")).unwrap();
        let decoded = percent_encoding::percent_decode_str(encoded).decode_utf8();
        assert_eq!(decoded.unwrap(), kept);
    }
    assert!(shop.on_disk().iter().all(|path| path.ends_with("original")));
}

#[test]
fn required_repeated_and_in_memory_files_share_a_form() {
    let (shop, png) = (Shop::open(), picture(2, 2, ImageFormat::Png));
    let answer = shop.post(
        "/album",
        &[
            ("pages[]", Some("1.txt"), b"one"),
            ("cover", Some("cover.jpg"), &png),
            ("memo", Some("memo.txt"), b"hi"),
            ("pages[]", Some(""), b""),
            ("pages[]", Some("2.txt"), b"four"),
        ],
    );
    let seen = r#"image/png [NewFile("1.txt", 3 bytes), NewFile("2.txt", 4 bytes)] Some(b"hi")"#;
    assert_eq!(answer.is(200).text(), seen);
    let nothing_chosen = shop.post("/album", &[("cover", Some(""), b"")]);
    assert_eq!(nothing_chosen.mistake("cover"), "Choose a file.");
    let text = shop.post("/album", &[("cover", None, b"cover.png")]);
    assert_has(text.mistake("cover"), "multipart/form-data");
    until("what was not attached is gone", || {
        shop.on_disk().is_empty()
    });
}

#[test]
fn a_file_over_the_limit_is_refused_and_not_kept() {
    let shop = Shop::with(Dialect::Sqlite, &[("ORIEL_STORAGE__FILE_BYTES", "1000")]);
    let answer = shop.upload("file", "a", &noise(1001)).is(413);
    assert_has(answer.text(), "1000 bytes (`storage.file_bytes`)");
    until("nothing is kept", || shop.on_disk().is_empty());
    shop.upload("file", "a", &noise(1000)).is(200);
}

#[test]
fn an_announced_length_over_the_forms_limit_is_refused_unread() {
    let shop = Shop::open();
    let stored = reply(shop.begin("/save", "file", 2 << 30));
    assert_has(stored, "1073741824 bytes (`storage.file_bytes`)");
    let in_memory = reply(shop.begin("/memo", "memo", 30 << 20));
    assert_has(in_memory, "limits.upload_bytes");
}

#[test]
fn the_time_limit_cuts_only_an_upload_that_has_stalled() {
    let shop = Shop::with(Dialect::Sqlite, &[("ORIEL_LIMITS__REQUEST_SECONDS", "8")]);
    let piece = noise(100_000);
    let mut steady = shop.begin("/save", "file", 40 * piece.len());
    let mut trickle = shop.begin("/save", "file", 40 * piece.len());
    for _ in 0..40 {
        steady.write_all(&piece).unwrap();
        let _ = trickle.write_all(b"slow");
        thread::sleep(Duration::from_millis(250));
    }
    steady.write_all(END).unwrap();
    assert_has(reply(steady), "200 OK");
    assert_eq!(shop.file().bytes(), 4_000_000);
    assert_has(reply(trickle), "408 Request Timeout");
}

#[test]
fn a_client_that_leaves_half_way_leaves_nothing() {
    let shop = Shop::open();
    let mut socket = shop.begin("/save", "file", 9 << 20);
    socket.write_all(&noise(3 << 20)).unwrap();
    until("it reaches the store", || !shop.on_disk().is_empty());
    drop(socket);
    until("it is gone", || shop.on_disk().is_empty());
}

#[test]
fn code_stores_and_reads_files_without_a_form() {
    let shop = Shop::open();
    let files = shop.files();
    shop.run(async {
        let report = files.add_file("report.csv", "a,b\n").await.unwrap();
        let report = files.attach("things.file", report).await.unwrap();
        let chunks: Vec<_> = files
            .read(&report)
            .await
            .unwrap()
            .try_collect()
            .await
            .unwrap();
        assert_eq!(chunks.concat(), b"a,b\n");

        let refused = files.add_image("a.png", "text").await.unwrap_err();
        assert_has(refused, "Choose a JPEG");
        let db: &oriel_db::Db = shop.app.state().unwrap();
        let late = db.transaction(async |_| files.add_file("a", "b").await);
        assert_has(late.await.unwrap_err(), "before the transaction");
    });
}
