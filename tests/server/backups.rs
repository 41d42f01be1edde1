use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use crate::support::{Install, assert_has, mariadb, postgres, wait_for};

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names = Vec::from_iter(entries.map(|entry| entry.file_name().display().to_string()));
    names.sort();
    names
}

/// A valid ISBN for each number.
fn isbn(number: usize) -> String {
    let start = format!("9780{number:08}");
    let weighed = start.bytes().zip([1, 3].into_iter().cycle());
    let sum: u32 = weighed
        .map(|(digit, by)| u32::from(digit - b'0') * by)
        .sum();
    format!("{start}{}", (10 - sum % 10) % 10)
}

fn comes_back_from_a_backup_taken_under_load(install: &Install) {
    let server = install.serve();
    let mut ada = server.visitor().join(&install.smtp);
    let (added, is_done) = (AtomicUsize::new(0), AtomicBool::new(false));
    let mut add = || {
        let number = added.load(SeqCst) + 1;
        assert_eq!(ada.add_book(&isbn(number), "Emma").status, 303);
        added.store(number, SeqCst);
    };
    add();
    let mut backup = install.spawn("db backup backup");
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(SeqCst) {
                add();
            }
        });
        let status = backup.wait();
        is_done.store(true, SeqCst);
        assert!(status.success());
    });
    add();
    assert_has(&install.refuse("db restore backup"), "--force");
    assert_has(&install.refuse("db restore backup --force"), "is in use");
    server.stop();
    fails_on_a_full_disk_and_spares_the_earlier_file(install);

    let said = install.run("db restore backup --force");
    assert!(!said.contains("migrations"), "{said}");
    let has = |number| {
        let server = install.serve();
        let page = server.visitor().get(&format!("/books/{}", isbn(number)));
        server.stop();
        page.status == 200
    };
    assert!(has(1) && !has(added.load(SeqCst)));

    let (_, kept) = said.split_once("is kept in ").unwrap();
    install.run(&format!("db restore {kept} --force"));
    assert!(has(added.load(SeqCst)));
}

/// On a tmpfs that only the command sees, where one may be mounted, and under a limit on the size
/// of files everywhere.
fn fails_on_a_full_disk_and_spares_the_earlier_file(install: &Install) {
    const MOUNT: &str = "mount -t tmpfs -o size=12k none disk";
    fs::create_dir(install.path("disk")).unwrap();
    let mut probe = Command::new("unshare");
    probe.args(["-rm", "sh", "-c", MOUNT]);
    let probed = probe.current_dir(install.path("")).output();
    let mut ways = vec![(&["sh"][..], "ulimit -f 8")];
    if probed.is_ok_and(|output| output.status.success()) {
        ways.push((&["unshare", "-rm", "sh"], MOUNT));
    }
    for (shell, squeeze) in ways {
        let script = format!(
            r#"{squeeze}; echo earlier >disk/backup; "$0" db backup disk/backup
               echo "status $?, $(ls -A disk) holds $(cat disk/backup)""#
        );
        let mut process = install.spawn_under(&[shell, &["-c", &script]].concat());
        process.wait();
        assert_has(&process.log(), "error: cannot back up to disk/backup");
        assert_has(&process.log(), "status 1, backup holds earlier");
    }
}

#[test]
fn sqlite_comes_back() {
    comes_back_from_a_backup_taken_under_load(&Install::production());
}

#[test]
fn postgres_comes_back() {
    let Some(cluster) = postgres() else { return };
    let install = Install::production().with("DATABASE_URL", cluster.url());
    comes_back_from_a_backup_taken_under_load(&install);
}

#[test]
fn mariadb_comes_back() {
    let Some(cluster) = mariadb() else { return };
    let install = Install::production().with("DATABASE_URL", cluster.url());
    comes_back_from_a_backup_taken_under_load(&install);
}

#[test]
fn a_restore_without_room_leaves_the_database_as_it_was() {
    let install = Install::development();
    install.run("db migrate");
    install.run("db backup backup");
    let database = || fs::read(install.path("app/var/development.sqlite3")).unwrap();
    let (before, files) = (database(), names(&install.path("app/var")));
    let mut restore = install.spawn_under(&["sh", "-c", r#"ulimit -f 8; "$0" db restore backup"#]);
    assert_eq!(restore.wait().code(), Some(1));
    assert_has(&restore.log(), "File too large");
    assert!(database() == before);
    assert_eq!(names(&install.path("app/var")), files);
}

#[test]
fn a_scheduled_backup_is_private_and_outlives_the_database() {
    let install = Install::development().with("ORIEL_BACKUPS__SCHEDULE", "* * * * * *");
    assert_has(&install.run("db backups"), "no backups");
    assert_has(&install.refuse("db restore --stored latest"), "no backup");
    let (server, folder) = (
        install.serve(),
        install.path("app/var/storage/development/backups"),
    );
    wait_for("a backup", || {
        server.process.log().contains("backup stored").then_some(())
    });
    let name = names(&folder).remove(0);
    let mode = |path: &Path| fs::metadata(path).unwrap().mode() & 0o777;
    assert_eq!((mode(&folder), mode(&folder.join(&name))), (0o700, 0o600));
    let mut visitor = server.visitor();
    assert_eq!(visitor.get(&format!("/_files/backups/{name}")).status, 404);
    server.stop();

    let install = install.with("ORIEL_BACKUPS__SCHEDULE", "");
    assert_has(&install.run("db backup"), "stored development-");
    fs::remove_file(install.path("app/var/development.sqlite3")).unwrap();
    let newest = names(&folder).pop().unwrap();
    assert_has(&install.run("db backups"), &newest);
    assert_has(&install.run("db restore --stored latest"), &newest);
    assert!(!install.run("db status").contains("pending"));
    install.refuse("db restore --stored ../../../development.sqlite3");
}
