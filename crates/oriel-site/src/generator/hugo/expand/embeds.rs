//! The shortcodes for what is on other sites. Nothing is fetched, so a post there is a link to it.

use oriel_view::{Error, ErrorKind, Result};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use qrcodegen::{QrCode, QrCodeEcc};

use super::{passed, required};
use crate::generator::expansion::{Use, element, escape};
use crate::path::encode;

/// `None` if the shortcode is none of these.
pub(super) fn html(used: &Use<'_>) -> Option<Result<String>> {
    let html = match used.call.name.trim_end_matches("_simple") {
        "youtube" => youtube(used),
        "vimeo" => vimeo(used),
        "x" | "twitter" | "tweet" => x(used),
        "instagram" => required(used.call, "id", 0).map(|id| {
            let url = format!("https://www.instagram.com/p/{}", encode(&id));
            link(url, "View this post on Instagram")
        }),
        "gist" => gist(used),
        "qr" => qr(used),
        _ => return None,
    };
    Some(match is_private(used, "disable") {
        true => Ok(String::new()),
        false => html,
    })
}

/// Whether a setting for the service is on under `privacy`.
fn is_private(used: &Use<'_>, setting: &str) -> bool {
    let key = format!("privacy.{}.{setting}", used.call.name);
    used.job.site.project.config.flag(&key) == Some(true)
}

fn youtube(used: &Use<'_>) -> Result<String> {
    let (id, arguments) = (required(used.call, "id", 0)?, &used.call.arguments);
    let plays = arguments.is_on("autoplay");
    let is_bare = matches!(arguments.text("controls").as_deref(), Some("false" | "0"));
    let on = |is_on: bool| is_on.then(|| "1".to_owned());
    let settings = [
        ("autoplay", on(plays)),
        ("controls", is_bare.then(|| "0".to_owned())),
        ("end", arguments.text("end")),
        ("loop", on(arguments.is_on("loop"))),
        ("mute", on(plays || arguments.is_on("mute"))),
        ("playlist", arguments.is_on("loop").then(|| id.clone())),
        ("start", arguments.text("start")),
    ];
    let spell = |(name, value): (&str, Option<String>)| Some(format!("{name}={}", encode(&value?)));
    let query = Vec::from_iter(settings.into_iter().filter_map(spell)).join("&");
    let host = match is_private(used, "privacyEnhanced") {
        true => "www.youtube-nocookie.com",
        false => "www.youtube.com",
    };
    // Authors add `?start=30` to the id.
    let mark = if id.contains('?') { '&' } else { '?' };
    let url = format!("https://{host}/embed/{id}{mark}{query}");
    Ok(player(used, url.trim_end_matches(mark), "YouTube video"))
}

fn vimeo(used: &Use<'_>) -> Result<String> {
    let id = required(used.call, "id", 0)?;
    let untracked = u8::from(is_private(used, "enableDNT"));
    let url = format!(
        "https://player.vimeo.com/video/{}?dnt={untracked}",
        encode(&id)
    );
    Ok(player(used, &url, "Vimeo video"))
}

fn player(used: &Use<'_>, url: &str, title: &str) -> String {
    let given =
        |name, usual: &str| Some(used.call.arguments.text(name).unwrap_or(usual.to_owned()));
    let attributes = [
        ("class", given("class", "video")),
        ("src", Some(url.to_owned())),
        ("title", given("title", title)),
        ("loading", given("loading", "lazy")),
        (
            "allow",
            Some("autoplay; encrypted-media; fullscreen".into()),
        ),
        (
            "referrerpolicy",
            Some("strict-origin-when-cross-origin".into()),
        ),
    ];
    format!("{}</iframe>", element("iframe", attributes))
}

fn x(used: &Use<'_>) -> Result<String> {
    let id = required(used.call, "id", 0)?;
    let user = used.call.arguments.text("user").unwrap_or("i".to_owned());
    let url = format!("https://x.com/{}/status/{}", encode(&user), encode(&id));
    Ok(link(url, "View this post on X"))
}

fn gist(used: &Use<'_>) -> Result<String> {
    let (user, id) = (
        required(used.call, "user", 0)?,
        required(used.call, "id", 1)?,
    );
    let mut url = format!("https://gist.github.com/{}/{}", encode(&user), encode(&id));
    if let Some(file) = used.call.arguments.text_or_at("file", 2) {
        let anchor = utf8_percent_encode(&file, NON_ALPHANUMERIC).to_string();
        url += &format!("#file-{}", anchor.replace("%2E", "-").to_lowercase());
    }
    Ok(link(url, "View this gist on GitHub"))
}

fn link(url: String, text: &str) -> String {
    let tag = element("a", [("href", Some(url))]);
    format!("<blockquote>{tag}{}</a></blockquote>", escape(text))
}

/// The code as an image that needs no file.
fn qr(used: &Use<'_>) -> Result<String> {
    const BORDER: i32 = 4;
    let arguments = &used.call.arguments;
    let text = match used.written_body() {
        Some(_) => used.expanded_body()?.trim().to_owned(),
        None => required(used.call, "text", 0)?,
    };
    let level = match arguments.text("level").as_deref() {
        Some("low") => QrCodeEcc::Low,
        Some("quartile") => QrCodeEcc::Quartile,
        Some("high") => QrCodeEcc::High,
        _ => QrCodeEcc::Medium,
    };
    let code = QrCode::encode_text(&text, level)
        .map_err(|_| Error::new(ErrorKind::Data, "this is too much text for a QR code"))?;
    let squares = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark: String = (squares.filter(|&(x, y)| code.get_module(x, y)))
        .map(|(x, y)| format!("M{} {}h1v1h-1z", x + BORDER, y + BORDER))
        .collect();

    let side = code.size() + 2 * BORDER;
    let scale = arguments.text("scale").and_then(|scale| scale.parse().ok());
    let pixels = Some((side * i32::from(scale.unwrap_or(4u8))).to_string());
    let own = [
        ("role", Some("img".to_owned())),
        ("aria-label", Some(arguments.text("alt").unwrap_or(text))),
        ("viewBox", Some(format!("0 0 {side} {side}"))),
        ("shape-rendering", Some("crispEdges".to_owned())),
        ("width", pixels.clone()),
        ("height", pixels),
    ];
    let tag = element(
        "svg",
        own.into_iter().chain(passed(arguments, ["class", "id"])),
    );
    Ok(format!(
        "{tag}<path fill=\"#fff\" d=\"M0 0h{side}v{side}H0z\"/><path d=\"{dark}\"/></svg>"
    ))
}
