use std::time::Duration;

use actix_web::http::Method;
use oriel_dispatch::{Error, Result};
use oriel_session::{Password, Tokens};
use oriel_view::Home;
use validator::Validate;

use crate::support::{Browser, Store, site, to};

const RESET: Tokens = Tokens::new("reset", Duration::from_hours(1));

on!([cookie]: the_guard_leads_to_signing_in_and_back, a_long_way_back_gives_up_its_query, tokens_pass_only_as_signed, bound_tokens_end_with_their_binding);

async fn the_guard_leads_to_signing_in_and_back(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    let post = |referer| {
        to("/private")
            .method(Method::POST)
            .insert_header(("referer", referer))
    };
    for (request, query) in [
        (to("/private?who"), "?return_to=/private?who"),
        (post("http://127.0.0.1:3000/do"), "?return_to=/do"),
        (post("http://127.0.0.1:3000.example.com/do"), ""),
    ] {
        let reply = browser.send(request).await;
        let location = reply
            .header("location")
            .replace("%2F", "/")
            .replace("%3F", "?");
        assert_eq!(
            (reply.status, location),
            (303, format!("/accounts/sign_in{query}"))
        );
    }
    let json = to("/private").insert_header(("accept", "application/json"));
    assert_eq!(browser.send(json).await.status, 401);
    for kind in [
        "application/json",
        "Application/JSON; charset=utf-8",
        "application/merge-patch+json",
    ] {
        let sent = to("/private").insert_header(("content-type", kind));
        assert_eq!(browser.send(sent).await.status, 401, "{kind}");
    }
    let events = to("/private").insert_header(("accept", "text/event-stream"));
    assert_eq!(browser.send(events).await.status, 401);
    for kind in ["partial", "full"] {
        let htmx = to("/private")
            .insert_header(("hx-request", "true"))
            .insert_header(("hx-request-type", kind));
        let reply = browser.send(htmx).await;
        assert_eq!(reply.header("hx-redirect"), "/accounts/sign_in");
    }
    browser.run("in=1").await;
    assert_eq!(browser.send(to("/private?who")).await.body, "1");
    Ok(())
}

async fn a_long_way_back_gives_up_its_query(store: &Store) -> Result {
    let mut browser = Browser::new(&store.app(&[]).await?);
    let page = format!("/private?{}", "a=&".repeat(800));
    let referer = |path: &str| {
        (to("/private").method(Method::POST))
            .insert_header(("referer", format!("http://127.0.0.1:3000{path}")))
    };
    for (request, query) in [
        (to(&page), "?return_to=/private"),
        (referer(&page), "?return_to=/private"),
        (referer(&"/a".repeat(2000)), ""),
    ] {
        let reply = browser.send(request).await;
        let location = reply.header("location").replace("%2F", "/");
        assert_eq!(location, format!("/accounts/sign_in{query}"));
    }
    Ok(())
}

#[tokio::test]
async fn check_finds_a_mistyped_sign_in_action() {
    let app = site(Home::default(), &[]).set("session.sign_in_action", "accounts/signin");
    assert!(
        app.check().await[0]
            .to_string()
            .contains("session.sign_in_action")
    );
}

async fn tokens_pass_only_as_signed(store: &Store) -> Result {
    let app = store.app(&[]).await?;
    let token = RESET.sign(&app, "é/ü@example.com")?;
    assert!(
        token
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
    );
    assert_eq!(
        RESET.verify::<String>(&app, &token)?.unwrap(),
        "é/ü@example.com"
    );

    let mut bad = vec![
        Tokens::new("confirm", Duration::MAX).sign(&app, 1)?,
        Tokens::new("reset", Duration::ZERO).sign(&app, 1)?,
        RESET.sign_bound(&app, 1, "hash")?,
    ];
    for (at, character) in token.char_indices() {
        let other = if character == 'A' { "B" } else { "A" };
        bad.extend([
            token[..at].to_owned(),
            [&token[..at], other, &token[at + 1..]].concat(),
        ]);
    }
    for token in bad {
        assert_eq!(RESET.verify::<String>(&app, &token)?, None, "{token}");
    }
    Ok(())
}

async fn bound_tokens_end_with_their_binding(store: &Store) -> Result {
    let app = store.app(&[]).await?;
    let (bound, plain) = (
        RESET.sign_bound(&app, 7, "old")?,
        RESET.sign(&app, "7".repeat(17))?,
    );
    for (token, hash, user) in [
        (&bound, "old", Some(7)),
        (&bound, "new", None),
        (&plain, "old", None),
    ] {
        let find = async |id: i64| Ok::<_, Error>(Some(id));
        assert_eq!(
            RESET
                .verify_bound(&app, token, find, |_| hash.into())
                .await?,
            user
        );
    }
    Ok(())
}

#[tokio::test]
async fn a_password_verifies_however_its_letters_are_composed() -> Result {
    let password = Password::new("caf\u{e9} 1");
    let hash = password.hash().await?;
    assert!(hash.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"));
    assert_ne!(hash, password.hash().await?);
    assert!(
        Password::new("cafe\u{301} \u{ff11}")
            .verify(Some(&hash))
            .await?
    );
    assert!(!Password::new("cafe 1").verify(Some(&hash)).await?);
    assert!(!password.verify(None).await?);
    assert!(password.verify(Some("not a hash")).await.is_err());
    Ok(())
}

#[test]
fn a_password_is_validated_and_never_shown() -> Result {
    #[derive(Debug, serde::Deserialize, Validate)]
    struct SignUp {
        #[validate(length(min = 8))]
        password: Password,
        #[validate(must_match(other = "password"))]
        password_again: Password,
    }
    let form: SignUp =
        serde_json::from_str(r#"{"password": "hunteré", "password_again": "hunter"}"#)?;
    let errors = form.validate().unwrap_err();
    assert_eq!(errors.field_errors().len(), 2);
    assert!(!format!("{form:?} {errors:?} {errors}").contains("hunter"));
    Ok(())
}
