use oriel_dispatch::{Result, Shutdown};

use crate::support::{Browser, Store, TRIES, eventually};

on!([cookie, sqlite, postgres, mysql]:
    values_last_and_only_changes_set_a_cookie,
    signing_in_keeps_values_but_not_another_users,
    sessions_expire_whatever_the_browser_keeps,
    an_altered_cookie_is_no_session,
);
on!([sqlite, postgres, mysql]:
    an_id_is_useless_after_signing_in_or_out,
    instances_share_sessions_and_end_them,
    a_late_write_does_not_revive_an_ended_session,
    only_expired_rows_are_swept,
    no_cookie_means_no_query,
);
on!([cookie]:
    session_pages_are_private,
    cookies_say_what_they_cannot_do,
    https_cookies_are_locked_to_the_host,
);

async fn values_last_and_only_changes_set_a_cookie(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    assert_eq!(
        browser.run("get&who&remove&out").await.header("set-cookie"),
        ""
    );
    browser.run("set=one").await;
    assert_eq!(browser.run("set=two&fail").await.status, 403);
    let reply = browser.run("get&set=two").await;
    assert_eq!((&*reply.body, reply.header("set-cookie")), ("two", ""));
    browser.run("remove").await;
    assert!(browser.cookies.is_empty());
    Ok(())
}

async fn signing_in_keeps_values_but_not_another_users(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    for (steps, expected) in [
        ("set=cart", "cart"),
        ("in=1", "1cart"),
        ("in=2", "2"),
        ("out", ""),
    ] {
        browser.run(steps).await;
        assert_eq!(browser.run("who&get").await.body, expected);
    }
    Ok(())
}

async fn sessions_expire_whatever_the_browser_keeps(store: &Store) -> Result {
    let app = store
        .app(&[("ORIEL_SESSION__LIFETIME_SECONDS", "1")])
        .await?;
    let mut browser = Browser::new(&app);
    assert!(
        browser
            .run("in=1")
            .await
            .header("set-cookie")
            .ends_with("Max-Age=1")
    );
    eventually(async || browser.run("who").await.body.is_empty()).await;
    Ok(())
}

async fn an_altered_cookie_is_no_session(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    browser.run("in=1").await;
    let good = browser.cookies["session"].clone();
    let other = if &good[20..21] == "A" { "B" } else { "A" };
    let altered = [&good[..20], other, &good[21..]].concat();
    for bad in [&altered, &good[..10], "", "i1.%00%ff", "e1.", "x9.later"] {
        browser.cookies.insert("session".into(), bad.into());
        let reply = browser.run("who").await;
        assert_eq!((reply.status, &*reply.body), (200, ""));
        browser.run("set=a").await;
        assert_ne!(browser.cookies["session"], bad);
    }
    Ok(())
}

async fn an_id_is_useless_after_signing_in_or_out(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    browser.run("set=cart").await;
    for step in ["in=1", "out"] {
        let stored: String = store
            .db()
            .query("SELECT id_hash FROM oriel_sessions")
            .one()
            .await?;
        assert!(!stored.contains(&browser.cookies["session"][3..]));
        let mut copy = browser.clone();
        browser.run(step).await;
        assert_eq!(copy.run("who&get").await.body, "");
    }
    Ok(())
}

async fn instances_share_sessions_and_end_them(store: &Store) -> Result {
    let (first, second) = tokio::try_join!(store.app(&[]), store.app(&[]))?;
    let mut browsers = [&first; 3].map(Browser::new);
    for (browser, step) in browsers.iter_mut().zip(["in=1", "in=1", "in=2"]) {
        browser.run(step).await;
        browser.app = second.clone();
    }
    let steps = [
        ("", ["1", "1", "2"]),
        ("end_others", ["1", "", "2"]),
        ("end=1", ["", "", "2"]),
        ("end=2&in=2", ["2", "", ""]),
    ];
    for (step, users) in steps {
        assert_eq!(browsers[0].run(step).await.status, 200);
        for (browser, user) in browsers.iter_mut().zip(users) {
            assert_eq!(browser.run("who").await.body, user, "after {step}");
        }
    }
    Ok(())
}

async fn a_late_write_does_not_revive_an_ended_session(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    browser.run("in=1").await;
    assert_eq!(browser.run("who&empty_table&set=a").await.body, "1");
    assert_eq!(browser.run("who").await.body, "");
    Ok(())
}

async fn only_expired_rows_are_swept(store: &Store) -> Result {
    let (app, db) = (store.app(&[]).await?, store.db());
    Browser::new(&app).run("in=1").await;
    TRIES.check(&app, "a").await?;
    db.script(
        "INSERT INTO oriel_sessions VALUES ('old', NULL, '{}', 1);
         INSERT INTO oriel_rate_limits VALUES ('old', 1, 1);",
    )
    .await?;
    let rows =
        "SELECT expires_at FROM oriel_sessions UNION ALL SELECT expires_at FROM oriel_rate_limits";
    let (shutdown, stop) = Shutdown::new();
    tokio::join!(app.work(shutdown), async {
        eventually(async || !db.query(rows).all::<i64>().await.unwrap().contains(&1)).await;
        stop();
    });
    assert_eq!(db.query(rows).all::<i64>().await?.len(), 2);
    Ok(())
}

async fn no_cookie_means_no_query(store: &Store) -> Result {
    let app = store.app(&[]).await?;
    let mut known = Browser::new(&app);
    known.run("in=1").await;
    app.state::<oriel_db::Db>()?.close().await;
    assert_eq!(Browser::new(&app).run("who&get").await.status, 200);
    assert_eq!(known.run("flash=a").await.body, "+a");
    assert_eq!(known.run("who").await.status, 500);
    Ok(())
}

async fn session_pages_are_private(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    for (steps, expected) in [
        ("", ""),
        ("who", "private, no-cache"),
        ("who&public", "private, max-age=60"),
        ("flash=a&redirect", "private, no-cache"),
        ("public", "private, no-store"),
    ] {
        assert_eq!(browser.run(steps).await.header("cache-control"), expected);
    }
    Ok(())
}

async fn cookies_say_what_they_cannot_do(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[("ORIEL_ENV", "development")]).await?);
    browser.run("in=1").await;
    for steps in ["end=1", "end_others", &format!("set={}", "a".repeat(4000))] {
        let reply = browser.run(steps).await;
        assert!(reply.status == 500 && reply.body.contains("give the app a database"));
    }
    assert_eq!(browser.run("who").await.body, "1");
    Ok(())
}

async fn https_cookies_are_locked_to_the_host(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[("BASE_URL", "https://example.com")]).await?);
    let reply = browser.run("in=1").await;
    assert!(reply.header("set-cookie").starts_with("__Host-session="));
    assert!(
        reply
            .header("set-cookie")
            .contains("Path=/; SameSite=Lax; HttpOnly; Secure")
    );
    assert_eq!(browser.run("who").await.body, "1");
    Ok(())
}
