//! `oriel serve`, `export` and `check`: a folder of Markdown as a site.

use std::env;
use std::net::{IpAddr, SocketAddr, TcpListener};
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use oriel::actix_web::rt::System;
use oriel::site::Site;
use oriel::view::{Error, ErrorKind};
use oriel::{App, Logging};

use crate::{Result, print};

/// How many faults of one kind an export lists.
const LISTED: usize = 10;

#[derive(Args)]
struct Folder {
    /// Markdown files, or the root of a Zola, Hugo, Jekyll, mdBook or MkDocs project
    dir: PathBuf,
    /// Include drafts, and pages dated in the future
    #[arg(long)]
    drafts: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  oriel serve docs
  oriel serve blog --port 8080 --drafts
  oriel serve blog --host 0.0.0.0 --base-url https://example.com/blog")]
pub(crate) struct Serve {
    #[command(flatten)]
    folder: Folder,
    /// The port; 0 takes a free one [default: PORT, else 3000]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The address to listen on [default: HOST, else 127.0.0.1]
    #[arg(long, value_name = "ADDRESS")]
    host: Option<String>,
    /// The public address, for links and feeds [default: BASE_URL, else the listening address]
    #[arg(long, value_name = "URL")]
    base_url: Option<String>,
}

#[derive(Args)]
#[command(after_help = "Example:\n  oriel export blog --out public --base-url https://example.com")]
pub(crate) struct Export {
    #[command(flatten)]
    folder: Folder,
    /// The folder to write to. Only what an earlier export wrote is replaced or removed
    #[arg(long)]
    out: PathBuf,
    /// The address that the files will be served at
    #[arg(long, value_name = "URL")]
    base_url: String,
}

#[derive(Args)]
#[command(after_help = "Example:\n  oriel check docs")]
pub(crate) struct Check {
    #[command(flatten)]
    folder: Folder,
    /// The site's address, if pages link to it in full or it has a prefix
    #[arg(long, value_name = "URL", default_value = "http://localhost")]
    base_url: String,
}

impl Folder {
    /// The site, in the same environment whichever way this program was built.
    fn app(&self, base_url: &str) -> Result<App> {
        let shown = self.dir.display();
        if self.dir.is_file() {
            return Err(format!("`{shown}` is a file; name the folder that holds it").into());
        }
        let folder = (self.dir.to_str()).ok_or_else(|| format!("`{shown}` is not UTF-8"))?;
        let settings = env::vars_os()
            .filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_string().ok()?)))
            .filter(|(name, _)| name.starts_with("ORIEL_") && name.contains("__"));
        Ok((Site::new(folder).drafts(self.drafts).into_app())
            .plugin(Logging::new())
            .set("log.level", "warn")
            .set("server.access_log", false)
            .set("server.shutdown_seconds", 2)
            .variables(settings)
            .variables([("ORIEL_ENV", "production"), ("BASE_URL", base_url)]))
    }
}

pub(crate) fn serve(arguments: &Serve) -> Result {
    let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let host = arguments.host.clone().or_else(|| variable("HOST"));
    let host = host.as_deref().unwrap_or("127.0.0.1");
    let port = match (arguments.port, variable("PORT")) {
        (Some(port), _) => port,
        (None, Some(text)) => (text.trim().parse())
            .map_err(|_| format!("PORT is `{text}`, which is no number from 0 to 65535"))?,
        (None, None) => 3000,
    };
    // The default base URL needs the port, which for 0 only the system can tell.
    let port = (TcpListener::bind((host, port)).and_then(|listener| listener.local_addr()))
        .map_err(|cause| format!("cannot listen on {host}:{port}: {cause}; try another --port"))?
        .port();
    let origin = match host.parse::<IpAddr>() {
        Ok(address) if address.is_unspecified() => format!("http://localhost:{port}"),
        Ok(address) => format!("http://{}", SocketAddr::new(address, port)),
        Err(_) => format!("http://{host}:{port}"),
    };
    let base_url = arguments.base_url.clone().or_else(|| variable("BASE_URL"));

    let app = (arguments.folder.app(base_url.as_ref().unwrap_or(&origin))?)
        .variables([("HOST", host), ("PORT", &port.to_string())]);
    System::new().block_on(async {
        let server = app.bind()?;
        let pages = oriel::site::check(server.application())?.pages;
        let prefix = server.application().views().urls().prefix();
        let pages = count(pages, "page");
        print(format!("serving {pages} at {origin}{prefix}/\n"))?;
        Ok(server.run().await?)
    })
}

pub(crate) fn export(arguments: &Export) -> Result {
    let Export { folder, out, .. } = arguments;
    if is_same_folder(&folder.dir, out) {
        return Err("--out is the site's own folder; name another".into());
    }
    let app = folder.app(&arguments.base_url)?.build()?;

    // The bar is drawn only if standard error is a terminal.
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} files")?;
    let bar = ProgressBar::no_length().with_style(style);
    let report = oriel::site::export(&app, out, |progress| {
        bar.set_length(progress.total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    let report = report?;

    // A broken link leaves the site usable, so it fails `check` and not an export.
    let is_link = |fault: &&Error| fault.kind() == ErrorKind::Url;
    let (links, others): (Vec<_>, Vec<_>) = report.errors.iter().partition(is_link);
    warn(&report.warnings.iter().collect::<Vec<_>>(), &folder.dir);
    warn(&links, &folder.dir);
    others.iter().for_each(|fault| eprintln!("{fault}"));
    let (pages, files) = (count(report.pages, "page"), count(report.files, "file"));
    print(format!("wrote {pages} ({files}) to {}\n", out.display()))?;
    match report.failed {
        0 => Ok(()),
        failed => Err(format!("{} could not be exported", count(failed, "page")).into()),
    }
}

pub(crate) fn check(arguments: &Check) -> Result {
    let report = oriel::site::check(&arguments.folder.app(&arguments.base_url)?.build()?)?;
    for warning in &report.warnings {
        eprintln!("warning: {warning}");
    }
    report.errors.iter().for_each(|fault| eprintln!("{fault}"));
    let pages = count(report.pages + report.failed, "page");
    match report.errors.len() {
        0 if report.pages == 0 => {
            Err(format!("there is no page in {}", arguments.folder.dir.display()).into())
        }
        0 => print(format!("no faults found in {pages}\n")),
        faults => Err(format!("{} found in {pages}", count(faults, "fault")).into()),
    }
}

fn warn(faults: &[&Error], folder: &Path) {
    for fault in faults.iter().take(LISTED) {
        eprintln!("warning: {fault}");
    }
    if let more @ 1.. = faults.len().saturating_sub(LISTED) {
        let folder = folder.display();
        eprintln!("warning: and {more} more, which `oriel check {folder}` lists");
    }
}

fn is_same_folder(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
