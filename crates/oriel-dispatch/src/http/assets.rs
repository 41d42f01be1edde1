//! The static folder, and URLs that change with a file's content.

use std::sync::OnceLock;

use actix_web::http::header::{CACHE_CONTROL, HeaderValue};
use foldhash::HashMap;
use oriel_view::{ErrorKind, Files, Watched, did_you_mean};
use xxhash_rust::xxh3::xxh3_64;

use super::bundle::{self, Bundles};
use super::file::{HeldFile, is_hidden};
use crate::{Context, Result};

/// Larger files are not read at start, and so keep their plain URLs.
const MAX_FINGERPRINTED: u64 = 16 << 20;
const DIGITS: usize = 10;
const FOR_EVER: HeaderValue = HeaderValue::from_static("public, max-age=31536000, immutable");

pub(crate) struct Assets {
    pub(crate) files: Files,
    index: Watched<Index>,
}

struct Index {
    bundles: Files,
    /// The name in URLs of each file and bundle.
    names: HashMap<String, String>,
    /// The files that are in memory and so cannot change, by the names that they are asked for.
    held: HashMap<String, Held>,
}

struct Held {
    holder: Files,
    name: String,
    is_fingerprinted: bool,
    file: OnceLock<HeldFile>,
}

impl Index {
    fn new(files: &Files, bundles: Files) -> oriel_view::Result<Self> {
        let (mut names, mut held) = (HashMap::default(), HashMap::default());
        for holder in [files, &bundles] {
            for (name, fingerprinted) in fingerprint_all(holder)? {
                // In a request's path, `%` is still an escape.
                let is_plain = !is_hidden(&name) && !name.contains('%');
                if is_plain && holder.info(&name).is_some_and(|info| info.path.is_none()) {
                    let entry = |is_fingerprinted| Held {
                        holder: holder.clone(),
                        name: name.clone(),
                        is_fingerprinted,
                        file: OnceLock::new(),
                    };
                    held.entry(fingerprinted.clone()).or_insert(entry(true));
                    held.insert(name.clone(), entry(false));
                }
                names.insert(name, fingerprinted);
            }
        }
        Ok(Self {
            bundles,
            names,
            held,
        })
    }
}

impl Held {
    fn send(&self, c: &mut Context) -> Result {
        if self.is_fingerprinted {
            c.put_header(CACHE_CONTROL, FOR_EVER);
        }
        match self.file.get() {
            Some(file) => file.send(c),
            None => {
                let file = HeldFile::new(&self.holder, &self.name)?;
                self.file.get_or_init(|| file).send(c)
            }
        }
    }
}

impl Assets {
    pub(crate) fn new(files: Files, bundles: Bundles) -> oriel_view::Result<Self> {
        let has_bundles = !bundles.is_empty();
        let index = Watched::new(vec![files.clone()], move |roots| {
            Index::new(&roots[0], bundle::join_all(&bundles, &roots[0])?)
        });
        match index.get() {
            Err(error) if has_bundles => Err(error),
            _ => Ok(Self { files, index }),
        }
    }

    pub(crate) fn refresh(&self) {
        self.index.refresh();
    }

    fn holder_of(&self, name: &str) -> Files {
        match self.index.get() {
            Ok(index) if index.bundles.info(name).is_some() => index.bundles.clone(),
            _ => self.files.clone(),
        }
    }

    /// The path of a file's URL: `css/site.css` is at `/static/css/site.0123456789.css`.
    pub(crate) fn path(&self, name: &str) -> oriel_view::Result<String> {
        let Index { bundles, names, .. } = &*self.index.get()?;
        match names.get(name) {
            Some(fingerprinted) => Ok(format!("/static/{fingerprinted}")),
            None if self.files.info(name).or(bundles.info(name)).is_some() => {
                Ok(format!("/static/{name}"))
            }
            None => {
                let (file, hint) = (self.files.display(name), did_you_mean(name, names.keys()));
                Err(oriel_view::Error::new(
                    ErrorKind::Url,
                    format!("there is no static file `{file}`{hint}"),
                ))
            }
        }
    }
}

fn fingerprint_all(files: &Files) -> oriel_view::Result<HashMap<String, String>> {
    let mut names = HashMap::default();
    for name in files.list()? {
        if files
            .info(&name)
            .is_some_and(|info| info.len <= MAX_FINGERPRINTED)
        {
            let digits = format!("{:016x}", xxh3_64(&files.read(&name)?));
            let (stem, extension) = split_extension(&name);
            let fingerprinted = format!("{stem}.{}{extension}", &digits[..DIGITS]);
            names.insert(name, fingerprinted);
        }
    }
    Ok(names)
}

/// `a/b.css` as `a/b` and `.css`.
fn split_extension(name: &str) -> (&str, &str) {
    let dot = name.rfind('.').filter(|&dot| !name[dot..].contains('/'));
    name.split_at(dot.unwrap_or(name.len()))
}

fn without_fingerprint(name: &str) -> Option<String> {
    let is_fingerprint =
        |part: &str| part.len() == DIGITS + 1 && part[1..].bytes().all(|b| b.is_ascii_hexdigit());
    let (stem, last) = split_extension(name);
    match split_extension(stem) {
        (plain, digits) if is_fingerprint(digits) => Some(format!("{plain}{last}")),
        _ => is_fingerprint(last).then(|| stem.to_owned()),
    }
}

/// Whether clients ask for this static file at the site's root.
pub(crate) fn is_looked_for_at_root(name: &str) -> bool {
    matches!(name, "favicon.ico" | "robots.txt") || name.starts_with(".well-known/")
}

/// The action at `/static/{*path}`.
pub(crate) async fn serve_asset(c: &mut Context) -> Result {
    if let Ok(index) = c.app.0.assets.index.get()
        && let Some(held) = (c.request.match_info().get("path")).and_then(|it| index.held.get(it))
    {
        return held.send(c);
    }
    // Boxed, so that the usual way above does not carry this one's state.
    Box::pin(look_for_asset(c)).await
}

async fn look_for_asset(c: &mut Context) -> Result {
    let (app, asked) = (c.app.clone(), c.param::<String>("path")?);
    let assets = &app.0.assets;
    let Some(name) = without_fingerprint(&asked).filter(|_| assets.files.info(&asked).is_none())
    else {
        return c.send_file(&assets.holder_of(&asked), &asked).await;
    };
    // A page from before a deploy still gets the file, but must not keep it under the old name.
    if assets.index.get()?.names.get(&name) == Some(&asked) {
        c.put_header(CACHE_CONTROL, FOR_EVER);
    }
    c.send_file(&assets.holder_of(&name), &name).await
}
