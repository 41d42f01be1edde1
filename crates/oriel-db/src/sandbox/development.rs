//! A kept server that runs while any process uses it.

use std::{
    fs::{self, File},
    io,
    path::Path,
};

use super::Cluster;
use crate::{Dialect, Error, ErrorKind, Result, files::failure};

/// A share in a kept [`Cluster`]. The first starts the server, and the last to be dropped stops it.
/// If that one is killed instead, the next takes the server over.
#[derive(Debug)]
pub struct DevelopmentServer {
    cluster: Cluster,
    /// Locked by one process at a time, while it joins or leaves.
    door: File,
    /// Every user holds a shared lock on it.
    users: File,
}

impl DevelopmentServer {
    /// Joins the server of this kind, such as `postgres`, in the folder of that name under `parent`.
    pub fn join(kind: &str, parent: &Path) -> Result<Self> {
        let dialect = match Dialect::from_name(kind) {
            Some(dialect @ (Dialect::Postgres | Dialect::MySql)) => dialect,
            Some(Dialect::Sqlite) | None => {
                let message =
                    format!("`{kind}` is not a kind of database server; use `postgres` or `mysql`");
                return Err(Error::new(ErrorKind::Config, message));
            }
        };
        let folder = parent.join(dialect.to_string());
        let lock = || {
            fs::create_dir_all(parent)?;
            let door = File::create(folder.with_extension("door"))?;
            let users = File::create(folder.with_extension("users"))?;
            door.lock()?;
            users.lock_shared()?;
            Ok((door, users))
        };
        let (door, users) = lock().map_err(failure(ErrorKind::Unavailable, &folder))?;
        let cluster = Cluster::kept_for(dialect, &folder)?;
        door.unlock()
            .map_err(failure(ErrorKind::Unavailable, &folder))?;
        Ok(Self {
            cluster,
            door,
            users,
        })
    }

    /// The URL of its database, password included.
    pub fn url(&self) -> String {
        self.cluster.url()
    }

    fn is_last(&self) -> io::Result<bool> {
        self.door.lock()?;
        self.users.unlock()?;
        Ok(self.users.try_lock().is_ok())
    }
}

impl Drop for DevelopmentServer {
    fn drop(&mut self) {
        if self.is_last().unwrap_or(false)
            && let Err(error) = self.cluster.stop()
        {
            tracing::warn!(%error, "could not stop the development server");
        }
        // A child process that is just starting may hold a copy of each file.
        let _ = (self.users.unlock(), self.door.unlock());
    }
}
