use actix_web::http::Method;
use oriel_dispatch::Result;

use crate::support::{Browser, Store, to};

on!([cookie]: flash_is_shown_once, flash_waits_for_a_whole_page, long_messages_are_cut, foreign_cookies_show_nothing);

async fn flash_is_shown_once(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    browser.run("flash=a&redirect").await;
    browser.run("flash_error=b&redirect").await;
    for (steps, body) in [("", "+a-b"), ("", ""), ("flash=now", "+now"), ("", "")] {
        assert_eq!(browser.run(steps).await.body, body);
    }
    Ok(())
}

async fn flash_waits_for_a_whole_page(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    browser.run("flash=a&redirect").await;
    for request in [
        to("/do?redirect"),
        to("/do?bare"),
        to("/do.json"),
        to("/do").method(Method::HEAD),
        to("/do").insert_header(("hx-request", "true")),
        to("/do").insert_header(("sec-purpose", "prefetch")),
        to("/missing.js").insert_header(("sec-fetch-dest", "script")),
        to("/favicon.ico").insert_header(("accept", "image/webp,*/*")),
    ] {
        assert!(!browser.send(request).await.body.contains("+a"));
    }
    assert_eq!(browser.run("").await.body, "+a");
    Ok(())
}

async fn long_messages_are_cut(store: &Store) -> Result {
    let app = store.app(&[]).await?;
    let mut browser = Browser::new(&app);
    assert_eq!(browser.run("long_flashes&redirect").await.status, 303);
    assert_eq!(browser.run("").await.body.matches('…').count(), 2);
    Ok(())
}

async fn foreign_cookies_show_nothing(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    browser.run("flash=a&redirect").await;
    browser.app = store.app(&[("SECRET_KEY", "another")]).await?;
    assert_eq!(browser.run("").await.body, "");
    assert!(browser.cookies.is_empty());
    Ok(())
}
