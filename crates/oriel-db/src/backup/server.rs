//! The steps of a restore that all servers share.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use tokio::time::sleep;
use url::Url;

use super::{Contents, Method, Scratch, Task, extension, in_use, replaced_now};
use crate::{Db, Result, sql::quote};

/// A server takes a moment to notice that an application has stopped.
const LOOKS: u32 = 20;
const PAUSE: Duration = Duration::from_millis(100);

/// One kind of server, and its programs.
pub(super) trait Dumper {
    /// Counts the other connections that this user has to this database.
    const OTHERS: &str;

    /// The database's name, and a URL for the server without it.
    fn name_and_server(&self) -> (&str, Url);

    async fn dump(&self, copy: &Path) -> Result<()>;

    async fn verify(&self, copy: &Path) -> Result<Contents>;

    /// Replaces all that the database holds. After a failure it holds what it did before, for
    /// which `kept` may be needed.
    async fn load(&self, file: &Path, kept: Option<&Path>) -> Result<()>;
}

pub(super) struct OnServer<'a, D>(pub(super) &'a Db, pub(super) D);

impl<D: Dumper> Method for OnServer<'_, D> {
    fn occupies(&self, _: &Path) -> bool {
        false
    }

    fn write<'a>(&'a self, copy: &'a Path) -> Task<'a> {
        Box::pin(self.1.dump(copy))
    }

    fn verify<'a>(&'a self, copy: &'a Path) -> Task<'a, Contents> {
        Box::pin(self.1.verify(copy))
    }

    fn restore<'a>(
        &'a self,
        file: &'a Path,
        keep_in: Option<&'a Path>,
    ) -> Task<'a, Option<PathBuf>> {
        Box::pin(async move {
            self.1.verify(file).await?.require_tables()?;
            self.create_if_missing().await?;
            self.require_unused().await?;
            let kept = match keep_in {
                Some(folder) => self.keep(folder).await.map_err(|error| {
                    (error.at("the present database cannot be kept"))
                        .advise("add --no-keep to replace it all the same")
                })?,
                None => None,
            };
            self.1.load(file, kept.as_deref()).await?;
            Ok(kept)
        })
    }
}

impl<D: Dumper> OnServer<'_, D> {
    async fn create_if_missing(&self) -> Result<()> {
        let Self(db, dumper) = self;
        let Err(error) = db.query("SELECT 1").execute().await else {
            return Ok(());
        };
        let (name, server) = dumper.name_and_server();
        let admin = Db::open_with(server.as_str(), db.pool.settings.clone())?;
        let name = quote(name);
        let created = db.dialect().engine().create_database(&admin, &name).await;
        admin.close().await;
        created.map_err(|cause| error.advise(format_args!("nor can it be created: {cause}")))
    }

    async fn require_unused(&self) -> Result<()> {
        let mut others = 0;
        for _ in 0..LOOKS {
            others = self.0.query(D::OTHERS).one::<i64>().await?;
            if others == 0 {
                return Ok(());
            }
            sleep(PAUSE).await;
        }
        let by = format!("other connections of this user ({others})");
        Err(in_use(self.0, &by))
    }

    async fn keep(&self, folder: &Path) -> Result<Option<PathBuf>> {
        let copy = Scratch::within(folder)?;
        self.1.dump(copy.path()).await?;
        if self.1.verify(copy.path()).await? == Contents::Nothing {
            return Ok(None);
        }
        let kept = folder.join(format!("{}.{}", replaced_now(), extension(self.0)));
        copy.move_to(&kept)?;
        // For whoever finds this command killed half-way.
        tracing::info!("the present database is copied to {}", kept.display());
        Ok(Some(kept))
    }
}

/// The password in a URL's authority.
pub(super) fn password(url: &Url) -> Option<String> {
    let decoded = percent_encoding::percent_decode_str(url.password()?);
    Some(decoded.decode_utf8_lossy().into_owned())
}

/// The last parameter with one of these names.
pub(super) fn parameter(url: &Url, names: &[&str]) -> Option<String> {
    let given = url.query_pairs().filter(|(key, _)| names.contains(&&**key));
    given.last().map(|(_, value)| value.into_owned())
}

/// The system's list of public authorities. Oriel's connections trust those by themselves, and the
/// servers' programs have to be told to.
pub(super) fn public_authorities() -> Option<String> {
    let usual = [
        "/etc/ssl/certs/ca-certificates.crt",
        "/etc/pki/tls/certs/ca-bundle.crt",
        "/etc/ssl/cert.pem",
    ];
    let found = usual.into_iter().find(|file| Path::new(file).is_file());
    found.map(Into::into)
}
