//! What the argument TEMPLATE means.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use oriel::view::{Format, Steering, Views};

use crate::{Result, at};

const USUAL_ROOT: &str = "templates";

pub(super) struct Template {
    /// Its name under the first root.
    pub(super) name: String,
    pub(super) roots: Vec<String>,
    /// Its file, if the argument named one.
    pub(super) file: Option<PathBuf>,
    /// Whether it is a file with no root but the folder that it happens to be in.
    pub(super) is_loose: bool,
}

impl Template {
    /// Takes `path` for a file under the root, else for a file anywhere, else for a name.
    pub(super) fn find(path: &Path, root: Option<&Path>) -> Result<Self> {
        let is_file = |path: &Path| path == "-" || path.exists() && !path.is_dir();
        let under = |root: &Path| Some(root.join(path)).filter(|file| is_file(file));
        let file = (root.and_then(under))
            .or_else(|| is_file(path).then(|| path.to_owned()))
            .or_else(|| root.is_none().then(|| under(USUAL_ROOT.as_ref()))?);
        match file {
            Some(file) => Self::of_file(file, root),
            None if path.is_absolute() || path.extension().is_some() && root.is_none() => {
                Err(format!("there is no file `{}`", path.display()).into())
            }
            None => Ok(Self::named(&text(path), root, Path::new("."))),
        }
    }

    /// A name under the root, else under `templates` if that exists, else under `otherwise`.
    pub(super) fn named(name: &str, root: Option<&Path>, otherwise: &Path) -> Self {
        let usual = Some(Path::new(USUAL_ROOT)).filter(|folder| folder.is_dir());
        Self {
            name: name.to_owned(),
            roots: vec![text(root.or(usual).unwrap_or(otherwise))],
            file: None,
            is_loose: false,
        }
    }

    fn of_file(mut file: PathBuf, root: Option<&Path>) -> Result<Self> {
        // Views follow no link out of their root. A link to a pipe has no real path.
        if file.is_symlink() && file.is_file() {
            file = file.canonicalize().map_err(at("read", &file))?;
        }
        let usual = || (file.ancestors().skip(1)).find(|folder| folder.ends_with(USUAL_ROOT));
        let root = root.or_else(usual);
        let inside = root.and_then(|root| {
            let (file, root) = (file.canonicalize().ok()?, root.canonicalize().ok()?);
            Some(text(file.strip_prefix(root).ok()?))
        });
        let own_folder = inside.is_none().then(|| folder_of(&file));
        Ok(Self {
            name: inside.unwrap_or_else(|| text(file.file_name().unwrap_or_default().as_ref())),
            roots: own_folder.into_iter().chain(root).map(text).collect(),
            is_loose: root.is_none(),
            file: Some(file),
        })
    }

    /// The name without extensions, under which a mail finds all its parts.
    pub(super) fn stem(&self) -> &str {
        let is_known = |end: &str| {
            let others = ["tera", "dom", "markdown"];
            Format::named(end).is_some() || others.iter().any(|own| own.eq_ignore_ascii_case(end))
        };
        let mut name = self.name.as_str();
        while let Some((stem, _)) = name.rsplit_once('.').filter(|(_, end)| is_known(end)) {
            name = stem;
        }
        name
    }

    /// The format that a file's extension gives, or the first in which a name exists.
    pub(super) fn format(&self, views: &Views, steering: &Steering) -> Format {
        if self.file.is_none() {
            let exists = |format: &Format| {
                let found = views.find(&self.name, steering.clone().format(*format));
                !matches!(found, Ok(None))
            };
            let usual = [Format::HTML, Format::TEXT, Format::XML, Format::SVG];
            return usual.into_iter().find(exists).unwrap_or_default();
        }
        let name = self.name.rsplit('/').next().unwrap_or_default();
        let name = name.to_lowercase();
        let mut extensions = name.split('.').skip(1).filter(|end| *end != "tera");
        match extensions.clone().filter_map(Format::named).last() {
            Some(format) => format,
            None if extensions.next().is_some() => Format::TEXT,
            // With nothing to go by, escaping is the safer guess.
            None => Format::HTML,
        }
    }
}

pub(super) fn folder_of(file: &Path) -> &Path {
    let folder = file.parent().filter(|folder| *folder != "");
    folder.unwrap_or(Path::new("."))
}

fn text(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}
