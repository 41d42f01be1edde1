use oriel_db::{Fixtures, Result, Sandbox};

use crate::support::{add, assert_says, create_numbers, numbers};

async fn a_set_of_chosen_rows_leaves_other_tables_alone(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    db.script("CREATE TABLE notes (n INTEGER)").await?;
    for n in 1..=4 {
        add(db, n).await?;
    }
    let folder = tempfile::tempdir().unwrap();
    let dump = async |tables: &[&str]| Fixtures::dump_only(db, &folder, "few", tables).await;
    dump(&["Numbers where n = 1 OR n > 3 -- the ends"]).await?;
    for (tables, why) in [
        (&["number"][..], "there is no table `number`"),
        (&["numbers", "numbers WHERE n = 1"], "chosen twice"),
        (&["numbers WHERE nought = 1"], "nought"),
    ] {
        assert_says(&dump(tables).await.unwrap_err(), &[why]);
    }

    db.query("INSERT INTO notes VALUES (7)").execute().await?;
    let loaded = Fixtures::from_dir(&folder)?.load(db, "few").await?;
    assert_eq!((loaded.tables, numbers(db).await?), (1, vec![1, 4]));
    assert_eq!(db.query("SELECT n FROM notes").all::<i64>().await?, [7]);
    Ok(())
}

on_all!(a_set_of_chosen_rows_leaves_other_tables_alone);
