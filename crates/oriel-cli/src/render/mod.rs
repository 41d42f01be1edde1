//! `oriel render`: one template and one data file, with no application.

mod data;
mod template;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{Args, ValueEnum};
use oriel::dom::DomView;
use oriel::feed::FeedView;
use oriel::mail::MailView;
use oriel::markdown::{FileName, Markdown, MarkdownView};
use oriel::pod::{Pod, PodView};
use oriel::tera::TeraView;
use oriel::view::{
    Config, Format, Home, Output, Source, Stash, Steering, Urls, Views, ViewsBuilder,
};

use self::template::Template;
use crate::{Result, at, print};

/// Keeps a mistaken file, or a pipe that never ends, from filling memory.
const MAX_INPUT: u64 = 256 << 20;

#[derive(Args)]
#[command(after_help = "\
Examples:
  oriel render templates/books/list.html --data books.json
  oriel render books/list --root templates --data books.yaml
  oriel render about.html --view dom --data about.toml
  oriel render --view feed --data feed.json
  oriel render --view mail --root templates --data welcome.json > welcome.eml
  oriel render lib/Tea.pm
  oriel render --gfm README.md")]
pub(crate) struct Arguments {
    /// A file, or a template's name under the root
    template: Option<PathBuf>,
    /// The view [default: from the extension]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    view: Option<Engine>,
    /// The folder of templates [default: the `templates` above the file, else the file's folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The stash, as JSON, TOML or YAML; `-` is standard input
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// What relative links in a feed or a mail are resolved against
    #[arg(long, value_name = "URL", default_value = "http://localhost")]
    base_url: String,
    /// Render a file as bare CommonMark: no front matter, heading ids or highlighting
    #[arg(long, value_name = "FILE", conflicts_with_all = ["template", "gfm"])]
    commonmark: Option<PathBuf>,
    /// The same for GitHub Flavored Markdown
    #[arg(long, value_name = "FILE", conflicts_with = "template")]
    gfm: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Engine {
    Tera,
    Dom,
    Markdown,
    Pod,
    Feed,
    Mail,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    if let Some(file) = &arguments.commonmark {
        return markdown_file(&Markdown::commonmark(), file);
    }
    if let Some(file) = &arguments.gfm {
        return markdown_file(&Markdown::gfm(), file);
    }
    let (path, root) = (arguments.template.as_deref(), arguments.root.as_deref());
    if let Some(root) = root.filter(|root| !root.is_dir()) {
        return Err(format!("the root `{}` is not a folder", root.display()).into());
    }
    let stash = arguments.data.as_deref().map(data::read).transpose()?;
    let stash = stash.unwrap_or_default();
    let engine = (arguments.view).or_else(|| path.map_or_else(|| by_keys(&stash), by_extension));

    // As in development, a broken file fails only the templates that use it.
    let urls = Urls::new(&arguments.base_url)?;
    let views = || Views::builder().development(true).urls(urls.clone());
    match (engine, path) {
        (Some(Engine::Feed), _) => feed(views(), path, &stash),
        (Some(Engine::Mail), _) => mail(views(), arguments, &stash),
        (Some(Engine::Markdown), None) if stash.contains("markdown") => {
            let views = views().view("markdown", MarkdownView::new().roots([""; 0]));
            finish(&views.build()?, "oriel/markdown", &stash, &Steering::new())
        }
        (_, Some(path)) => page(views, engine, &Template::find(path, root)?, &stash),
        (_, None) => Err("name a template, or give --data with the key `feed` or `email`".into()),
    }
}

fn by_keys(stash: &Stash) -> Option<Engine> {
    match (stash.contains("feed"), stash.contains("email")) {
        (true, false) => Some(Engine::Feed),
        (false, true) => Some(Engine::Mail),
        _ => None,
    }
}

fn by_extension(path: &Path) -> Option<Engine> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    if FileName::new(&name).is_some() {
        return Some(Engine::Markdown);
    } else if Pod::stem(&name).is_some() {
        return Some(Engine::Pod);
    }
    name.ends_with(".dom.html").then_some(Engine::Dom)
}

fn markdown_file(dialect: &Markdown, file: &Path) -> Result {
    let document = dialect.render(&read(file)?)?;
    for warning in document.warnings() {
        eprintln!("warning: {warning}");
    }
    print(document.html().as_str())
}

fn pod_file(file: &Path) -> Result {
    let (name, bytes) = read_bytes(file)?;
    let source = Pod::decode(name, &bytes)?;
    if !Pod::is_in(&source) {
        let name = source.path();
        return Err(
            format!("{name} has no POD, which starts at a line such as `=head1 NAME`").into(),
        );
    }
    let document = Pod::new().render(&source)?;
    for warning in [document.warnings(), document.broken_links()].concat() {
        eprintln!("warning: {warning}");
    }
    print(document.html().as_str())
}

