//! The static folder, and URLs that change with a file's content.

use std::collections::HashMap;

use actix_web::http::header::{CACHE_CONTROL, HeaderValue};
use oriel_view::{ErrorKind, Files, Watched, did_you_mean};
use xxhash_rust::xxh3::xxh3_64;

use super::bundle::{self, Bundles};
use crate::{Context, Result};

/// Larger files are not read at start, and so keep their plain URLs.
const MAX_FINGERPRINTED: u64 = 16 << 20;
const DIGITS: usize = 10;

pub(crate) struct Assets {
    pub(crate) files: Files,
    index: Watched<Index>,
}

struct Index {
    bundles: Files,
    /// The name in URLs of each file and bundle.
    names: HashMap<String, String>,
}

impl Assets {
    pub(crate) fn new(files: Files, bundles: Bundles) -> oriel_view::Result<Self> {
        let has_bundles = !bundles.is_empty();
        let index = Watched::new(vec![files.clone()], move |roots| {
            let bundles = bundle::join_all(&bundles, &roots[0])?;
            let mut names = fingerprint_all(&roots[0])?;
            names.extend(fingerprint_all(&bundles)?);
            Ok(Index { bundles, names })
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
        let Index { bundles, names } = &*self.index.get()?;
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
    let mut names = HashMap::new();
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
    let (app, asked) = (c.app.clone(), c.param::<String>("path")?);
    let assets = &app.0.assets;
    let Some(name) = without_fingerprint(&asked).filter(|_| assets.files.info(&asked).is_none())
    else {
        return c.send_file(&assets.holder_of(&asked), &asked).await;
    };
    // A page from before a deploy still gets the file, but must not keep it under the old name.
    if assets.index.get()?.names.get(&name) == Some(&asked) {
        c.put_header(
            CACHE_CONTROL,
            HeaderValue::from_static("public, max-age=31536000, immutable"),
        );
    }
    c.send_file(&assets.holder_of(&name), &name).await
}
