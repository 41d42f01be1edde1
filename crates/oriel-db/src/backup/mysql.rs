//! MariaDB and MySQL: a backup is the dump program's SQL, with a checksum after it.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Write},
    path::Path,
};

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};
use sqlx::mysql::MySqlSslMode;
use tokio::process::Command;
use url::Url;

use super::{
    Contents, damaged, failure,
    program::{Programs, run},
    server::{Dumper, parameter, password, public_authorities},
};
use crate::{Db, Result, block::Kind, driver::MySqlServer};

const PACKAGE: &str = "MariaDB's or MySQL's client programs";
const CLIENT: &[&str] = &["mariadb", "mysql"];
/// The first line, which promises the last.
const HEADING: &str = "-- An Oriel backup. Its last line is the SHA-256 of all before it.\n";
const CHECKSUM: &str = "-- SHA-256: ";

/// Without `--hex-blob`, which would double a large row past `max_allowed_packet`.
const DUMP: &[&str] = &[
    "--single-transaction",
    "--routines",
    "--events",
    "--no-tablespaces",
];

pub(super) struct MySql<'a> {
    db: &'a Db,
    server: &'a MySqlServer,
    programs: &'a Programs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Maker {
    MariaDb,
    Oracle,
}

/// What one pass over a dump finds.
#[derive(Default)]
struct Reading {
    promises_checksum: bool,
    has_tables: bool,
    is_complete: bool,
    chooses_database: bool,
    /// The line for all that is not itself a checksum.
    checksum: String,
    ends_with_checksum: bool,
}

impl<'a> MySql<'a> {
    pub(super) fn new(db: &'a Db, server: &'a MySqlServer, programs: &'a Programs) -> Self {
        Self {
            db,
            server,
            programs,
        }
    }

    /// A program that connects as Oriel does. The password is in a variable, which other users
    /// cannot read.
    async fn client(&self, names: &[&str]) -> Result<(Command, Maker)> {
        let version = run(self.programs.find(names, PACKAGE)?.arg("--version")).await?;
        let maker = match version.contains("MariaDB") {
            true => Maker::MariaDb,
            false => Maker::Oracle,
        };
        let MySqlServer { url, options, .. } = self.server;
        let mut command = self.programs.find(names, PACKAGE)?;
        command.env("MYSQL_PWD", password(url).unwrap_or_default());
        command.args(["--no-defaults", "--default-character-set=utf8mb4"]);
        command.arg("--max-allowed-packet=1G");
        command.arg(format!("--user={}", options.get_username()));
        match options.get_socket() {
            Some(socket) => command.arg(format!("--socket={}", socket.display())),
            None => command.args([
                "--protocol=tcp".to_owned(),
                format!("--host={}", options.get_host().trim_matches(['[', ']'])),
                format!("--port={}", options.get_port()),
            ]),
        };
        command.args(tls(url, options.get_ssl_mode(), maker));
        Ok((command, maker))
    }

    fn name(&self) -> &str {
        self.server.options.get_database().unwrap_or_default()
    }

    async fn sql_client(&self) -> Result<Command> {
        let (mut client, _) = self.client(CLIENT).await?;
        client.args(["--binary-mode", "--comments"]);
        client.arg(format!("--database={}", self.name()));
        Ok(client)
    }

    async fn replace(&self, db: &Db, file: Option<&Path>) -> Result<()> {
        let mut client = self.sql_client().await?;
        let input = file.map(File::open).transpose().map_err(failure)?;
        db.dialect().engine().drop_everything(db).await?;
        match input {
            Some(input) => run(client.stdin(input)).await.map(drop),
            None => Ok(()),
        }
    }
}

