use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use oriel_dispatch::{Context, Error, Result, get};
use oriel_view::Format;

use crate::support::{Site, app, eventually, open};

const LAST_CHUNK: &[u8] = b"\r\n0\r\n\r\n";

/// Sends a digit every `pause` milliseconds, `count` times, and then does what `then` says.
async fn digits(c: &mut Context) -> Result {
    let pause = Duration::from_millis(c.param("pause")?);
    let digits = stream::iter(0..c.param::<u8>("count")?).then(move |digit| async move {
        tokio::time::sleep(pause).await;
        Ok(digit.to_string())
    });
    let end = match &*c.param::<String>("then")? {
        "fail" => stream::iter([Err(Error::not_found())]).boxed_local(),
        "hang" => stream::pending().boxed_local(),
        _ => stream::empty().boxed_local(),
    };
    c.stream(Format::TEXT, digits.chain(end)).await
}

fn site(seconds: u32) -> Site {
    let action = get("digits", digits).at("{count}/{pause}/{then}");
    Site::start(app([action]).set("limits.request_seconds", seconds))
}

#[test]
fn a_failure_is_an_error_page_at_the_start_and_a_broken_body_later() {
    let site = site(60);
    site.get("/0/0/fail").has(404, "no page");
    site.get("/0/0/end").is(200, "");
    for coding in ["identity", "gzip"] {
        let ask = |path| site.ask("GET", path, &[("Accept-Encoding", coding)]);
        assert!(ask("/3/0/end").bytes.ends_with(LAST_CHUNK));
        let broken = ask("/3/0/fail");
        assert_eq!(broken.with("transfer-encoding", "chunked").status, 200);
        assert!(!broken.bytes.ends_with(LAST_CHUNK));
    }
}

#[test]
fn the_time_limit_is_for_each_chunk() {
    let site = site(2);
    assert!(
        site.get("/25/100/end")
            .has(200, "24")
            .bytes
            .ends_with(LAST_CHUNK)
    );
    assert!(
        !site
            .get("/1/0/hang")
            .has(200, "0")
            .bytes
            .ends_with(LAST_CHUNK)
    );
}

#[test]
fn a_stream_is_dropped_when_its_client_leaves() {
    let witness = Arc::new(());
    let weak = Arc::downgrade(&witness);
    let endless = async move |c: &mut Context| {
        let held = weak.upgrade();
        let chunks = stream::repeat(held).map(|_| Result::<_>::Ok(vec![b'x'; 1000]));
        c.stream(Format::TEXT, chunks).await
    };
    let site = Site::start(app([get("endless", endless)]));
    let mut client = open(site.address, "GET", "/endless", &[], "");
    client.read_exact(&mut [0; 5000]).unwrap();
    assert!(Arc::strong_count(&witness) > 1);
    drop(client);
    eventually(|| Arc::strong_count(&witness) == 1);
}
