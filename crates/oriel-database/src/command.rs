use clap::{Parser, Subcommand, ValueEnum};
use oriel_db::{Cluster, Db, Dialect, Fixtures, Migrations};
use oriel_dispatch::{Application, Error, Result, print};

use crate::backups::command::BackupCommand;
use crate::plugin::Held;
use crate::schema::{APP, Schema};

/// Migrations, fixtures and backups
#[derive(Parser)]
#[command(
    after_help = "Examples:\n  APP db new add_reviews\n  APP db dump demo\n  APP db backup monday.backup\n  APP db restore monday.backup --force"
)]
pub(crate) struct DbCommand {
    #[command(subcommand)]
    command: Command,
    /// Destroy data even in production
    #[arg(long, global = true)]
    force: bool,
}

#[derive(Subcommand)]
enum Command {
    /// List each migration and its state
    Status,
    /// Apply the pending migrations
    Migrate {
        /// Go on with one that stopped half-way, from the statement that failed
        #[arg(long)]
        resume: bool,
        /// With --resume: leave that statement out, since it did take effect
        #[arg(long, requires = "resume")]
        skip: bool,
    },
    /// Undo the application's latest migrations
    Rollback {
        /// How many
        #[arg(long, default_value_t = 1)]
        steps: usize,
    },
    /// Drop every table, and install afresh
    Reset,
    /// Write the files of a new migration
    New {
        /// What it does, such as add_reviews
        name: String,
    },
    /// Write every table, or those chosen here or in the config, to fixtures/SET.toml
    Dump {
        /// The set's name
        #[arg(default_value = "dump")]
        set: String,
        /// A table to take, perhaps with a condition: "books WHERE rating = 5". It may be repeated
        #[arg(long = "table", value_name = "TABLE")]
        tables: Vec<String>,
    },
    /// Replace the rows of the tables in fixtures/SET.toml
    Load {
        /// The set's name
        #[arg(default_value = Fixtures::DEFAULT)]
        set: String,
    },
    #[command(flatten)]
    Backups(BackupCommand),
    /// List what each role may do with each object, on PostgreSQL
    Grants,
    /// Start a server kept in var/postgres or var/mysql, for development, and print its URL
    Cluster {
        /// Which kind
        #[arg(value_enum, default_value_t = Server::Postgres)]
        server: Server,
        /// Stop it instead
        #[arg(long)]
        stop: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Server {
    /// PostgreSQL
    Postgres,
    /// MariaDB
    #[value(alias = "mariadb")]
    Mysql,
}

impl oriel_dispatch::Command for DbCommand {
    const NAME: &str = "db";

    fn starts_app(&self) -> bool {
        false
    }

    async fn run(self, app: &Application) -> Result {
        carry_out(self, app).await
    }
}

async fn carry_out(arguments: DbCommand, app: &Application) -> Result {
    let DbCommand { command, force } = arguments;
    let destroys = matches!(
        command,
        Command::Rollback { .. }
            | Command::Reset
            | Command::Load { .. }
            | Command::Backups(BackupCommand::Restore { .. })
    );
    if destroys && app.environment().is_production() && !force {
        return Err(Error::internal(format!(
            "this destroys data, and the environment is `{}`; add --force if you mean it",
            app.environment()
        )));
    }
    let (Ok(db), Ok(schema)) = (app.state::<Db>(), app.state::<Schema>()) else {
        return Err(Error::internal(
            "this application has no database; add `.plugin(Database::new())`",
        ));
    };
    let (migrations, home) = (&schema.migrations, app.home().path());
    let said = match command {
        Command::Status => migrations.status(db).await?.to_string(),
        Command::Migrate { resume: true, skip } => migrations
            .resume(db, &schema.first_fixtures(app), skip)
            .await?
            .to_string(),
        Command::Migrate { .. } => migrations
            .install(db, &schema.first_fixtures(app))
            .await?
            .to_string(),
        Command::Rollback { steps } => migrations.rollback(db, APP, steps).await?.to_string(),
        Command::Reset => migrations
            .reset(db, &schema.first_fixtures(app))
            .await?
            .to_string(),
        Command::New { name } => {
            let files = Migrations::create(home.join("migrations"), &name)?;
            files
                .iter()
                .map(|file| format!("wrote {}\n", file.display()))
                .collect()
        }
        Command::Dump { set, tables } => {
            let configured = (schema.choices.iter())
                .find(|(name, _)| tables.is_empty() && name.eq_ignore_ascii_case(&set));
            let tables = configured.map_or(&tables, |(_, tables)| tables);
            let tables: Vec<_> = tables.iter().map(String::as_str).collect();
            let file = Fixtures::dump_only(db, home.join("fixtures"), &set, &tables).await?;
            format!("wrote {}", file.display())
        }
        Command::Backups(command) => command.run(app).await?,
        Command::Grants => db.grants().await?.iter().map(ToString::to_string).collect(),
        Command::Load { set } => {
            // A dump made by a release build is on disk, and newer than what the build embeds.
            let on_disk = home.join("fixtures");
            let on_disk = on_disk
                .is_dir()
                .then(|| Fixtures::from_dir(on_disk))
                .transpose()?;
            let fixtures = on_disk.as_ref().filter(|fixtures| fixtures.contains(&set));
            fixtures
                .unwrap_or(&schema.fixtures)
                .load(db, &set)
                .await?
                .to_string()
        }
        Command::Cluster { server, stop } => {
            // Started this way, it outlives the command.
            std::mem::forget(app.state::<Held>()?.take_server());
            let dialect = match server {
                Server::Postgres => Dialect::Postgres,
                Server::Mysql => Dialect::MySql,
            };
            let cluster = Cluster::kept_for(dialect, home.join(format!("var/{dialect}")))?;
            match stop {
                true => cluster.stop().map(|()| "stopped".to_owned())?,
                false => cluster.url(),
            }
        }
    };
    db.close().await;
    print(said)
}
