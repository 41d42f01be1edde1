use std::time::Duration;
use std::{fs, mem};

use image::ImageFormat;
use oriel_db::{Dialect, ErrorKind};

use crate::images::picture;
use crate::support::{Shop, assert_has, shops, until};

#[test]
fn a_rollback_or_a_mistake_keeps_the_old_file_and_drops_the_new() {
    for shop in shops() {
        shop.upload("file", "old.txt", b"old").is(200);
        for (field, status) in [("fail", 403), ("count", 422)] {
            let parts: [(_, _, &[u8]); 2] = [("file", Some("new"), b"new"), (field, None, b"yes")];
            shop.post("/save", &parts).is(status);
            until("the new one is gone", || shop.on_disk().len() == 1);
        }
        assert_eq!(shop.sweep_later(), 2);
        assert_eq!(shop.get(shop.file().link()).is(200).text(), "old");
    }
}

#[test]
fn a_replaced_or_deleted_file_is_gone_at_once_and_cleared_later() {
    for shop in shops() {
        let png = picture(4, 4, ImageFormat::Png);
        shop.upload("photo", "old.png", &png).is(200);
        let old = shop.photo();
        shop.get(old.sized("thumb")).is(200);
        shop.upload("photo", "new.png", &png).is(200);
        shop.get(old.sized("thumb")).is(404);
        assert_eq!(shop.run(shop.files().sweep()).unwrap(), 0);
        assert_eq!(shop.on_disk().len(), 3);
        assert_eq!(shop.sweep_later(), 1);
        assert_eq!(shop.on_disk().len(), 1);

        let new = shop.photo();
        shop.get(new.link()).is(200);
        shop.sql("DELETE FROM things");
        shop.get(new.link()).is(404);
        assert_eq!(shop.sweep_later(), 1);
        assert!(shop.on_disk().is_empty());

        let insert = shop
            .db
            .query("INSERT INTO things (id, photo) VALUES (2, $1)");
        let refused = shop.run(insert.bind(new).execute()).unwrap_err();
        assert_eq!(refused.kind(), ErrorKind::ForeignKeyViolation);
    }
}

#[test]
fn a_file_stays_while_any_column_holds_it() {
    for shop in shops() {
        shop.upload("file", "a.txt", b"kept").is(200);
        let file = shop.file();
        shop.sql("DELETE FROM things");
        assert_eq!(shop.run(shop.files().sweep()).unwrap(), 0);
        shop.sql(r#"CREATE TABLE "Old ""Stock""" ("order" TEXT REFERENCES oriel_files)"#);
        let insert = shop.db.query(r#"INSERT INTO "Old ""Stock""" VALUES ($1)"#);
        shop.run(insert.bind(&file).execute()).unwrap();
        shop.get(file.link()).is(200);
        assert_eq!(shop.sweep_later(), 0);

        shop.sql(r#"DROP TABLE "Old ""Stock""""#);
        shop.get(file.link()).is(404);
        assert_eq!(shop.sweep_later(), 1);
    }
}

#[test]
fn a_renamed_column_is_followed_and_one_that_loses_its_key_loses_no_file() {
    for shop in shops() {
        shop.upload("file", "a.txt", b"a").is(200);
        shop.upload("photo", "a.png", &picture(2, 2, ImageFormat::Png))
            .is(200);
        shop.sql(
            "UPDATE things SET note = photo; ALTER TABLE things DROP COLUMN photo;
             ALTER TABLE things RENAME COLUMN file TO manual",
        );
        assert_eq!(shop.sweep_later(), 0);
        shop.sql("UPDATE things SET manual = NULL");
        assert_eq!(shop.sweep_later(), 1);
        assert_eq!(shop.on_disk().len(), 1);
    }
}

#[test]
fn a_column_without_the_foreign_key_is_refused() {
    for shop in shops() {
        for (column, said) in [
            (
                "things.note",
                "`things.note` is not a `table.column` declared",
            ),
            ("things.fille", "did you mean `things.file`"),
        ] {
            let attached = shop.run(async {
                let file = shop.files().add_file("a", "b").await.unwrap();
                shop.files().attach(column, file).await
            });
            assert_has(attached.unwrap_err(), said);
        }
    }
}

#[test]
fn the_server_clears_what_a_crash_left_and_nothing_of_others() {
    let shop = Shop::with(Dialect::Sqlite, &[("ORIEL_STORAGE__SWEEP_SECONDS", "0.05")]);
    // As in a crash, it is never dropped.
    mem::forget(shop.run(shop.files().add_file("a", "b")).unwrap());
    let [left] = &shop.on_disk()[..] else {
        panic!()
    };
    fs::write(left.with_file_name("original#1"), "half").unwrap();
    let foreign = left.ancestors().nth(2).unwrap().join("backup.tar");
    fs::write(&foreign, "not ours").unwrap();
    assert_eq!(shop.run(shop.files().sweep()).unwrap(), 0);

    shop.app.advance_clock(Duration::from_hours(24));
    until("it is cleared", || shop.on_disk() == [foreign.clone()]);
}
