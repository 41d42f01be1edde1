use std::time::Duration;

use oriel_dispatch::Result;
use oriel_session::ApiTokens;

use crate::support::{Browser, Reply, Store, to};

on!([sqlite, postgres, mysql]:
    a_token_stands_for_its_user_only_where_a_guard_takes_it,
    a_token_ends_when_it_expires_or_its_own_user_revokes_it,
);

async fn ask(browser: &mut Browser, path: &str, authorization: &str) -> Reply {
    let request = to(&format!("{path}?who")).insert_header(("authorization", authorization));
    browser.send(request).await
}

async fn a_token_stands_for_its_user_only_where_a_guard_takes_it(store: &Store) -> Result {
    let app = store.app(&[]).await?;
    let token = ApiTokens::of(&app)?.issue(7, "Laptop", None).await?;
    let (mut browser, good) = (Browser::new(&app), format!("bearer  {token}"));
    for path in ["/api", "/either"] {
        let reply = ask(&mut browser, path, &good).await;
        assert_eq!((&*reply.body, reply.header("set-cookie")), ("7", ""));
        assert!(reply.header("cache-control").starts_with("private"));
    }
    assert_eq!(ask(&mut browser, "/private", &good).await.status, 303);
    assert_eq!(ask(&mut browser, "/do", &good).await.body, "");

    // A session neither stands in for a token, nor makes up for a bad one.
    browser.run("in=8").await;
    assert_eq!(ask(&mut browser, "/either", "Basic eDp5").await.body, "8");
    assert_eq!(ask(&mut browser, "/either", &good).await.body, "7");
    for (path, sent, challenge) in [
        ("/api", "Basic eDp5", "Bearer"),
        (
            "/either",
            "Bearer oat_guess",
            "Bearer error=\"invalid_token\"",
        ),
    ] {
        let reply = ask(&mut browser, path, sent).await;
        assert_eq!(
            (reply.status, reply.header("www-authenticate")),
            (401, challenge)
        );
    }

    let stored = store
        .db()
        .query("SELECT id || secret_hash FROM oriel_api_tokens");
    assert!(!stored.one::<String>().await?.contains(&token[4..20]));
    Ok(())
}

async fn a_token_ends_when_it_expires_or_its_own_user_revokes_it(store: &Store) -> Result {
    let (app, hour) = (store.app(&[]).await?, Duration::from_hours(1));
    let tokens = ApiTokens::of(&app)?;
    let works = async |token: &str| {
        let reply = ask(&mut Browser::new(&app), "/api", &format!("Bearer {token}")).await;
        reply.status == 200
    };
    let brief = tokens.issue(7, "Brief", Some(hour)).await?;
    let lasting = tokens.issue(7, "Lasting", Some(Duration::MAX)).await?;
    let others = tokens.issue(8, "Other", None).await?;
    assert!(works(&brief).await);
    app.advance_clock(hour);
    assert!(!works(&brief).await);

    let [listed] = &tokens.list(7).await?[..] else {
        panic!("one is left")
    };
    assert_eq!(
        tokens.revoke(8, &listed.id).await.unwrap_err().status(),
        404
    );
    tokens.revoke_all(8).await?;
    assert!(works(&lasting).await && !works(&others).await);
    tokens.revoke(7, &listed.id).await?;
    assert!(!works(&lasting).await);
    Ok(())
}
