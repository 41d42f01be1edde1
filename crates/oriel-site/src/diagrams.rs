//! Mermaid's diagrams, which a script draws in the browser.

use oriel_dispatch::Installer;
use oriel_markdown::Markdown;
use oriel_view::{Error, ErrorKind};
use serde_json::{Value, json};

use crate::options::Options;
use crate::path::Base;

/// The dialect with the URL of the script that the site's settings name, or else its project.
pub(crate) fn name_script(markdown: Markdown, options: &Options, base: &Base) -> Markdown {
    markdown.syntax(|syntax| {
        let named = (options.settings.mermaid.clone()).or(syntax.diagram_script.take());
        syntax.diagram_script =
            named.map(|url| match url.starts_with('/') || url.contains("://") {
                true => url,
                false => base.url(&url),
            });
    })
}

/// Whether a file that a project loads on its pages is Mermaid itself, and not code to set it up.
pub(crate) fn is_script(url: &str) -> bool {
    let name = url.rsplit('/').next().unwrap_or(url);
    [
        "mermaid.js",
        "mermaid.min.js",
        "mermaid.esm.mjs",
        "mermaid.esm.min.mjs",
    ]
    .contains(&name)
}

/// The fault, if the application's content security policy would keep `script` from drawing.
pub(crate) fn blocked(script: &str, app: &Installer) -> Option<Error> {
    let mut security = json!({});
    app.config().apply("security", &mut security).ok()?;
    let policy = security
        .get("content_security_policy")
        .and_then(Value::as_str);
    let sources = |directive: &str| {
        let all = policy.unwrap_or("default-src 'self'").split(';');
        let named = |name| all.clone().find_map(|it| it.trim().strip_prefix(name));
        named(directive).or_else(|| named("default-src"))
    };
    let host = script
        .split_once("//")
        .and_then(|(_, rest)| rest.split('/').next());
    let admits = |sources: &str, host| {
        (sources.split(' ')).any(|it| it.contains(host) || it.contains('*') || it == "https:")
    };
    let lacking = if sources("style-src").is_some_and(|it| !it.contains("'unsafe-inline'")) {
        "`style-src 'self' 'unsafe-inline'`".to_owned()
    } else {
        let host =
            host.filter(|host| sources("script-src").is_some_and(|it| !admits(it, *host)))?;
        format!("`{host}` in `script-src`")
    };
    let message =
        format!("Mermaid cannot draw until `security.content_security_policy` has {lacking}");
    Some(Error::new(ErrorKind::Config, message))
}
