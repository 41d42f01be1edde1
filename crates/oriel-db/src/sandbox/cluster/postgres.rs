//! Running PostgreSQL.

use std::{io, path::PathBuf, process::Command};

use super::{Cluster, Program};
use crate::{installed, sandbox::tools::run};

pub(super) struct Postgres;

impl Program for Postgres {
    /// On PATH, or else where distributions keep the newest version.
    fn folder(&self) -> io::Result<PathBuf> {
        let folders = installed::on_path().into_iter();
        let found = folders
            .chain(installed::postgres_versions())
            .find(|folder| {
                ["initdb", "pg_ctl"]
                    .iter()
                    .all(|program| folder.join(program).is_file())
            });
        found.ok_or_else(|| {
            io::Error::other(
                "PostgreSQL's `initdb` and `pg_ctl` were not found; install the server, or put \
                 their folder on PATH",
            )
        })
    }

    fn user(&self) -> &'static str {
        "postgres"
    }

    fn kill(&self) -> &'static str {
        r#""$1/pg_ctl" stop --pgdata "$2/data" --mode immediate"#
    }

    fn is_initialised(&self, cluster: &Cluster) -> bool {
        cluster.folder.join("data/PG_VERSION").exists()
    }

    fn initialise(&self, cluster: &Cluster) -> io::Result<()> {
        let mut initdb = cluster.tools.command(cluster.tools.path("initdb"));
        initdb.args([
            "--username=oriel",
            "--auth=password",
            "--encoding=UTF8",
            "--locale=C",
        ]);
        initdb.arg("--pwfile").arg(cluster.folder.join("password"));
        initdb.args(cluster.is_temporary().then_some("--no-sync"));
        run(initdb.arg("--pgdata").arg(cluster.folder.join("data"))).map(drop)
    }

    fn launch(&self, cluster: &Cluster) -> io::Result<()> {
        let mut options = format!(
            "-h 127.0.0.1 -p {} -c unix_socket_directories=''",
            cluster.port
        );
        if cluster.is_temporary() {
            options += " -c fsync=off -c full_page_writes=off -c max_connections=400 -c shared_buffers=32MB";
        }
        let mut start = pg_ctl(cluster, "start");
        start.args(["--options", &options, "--log"]);
        run(start.arg(cluster.folder.join("log"))).map(drop)
    }

    fn is_running(&self, cluster: &Cluster) -> bool {
        run(&mut pg_ctl(cluster, "status")).is_ok()
    }

    fn stop(&self, cluster: &Cluster) -> io::Result<()> {
        run(pg_ctl(cluster, "stop").args(["--mode", "fast"])).map(drop)
    }

    fn url(&self, Cluster { password, port, .. }: &Cluster) -> String {
        format!("postgres://oriel:{password}@127.0.0.1:{port}/postgres?sslmode=disable")
    }
}

fn pg_ctl(cluster: &Cluster, action: &str) -> Command {
    let mut command = cluster.tools.command(cluster.tools.path("pg_ctl"));
    command
        .args([action, "--wait", "--timeout=120", "--pgdata"])
        .arg(cluster.folder.join("data"));
    command
}
