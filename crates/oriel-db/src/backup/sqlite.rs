//! SQLite: a backup is a database file, and a restore swaps files.

use std::{
    ffi::OsString,
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
    time::Duration,
};

use sqlx::{
    ConnectOptions as _, Connection as _, Executor as _, SqliteConnection,
    sqlite::SqliteConnectOptions,
};

use super::{
    Contents, Method, Scratch, Task, damaged, failure, file::resolved, in_use, replaced_now,
    scratch::set_mode,
};
use crate::{
    Dialect, Error, ErrorKind, Result,
    driver::{self, SqliteFile},
    files,
    value::decimal,
};

/// The files beside a database that hold commits, or how to undo half of one.
const LOGS: [&str; 2] = ["-wal", "-journal"];
const INDEX: &str = "-shm";
/// Each running application holds a shared lock on this one, and a restore the exclusive one.
const USERS: &str = ".users";
const BUSY: &str = "5";

pub(super) struct Sqlite<'a> {
    options: &'a SqliteConnectOptions,
    path: PathBuf,
}

impl<'a> Sqlite<'a> {
    pub(super) fn new(file: &'a SqliteFile) -> Self {
        Self {
            options: &file.options,
            path: resolved(file.options.get_filename()),
        }
    }

    /// A database on a disk that takes no lock file is still worth serving.
    pub(super) fn share(&self) -> Result<Option<File>> {
        let Ok(users) = self.users() else {
            return Ok(None);
        };
        match users.try_lock_shared() {
            Err(TryLockError::WouldBlock) => Err(Error::new(
                ErrorKind::Unavailable,
                format!("{} is being restored; wait for that", self.path.display()),
            )),
            _ => Ok(Some(users)),
        }
    }

    /// Opened for reading where it exists, since another user may have made it.
    fn users(&self) -> io::Result<File> {
        let path = with_suffix(&self.path, USERS);
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        File::open(&path).or_else(|_| {
            let file = File::create(&path)?;
            set_mode(&path, 0o644);
            Ok(file)
        })
    }

    /// The lock file tells of applications, even when the database is corrupt or deleted. SQLite's
    /// own lock tells of any other program.
    async fn take_over(&self) -> Result<File> {
        let users = self.users().map_err(self.failure())?;
        if let Err(TryLockError::WouldBlock) = users.try_lock() {
            return Err(in_use(self.path.display(), "a running application"));
        }
        // Closing the last connection also moves the log's commits into the file.
        let seize = "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT";
        let options = plain(&self.path).busy_timeout(Duration::from_secs(1));
        let seized = on(&options, async |db| db.execute(seize).await).await;
        match seized {
            Err(error) if error.code() == Some(BUSY) => {
                Err(in_use(self.path.display(), "another program"))
            }
            _ => Ok(users),
        }
    }

    /// Gives the present files another name. The database itself also keeps its own where it can,
    /// so that there is no moment without one.
    fn set_aside(&self) -> io::Result<Option<PathBuf>> {
        let kept = self.path.with_added_extension(replaced_now());
        let link = fs::hard_link(&self.path, &kept).or_else(|_| fs::rename(&self.path, &kept));
        let existed = if_there(link)?;
        for log in LOGS {
            let (from, to) = (with_suffix(&self.path, log), with_suffix(&kept, log));
            if_there(fs::rename(from, &to))?;
            set_mode(&to, 0o600);
        }
        if_there(fs::remove_file(with_suffix(&self.path, INDEX)))?;
        Ok(existed.then_some(kept))
    }

    /// A restore that root runs must leave a file that the application's user can open.
    #[cfg(unix)]
    fn bequeath(&self, copy: &Path) {
        use std::os::unix::fs::{MetadataExt, chown};
        let own = fs::metadata(&self.path).inspect(|own| set_mode(copy, own.mode() & 0o777));
        if let Ok(model) = own.or_else(|_| fs::metadata(self.path.with_file_name(""))) {
            // Any other user cannot give a file away, and has no need to.
            let _ = chown(copy, Some(model.uid()), Some(model.gid()));
        }
    }

    fn failure(&self) -> impl Fn(io::Error) -> Error {
        files::failure(ErrorKind::Other, &self.path)
    }
}

