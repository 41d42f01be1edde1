//! For what bookshelf does not show: an application of a test's own.

use std::net::SocketAddr;
use std::{env, fs, thread};

use oriel::actix_web::rt::System;
use oriel::{App, Shutdown};

use super::require;

/// An application that serves from a thread until it is dropped.
pub(crate) struct Inline {
    pub(crate) address: SocketAddr,
    _stop: Box<dyn FnOnce() + Send + Sync>,
}

impl Inline {
    pub(crate) fn serve(app: App) -> Self {
        // In the current folder it would find bookshelf's config.
        let home = ("ORIEL_HOME", env!("CARGO_TARGET_TMPDIR"));
        let app = app.variables([("ORIEL_ENV", "test"), ("PORT", "0"), home]);
        let server = app.set("server.workers", 1).bind().unwrap();
        let (address, (shutdown, stop)) = (server.address(), Shutdown::new());
        thread::spawn(|| System::new().block_on(server.run_until(shutdown)).unwrap());
        Self {
            address,
            _stop: Box::new(stop),
        }
    }

    pub(crate) fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }
}

/// A file of an npm package under `NODE_PATH`, if it is installed.
pub(crate) fn npm_file(path: &str) -> Option<Vec<u8>> {
    let folders = env::var_os("NODE_PATH").unwrap_or_default();
    let file = env::split_paths(&folders).find_map(|folder| fs::read(folder.join(path)).ok());
    require(format!("{path} from npm"), file.is_some());
    file
}
