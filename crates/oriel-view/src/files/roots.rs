use std::fmt;
use std::sync::{Arc, PoisonError, RwLock};

use super::{Files, Home, Watched};
use crate::{Error, ErrorKind, Name, Render, Result};

/// Bounds the memory that an application spends if it names roots after what users send.
const MAX_EXTENSIONS: usize = 64;

type Load<T> = dyn Fn(&[Files]) -> Result<T> + Send + Sync;

/// Something made from a view's template roots, and made again for each set of extra roots that a
/// job brings. Extra roots are read when first asked for, and kept.
pub struct Roots<T> {
    home: Home,
    folders: Vec<Files>,
    load: Arc<Load<T>>,
    own: Watched<T>,
    extensions: RwLock<Vec<Extension<T>>>,
}

struct Extension<T> {
    before: Vec<Name>,
    after: Vec<Name>,
    watched: Watched<T>,
}

impl<T: 'static> Roots<T> {
    /// Loads the view's own roots now. `load` gets folders in the order in which to search them.
    pub fn new(
        home: &Home,
        roots: &[String],
        load: impl Fn(&[Files]) -> Result<T> + Send + Sync + 'static,
    ) -> Self {
        let load: Arc<Load<T>> = Arc::new(load);
        let folders: Vec<_> = roots.iter().map(|root| home.files(root)).collect();
        Self {
            home: home.clone(),
            own: watch(folders.clone(), &load),
            folders,
            load,
            extensions: RwLock::default(),
        }
    }

    /// What was made from the view's own roots.
    pub fn own(&self) -> Result<Arc<T>> {
        self.own.get()
    }

    /// What was made from the view's own roots and the job's.
    pub fn get(&self, job: &Render<'_>) -> Result<Arc<T>> {
        match (job.roots_before(), job.roots_after()) {
            ([], []) => self.own(),
            (before, after) => self.extended(before, after),
        }
    }

    /// Loads again whatever has changed on disk.
    pub fn refresh(&self) {
        self.own.refresh();
        let extensions = self.extensions.read();
        for extension in extensions.unwrap_or_else(PoisonError::into_inner).iter() {
            extension.watched.refresh();
        }
    }

    fn extended(&self, before: &[Name], after: &[Name]) -> Result<Arc<T>> {
        let kept = (self
            .extensions
            .read()
            .unwrap_or_else(PoisonError::into_inner))
        .iter()
        .find(|known| known.before == before && known.after == after)
        .map(|known| known.watched.get());
        if let Some(loaded) = kept {
            return loaded;
        }

        let climbs = |root: &&Name| root.split(['/', '\\']).any(|part| part == "..");
        if let Some(root) = before.iter().chain(after).find(climbs) {
            let message = format!("the template root `{root}` of a request may not contain `..`");
            return Err(Error::new(ErrorKind::Config, message));
        }
        let open = |root: &Name| self.home.files(root);
        let folders = (before.iter().map(open))
            .chain(self.folders.iter().cloned())
            .chain(after.iter().map(open));
        let watched = watch(folders.collect(), &self.load);
        let loaded = watched.get();

        let extensions = self.extensions.write();
        let mut extensions = extensions.unwrap_or_else(PoisonError::into_inner);
        if extensions.len() == MAX_EXTENSIONS {
            extensions.remove(0);
        }
        extensions.push(Extension {
            before: before.to_vec(),
            after: after.to_vec(),
            watched,
        });
        loaded
    }
}

impl<T> fmt::Debug for Roots<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Roots").field(&self.folders).finish()
    }
}

fn watch<T: 'static>(folders: Vec<Files>, load: &Arc<Load<T>>) -> Watched<T> {
    let load = Arc::clone(load);
    Watched::new(folders, move |folders| load(folders))
}
