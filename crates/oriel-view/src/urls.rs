use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::link::Target;
use crate::{Error, ErrorKind, Link, Result, did_you_mean};

const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'@');
const NON_TAG: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-');
const PATH: &AsciiSet = &SEGMENT.remove(b'/');
const FRAGMENT: &AsciiSet = &PATH.remove(b':').remove(b'=').remove(b'?');

type AssetPaths = dyn Fn(&str) -> Result<String> + Send + Sync;

/// The table that turns a [`Link`] into a URL. An application makes it from its routes.
///
/// ```
/// use oriel_view::{Urls, url};
///
/// let urls = Urls::new("https://example.com/shop")?.route("books/show", "/books/{isbn}", []);
/// let link = url("books/show").param("a/b").query("q", "x y").fragment("top");
/// assert_eq!(urls.build(&link)?, "/shop/books/a%2Fb?q=x+y#top");
/// # Ok::<(), oriel_view::Error>(())
/// ```
#[derive(Clone)]
pub struct Urls {
    base: String,
    origin_len: usize,
    always_absolute: bool,
    /// The tag that the paths of actions start with, if any.
    language: Option<String>,
    routes: HashMap<String, Route>,
    assets: Option<Arc<AssetPaths>>,
}

#[derive(Clone, Debug)]
struct Route {
    pieces: Vec<Piece>,
    extensions: Vec<&'static str>,
}

#[derive(Clone, Debug)]
enum Piece {
    Encoded(String),
    Segment(String),
    Rest(String),
}

impl Urls {
    /// An empty table for a site at `base_url`: a scheme, a host and perhaps a path prefix.
    pub fn new(base_url: &str) -> Result<Self> {
        let base = base_url.trim().trim_end_matches('/');
        let is_stray = |c: char| !c.is_ascii_graphic() || "?#\"<>\\".contains(c);
        let (_, after_scheme) = (base.split_once("://"))
            .filter(|(scheme, _)| ["http", "https"].contains(&&*scheme.to_ascii_lowercase()))
            .filter(|(_, rest)| !rest.starts_with('/') && !rest.contains(is_stray))
            .ok_or_else(|| {
                let message = format!(
                    "the base URL `{base_url}` must look like `https://example.com` or \
                     `https://example.com/prefix`, in ASCII"
                );
                Error::new(ErrorKind::Config, message)
            })?;
        let prefix_len = after_scheme
            .find('/')
            .map_or(0, |at| after_scheme.len() - at);
        let origin_len = base.len() - prefix_len;
        Ok(Self {
            base: base[..origin_len].to_ascii_lowercase() + &base[origin_len..],
            origin_len,
            ..Self::default()
        })
    }

    /// Adds an action's path, such as `/books/{isbn}` or `/docs/{*path}`, and the extensions that
    /// it answers to.
    #[must_use]
    pub fn route(
        mut self,
        action: &str,
        pattern: &str,
        extensions: impl IntoIterator<Item = &'static str>,
    ) -> Self {
        let encoded = |text| Piece::Encoded(utf8_percent_encode(text, PATH).to_string());
        let mut pieces = Vec::new();
        let mut rest = pattern;
        while let Some((before, after)) = rest.split_once('{')
            && let Some((name, after)) = after.split_once('}')
        {
            pieces.push(encoded(before));
            pieces.push(match name.strip_prefix('*') {
                Some(name) => Piece::Rest(name.to_owned()),
                None => Piece::Segment(name.to_owned()),
            });
            rest = after;
        }
        pieces.push(encoded(rest));
        let extensions = extensions.into_iter().collect();
        self.routes
            .insert(action.to_owned(), Route { pieces, extensions });
        self
    }

    /// Sets how a static file's name becomes an unencoded path below the base URL. By default that
    /// is `/static/NAME`.
    #[must_use]
    pub fn assets(mut self, path: impl Fn(&str) -> Result<String> + Send + Sync + 'static) -> Self {
        self.assets = Some(Arc::new(path));
        self
    }

    /// The base URL, without a closing slash.
    pub fn base(&self) -> &str {
        &self.base
    }

    /// The scheme and host of the base URL.
    pub fn origin(&self) -> &str {
        &self.base[..self.origin_len]
    }

    /// The path of the base URL: empty, or such as `/shop`.
    pub fn prefix(&self) -> &str {
        &self.base[self.origin_len..]
    }

    /// The names of an action's path parameters, in order.
    pub fn params(&self, action: &str) -> Result<Vec<&str>> {
        Ok(self.find(action)?.params().collect())
    }

