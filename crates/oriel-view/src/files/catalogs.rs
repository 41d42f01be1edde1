use std::fmt;
use std::sync::Arc;

use super::{Files, Roots};
use crate::{Error, ErrorKind, Render, Result, Setup};

/// The [`Roots`] of a view that loads its files into a catalog, from before the view is set up.
pub struct Catalogs<T> {
    /// As messages name it.
    view: &'static str,
    roots: Option<Roots<T>>,
}

impl<T: 'static> Catalogs<T> {
    /// None yet.
    pub fn new(view: &'static str) -> Self {
        Self { view, roots: None }
    }

    /// Loads the view's own roots. Outside development, their first fault stops the start.
    pub fn load(
        &mut self,
        setup: &Setup<'_>,
        roots: &[String],
        load: impl Fn(&[Files]) -> Result<T> + Send + Sync + 'static,
        first_fault: impl FnOnce(&T) -> Option<Error>,
    ) -> Result<()> {
        let roots = self.roots.insert(Roots::new(setup.home(), roots, load));
        match setup.is_development() {
            true => Ok(()),
            false => first_fault(&*roots.own()?).map_or(Ok(()), Err),
        }
    }

    /// That of the view's own roots.
    pub fn own(&self) -> Result<Arc<T>> {
        self.roots()?.own()
    }

    /// That of the view's roots and the job's.
    pub fn get(&self, job: &Render<'_>) -> Result<Arc<T>> {
        self.roots()?.get(job)
    }

    /// The one in which to see whether the view has a job's template. If the job's roots cannot be
    /// read that is the view's own, since rendering is the place to say why.
    pub fn to_search(&self, job: &Render<'_>) -> Option<Arc<T>> {
        self.get(job).or_else(|_| self.own()).ok()
    }

    /// Loads again whatever has changed on disk.
    pub fn refresh(&self) {
        self.roots.iter().for_each(Roots::refresh);
    }

    fn roots(&self) -> Result<&Roots<T>> {
        self.roots.as_ref().ok_or_else(|| {
            let message = format!("the {} view has not been set up", self.view);
            Error::new(ErrorKind::Config, message)
        })
    }
}

impl<T> fmt::Debug for Catalogs<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.roots.fmt(f)
    }
}
