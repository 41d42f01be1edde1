//! Dead backends, restarts and lost answers, under each mode.

use std::{cell::Cell, time::Duration};

use oriel_db::{Cluster, Db, ErrorKind, Mode, Result, Settings};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
};
use url::Url;

use crate::support::{
    add, create_numbers, end_other_backends, eventually, no_cluster, numbers, on_postgres,
};

const MODES: [Mode; 3] = [Mode::NoPing, Mode::Ping, Mode::Fixup];
const HOUR: Duration = Duration::from_secs(3600);

/// A handle with one idle connection, which only its mode can cause to be checked.
async fn connected(url: &str, mode: Mode) -> Result<Db> {
    let db = Db::open_with(
        url,
        Settings::default()
            .mode(mode)
            .ping_after_idle(HOUR)
            .acquire_timeout(HOUR),
    )?;
    numbers(&db).await?;
    Ok(db)
}

/// Tries each kind of work on a connection that `kill` has just ended.
async fn each_mode_keeps_its_promise(url: &str, kill: impl AsyncFn() -> Result<()>) -> Result<()> {
    for mode in MODES {
        let db = connected(url, mode).await?;
        db.query("DELETE FROM numbers").execute().await?;
        let mut outcomes = Vec::new();
        kill().await?;
        outcomes.push(numbers(&db).await.map(drop));
        numbers(&db).await?;
        kill().await?;
        outcomes.push(add(&db, 1).await);
        numbers(&db).await?;
        kill().await?;
        outcomes.push(db.transaction(async |tx| add(tx, 2).await).await);
        numbers(&db).await?;
        kill().await?;
        outcomes.push(db.run(async |db| add(db, 3).await).await);

        let failures: Vec<_> = outcomes
            .iter()
            .filter_map(|outcome| Some(outcome.as_ref().err()?.kind()))
            .collect();
        let (down, unknown) = (ErrorKind::Unavailable, ErrorKind::OutcomeUnknown);
        let expected = match mode {
            Mode::NoPing => (vec![down, unknown, down, unknown], vec![]),
            _ => (vec![], vec![1, 2, 3]),
        };
        assert_eq!((failures, numbers(&db).await?), expected, "{mode:?}");
    }
    Ok(())
}

#[tokio::test]
async fn each_mode_copes_with_an_ended_backend() -> Result<()> {
    on_postgres(async |admin| {
        each_mode_keeps_its_promise(admin.url(), async || end_other_backends(admin).await).await
    })
    .await
}

#[tokio::test]
async fn each_mode_copes_with_a_restart_and_with_downtime() -> Result<()> {
    if no_cluster() {
        return Ok(());
    }
    let cluster = Cluster::temporary()?;
    create_numbers(&Db::open(&cluster.url())?).await?;
    each_mode_keeps_its_promise(&cluster.url(), async || cluster.restart()).await?;

    let mut handles = Vec::new();
    for mode in MODES {
        handles.push(connected(&cluster.url(), mode).await?);
    }
    cluster.stop()?;
    for db in &handles {
        // With an hour's timeout, returning at all shows that nothing waits for the server.
        assert_eq!(
            numbers(db).await.unwrap_err().kind(),
            ErrorKind::Unavailable
        );
        assert_eq!(add(db, 4).await.unwrap_err().kind(), ErrorKind::Unavailable);
    }
    cluster.start()?;
    for db in &handles {
        assert_eq!(numbers(db).await?, [1, 2, 3]);
    }
    Ok(())
}

