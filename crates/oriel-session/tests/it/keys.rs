use std::time::Duration;

use oriel_dispatch::Result;
use oriel_session::Tokens;
use oriel_view::Home;

use crate::support::{Browser, KEY, Store, site};

const LINK: Tokens = Tokens::new("link", Duration::MAX);

#[tokio::test]
async fn production_builds_but_does_not_start_without_a_long_key() -> Result {
    for (key, words) in [("", "SECRET_KEY ("), ("hunter2", "SECRET_KEY is shorter")] {
        let variables = [
            ("ORIEL_ENV", "production"),
            ("BASE_URL", "https://example.com"),
            ("SECRET_KEY", key),
        ];
        let app = site(Home::default(), &variables).build()?;
        let error = app.start().await.unwrap_err().to_string();
        assert!(
            error.contains(words) && !error.contains("hunter2"),
            "{error}"
        );
        assert!(LINK.sign(&app, 1).is_err());
    }
    Ok(())
}

#[tokio::test]
async fn development_keeps_its_key_and_tests_do_not() -> Result {
    let home = tempfile::tempdir()?;
    let file = home.path().join("var/secret_key");
    for (environment, kept) in [("test", false), ("development", true)] {
        let app = || site(Home::new(home.path()), &[("ORIEL_ENV", environment)]).build();
        app()?.start().await?;
        assert!(!file.exists());
        let token = LINK.sign(&app()?, 1)?;
        assert_eq!(LINK.verify::<u8>(&app()?, &token)?.is_some(), kept);
    }
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::MetadataExt::mode(&file.metadata()?) & 0o777,
        0o600
    );
    Ok(())
}

#[tokio::test]
async fn old_keys_still_read() -> Result {
    let mut browser = Browser::new(&Store(None).app(&[]).await?);
    browser.run("in=1").await;
    let token = LINK.sign(&browser.app, 1)?;
    for (old, user) in [(KEY, "1"), ("unrelated", "")] {
        let list = format!("[{old:?}]");
        let variables = [
            ("SECRET_KEY", "new"),
            ("ORIEL_SESSION__OLD_SECRET_KEYS", &list),
        ];
        browser.app = Store(None).app(&variables).await?;
        assert_eq!(browser.run("who").await.body, user);
        assert_eq!(
            LINK.verify::<String>(&browser.app, &token)?
                .unwrap_or_default(),
            user
        );
    }
    Ok(())
}
