//! Against `moto`, on loopback.

use std::io::Write;
use std::process::{Child, Command};
use std::{fs, io};

use image::ImageFormat;
use oriel_db::Dialect;
use oriel_storage::{Archive, Storage};
use tempfile::NamedTempFile;

use crate::downloads::assert_ranges_and_conditions;
use crate::images::{measures, picture};
use crate::support::{Shop, agent, bare, noise, until};
use crate::tools::require;

struct Moto {
    process: Child,
    endpoint: String,
}

impl Moto {
    fn start() -> Option<Self> {
        let log = NamedTempFile::new().unwrap();
        let spawned = Command::new("moto_server")
            .args(["--host", "127.0.0.1", "--port", "0"])
            .env_clear()
            .env("PATH", std::env::var_os("PATH").unwrap_or_default())
            .env("AWS_ACCESS_KEY_ID", "key")
            .env("AWS_SECRET_ACCESS_KEY", "secret")
            .env("AWS_EC2_METADATA_DISABLED", "true")
            .stdout(log.reopen().unwrap())
            .stderr(log.reopen().unwrap())
            .spawn();
        let is_missing = matches!(&spawned, Err(cause) if cause.kind() == io::ErrorKind::NotFound);
        let mut moto = Self {
            process: require("moto", !is_missing).then(|| spawned.unwrap())?,
            endpoint: String::new(),
        };
        until("moto listens", || {
            let log = fs::read_to_string(log.path()).unwrap();
            assert_eq!(moto.process.try_wait().unwrap(), None, "{log}");
            let rest = log.split_once("http://127.0.0.1:").unwrap_or_default().1;
            let port = rest.split_once(|c: char| !c.is_ascii_digit());
            moto.endpoint = format!("http://127.0.0.1:{}", port.unwrap_or_default().0);
            port.is_some()
        });
        let bucket = agent().put(format!("{}/shop", moto.endpoint));
        assert_eq!(bucket.send_empty().unwrap().status(), 200);
        Some(moto)
    }

    fn variables(&self) -> [(&str, &str); 5] {
        [
            ("STORAGE_URL", "s3://shop/our/files"),
            ("AWS_ENDPOINT_URL", &self.endpoint),
            ("AWS_ACCESS_KEY_ID", "key"),
            ("AWS_SECRET_ACCESS_KEY", "secret"),
            ("ORIEL_LIMITS__REQUEST_SECONDS", "300"),
        ]
    }

    fn shop(&self) -> Shop {
        Shop::with(Dialect::Sqlite, &self.variables())
    }

    /// How many entries a listing of the bucket has under the prefix.
    fn count(&self, listing: &str) -> usize {
        let request = agent().get(format!("{}/shop?{listing}", self.endpoint));
        let xml = request.call().unwrap().body_mut().read_to_string().unwrap();
        xml.matches("<Key>our/files/").count()
    }
}

impl Drop for Moto {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn a_bucket_does_all_that_a_folder_does() {
    const OBJECTS: &str = "list-type=2";
    let Some(moto) = Moto::start() else { return };
    let shop = moto.shop();
    let content = noise(11 << 20);
    shop.upload("file", "été.bin", &content).is(200);
    assert_ranges_and_conditions(&shop, &content);
    shop.upload("photo", "a.png", &picture(40, 20, ImageFormat::Png))
        .is(200);
    assert_eq!(measures(shop.get(shop.photo().sized("square"))), (16, 16));
    assert_eq!((moto.count(OBJECTS), shop.on_disk().len()), (3, 0));

    let mut socket = shop.begin("/save", "file", content.len());
    socket.write_all(&content[..6 << 20]).unwrap();
    until("an upload is open", || moto.count("uploads") == 1);
    // The server must have heard of the upload to drop it, and this takes it longer.
    shop.get(shop.photo().sized("square")).is(200);
    drop(socket);
    until("its parts are dropped", || moto.count("uploads") == 0);

    shop.sql("UPDATE things SET photo = NULL");
    shop.sweep_later();
    assert_eq!(moto.count(OBJECTS), 1);

    drop(moto);
    shop.get(shop.file().link()).is(503);
    shop.upload("file", "a.txt", b"text").is(503);
    assert_eq!(shop.file().name(), "été.bin");
}

#[tokio::test]
async fn a_bucket_keeps_backups_with_no_database() {
    let Some(moto) = Moto::start() else { return };
    let app = bare().variables(moto.variables()).plugin(Storage::new());
    let app = app.build().unwrap();
    let (archive, file) = (
        app.state::<Archive>().unwrap(),
        NamedTempFile::new().unwrap(),
    );
    let content = noise(6 << 20);
    fs::write(&file, &content).unwrap();
    archive.put("monday", file.path()).await.unwrap();
    assert_eq!(archive.list().await.unwrap(), [("monday".into(), 6 << 20)]);

    fs::write(&file, "").unwrap();
    archive.get("monday", file.path()).await.unwrap();
    assert!(fs::read(&file).unwrap() == content);
    archive.remove("monday").await.unwrap();
    assert_eq!(moto.count("list-type=2"), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_large_file_passes_a_bucket_in_flat_memory() {
    if crate::memory::is_alone()
        && let Some(moto) = Moto::start()
    {
        crate::memory::assert_flat(&moto.shop());
    }
}
