use std::{future::pending, panic::AssertUnwindSafe, rc::Rc, sync::mpsc};

use futures_util::{FutureExt, future::try_join_all};
use oriel_db::{Db, Error, ErrorKind, Result, Sandbox, Settings};
use tokio::sync::Notify;

use crate::support::{add, assert_says, create_numbers, numbers};

on_all!(
    an_error_of_the_callers_own_type_rolls_back,
    a_panic_rolls_back,
    cancellation_rolls_back_even_if_the_handle_lives_on,
    a_cancelled_inner_block_dooms_the_transaction,
    an_inner_transaction_joins_the_outer,
    a_failed_savepoint_undoes_only_itself,
    a_savepoint_on_its_own_is_a_transaction,
    a_swallowed_failure_does_not_pass_for_a_commit,
    the_outer_handle_joins_the_transaction,
    work_beside_a_transaction_stays_out_of_it,
    another_database_stays_out_of_the_transaction,
    concurrent_savepoints_take_turns,
    hooks_run_only_for_committed_work,
    blocks_can_be_sent_to_another_task,
);

/// Like an application's error, it converts from ours and is no `std::error::Error`.
#[derive(Debug, PartialEq)]
struct Refusal(String);

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(error.to_string())
    }
}

async fn add_and_refuse(db: &Db, n: i64) -> Result<(), Refusal> {
    add(db, n).await?;
    Err(Refusal("no".into()))
}

async fn an_error_of_the_callers_own_type_rolls_back(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let (not_send, mut borrowed, moved) = (Rc::new(1), Vec::new(), String::from("no"));
    let result = db.transaction(async |tx| {
        add(tx, *not_send).await?;
        borrowed.extend(numbers(tx).await?);
        Err::<(), _>(Refusal(moved))
    });
    assert_eq!(result.await, Err(Refusal("no".into())));
    assert_eq!((borrowed, numbers(db).await?), (vec![1], vec![]));
    Ok(())
}

async fn a_panic_rolls_back(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let block = db.transaction(async |tx| -> Result<()> {
        add(tx, 1).await?;
        panic!("on purpose");
    });
    assert!(AssertUnwindSafe(block).catch_unwind().await.is_err());
    add(db, 2).await?;
    assert_eq!(numbers(db).await?, [2]);
    Ok(())
}

async fn cancellation_rolls_back_even_if_the_handle_lives_on(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let (written, mut kept) = (Notify::new(), None);
    let block = db.transaction(async |tx| -> Result<()> {
        add(tx, 1).await?;
        kept = Some(tx.clone());
        written.notify_one();
        pending().await
    });
    tokio::select! {
        result = block => panic!("{result:?}"),
        () = written.notified() => {}
    }
    add(db, 2).await?;
    assert_says(&add(&kept.unwrap(), 3).await.unwrap_err(), &["has ended"]);
    assert_eq!(numbers(db).await?, [2]);
    Ok(())
}

async fn a_cancelled_inner_block_dooms_the_transaction(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let result = db.transaction(async |tx| -> Result<()> {
        let written = Notify::new();
        let inner = tx.savepoint(async |tx| -> Result<()> {
            add(tx, 1).await?;
            written.notify_one();
            pending().await
        });
        tokio::select! {
            result = inner => result,
            () = written.notified() => Ok(()),
        }
    });
    assert_says(&result.await.unwrap_err(), &["cancelled"]);
    assert_eq!(numbers(db).await?, [0; 0]);
    Ok(())
}

async fn an_inner_transaction_joins_the_outer(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let outer_fails = db.transaction(async |tx| {
        tx.transaction(async |tx| add(tx, 1).await).await?;
        add_and_refuse(tx, 2).await
    });
    assert!(outer_fails.await.is_err());
    db.transaction(async |tx| {
        assert!(
            tx.transaction(async |tx| add_and_refuse(tx, 3).await)
                .await
                .is_err()
        );
        add(tx, 4).await
    })
    .await?;
    assert_eq!(numbers(db).await?, [3, 4]);
    Ok(())
}

async fn a_failed_savepoint_undoes_only_itself(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    db.transaction(async |tx| {
        add(tx, 1).await?;
        let middle = tx.savepoint(async |tx| {
            add(tx, 2).await?;
            tx.savepoint(async |tx| add(tx, 3).await).await?;
            assert!(
                tx.savepoint(async |tx| add_and_refuse(tx, 4).await)
                    .await
                    .is_err()
            );
            assert_eq!(numbers(tx).await?, [1, 2, 3]);
            add(tx, -1).await
        });
        assert_eq!(middle.await.unwrap_err().kind(), ErrorKind::CheckViolation);
        tx.savepoint(async |tx| add(tx, 5).await).await
    })
    .await?;
    assert_eq!(numbers(db).await?, [1, 5]);
    Ok(())
}

