use oriel_dispatch::tooling::LiveReload;
use oriel_view::Home;

use crate::{App, Logging};

/// An [`App`] for the calling crate: see [`app_at`](crate::app_at).
///
/// Its home is the crate's folder. A release build instead embeds the folders `config`, `content`,
/// `fixtures`, `locales`, `migrations`, `static` and `templates`, and any others given as arguments, and runs
/// from anywhere.
///
/// ```
/// let app = oriel::app!["../docs"];
/// ```
#[macro_export]
macro_rules! app {
    ($($folder:tt),* $(,)?) => {{
        #[cfg(debug_assertions)]
        let home = $crate::view::Home::new(env!("CARGO_MANIFEST_DIR"));
        #[cfg(not(debug_assertions))]
        let home = $crate::view::Home::default().embedding($crate::embed![
            "config", "content", "fixtures", "locales", "migrations", "static", "templates"
            $(, $folder)*
        ]);
        $crate::app_at(home)
    }};
}

/// An [`App`] with logging, HTTPS, metrics, messages, sessions and a view for each cargo feature: `html`, `tera`, `dom`,
/// `markdown`, `pod`, `feed`, `csv` and `mail`.
pub fn app_at(home: Home) -> App {
    let app = App::new(home).plugin(Logging::new()).plugin(LiveReload);
    #[cfg(feature = "tls")]
    let app = app.plugin(oriel_tls::Tls::new());
    #[cfg(feature = "metrics")]
    let app = app.plugin(oriel_metrics::Metrics::new());
    #[cfg(feature = "i18n")]
    let app = app.translator(oriel_i18n::Fluent::new());
    #[cfg(feature = "session")]
    let app = app.plugin(oriel_session::Sessions::new());
    #[cfg(feature = "html")]
    let app = app.view("html", oriel_html::HtmlView::new());
    #[cfg(feature = "tera")]
    let app = app.view("tera", tera());
    #[cfg(feature = "dom")]
    let app = app.view("dom", oriel_dom::DomView::new());
    #[cfg(feature = "markdown")]
    let app = app.view("markdown", oriel_markdown::MarkdownView::new());
    #[cfg(feature = "pod")]
    let app = app.view("pod", oriel_pod::PodView::new());
    #[cfg(feature = "feed")]
    let app = app.view("feed", oriel_feed::FeedView::new());
    #[cfg(feature = "csv")]
    let app = app.view("csv", oriel_csv::CsvView::new());
    #[cfg(feature = "mail")]
    let app = app.view("mail", oriel_mail::MailView::new());
    app
}

#[cfg(feature = "tera")]
fn tera() -> oriel_tera::TeraView {
    let view = oriel_tera::TeraView::new();
    match cfg!(feature = "pod") {
        true => view.skip(".pod").skip(".pm"),
        false => view,
    }
}
