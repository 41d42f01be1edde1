//! Rows that are inserted together behave as if each had been inserted at once.

use oriel_db::{Db, Error, ErrorKind, NativeConnection, Result, Sandbox, Value, sqlx};

use crate::support::{add, create_numbers, numbers};

on_all!(
    later_statements_and_the_commit_see_every_row,
    a_rollback_takes_its_own_rows_and_no_others,
    a_refused_row_fails_its_transaction,
);

async fn add_many(db: &Db, many: impl IntoIterator<Item = i64>) -> Result<()> {
    for n in many {
        let sql = "INSERT INTO numbers (n) VALUES ($1 + $2)".to_owned();
        let row = vec![Value::Integer(n - 1), Value::Integer(1)];
        db.insert_one_of_many(sql, row).await?;
    }
    Ok(())
}

async fn later_statements_and_the_commit_see_every_row(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    add_many(db, 1..=2).await?;
    let work = db.transaction(async |tx| {
        add_many(tx, 3..=70).await?;
        assert_eq!(numbers(tx).await?, Vec::from_iter(1..=70));
        add_many(tx, 71..=75).await?;
        let native = tx.native(async |connection| {
            if let NativeConnection::Sqlite(connection) = connection {
                let count = sqlx::query_scalar::<_, i64>("SELECT count(*) FROM numbers");
                assert_eq!(count.fetch_one(connection).await?, 75);
            }
            Ok(())
        });
        native.await?;
        add_many(tx, 76..=100).await
    });
    work.await?;
    assert_eq!(numbers(db).await?, Vec::from_iter(1..=100));
    Ok(())
}

async fn a_rollback_takes_its_own_rows_and_no_others(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let regret = async |tx: &Db| -> Result<(), Option<Error>> {
        add_many(tx, 11..=15).await?;
        Err(None)
    };
    assert!(matches!(db.transaction(regret).await, Err(None)));
    let work = db.transaction(async |tx| {
        add_many(tx, 1..=3).await?;
        assert!(matches!(tx.savepoint(regret).await, Err(None)));
        add_many(tx, 4..=6).await
    });
    work.await?;
    assert_eq!(numbers(db).await?, Vec::from_iter(1..=6));
    Ok(())
}

async fn a_refused_row_fails_its_transaction(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let work = db.transaction(async |tx| add_many(tx, [1, 2, -3, 4]).await);
    assert_eq!(work.await.unwrap_err().kind(), ErrorKind::CheckViolation);
    add(db, 5).await?;
    assert_eq!(numbers(db).await?, [5]);
    Ok(())
}