impl Dumper for MySql<'_> {
    const OTHERS: &'static str = "SELECT count(*) FROM information_schema.processlist
        WHERE db = database() AND user = substring_index(user(), '@', 1) AND id <> connection_id()";

    fn name_and_server(&self) -> (&str, Url) {
        let mut url = self.server.url.clone();
        url.set_path("");
        (self.name(), url)
    }

    async fn dump(&self, copy: &Path) -> Result<()> {
        let (mut dump, maker) = self.client(&["mariadb-dump", "mysqldump"]).await?;
        // Tables that later migrations make take this default, and the program does not record it.
        let collation = "SELECT default_collation_name FROM information_schema.schemata
                         WHERE schema_name = database()";
        let collation: String = self.db.query(collation).one().await?;
        let mut file = File::options().append(true).open(copy).map_err(failure)?;
        writeln!(file, "{HEADING}ALTER DATABASE COLLATE {collation};").map_err(failure)?;

        dump.args(DUMP).stdout(file.try_clone().map_err(failure)?);
        dump.args((maker == Maker::Oracle).then_some("--set-gtid-purged=OFF"));
        run(dump.args(["--", self.name()])).await?;
        let checksum = Reading::of(copy).map_err(failure)?.checksum;
        file.write_all(checksum.as_bytes()).map_err(failure)
    }

    async fn verify(&self, copy: &Path) -> Result<Contents> {
        let found = Reading::of(copy).map_err(failure)?;
        if !found.is_complete {
            Err(damaged("it lacks the line `-- Dump completed`"))
        } else if found.promises_checksum && !found.ends_with_checksum {
            Err(damaged("it does not match its checksum"))
        } else if found.chooses_database {
            Err(failure(
                "it has a `USE` line, and so could write to another database; dump without \
                 --databases",
            ))
        } else {
            Ok(Contents::of(found.has_tables))
        }
    }

    /// No transaction can hold a change of schema, so a failure is undone by loading `kept`.
    async fn load(&self, file: &Path, kept: Option<&Path>) -> Result<()> {
        // Nothing is dropped for a program that is missing, or cannot connect.
        run(self.sql_client().await?.arg("--execute=DO 0")).await?;
        let load = async |db: &Db| -> Result<()> {
            // An application that starts meanwhile waits for the migration lock.
            db.dialect().engine().before_migrating(db).await?;
            let Err(error) = self.replace(db, Some(file)).await else {
                return Ok(());
            };
            let state = match (self.replace(db, kept).await, kept) {
                (Ok(()), Some(_)) => "the database is as it was".to_owned(),
                (Ok(()), None) => "the database is empty".to_owned(),
                (Err(cause), None) => format!("the database is half loaded ({cause})"),
                (Err(cause), Some(kept)) => format!(
                    "the database is half loaded ({cause}), and what it held is in {}",
                    kept.display()
                ),
            };
            Err(error.at(state))
        };
        self.db.block(Kind::Run, load).await
    }
}

impl Reading {
    /// A row's line ends are escaped, so no data starts a line.
    fn of(dump: &Path) -> io::Result<Self> {
        let (mut dump, mut line) = (BufReader::new(File::open(dump)?), Vec::new());
        let (mut found, mut hash) = (Self::default(), Sha256::new());
        let checksum = |hash: &Sha256| {
            let digest = BASE64_STANDARD.encode(hash.clone().finalize());
            format!("{CHECKSUM}{digest}\n")
        };
        while dump.read_until(b'\n', &mut line)? > 0 {
            let starts = |text: &str| line.starts_with(text.as_bytes());
            found.promises_checksum |= starts(HEADING.trim_end());
            found.has_tables |= starts("CREATE TABLE ");
            found.is_complete |= starts("-- Dump completed");
            found.chooses_database |= starts("USE `");
            found.ends_with_checksum = starts(CHECKSUM) && starts(&checksum(&hash));
            if !found.ends_with_checksum {
                hash.update(&line);
            }
            line.clear();
        }
        found.checksum = checksum(&hash);
        Ok(found)
    }
}

fn tls(url: &Url, mode: MySqlSslMode, maker: Maker) -> Vec<String> {
    let (oracle, mariadb) = match mode {
        MySqlSslMode::Disabled => ("DISABLED", "--skip-ssl"),
        MySqlSslMode::Preferred => ("PREFERRED", "--skip-ssl-verify-server-cert"),
        MySqlSslMode::Required => ("REQUIRED", "--skip-ssl-verify-server-cert"),
        MySqlSslMode::VerifyCa => ("VERIFY_CA", "--ssl-verify-server-cert"),
        MySqlSslMode::VerifyIdentity => ("VERIFY_IDENTITY", "--ssl-verify-server-cert"),
    };
    let mut arguments = match maker {
        Maker::Oracle => vec![format!("--ssl-mode={oracle}")],
        Maker::MariaDb => vec!["--ssl".to_owned(), mariadb.to_owned()],
    };
    if !matches!(mode, MySqlSslMode::Disabled) {
        let authorities = || public_authorities().filter(|_| oracle.starts_with("VERIFY"));
        let files = [
            (
                "ca",
                parameter(url, &["sslca", "ssl-ca"]).or_else(authorities),
            ),
            ("cert", parameter(url, &["sslcert", "ssl-cert"])),
            ("key", parameter(url, &["sslkey", "ssl-key"])),
        ];
        let option = |(name, file): (&str, Option<String>)| Some(format!("--ssl-{name}={}", file?));
        arguments.extend(files.into_iter().filter_map(option));
    }
    arguments
}
