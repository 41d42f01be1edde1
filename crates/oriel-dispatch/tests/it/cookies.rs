use std::time::Duration;

use oriel_dispatch::{Context, Cookie, Result, get};
use oriel_view::Format;

use crate::support::{Site, app};

async fn read(c: &mut Context) -> Result {
    let value = c.cookie(&c.query("name").unwrap());
    c.send(Format::TEXT, value.unwrap_or_default())
}

async fn write(c: &mut Context) -> Result {
    let cookie = Cookie::new(&c.query("name").unwrap(), "1");
    c.set_cookie(&cookie.max_age(Duration::from_millis(500)))?;
    c.send(Format::TEXT, "")
}

#[test]
fn a_name_matches_only_as_a_browser_would_have_kept_it() {
    let site = Site::start(app([get("read", read)]));
    for (name, header, value) in [
        ("__Host-session", "%5F_Host-session=forged", ""),
        ("__Host-session", "__Host%2dsession=forged", ""),
        ("__Host-session", "__host-session=forged", ""),
        ("__Host-session", "\u{a0}__Host-session=forged", ""),
        ("__Host-session", "a=1, __Host-session=forged", ""),
        (
            "__Host-session",
            "__%48ost-session=a; __Host-session=b",
            "b",
        ),
        ("a", "a=near; a=far", "near"),
        ("a", "nameless; b=\"open;a=x=y", "x=y"),
        ("a:b", "a:b=plain", "plain"),
        ("a:b", "a%3Ab=encoded", "encoded"),
    ] {
        site.ask("GET", &format!("/read?name={name}"), &[("Cookie", header)])
            .is(200, value);
    }
}

#[test]
fn a_cookie_is_set_so_that_a_browser_keeps_it() {
    let site = Site::start(app([get("write", write)]).set("server.prefix", "shop"));
    for (name, path, secure) in [
        ("a", "/shop", ""),
        ("__Secure-a", "/shop", "; Secure"),
        ("__Host-a", "/", "; Secure"),
    ] {
        let header = format!("{name}=1; Path={path}; SameSite=Lax; HttpOnly{secure}; Max-Age=1");
        site.get(&format!("/shop/write?name={name}"))
            .with("set-cookie", &header);
    }
    assert_eq!(site.get("/shop/write?name=").status, 500);
}
