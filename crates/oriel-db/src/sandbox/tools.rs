//! A server's programs, and the user that they run as.

use std::{
    env,
    ffi::OsStr,
    fs, io,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

pub(super) struct Tools {
    folder: PathBuf,
    /// The user and group to run as. The servers refuse to run as root.
    user: Option<(u32, u32)>,
}

impl Tools {
    /// Under root, the programs in `folder` run as `user`, or else as `nobody`.
    pub(super) fn new(folder: PathBuf, user: &str) -> io::Result<Self> {
        Ok(Self {
            folder,
            user: unprivileged_user(user)?,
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

fn unprivileged_user(own: &str) -> io::Result<Option<(u32, u32)>> {
    let id = |arguments: &[&str]| {
        run(Command::new("id").args(arguments))
            .ok()?
            .parse::<u32>()
            .ok()
    };
    if id(&["-u"]) != Some(0) {
        return Ok(None);
    }
    let user = [own, "nobody"]
        .iter()
        .find_map(|name| id(&["-u", name]).zip(id(&["-g", name])));
    user.map(Some).ok_or_else(|| {
        io::Error::other(format!(
            "the server cannot run as root, and there is no user `{own}` or `nobody`"
        ))
    })
}