fn page(
    views: impl Fn() -> ViewsBuilder,
    engine: Option<Engine>,
    template: &Template,
    stash: &Stash,
) -> Result {
    let render = |views, roots: &[String]| -> Result<Output> {
        let (views, mut steering) = page_views(views, engine, template, roots)?;
        let format = template.format(&views, &steering);
        Ok(views.render(&template.name, stash, steering.format(format))?)
    };
    match (engine, &template.file) {
        (Some(Engine::Markdown), Some(file)) => return markdown_file(&Markdown::new(), file),
        (Some(Engine::Pod), Some(file)) => return pod_file(file),
        // Views read all of a root, and this file's folder may be as large as /tmp. Most such
        // files need no other.
        (_, Some(file)) if template.is_loose => {
            let (root, text) = ("input", read(file)?.text().to_owned());
            let path = format!("{root}/{}", template.name);
            let files = vec![(&*path.leak(), text.leak().as_bytes())];
            let alone = views().home(Home::default().embedding(files.leak()));
            let output = render(alone, &[root.to_owned()]);
            if output.is_ok() || !file.is_file() {
                return print(output?.as_bytes());
            }
        }
        _ => {}
    }
    print(render(views(), &template.roots)?.as_bytes())
}

fn page_views(
    views: ViewsBuilder,
    engine: Option<Engine>,
    template: &Template,
    roots: &[String],
) -> Result<(Views, Steering)> {
    let (mut steering, mut config) = (Steering::new(), Config::new());
    steering.no_layout();
    let views = match (engine, &template.file) {
        (Some(Engine::Markdown), _) => {
            steering.view("markdown");
            views.view(
                "markdown",
                MarkdownView::new().roots(roots).placeholders(false),
            )
        }
        (Some(Engine::Pod), _) => {
            steering.view("pod");
            views.view("pod", PodView::new().roots(roots))
        }
        (Some(Engine::Dom), _) => {
            steering.view("dom");
            views.view("dom", DomView::new().roots(roots))
        }
        (None, None) => with_file_views(views, roots, false),
        (_, file) => {
            // Tera would leave such a file to another view.
            if file.as_deref().and_then(by_extension).is_some() {
                config.set("views.tera.skip", "[]", "--view");
            }
            steering.view("tera");
            with_file_views(views, roots, false)
        }
    };
    Ok((views.config(config).build()?, steering))
}

fn feed(views: ViewsBuilder, name: Option<&Path>, stash: &Stash) -> Result {
    let extension = name.and_then(Path::extension).and_then(|end| end.to_str());
    let format = match extension.and_then(Format::named) {
        Some(format) if format == Format::JSON => Format::JSON_FEED,
        Some(format) if [Format::RSS, Format::RDF].contains(&format) => format,
        _ => Format::ATOM,
    };
    let views = views.view("feed", FeedView::new()).build()?;
    finish(&views, "feed", stash, Steering::new().format(format))
}

fn mail(views: ViewsBuilder, arguments: &Arguments, stash: &Stash) -> Result {
    let (data, root) = (arguments.data.as_deref(), arguments.root.as_deref());
    let beside_data = data.map_or(Path::new("."), template::folder_of);
    let template = match &arguments.template {
        Some(path) => Template::find(path, root)?,
        None => Template::named("mail", root, beside_data),
    };

    // The mail view looks for attachments first in the roots that come with the request.
    let mut steering = Steering::new();
    for root in template.roots.iter().rev() {
        steering.prepend_root(match root.contains("..") {
            true => fs::canonicalize(root)?.display().to_string(),
            false => root.clone(),
        });
    }
    let mut config = Config::new();
    let folders = toml::Value::from(vec![beside_data.display().to_string()]);
    config.set(
        "views.mail.attachment_roots",
        &folders.to_string(),
        "--data",
    );

    let views = with_file_views(views, &[], true).view("mail", MailView::new());
    let views = views.config(config).build()?;
    finish(
        &views,
        template.stem(),
        stash,
        steering.format(Format::MAIL),
    )
}

fn with_file_views(views: ViewsBuilder, roots: &[String], placeholders: bool) -> ViewsBuilder {
    let markdown = MarkdownView::new().placeholders(placeholders);
    views
        .view(
            "tera",
            TeraView::new().roots(roots).skip(".pod").skip(".pm"),
        )
        .view("dom", DomView::new().roots(roots))
        .view("markdown", markdown.roots(roots))
        .view("pod", PodView::new().roots(roots))
}

fn finish(views: &Views, template: &str, stash: &Stash, steering: &Steering) -> Result {
    print(views.render(template, stash, steering)?.as_bytes())
}

/// The decoded text of a file, or of standard input for `-`.
fn read(path: &Path) -> Result<Source> {
    let (name, bytes) = read_bytes(path)?;
    Ok(Source::decode(name, &bytes)?)
}

/// Its name for messages, and its bytes.
fn read_bytes(path: &Path) -> Result<(String, Vec<u8>)> {
    let (name, input): (String, Box<dyn Read>) = match path == "-" {
        true => ("standard input".to_owned(), Box::new(io::stdin())),
        false => (
            path.display().to_string(),
            Box::new(fs::File::open(path).map_err(at("read", path))?),
        ),
    };
    let mut bytes = Vec::new();
    (input.take(MAX_INPUT + 1).read_to_end(&mut bytes)).map_err(at("read", path))?;
    if bytes.len() as u64 > MAX_INPUT {
        return Err(format!("{name} is over the limit of {} MiB", MAX_INPUT >> 20).into());
    }
    Ok((name, bytes))
}
