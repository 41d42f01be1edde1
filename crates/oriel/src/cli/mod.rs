//! The command line that every application has.

mod routes;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use oriel_dispatch::tooling::{self, Remarks};

use crate::{App, Commands, Error, Result, print};

#[derive(Parser)]
#[command(
    about = "An Oriel application. With no command, it serves.",
    after_help = "\
Variables:
  ORIEL_ENV     development, test, production or a name of your own
  ORIEL_CONFIG  a further config file, or a folder of them
  HOST, PORT    where to listen (127.0.0.1, 3000)
  BASE_URL      the public address; required in production
  DATABASE_URL  sqlite:PATH, postgres://… or mysql://…
  SMTP_URL      where to send mail
  STORAGE_URL   file:FOLDER or s3://BUCKET/PREFIX
  SECRET_KEY    signs cookies and tokens; required in production"
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Serve until SIGTERM or Ctrl-C
    Serve,
    /// List every route
    Routes,
    /// Find faults in config, templates, links, mail, migrations and SQL, without serving
    Check,
    /// Write the public pages as a static site
    #[command(after_help = "Example:\n  APP export --out public --base-url https://example.com")]
    Export {
        /// The folder to write to. Nothing in it is deleted
        #[arg(long, default_value = "public")]
        out: PathBuf,
        /// The address that the files will be served at, in place of BASE_URL
        #[arg(long)]
        base_url: Option<String>,
    },
}

/// Carries out the command line: `serve` (the default), `routes`, `check`, `export`, or a
/// [`Command`](crate::Command) such as `db`, `mail` and `jobs`. Return its result from `main`.
pub fn run(app: App) -> ExitCode {
    match actix_web::rt::System::new().block_on(carry_out(app)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn carry_out(app: App) -> Result {
    let commands = with_standard_commands(app.commands());
    let matches = commands.extend(Cli::command())?.get_matches();
    if let Some(run) = commands.chosen(&matches) {
        return run(app).await;
    }
    match Cli::from_arg_matches(&matches)?.command {
        None | Some(Command::Serve) => app.bind()?.run().await,
        Some(Command::Routes) => routes(app),
        Some(Command::Check) => check(app).await,
        Some(Command::Export { out, base_url }) => export(app, out, base_url).await,
    }
}

/// Every application has these. Without its plugin, each says which one to add.
#[allow(unused_mut, reason = "each is behind a feature")]
fn with_standard_commands(mut commands: Commands) -> Commands {
    #[cfg(feature = "db")]
    crate::Plugin::commands(&crate::Database::new(), &mut commands);
    #[cfg(feature = "mail")]
    crate::Plugin::commands(&oriel_outbox::Mailer::new(), &mut commands);
    #[cfg(feature = "jobs")]
    crate::Plugin::commands(&oriel_jobs::Jobs::new(), &mut commands);
    commands
}

fn routes(app: App) -> Result {
    #[cfg(feature = "db")]
    let app = app.state(oriel_database::Offline);
    print(routes::table(&app.build()?))
}

async fn check(app: App) -> Result {
    let (state, remarks) = Remarks::channel();
    let faults = app.state(state).check().await;
    remarks.try_iter().try_for_each(print)?;
    faults.iter().for_each(|fault| eprintln!("{fault}"));
    match faults.len() {
        0 => print("no faults found"),
        1 => Err(Error::internal("1 fault found")),
        many => Err(Error::internal(format!("{many} faults found"))),
    }
}

async fn export(app: App, out: PathBuf, base_url: Option<String>) -> Result {
    let own = std::env::vars_os()
        .filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_string().ok()?)));
    let app = (app
        .variables(own)
        .variables(base_url.map(|url| ("BASE_URL", url))))
    .variables([("ORIEL_SERVER__ACCESS_LOG", "false")])
    .build()?;
    app.start().await?;
    let report = tooling::export(&app, &out).await?;
    report
        .skipped
        .iter()
        .for_each(|line| eprintln!("skipped {line}"));
    report
        .failed
        .iter()
        .for_each(|line| eprintln!("failed {line}"));
    print(format_args!(
        "wrote {} files to {}",
        report.written,
        out.display()
    ))?;
    match report.failed.len() {
        0 => Ok(()),
        failed => Err(Error::internal(format!(
            "{failed} of the pages could not be exported"
        ))),
    }
}
