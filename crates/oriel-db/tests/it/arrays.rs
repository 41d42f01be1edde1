use std::fmt::Debug;

use chrono::{DateTime, NaiveDate};
use oriel_db::{Db, Decimal, FromSql, Json, Result, ToSql};
use uuid::Uuid;

use crate::support::{assert_says, on_postgres};

async fn comes_back<T: ToSql + FromSql + PartialEq + Debug>(db: &Db, value: T) -> Result<()> {
    assert_eq!(db.query("SELECT $1").bind(&value).one::<T>().await?, value);
    Ok(())
}

#[tokio::test]
async fn arrays_of_every_type_come_back() -> Result<()> {
    on_postgres(async |db| {
        comes_back(db, vec![true, false]).await?;
        comes_back(db, vec![Some(i64::MIN), None]).await?;
        comes_back(db, vec![1.5_f64]).await?;
        comes_back(
            db,
            ["a,b", "", "NULL", "{\"é\"}"].map(String::from).to_vec(),
        )
        .await?;
        comes_back(db, vec![vec![0_u8, 255]]).await?;
        comes_back(db, vec![DateTime::UNIX_EPOCH]).await?;
        comes_back(db, vec![NaiveDate::from_ymd_opt(2026, 1, 31)]).await?;
        comes_back(db, vec![Uuid::new_v4()]).await?;
        comes_back(db, vec![Json((1, true))]).await?;
        comes_back(db, vec![Decimal::new(-1990, 2)]).await?;
        comes_back(db, Vec::<String>::new()).await?;
        comes_back(db, None::<Vec<i32>>).await?;
        let ty = db
            .query("SELECT CAST(pg_typeof($1) AS TEXT)")
            .bind(vec![1_u8]);
        assert_eq!(ty.one::<String>().await?, "bytea");
        Ok(())
    })
    .await
}

#[tokio::test]
async fn an_array_takes_the_type_that_its_place_needs() -> Result<()> {
    on_postgres(async |db| {
        db.script(
            "CREATE TYPE mood AS ENUM ('glad', 'sad');
             CREATE TABLE t (n int, sizes int[], tags varchar(9)[], moods mood[])",
        )
        .await?;
        let insert = db.query("INSERT INTO t VALUES (2, $1, $2, $3)");
        insert
            .bind(vec![1, 2])
            .bind(&["a", "b"][..])
            .bind(vec!["sad"])
            .execute()
            .await?;
        let found = db.query(
            "SELECT sizes, tags, moods FROM t WHERE n = ANY($1) AND sizes && $1 AND tags @> $2",
        );
        let (sizes, tags, moods): (Vec<u16>, Vec<String>, Vec<String>) =
            found.bind(vec![2_i64, 9]).bind(vec!["b"]).one().await?;
        assert_eq!(
            (sizes, tags.concat(), moods.concat()),
            (vec![1, 2], "ab".into(), "sad".into())
        );
        Ok(())
    })
    .await
}

#[tokio::test]
async fn an_array_that_does_not_fit_says_why() -> Result<()> {
    let sqlite = Db::open("sqlite::memory:")?;
    let error = sqlite.query("SELECT $1").bind(vec![1_i64]).execute().await;
    assert_says(&error.unwrap_err(), &["`$1`", "no arrays", "Json"]);
    on_postgres(async |db| {
        let error = async |sql: &'static str| db.query(sql).one::<Vec<i64>>().await.unwrap_err();
        assert_says(&error("SELECT ARRAY[1, NULL]").await, &["item 2", "Option"]);
        assert_says(&error("SELECT ARRAY[[1], [2]]").await, &["one dimension"]);
        Ok(())
    })
    .await
}
