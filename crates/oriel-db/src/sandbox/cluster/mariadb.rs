//! Running MariaDB, which has nothing like `pg_ctl`.

use std::{
    fs,
    io::{self, Read},
    net::{Ipv4Addr, TcpStream},
    path::PathBuf,
    process::Stdio,
    thread,
    time::{Duration, Instant},
};

use super::{Cluster, Program};
use crate::{installed, sandbox::tools::run};

const PATIENCE: Duration = Duration::from_secs(120);

/// Relative paths start at the cluster's `data`, which keeps odd characters in the folder's name
/// away from the shell script that installs it.
const ALWAYS: &[&str] = &[
    "--skip-name-resolve",
    "--tmpdir=..",
    "--innodb-log-file-size=16M",
    "--innodb-use-native-aio=0",
    // Room for the largest mail.
    "--max-allowed-packet=64M",
];

const WITHOUT_DURABILITY: &[&str] = &[
    "--loose-debug-no-sync",
    "--loose-innodb-flush-method=nosync",
    "--loose-innodb-file-per-table=0",
    "--innodb-flush-log-at-trx-commit=0",
    "--innodb-doublewrite=0",
    "--innodb-stats-persistent=0",
    "--max-connections=400",
];

pub(super) struct MariaDb;

impl Program for MariaDb {
    fn folder(&self) -> io::Result<PathBuf> {
        let server = find("mariadbd").filter(|_| find("mariadb-install-db").is_some());
        server.ok_or_else(missing)
    }

    fn user(&self) -> &'static str {
        "mysql"
    }

    fn kill(&self) -> &'static str {
        r#"kill -9 "$(cat "$2/pid")""#
    }

    fn is_initialised(&self, cluster: &Cluster) -> bool {
        cluster.folder.join("start.sql").exists()
    }

    fn initialise(&self, cluster: &Cluster) -> io::Result<()> {
        let Cluster { tools, folder, .. } = cluster;
        let installer = find("mariadb-install-db").ok_or_else(missing)?;
        let mut install = tools.command(installer.join("mariadb-install-db"));
        install.current_dir(folder);
        install.args(["--no-defaults", "--datadir=./data", "--skip-test-db"]);
        run(install.args(options(cluster)))?;

        let password = fs::read_to_string(folder.join("password"))?;
        let sql = format!(
            "CREATE USER IF NOT EXISTS oriel@'127.0.0.1' IDENTIFIED BY '{password}';\n\
             GRANT ALL ON *.* TO oriel@'127.0.0.1' WITH GRANT OPTION;\n\
             CREATE DATABASE IF NOT EXISTS oriel COLLATE utf8mb4_nopad_bin;\n"
        );
        fs::write(folder.join("start.sql"), sql)?;
        tools.hand_over(&folder.join("start.sql"))
    }

    fn launch(&self, cluster: &Cluster) -> io::Result<()> {
        let Cluster { tools, folder, .. } = cluster;
        // A server that crashed has left it behind.
        let _ = fs::remove_file(ready_file(cluster));
        let mut command = tools.command(tools.path("mariadbd"));
        command.arg("--no-defaults").args(options(cluster));
        command.arg("--datadir").arg(folder.join("data"));
        command.arg("--init-file").arg(folder.join("start.sql"));
        command.arg("--pid-file").arg(ready_file(cluster));
        command.args(["--bind-address=127.0.0.1", "--socket=", "--port"]);
        command.arg(cluster.port.to_string());
        // Ctrl-C in the terminal that started it must spare it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let log = fs::File::create(folder.join("log"))?;
        let mut server = command.stdout(Stdio::null()).stderr(log).spawn()?;

        // The server writes its own file only once it has started.
        let pid = folder.join("pid");
        let started = fs::write(&pid, server.id().to_string()).and_then(|()| {
            tools.hand_over(&pid)?;
            wait_until("start", || match server.try_wait()? {
                Some(status) => Err(io::Error::other(format!("mariadbd failed: {status}"))),
                None => Ok(self.is_running(cluster)),
            })
        });
        if started.is_err() {
            let _ = server.kill();
            let _ = fs::remove_file(pid);
        }
        thread::spawn(move || server.wait());
        started
    }

    /// The server speaks first, once it is ready.
    fn is_running(&self, cluster: &Cluster) -> bool {
        let greeting = || {
            let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, cluster.port))?;
            stream.set_read_timeout(Some(Duration::from_secs(10)))?;
            stream.read_exact(&mut [0; 4])
        };
        ready_file(cluster).exists() && greeting().is_ok()
    }

    fn stop(&self, cluster: &Cluster) -> io::Result<()> {
        let pid = fs::read_to_string(ready_file(cluster))?;
        let mut kill = cluster.tools.command("sh");
        run(kill.args(["-c", r#"kill "$0""#, pid.trim()]))?;
        wait_until("stop", || Ok(!ready_file(cluster).exists()))?;
        fs::remove_file(cluster.folder.join("pid"))
    }

    fn url(&self, Cluster { password, port, .. }: &Cluster) -> String {
        format!("mysql://oriel:{password}@127.0.0.1:{port}/oriel?ssl-mode=disabled")
    }
}

fn options(cluster: &Cluster) -> impl Iterator<Item = &&str> {
    let risky = WITHOUT_DURABILITY.iter().filter(|_| cluster.is_temporary());
    ALWAYS.iter().chain(risky)
}

/// Holds the server's process id for as long as it runs.
fn ready_file(cluster: &Cluster) -> PathBuf {
    cluster.folder.join("ready")
}

/// The folder that holds a program. Servers are often not on a user's PATH.
fn find(program: &str) -> Option<PathBuf> {
    let usual = ["/usr/sbin", "/usr/libexec", "/usr/local/sbin"].map(PathBuf::from);
    (installed::on_path().into_iter().chain(usual)).find(|folder| folder.join(program).is_file())
}

fn missing() -> io::Error {
    io::Error::other(
        "MariaDB's `mariadbd` and `mariadb-install-db` were not found; install the server, or put \
         their folders on PATH",
    )
}

fn wait_until(verb: &str, mut has_happened: impl FnMut() -> io::Result<bool>) -> io::Result<()> {
    let deadline = Instant::now() + PATIENCE;
    while !has_happened()? {
        if Instant::now() > deadline {
            let message = format!("mariadbd did not {verb} in {PATIENCE:?}");
            return Err(io::Error::other(message));
        }
        thread::sleep(Duration::from_millis(20));
    }
    Ok(())
}
