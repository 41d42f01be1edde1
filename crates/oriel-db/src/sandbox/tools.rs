//! PostgreSQL's programs, and the user that they run as.

use std::{
    env,
    ffi::OsStr,
    fs, io,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

pub(super) struct Tools {
    folder: PathBuf,
    /// The user and group to run as. PostgreSQL refuses to run as root.
    user: Option<(u32, u32)>,
}

impl Tools {
    pub(super) fn find() -> io::Result<Self> {
        let folder = Self::folder().ok_or_else(|| {
            io::Error::other(
                "PostgreSQL's `initdb` and `pg_ctl` were not found; install the server, or put \
                 their folder on PATH",
            )
        })?;
        Ok(Self {
            folder,
            user: unprivileged_user()?,
        })
    }

    /// On PATH, or else where distributions keep the newest version.
    pub(super) fn folder() -> Option<PathBuf> {
        let versions = [
            "/usr/lib/postgresql",
            "/usr",
            "/opt/homebrew/opt",
            "/usr/local/opt",
        ];
        let entries = versions
            .iter()
            .filter_map(|parent| fs::read_dir(parent).ok())
            .flatten()
            .flatten();
        let mut installed: Vec<(u32, PathBuf)> = entries
            .filter_map(|entry| {
                let name = entry.file_name().into_string().ok()?;
                let version = name
                    .trim_start_matches("pgsql-")
                    .trim_start_matches("postgresql@");
                Some((version.parse().ok()?, entry.path().join("bin")))
            })
            .collect();
        installed.sort();
        let path = env::var_os("PATH").unwrap_or_default();
        let newest_first = installed.into_iter().rev().map(|(_, folder)| folder);
        env::split_paths(&path).chain(newest_first).find(|folder| {
            ["initdb", "pg_ctl"]
                .iter()
                .all(|program| folder.join(program).is_file())
        })
    }

    pub(super) fn path(&self, program: &str) -> PathBuf {
        self.folder.join(program)
    }

    /// A command that runs as the cluster's user, unaffected by variables such as `PGPORT`.
    pub(super) fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .env_clear()
            .envs(env::vars_os().filter(|(name, _)| name == "PATH"));
        command
            .env("LC_ALL", "C")
            .current_dir("/")
            .stdin(Stdio::null());
        #[cfg(unix)]
        if let Some((user, group)) = self.user {
            use std::os::unix::process::CommandExt;
            command.uid(user).gid(group);
        }
        command
    }

    /// Gives a file or folder to the cluster's user alone.
    pub(super) fn hand_over(&self, path: &Path) -> io::Result<()> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{PermissionsExt, chown};
            fs::set_permissions(
                path,
                fs::Permissions::from_mode(if path.is_dir() { 0o700 } else { 0o600 }),
            )?;
            chown(
                path,
                self.user.map(|(user, _)| user),
                self.user.map(|(_, group)| group),
            )?;
        }
        Ok(())
    }
}

/// Runs a command to its end. Its output is returned, or put in the error.
pub(super) fn run(command: &mut Command) -> io::Result<String> {
    let output = command.output()?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned());
    }
    let (program, complaint) = (
        command.get_program().display(),
        String::from_utf8_lossy(&output.stderr),
    );
    Err(io::Error::other(format!(
        "{program} failed: {}",
        complaint.trim()
    )))
}

fn unprivileged_user() -> io::Result<Option<(u32, u32)>> {
    let id = |arguments: &[&str]| {
        run(Command::new("id").args(arguments))
            .ok()?
            .parse::<u32>()
            .ok()
    };
    if id(&["-u"]) != Some(0) {
        return Ok(None);
    }
    let user = ["postgres", "nobody"]
        .iter()
        .find_map(|name| id(&["-u", name]).zip(id(&["-g", name])));
    user.map(Some).ok_or_else(|| {
        io::Error::other(
            "PostgreSQL cannot run as root, and there is no user `postgres` or `nobody`",
        )
    })
}