async fn a_savepoint_on_its_own_is_a_transaction(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let run = db.run(async |db| {
        assert!(!db.in_transaction());
        assert!(
            db.savepoint(async |tx| add_and_refuse(tx, 1).await)
                .await
                .is_err()
        );
        assert!(
            db.savepoint(async |tx| add(tx, 2).await.map(|()| tx.in_transaction()))
                .await?
        );
        add_and_refuse(db, 3).await
    });
    assert!(run.await.is_err());
    assert_eq!(numbers(db).await?, [2, 3]);
    Ok(())
}

async fn a_swallowed_failure_does_not_pass_for_a_commit(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let result = db.transaction(async |tx| -> Result<()> {
        add(tx, 1).await?;
        assert!(add(tx, -1).await.is_err());
        assert_says(&add(tx, 2).await.unwrap_err(), &["positive", "savepoint"]);
        Ok(())
    });
    assert_says(&result.await.unwrap_err(), &["positive", "savepoint"]);
    assert_eq!(numbers(db).await?, [0; 0]);
    Ok(())
}

async fn the_outer_handle_joins_the_transaction(sandbox: &Sandbox) -> Result<()> {
    let db = Db::open_with(sandbox.url(), Settings::default().pool_size(1))?;
    create_numbers(&db).await?;
    let result = db.transaction(async |tx| {
        add(&db, 1).await?;
        assert!(
            db.savepoint(async |_| add_and_refuse(tx, 2).await)
                .await
                .is_err()
        );
        assert_eq!(numbers(tx).await?, [1]);
        add_and_refuse(&db, 3).await
    });
    assert_eq!(result.await, Err(Refusal("no".into())));
    assert_eq!(numbers(&db).await?, [0; 0]);
    Ok(())
}

async fn work_beside_a_transaction_stays_out_of_it(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let (written, read) = (Notify::new(), Notify::new());
    let writer = db.transaction(async |tx| -> Result<()> {
        add(tx, 1).await?;
        written.notify_one();
        read.notified().await;
        Ok(())
    });
    let reader = async {
        written.notified().await;
        numbers(db).await.inspect(|_| read.notify_one())
    };
    assert_eq!(tokio::try_join!(writer, reader)?.1, [0; 0]);
    assert_eq!(numbers(db).await?, [1]);
    Ok(())
}

async fn another_database_stays_out_of_the_transaction(db: &Sandbox) -> Result<()> {
    let other = Db::open("sqlite::memory:")?;
    tokio::try_join!(create_numbers(db), create_numbers(&other))?;
    let result = db.transaction(async |_| {
        other
            .transaction(async |_| add(&other, 1).await.and(add(db, 2).await))
            .await?;
        add_and_refuse(db, 3).await
    });
    assert!(result.await.is_err());
    assert_eq!(
        (numbers(db).await?, numbers(&other).await?),
        (vec![], vec![1])
    );
    Ok(())
}

async fn concurrent_savepoints_take_turns(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    db.transaction(async |tx| {
        let attempt = async |n: i64| -> Result<bool> {
            let block = async |tx: &Db| {
                if n % 2 == 0 {
                    add_and_refuse(tx, n).await
                } else {
                    Ok(add(tx, n).await?)
                }
            };
            Ok(tx.savepoint(block).await.is_ok())
        };
        try_join_all((1..=6).map(attempt)).await
    })
    .await?;
    assert_eq!(numbers(db).await?, [1, 3, 5]);
    Ok(())
}

async fn hooks_run_only_for_committed_work(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let (sender, heard) = mpsc::channel();
    let hook = |db: &Db, name: &'static str| {
        let sender = sender.clone();
        db.after_commit(move || sender.send(name).unwrap());
    };
    let refuse = async |db: &Db, name| {
        hook(db, name);
        add_and_refuse(db, 1).await
    };
    hook(db, "at once");
    assert!(
        db.transaction(async |tx| refuse(tx, "rolled back").await)
            .await
            .is_err()
    );
    db.transaction(async |tx| -> Result<()> {
        hook(tx, "outer");
        assert!(
            tx.savepoint(async |tx| refuse(tx, "undone").await)
                .await
                .is_err()
        );
        assert!(
            tx.transaction(async |tx| refuse(tx, "joined").await)
                .await
                .is_err()
        );
        tx.savepoint(async |tx| add(tx, 2).await.map(|()| hook(tx, "released")))
            .await?;
        assert_eq!(heard.try_iter().collect::<Vec<_>>(), ["at once"]);
        Ok(())
    })
    .await?;
    assert_eq!(
        heard.try_iter().collect::<Vec<_>>(),
        ["outer", "joined", "released"]
    );
    Ok(())
}

async fn blocks_can_be_sent_to_another_task(sandbox: &Sandbox) -> Result<()> {
    let db = Db::clone(sandbox);
    let task = tokio::spawn(async move {
        create_numbers(&db).await?;
        let borrowed = [1, 2];
        db.transaction(async |tx| tx.savepoint(async |tx| add(tx, borrowed[0]).await).await)
            .await?;
        db.run(async |db| db.transaction(async |tx| add(tx, borrowed[1]).await).await)
            .await
    });
    task.await.unwrap()?;
    assert_eq!(numbers(sandbox).await?, [1, 2]);
    Ok(())
}