    /// The URL of a link, percent-encoded but not yet escaped for HTML.
    pub fn build(&self, link: &Link) -> Result<String> {
        let mut url = String::with_capacity(64);
        url.push_str(if link.absolute || self.always_absolute {
            self.base()
        } else {
            self.prefix()
        });
        match &link.target {
            Target::Action(action) => {
                if let Some(own) = &self.language {
                    url.push('/');
                    let tag = link.language.as_ref().unwrap_or(own);
                    url.extend(utf8_percent_encode(tag, NON_TAG));
                }
                (self.find(action)?.write(link, &mut url))
                    .map_err(|why| Error::new(ErrorKind::Url, format!("`{action}` {why}")))?;
            }
            Target::Asset(name) => {
                let name = name.trim_start_matches('/');
                let path = match &self.assets {
                    Some(path) => path(name)?,
                    None => format!("/static/{name}"),
                };
                url.extend(utf8_percent_encode(&path, PATH));
            }
        }
        if !link.query.is_empty() {
            url.push('?');
            let start = url.len();
            form_urlencoded::Serializer::for_suffix(&mut url, start).extend_pairs(&link.query);
        }
        if let Some(fragment) = &link.fragment {
            url.push('#');
            url.extend(utf8_percent_encode(fragment, FRAGMENT));
        }
        Ok(url)
    }

    /// The same table, building every link with scheme and host.
    pub(crate) fn to_absolute(&self) -> Self {
        Self {
            always_absolute: true,
            ..self.clone()
        }
    }

    /// The same table, with a language in front of each action's path.
    pub(crate) fn in_language(&self, tag: &str) -> Self {
        Self {
            language: Some(tag.to_owned()),
            ..self.clone()
        }
    }

    fn find(&self, action: &str) -> Result<&Route> {
        let name = action.trim_start_matches('/');
        self.routes.get(name).ok_or_else(|| {
            let hint = did_you_mean(name, self.routes.keys());
            Error::new(
                ErrorKind::Url,
                format!("no action with a URL is named `{action}`{hint}"),
            )
        })
    }
}

impl Route {
    fn params(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Encoded(_) => None,
            Piece::Segment(name) | Piece::Rest(name) => Some(name.as_str()),
        })
    }

    fn write(&self, link: &Link, url: &mut String) -> Result<(), String> {
        let mut values = link.params.iter();
        for piece in &self.pieces {
            let (name, is_rest) = match piece {
                Piece::Encoded(text) => {
                    url.push_str(text);
                    continue;
                }
                Piece::Segment(name) => (name, false),
                Piece::Rest(name) => (name, true),
            };
            let value = values.next().ok_or_else(|| self.miscount(link))?;
            // Browsers resolve dot segments however they are encoded, and read `//` as a host.
            let is_dots = |segment: &str| matches!(segment, "." | "..");
            let unfit = match is_rest {
                true => value.starts_with('/') || value.split('/').any(is_dots),
                false => value.is_empty() || is_dots(value),
            };
            if unfit {
                return Err(format!("cannot take {value:?} as its `{name}`"));
            }
            url.extend(utf8_percent_encode(
                value,
                if is_rest { PATH } else { SEGMENT },
            ));
        }
        if values.next().is_some() {
            return Err(self.miscount(link));
        }
        self.write_extension(link, url)
    }

    fn write_extension(&self, link: &Link, url: &mut String) -> Result<(), String> {
        if let Some(extension) = &link.extension {
            if !self.extensions.contains(&&**extension) {
                return Err(format!("has no format with the extension `{extension}`"));
            }
            url.push('.');
            url.push_str(extension);
        } else if !link.params.is_empty()
            && let Some(dot) = url.rfind('.')
            && self.extensions.contains(&&url[dot + 1..])
        {
            // A value such as `notes.json` must not be read back as a request for JSON.
            url.replace_range(dot..=dot, "%2E");
        }
        Ok(())
    }

    fn miscount(&self, link: &Link) -> String {
        let names: Vec<_> = self.params().collect();
        let given = link.params.len();
        match names.len() {
            0 => format!("takes no parameters, but the link gives {given}"),
            _ => format!(
                "takes the parameters ({}), but the link gives {given}",
                names.join(", ")
            ),
        }
    }
}

/// An empty table for `http://localhost`.
impl Default for Urls {
    fn default() -> Self {
        const BASE: &str = "http://localhost";
        Self {
            base: BASE.to_owned(),
            origin_len: BASE.len(),
            always_absolute: false,
            language: None,
            routes: HashMap::new(),
            assets: None,
        }
    }
}

impl fmt::Debug for Urls {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Urls")
            .field("base", &self.base)
            .finish_non_exhaustive()
    }
}
