use futures_util::future::join_all;
use oriel_dispatch::Result;

use crate::support::{Browser, Store, TRIES, eventually, to};

on!([memory, sqlite, postgres, mysql]: keys_are_counted_apart, the_guard_counts_by_network, config_overrides_and_periods_end);
on!([sqlite, postgres, mysql]: instances_agree_under_concurrent_tries);
on!([memory]: applications_count_apart);

async fn keys_are_counted_apart(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    assert_eq!(browser.run("try=a&try=A&try=b").await.status, 200);
    let refused = browser.run("try=a").await;
    assert_eq!(refused.status, 429);
    assert!((3000..=3600).contains(&refused.header("retry-after").parse::<u32>()?));
    TRIES.reset(&browser.app, "a").await?;
    assert_eq!(browser.run("try=a").await.status, 200);
    Ok(())
}

async fn the_guard_counts_by_network(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    for (peer, status) in [
        ("[2001:db8::1]:1", 200),
        ("[2001:db8::2]:1", 200),
        ("[2001:db8::ffff:0:0:3]:1", 429),
        ("[2001:db8:0:1::1]:1", 200),
        ("192.0.2.1:1", 200),
        ("192.0.2.1:2", 200),
        ("[::ffff:192.0.2.1]:1", 429),
        ("[::ffff:192.0.2.2]:1", 200),
    ] {
        let reply = browser.send(to("/limited").peer_addr(peer.parse()?)).await;
        assert_eq!(reply.status, status, "{peer}");
    }
    Ok(())
}

async fn config_overrides_and_periods_end(store: &Store) -> Result {
    let variables = [
        ("ORIEL_SESSION__RATE_LIMITS__TRIES__MAX", "1"),
        ("ORIEL_SESSION__RATE_LIMITS__TRIES__PERIOD_SECONDS", "1"),
    ];
    let app = store.app(&variables).await?;
    for admitted in [false, true, false] {
        eventually(async || TRIES.check(&app, "a").await.is_ok() == admitted).await;
    }
    Ok(())
}

async fn instances_agree_under_concurrent_tries(store: &Store) -> Result {
    let variables = [("ORIEL_SESSION__RATE_LIMITS__TRIES__MAX", "5")];
    let apps = [store.app(&variables).await?, store.app(&variables).await?];
    let tries = join_all(
        apps.iter()
            .cycle()
            .take(12)
            .map(|app| TRIES.check(app, "a")),
    )
    .await;
    let refused = tries.into_iter().filter_map(Result::err);
    assert_eq!(
        refused
            .map(|error| error.status().as_u16())
            .collect::<Vec<_>>(),
        [429; 7]
    );
    Ok(())
}

async fn applications_count_apart(store: &Store) -> Result {
    for _ in 0..2 {
        let mut browser = Browser::new(&store.app(&[]).await?);
        assert_eq!(browser.run("try=a&try=a").await.status, 200);
    }
    Ok(())
}
