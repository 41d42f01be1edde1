use oriel_db::{Cluster, Db, Heard, Listener, Result};

use crate::support::{end_other_backends, eventually, no_cluster, on_postgres, patient};

async fn notify(db: &Db, channel: &str, payload: &str) -> Result<()> {
    let query = db.query("SELECT pg_notify($1, $2)");
    query.bind(channel).bind(payload).execute().await.map(drop)
}

async fn expect(listener: &mut Listener, channel: &str, payload: &str) {
    let (channel, payload) = (channel.into(), payload.into());
    assert_eq!(
        listener.next().await,
        Some(Heard::Notification { channel, payload })
    );
}

#[tokio::test]
async fn committed_notifications_arrive_in_order_until_the_handle_closes() -> Result<()> {
    on_postgres(async |db| {
        let mut listener = db.listen(["jobs", "Odd \"name\""]);
        assert_eq!(listener.next().await, Some(Heard::Connected));
        let undone = db.transaction(async |tx| {
            notify(tx, "jobs", "undone").await?;
            tx.query("SELECT 1 / 0").execute().await
        });
        undone.await.unwrap_err();
        notify(db, "others", "not ours").await?;
        notify(db, "jobs", "é").await?;
        notify(db, "Odd \"name\"", "").await?;
        expect(&mut listener, "jobs", "é").await;
        expect(&mut listener, "Odd \"name\"", "").await;
        db.close().await;
        assert_eq!(listener.next().await, None);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_listener_says_when_it_lost_and_regained_its_connection() -> Result<()> {
    if no_cluster() {
        return Ok(());
    }
    let cluster = Cluster::temporary()?;
    let db = Db::open_with(&cluster.url(), patient())?;
    let mut listener = db.listen(["jobs"]);
    assert_eq!(listener.next().await, Some(Heard::Connected));
    cluster.stop()?;
    assert_eq!(listener.next().await, Some(Heard::Lost));
    cluster.start()?;
    assert_eq!(listener.next().await, Some(Heard::Connected));
    end_other_backends(&db).await?;
    assert_eq!(listener.next().await, Some(Heard::Lost));
    assert_eq!(listener.next().await, Some(Heard::Connected));
    notify(&db, "jobs", "again").await?;
    expect(&mut listener, "jobs", "again").await;

    drop(listener);
    let clients = "SELECT count(*) FROM pg_stat_activity WHERE backend_type = 'client backend'";
    eventually("its connection closes", async || {
        db.query(clients).one::<i64>().await.unwrap() == 1
    })
    .await;
    Ok(())
}

#[tokio::test]
async fn sqlite_has_nothing_to_tell() -> Result<()> {
    assert_eq!(
        Db::open("sqlite::memory:")?.listen(["jobs"]).next().await,
        None
    );
    Ok(())
}
