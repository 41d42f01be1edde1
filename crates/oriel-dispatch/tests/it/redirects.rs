use actix_web::http::StatusCode;
use oriel_dispatch::{Context, Result, get};

use crate::support::{Site, app, says};

async fn back(c: &mut Context) -> Result {
    c.redirect_back(c.query("to").as_deref(), "home")
}

async fn away(c: &mut Context) -> Result {
    let url = format!("https://other.example/?a={}", "a".repeat(5000));
    c.redirect(StatusCode::FOUND, &url)
}

#[test]
fn no_visitor_can_make_a_location_too_long_for_a_proxy() {
    let actions = [get("back", back), get("away", away), get("home", says(""))];
    let site = Site::start(app(actions));
    let (fits, long) = ("a".repeat(2900), "a".repeat(3000));
    site.get(&format!("/home/?{fits}"))
        .with("location", &format!("/home?{fits}"));
    site.get(&format!("/home/?{long}"))
        .has(414, "limits.redirect_bytes");
    site.get(&format!("/back?to=/{fits}"))
        .with("location", &format!("/{fits}"));
    for place in [long, "+".repeat(1100)] {
        site.get(&format!("/back?to=/{place}"))
            .with("location", "/home");
    }
    // The application's own address is its own affair.
    assert_eq!(site.get("/away?a").status, 302);
}

#[test]
fn no_redirect_leads_out_of_the_application() {
    let actions = [get("back", back), get("home", says(""))];
    let site = Site::start(app(actions).set("server.prefix", "shop"));
    for (place, location) in [
        ("/shop/../admin", "/shop/home"),
        ("/shop/.%252E/admin", "/shop/home"),
        ("/shopping", "/shop/home"),
        ("/shop?a=/../", "/shop?a=/../"),
    ] {
        site.get(&format!("/shop/back?to={place}"))
            .with("location", location);
    }

    let site = Site::start(app([get("pair", says("")).at("{a}/{b}")]));
    site.get("//other.example/").with("location", "");
}