impl Method for Sqlite<'_> {
    fn occupies(&self, path: &Path) -> bool {
        let mut suffixes = ["", INDEX, USERS].into_iter().chain(LOGS);
        suffixes.any(|suffix| with_suffix(&self.path, suffix) == path)
    }

    /// It is one read, on a connection outside the pool, so no writer waits for it.
    fn write<'a>(&'a self, copy: &'a Path) -> Task<'a> {
        Box::pin(async move {
            fs::metadata(&self.path).map_err(self.failure())?;
            let name = (copy.to_str()).ok_or_else(|| failure("its path is not UTF-8"))?;
            let vacuum = sqlx::query("VACUUM INTO $1").bind(name);
            let options = self.options.clone().create_if_missing(false);
            let copied = on(&options, async move |db| vacuum.execute(db).await).await;
            copied.map(drop)
        })
    }

    fn verify<'a>(&'a self, copy: &'a Path) -> Task<'a, Contents> {
        Box::pin(async move {
            let sql = "SELECT (SELECT integrity_check FROM pragma_integrity_check),
                              (SELECT page_count FROM pragma_page_count)
                                  * (SELECT page_size FROM pragma_page_size),
                              EXISTS (SELECT 1 FROM sqlite_schema WHERE type = 'table')";
            let read = async |db: &mut SqliteConnection| sqlx::query_as(sql).fetch_one(db).await;
            let (verdict, whole, has_tables): (String, u64, bool) =
                on(&plain(copy), read).await.map_err(damaged)?;
            // SQLite reads zeros for the missing part of a last page.
            match fs::metadata(copy).map_err(failure)?.len() {
                length if length < whole => Err(damaged(format!("{length} of {whole} bytes"))),
                _ if verdict != "ok" => Err(damaged(verdict)),
                _ => Ok(Contents::of(has_tables)),
            }
        })
    }

    fn restore<'a>(&'a self, file: &'a Path, _: Option<&'a Path>) -> Task<'a, Option<PathBuf>> {
        Box::pin(async move {
            let copy = Scratch::beside(&self.path)?;
            copy_with_logs(file, copy.path()).map_err(self.failure())?;
            self.verify(copy.path()).await?.require_tables()?;
            if fs::metadata(with_suffix(copy.path(), "-wal")).is_ok_and(|log| log.len() > 0) {
                return Err(failure("its `-wal` file could not be merged into it"));
            }
            let _alone = self.take_over().await?;
            #[cfg(unix)]
            self.bequeath(copy.path());
            let kept = self.set_aside().map_err(self.failure())?;
            copy.move_to(&self.path)?;
            Ok(kept.inspect(|kept| set_mode(kept, 0o600)))
        })
    }
}

/// Options that change nothing in the file, and make none.
fn plain(path: &Path) -> SqliteConnectOptions {
    let options = SqliteConnectOptions::new().filename(path);
    options.collation("decimal", decimal::collate)
}

/// Does `work` on a connection that is closed before this returns.
async fn on<T>(
    options: &SqliteConnectOptions,
    work: impl AsyncFnOnce(&mut SqliteConnection) -> sqlx::Result<T>,
) -> Result<T> {
    let result = async {
        let mut connection = options
            .clone()
            .disable_statement_logging()
            .connect()
            .await?;
        let result = work(&mut connection).await;
        connection.close().await.and(result)
    };
    (result.await).map_err(|cause| driver::translate(Dialect::Sqlite, &cause))
}

/// A file that was copied by other means may have its latest commits beside it.
fn copy_with_logs(from: &Path, to: &Path) -> io::Result<()> {
    let copy = |suffix| {
        let mut source = File::open(with_suffix(from, suffix))?;
        let mut target = File::create(with_suffix(to, suffix))?;
        io::copy(&mut source, &mut target)?;
        // Some disks say only now that they are full, which is still before anything is replaced.
        target.sync_all()
    };
    copy("")?;
    (LOGS.into_iter()).try_for_each(|log| if_there(copy(log)).map(drop))
}

/// Whether the file that was acted on existed.
fn if_there(result: io::Result<()>) -> io::Result<bool> {
    match result {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(false),
        result => result.map(|()| true),
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(suffix);
    name.into()
}