#[tokio::test]
async fn a_connection_that_lay_idle_is_checked_in_any_mode() -> Result<()> {
    on_postgres(async |admin| {
        let db = Db::open_with(
            admin.url(),
            Settings::default().ping_after_idle(Duration::ZERO),
        )?;
        add(&db, 1).await?;
        end_other_backends(admin).await?;
        add(&db, 2).await?;
        assert_eq!(numbers(&db).await?, [1, 2]);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn only_fixup_repeats_a_transaction_cut_short_and_only_once() -> Result<()> {
    on_postgres(async |admin| {
        for (mode, deaths, expected) in [
            (Mode::NoPing, 1, (1, vec![])),
            (Mode::Ping, 1, (1, vec![])),
            (Mode::Fixup, 2, (2, vec![])),
            (Mode::Fixup, 1, (2, vec![1, 2])),
        ] {
            let db = connected(admin.url(), Mode::NoPing).await?.with_mode(mode);
            let runs = Cell::new(0);
            let result = db.run(async |db| {
                runs.update(|runs| runs + 1);
                db.transaction(async |tx| {
                    add(tx, 1).await?;
                    if runs.get() <= deaths {
                        end_other_backends(admin).await?;
                    }
                    tx.run(async |tx| add(tx, 2).await).await
                })
                .await
            });
            let failure = result.await.err().map(|error| error.kind());
            assert_eq!(
                failure,
                expected.1.is_empty().then_some(ErrorKind::Unavailable)
            );
            assert_eq!((runs.get(), numbers(admin).await?), expected, "{mode:?}");
        }
        Ok(())
    })
    .await
}

#[tokio::test]
async fn fixup_repeats_neither_committed_work_nor_an_ordinary_failure() -> Result<()> {
    on_postgres(async |admin| {
        let db = connected(admin.url(), Mode::Fixup).await?;
        let runs = Cell::new(0);
        for n in [1, 2, -1] {
            let result = db.run(async |db| {
                runs.update(|runs| runs + 1);
                match n {
                    1 => add(db, n).await?,
                    _ => db.transaction(async |tx| add(tx, n).await).await?,
                }
                end_other_backends(admin).await?;
                numbers(db).await
            });
            assert!(result.await.is_err());
        }
        assert_eq!((runs.get(), numbers(admin).await?), (3, vec![1, 2]));
        Ok(())
    })
    .await
}

/// Relays connections, but hangs up on a client once the server has been sent a `COMMIT`.
async fn lose_answers_to_commits(listener: TcpListener, server: String) -> std::io::Result<()> {
    loop {
        let (mut client, _) = listener.accept().await?;
        let mut server = TcpStream::connect(&server).await?;
        tokio::spawn(async move {
            let (mut request, mut answer, mut committing) = ([0; 4096], [0; 4096], false);
            loop {
                tokio::select! {
                    Ok(length @ 1..) = client.read(&mut request) => {
                        committing = request[..length].windows(6).any(|word| word == b"COMMIT");
                        server.write_all(&request[..length]).await.unwrap();
                    }
                    Ok(length @ 1..) = server.read(&mut answer) => {
                        if committing || client.write_all(&answer[..length]).await.is_err() {
                            break;
                        }
                    }
                    else => break,
                }
            }
        });
    }
}

#[tokio::test]
async fn a_commit_without_an_answer_is_unknown_and_never_repeated() -> Result<()> {
    if no_cluster() {
        return Ok(());
    }
    let cluster = Cluster::temporary()?;
    let admin = Db::open(&cluster.url())?;
    create_numbers(&admin).await?;
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut url = Url::parse(&cluster.url()).unwrap();
    let server = format!("127.0.0.1:{}", url.port().unwrap());
    url.set_port(Some(listener.local_addr().unwrap().port()))
        .unwrap();
    tokio::spawn(lose_answers_to_commits(listener, server));

    for (n, mode) in (1..).zip(MODES) {
        let db = connected(url.as_str(), mode).await?;
        let write = async |tx: &Db| {
            tx.after_commit(|| panic!("the commit was not confirmed"));
            add(tx, n).await
        };
        let error = db
            .run(async |db| db.transaction(write).await)
            .await
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutcomeUnknown, "{mode:?}");
    }
    assert_eq!(numbers(&admin).await?, [1, 2, 3]);
    Ok(())
}

#[tokio::test]
async fn writers_under_fire_neither_lose_nor_double_a_write() -> Result<()> {
    on_postgres(async |admin| {
        let writer = async |mode: Mode, first: i64| -> Result<_> {
            let db = Db::open_with(admin.url(), Settings::default().mode(mode))?;
            let mut outcomes = Vec::new();
            for n in first..first + 150 {
                let result = match n % 2 {
                    0 => db.run(async |db| add(db, n).await).await,
                    _ => {
                        db.run(async |db| db.transaction(async |tx| add(tx, n).await).await)
                            .await
                    }
                };
                outcomes.push((n, result.map_err(|error| error.kind())));
            }
            Ok(outcomes)
        };
        let writers = async {
            tokio::try_join!(
                writer(MODES[0], 1000),
                writer(MODES[1], 2000),
                writer(MODES[2], 3000)
            )
        };
        let end_one = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                       WHERE datname = current_database() AND pid <> pg_backend_pid()
                         AND backend_type = 'client backend' ORDER BY backend_start LIMIT 1";
        let fire = eventually("the writers finish", async || {
            admin.query(end_one).execute().await.is_err()
        });
        let (a, b, c) = tokio::select! {
            outcomes = writers => outcomes?,
            () = fire => panic!("the connection that ends the others failed"),
        };
        let stored = numbers(&Db::open(admin.url())?).await?;
        let outcomes = [a, b, c].concat();
        assert!(outcomes.iter().any(|(_, outcome)| outcome.is_err()));
        for (n, outcome) in outcomes {
            let copies = stored.iter().filter(|stored| **stored == n).count();
            match outcome {
                Ok(()) => assert_eq!(copies, 1, "{n}"),
                Err(ErrorKind::OutcomeUnknown) => assert!(copies <= 1, "{n}"),
                Err(kind) => assert_eq!((kind, copies), (ErrorKind::Unavailable, 0), "{n}"),
            }
        }
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_select_with_effects_is_never_repeated() -> Result<()> {
    on_postgres(async |admin| {
        // A sequence keeps count even of calls that do not commit.
        admin
            .script(
                "CREATE SEQUENCE calls;
             CREATE FUNCTION die() RETURNS boolean LANGUAGE sql
             AS 'SELECT pg_terminate_backend(pg_backend_pid()) FROM nextval(''calls'')'",
            )
            .await?;
        let db = connected(admin.url(), Mode::Fixup).await?;
        let alone = db.query("SELECT die(), pg_sleep(60)").execute().await;
        let sql = "SELECT nextval('calls'), pg_terminate_backend(pg_backend_pid()), pg_sleep(60)";
        let in_block = db.run(async |db| db.query(sql).execute().await).await;
        for result in [alone, in_block] {
            assert_eq!(result.unwrap_err().kind(), ErrorKind::OutcomeUnknown);
        }
        assert_eq!(
            admin
                .query("SELECT last_value FROM calls")
                .one::<i64>()
                .await?,
            2
        );
        Ok(())
    })
    .await
}
