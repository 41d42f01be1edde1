//! An address that comes to lead to another server.

use std::{fs, process::Command, time::Duration};

use oriel_db::{Cluster, Db, ErrorKind, Result};
use tempfile::TempDir;
use tokio::{
    io::copy_bidirectional,
    net::{TcpListener, TcpStream},
    sync::watch,
};
use url::Url;

use crate::support::{
    add, assert_says, create_numbers, hand_over, no_cluster_with, numbers, on_postgres, patient,
    run,
};

/// A streaming copy of a cluster.
struct Standby(
    Cluster,
    #[expect(dead_code, reason = "removed when dropped")] TempDir,
);

impl Standby {
    async fn of(primary: &Cluster) -> Result<Self> {
        let folder = TempDir::with_prefix("oriel-standby-").unwrap();
        let url = primary.url();
        let mut backup = Command::new("pg_basebackup");
        backup.args([
            "--write-recovery-conf",
            "--checkpoint=fast",
            "--no-sync",
            "--dbname",
            &url,
        ]);
        run(backup.arg("--pgdata").arg(folder.path().join("data")));
        let password = Url::parse(&url).unwrap().password().unwrap().to_owned();
        fs::write(folder.path().join("password"), password).unwrap();
        // A standby needs room for as many as its primary.
        fs::write(
            folder.path().join("data/postgresql.conf"),
            "max_connections = 400\nfsync = off",
        )
        .unwrap();
        hand_over(folder.path(), &Db::open_with(&url, patient())?).await?;
        Ok(Self(Cluster::kept(folder.path())?, folder))
    }
}

impl Drop for Standby {
    fn drop(&mut self) {
        let _ = self.0.stop();
    }
}

/// An address whose new connections go to the URL last sent. Open ones stay where they are.
async fn movable(first: &str) -> (String, watch::Sender<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut url = Url::parse(first).unwrap();
    url.set_port(Some(listener.local_addr().unwrap().port()))
        .unwrap();
    let (mover, target) = watch::channel(first.to_owned());
    tokio::spawn(async move {
        while let Ok((mut client, _)) = listener.accept().await {
            let port = Url::parse(&target.borrow()).unwrap().port().unwrap();
            let mut server = TcpStream::connect(("127.0.0.1", port)).await.unwrap();
            tokio::spawn(async move { copy_bidirectional(&mut client, &mut server).await });
        }
    });
    (url.into(), mover)
}

#[tokio::test]
async fn writes_to_a_standby_are_unavailable_until_the_address_leads_to_the_primary() -> Result<()>
{
    if no_cluster_with(&["pg_basebackup"]) {
        return Ok(());
    }
    let primary = Cluster::temporary()?;
    create_numbers(&Db::open_with(&primary.url(), patient())?).await?;
    let standby = Standby::of(&primary).await?;
    let (url, mover) = movable(&standby.0.url()).await;
    let db = Db::open_with(&url, patient())?;

    let writes = [
        add(&db, 1).await,
        db.transaction(async |tx| add(tx, 1).await).await,
    ];
    for error in writes.map(Result::unwrap_err) {
        assert_eq!(
            (error.kind(), error.code()),
            (ErrorKind::Unavailable, Some("25006"))
        );
        assert_says(&error, &["standby"]);
    }
    // Reads go on, and fill the pool with connections to the standby.
    tokio::try_join!(numbers(&db), numbers(&db), numbers(&db))?;
    mover.send_replace(primary.url());
    assert_eq!(
        add(&db, 1).await.unwrap_err().kind(),
        ErrorKind::Unavailable
    );
    tokio::try_join!(add(&db, 1), add(&db, 2), add(&db, 3))?;
    assert_eq!(numbers(&db).await?, [1, 2, 3]);
    Ok(())
}

#[tokio::test]
async fn a_connection_is_not_used_past_its_lifetime() -> Result<()> {
    on_postgres(async |sandbox| {
        for (lifetime, kept) in [(Duration::MAX, true), (Duration::from_millis(1), false)] {
            let db = Db::open_with(sandbox.url(), patient().max_lifetime(lifetime))?;
            let backend = async || db.query("SELECT pg_backend_pid()").one::<i64>().await;
            let first = backend().await?;
            tokio::time::sleep(Duration::from_millis(2)).await;
            assert_eq!(backend().await? == first, kept);
        }
        Ok(())
    })
    .await
}

#[tokio::test]
async fn the_servers_own_timeouts_count_as_unavailable() -> Result<()> {
    on_postgres(async |db| {
        let slow = db.transaction(async |tx| {
            tx.query("SET LOCAL statement_timeout = 50")
                .execute()
                .await?;
            tx.query("SELECT pg_sleep(3600)").execute().await
        });
        assert_eq!(slow.await.unwrap_err().kind(), ErrorKind::Unavailable);
        Ok(())
    })
    .await
}
