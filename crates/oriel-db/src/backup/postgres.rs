//! PostgreSQL: a backup is `pg_dump`'s archive, and a restore is one transaction.

use std::{env, fs, io, path::Path, process::Stdio};

use futures_util::future::join3;
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    process::{ChildStdin, ChildStdout, Command},
};
use url::Url;

use super::{
    Contents, Scratch, damaged, failure,
    program::{Programs, Running, run},
    server::{Dumper, parameter, password, public_authorities},
};
use crate::{Db, Error, ErrorKind, Result, driver::Server};

const PACKAGE: &str = "PostgreSQL's client programs";

/// `public` and the schemas of extensions, which may be an administrator's to make.
const LASTING_SCHEMAS: &str = "SELECT nspname FROM pg_namespace
    WHERE nspname = 'public' OR oid IN (SELECT extnamespace FROM pg_extension)";

/// Statements that drop all that a dump holds, but for extensions and the schemas `$1`.
/// `pg_restore --clean` would leave what was made after the backup.
const DROPS: &str = "SELECT statement FROM (
    SELECT 0, format('DROP SCHEMA %I CASCADE;', nspname) FROM pg_namespace
    WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' AND nspname <> ALL ($1)
    UNION ALL
    SELECT rank, format('DROP %s IF EXISTS %s CASCADE;', replace(o.type, 'composite ', ''), o.identity)
    FROM pg_depend d JOIN pg_namespace n ON n.oid = d.refobjid,
         pg_identify_object(d.classid, d.objid, 0) o,
         array_position(ARRAY['view', 'materialized view', 'table', 'foreign table', 'sequence',
                              'operator family', 'operator', 'aggregate', 'type', 'composite type',
                              'function', 'procedure', 'collation', 'conversion',
                              'text search configuration', 'text search dictionary'], o.type) rank
    WHERE d.refclassid = 'pg_namespace'::regclass AND nspname = ANY ($1) AND nspname !~ '^pg_'
      AND rank IS NOT NULL
      AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = d.classid AND objid = d.objid
                                              AND objsubid = 0 AND deptype IN ('e', 'i'))
    UNION ALL
    SELECT 99, 'SELECT lo_unlink(oid) FROM pg_largeobject_metadata;'
) AS drops (rank, statement) ORDER BY rank";

const BEGIN: &str = "SET client_encoding = 'UTF8'; SET client_min_messages = error;
    SET statement_timeout = 0; SET lock_timeout = '30s'; BEGIN;\n";

pub(super) struct Postgres<'a> {
    db: &'a Db,
    server: &'a Server,
    programs: &'a Programs,
}

impl<'a> Postgres<'a> {
    pub(super) fn new(db: &'a Db, server: &'a Server, programs: &'a Programs) -> Self {
        Self {
            db,
            server,
            programs,
        }
    }

    fn pg_restore(&self, file: &Path) -> Result<Command> {
        let mut command = self.programs.find(&["pg_restore"], PACKAGE)?;
        command.arg(file);
        Ok(command)
    }

    /// A program that connects as Oriel does, told by variables, which other users cannot read.
    /// It needs the scratch file for as long as it runs.
    async fn client(&self, name: &str) -> Result<(Command, Scratch)> {
        let mut command = self.programs.find(&[name], PACKAGE)?;
        self.db.query("SELECT 1").execute().await?;
        // The programs empty their session's `search_path`, which the application would inherit.
        if self.server.is_shared() {
            let message = format!("`{name}` cannot go through a pooler; set `backups.url`");
            return Err(Error::new(ErrorKind::Config, message));
        }
        let (Server { url, options, .. }, scratch) =
            (self.server, Scratch::within(&env::temp_dir())?);
        let host = match options.get_socket() {
            Some(folder) => folder.display().to_string(),
            None => options.get_host().trim_matches(['[', ']']).to_owned(),
        };
        let tls = self.server.tls_settings();
        let authorities = match tls.root {
            Some(text) if text.trim_start().starts_with("-----BEGIN") => {
                fs::write(scratch.path(), text).map_err(failure)?;
                Some(scratch.path().display().to_string())
            }
            Some(file) if file != "system" => Some(file),
            _ => public_authorities().filter(|_| tls.mode.starts_with("verify")),
        };
        let variables = [
            ("PGHOST", Some(host)),
            ("PGHOSTADDR", parameter(url, &["hostaddr"])),
            ("PGPORT", Some(options.get_port().to_string())),
            ("PGUSER", Some(options.get_username().into())),
            (
                "PGPASSWORD",
                parameter(url, &["password"]).or(password(url)),
            ),
            ("PGDATABASE", Some(self.name().into())),
            ("PGOPTIONS", options.get_options().map(Into::into)),
            ("PGSSLMODE", Some(tls.mode.into())),
            ("PGSSLROOTCERT", authorities),
            ("PGSSLCERT", tls.certificate),
            ("PGSSLKEY", tls.key),
        ];
        let given = |(name, value): (&'static str, Option<String>)| Some((name, value?));
        command.envs(variables.into_iter().filter_map(given));
        command.env_remove("PGSERVICE").arg("--no-password");
        Ok((command, scratch))
    }

    fn name(&self) -> &str {
        let options = &self.server.options;
        options.get_database().unwrap_or(options.get_username())
    }

    /// The archive's table of contents, less what stays in place and only its owner may touch.
    async fn wanted_entries(&self, file: &Path, lasting: &[String]) -> Result<String> {
        let own = format!(" {}", self.server.options.get_username());
        let is_wanted = |line: &&str| {
            // It starts with three numbers.
            let entry = line.splitn(4, ' ').last().unwrap_or_default();
            let is_about = |schema| {
                let kinds = ["SCHEMA -", "COMMENT - SCHEMA"];
                (kinds.iter()).any(|kind| entry.starts_with(&format!("{kind} {schema} ")))
            };
            !(lasting.iter().any(is_about)
                || entry.starts_with("COMMENT - EXTENSION ")
                || (entry.starts_with("DEFAULT ACL ") && !entry.ends_with(&own)))
        };
        let list = run(self.pg_restore(file)?.arg("--list")).await?;
        Ok(Vec::from_iter(list.lines().filter(is_wanted)).join("\n") + "\n")
    }
}

impl Dumper for Postgres<'_> {
    const OTHERS: &'static str = "SELECT count(*) FROM pg_stat_activity
        WHERE datname = current_database() AND usename = session_user
          AND backend_type = 'client backend' AND pid <> pg_backend_pid()";

