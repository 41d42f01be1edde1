use std::collections::BTreeMap;

use oriel_db::Migrations;
use oriel_dispatch::streamed::Receiver;
use oriel_dispatch::{Application, Error, Installer, Plugin, Result, Shutdown};
use oriel_view::ErrorKind;

use crate::file_store::State;
use crate::picture::Lanes;
use crate::settings::Settings;
use crate::store::{Archive, Store};
use crate::{FileStore, Size, receive, serve};

/// The plugin that keeps files where `STORAGE_URL` says, serves them, and clears those that no row
/// holds. It needs a database. Its config section is `storage`.
#[derive(Debug)]
#[must_use]
pub struct Storage {
    sizes: BTreeMap<String, Size>,
}

impl Storage {
    /// The plugin, with the sizes `thumb` (within 320 pixels) and `large` (within 1,280).
    pub fn new() -> Self {
        let sizes = BTreeMap::new();
        Self { sizes }
            .size("thumb", Size::within(320, 320))
            .size("large", Size::within(1280, 1280))
    }

    /// Names a size of images, in place of any with that name.
    pub fn size(mut self, name: &str, size: Size) -> Self {
        self.sizes.insert(name.to_owned(), size);
        self
    }

    /// Its table, under the owner `oriel_storage`. It applies this by itself at start.
    pub fn migrations() -> oriel_db::Result<Migrations> {
        let files = include_str!("../migrations/1_files.sql");
        let mysql = include_str!("../migrations/1_files.mysql.sql");
        Migrations::new(
            "oriel_storage",
            [("1_files.sql", files), ("1_files.mysql.sql", mysql)],
        )
    }
}

impl Default for Storage {
    fn default() -> Self {
        Self::new()
    }
}

impl Plugin for Storage {
    fn install(&mut self, app: &mut Installer) -> Result {
        if app.state::<State>().is_some() {
            return Err(Error::internal(
                "the `Storage` plugin is added twice; give all sizes to one",
            ));
        }
        let settings = Settings::read(app)?;
        if let Some((name, _)) = self.sizes.iter().find(|(_, size)| size.is_empty()) {
            return Err(Error::internal(format!(
                "the size `{name}` must be at least one pixel wide and high"
            )));
        }
        app.add_controller(serve::controller());
        app.add_state(Receiver {
            limit: settings.file_bytes,
            receive: |app, part| Box::pin(receive::part(app, part)),
        });
        let store = Store::open(&settings, app)?;
        app.add_state(Archive(store.clone()));
        app.add_state(State {
            store,
            lanes: Lanes::new(settings.image_threads),
            sizes: self.sizes.clone(),
            holders: Default::default(),
            settings,
        });
        Ok(())
    }

    async fn start(&self, app: &Application) -> Result {
        Self::migrations()?.migrate(FileStore::of(app)?.db).await?;
        Ok(())
    }

    async fn work(&self, app: &Application, shutdown: Shutdown) {
        let Ok(files) = FileStore::of(app) else {
            return;
        };
        let pause = files.state.settings.sweep_seconds.get();
        while !shutdown.is_due() {
            if let Err(error) = files.sweep_until(|| shutdown.is_due()).await {
                tracing::warn!("cannot clear the files that no row holds: {error}");
            }
            // Whether the pause ends or is cut short, the loop's condition decides.
            let _ = tokio::time::timeout(pause, shutdown.due()).await;
        }
    }

    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        let fault = |error: Error| oriel_view::Error::new(ErrorKind::Config, error.to_string());
        Vec::from_iter(FileStore::of(app).err().map(fault))
    }
}