    fn name_and_server(&self) -> (&str, Url) {
        let mut url = self.server.url.clone();
        url.query_pairs_mut().append_pair("dbname", "postgres");
        (self.name(), url)
    }

    async fn dump(&self, copy: &Path) -> Result<()> {
        let (mut pg_dump, _scratch) = self.client("pg_dump").await?;
        let dumped = run(pg_dump.args(["--format=custom", "--file"]).arg(copy)).await;
        dumped.map(drop)
    }

    async fn verify(&self, copy: &Path) -> Result<Contents> {
        let mut unpack = self.pg_restore(copy)?;
        let unpacked = run(unpack.arg("--file=-").stdout(Stdio::null())).await;
        unpacked.map_err(|error| match error.kind() {
            ErrorKind::Config => error,
            _ => damaged(error),
        })?;
        let list = run(self.pg_restore(copy)?.arg("--list")).await?;
        Ok(Contents::of(list.contains(" TABLE DATA ")))
    }

    /// `pg_restore` cannot add statements to its transaction, so `psql` runs its script. That ends
    /// with the `COMMIT`, so a failure anywhere, or the death of any process, changes nothing.
    async fn load(&self, file: &Path, _: Option<&Path>) -> Result<()> {
        let (mut psql, _scratch) = self.client("psql").await?;
        let lasting: Vec<String> = self.db.query(LASTING_SCHEMAS).all().await?;
        let drops: Vec<String> = self.db.query(DROPS).bind(&lasting).all().await?;
        let list = Scratch::within(&env::temp_dir())?;
        fs::write(list.path(), self.wanted_entries(file, &lasting).await?).map_err(failure)?;

        let mut unpack = self.pg_restore(file)?;
        unpack.args(["--no-owner", "--single-transaction", "--file=-"]);
        let mut unpack = Running::start(unpack.arg("--use-list").arg(list.path()))?;
        psql.args(["--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file=-"]);
        let mut psql = Running::start(psql.stdin(Stdio::piped()).stdout(Stdio::null()))?;

        let pipes = unpack.child.stdout.take().zip(psql.child.stdin.take());
        let (script, input) = pipes.expect("both were asked for");
        let start = format!("{BEGIN}{}\n", drops.join("\n"));
        let (fed, unpacked, loaded) =
            join3(feed(start, script, input), unpack.finish(), psql.finish()).await;
        (loaded.and(unpacked).and(fed.map_err(failure)))
            .map_err(|error| error.at("the database is as it was"))
    }
}

async fn feed(start: String, script: ChildStdout, mut psql: ChildStdin) -> io::Result<()> {
    psql.write_all(start.as_bytes()).await?;
    let (mut script, mut line) = (BufReader::with_capacity(64 << 10, script), Vec::new());
    // The settings come before any object. From version 17 they have one that older servers refuse.
    while !line.starts_with(b"-- Name: ") {
        line.clear();
        if script.read_until(b'\n', &mut line).await? == 0 {
            break;
        }
        if !line.starts_with(b"SET transaction_timeout ") {
            psql.write_all(&line).await?;
        }
    }
    tokio::io::copy_buf(&mut script, &mut psql).await.map(drop)
}
