//! The command line that every application has.

#[cfg(feature = "db")]
mod db;
#[cfg(feature = "mail")]
mod mail;
mod routes;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{App, Error, Result};

#[derive(Parser)]
#[command(
    about = "An Oriel application. With no command, it serves.",
    after_help = "\
Variables:
  ORIEL_ENV     development, test, production or a name of your own
  HOST, PORT    where to listen (127.0.0.1, 3000)
  BASE_URL      the public address; required in production
  DATABASE_URL  sqlite:PATH or postgres://…
  SMTP_URL      where to send mail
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
    /// Find faults in config, templates, links, mail and migrations, without serving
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
    /// Migrations and fixtures
    #[cfg(feature = "db")]
    Db(db::Arguments),
    /// The outbox and the mail server
    #[cfg(feature = "mail")]
    #[command(subcommand)]
    Mail(mail::Command),
}

/// Carries out the command line: `serve` (the default), `routes`, `check`, `export`, `db …` or
/// `mail …`. Return its result from `main`.
pub fn run(app: App) -> ExitCode {
    let command = Cli::parse().command.unwrap_or(Command::Serve);
    match actix_web::rt::System::new().block_on(carry_out(command, app)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn carry_out(command: Command, app: App) -> Result {
    match command {
        Command::Serve => app.bind()?.run().await,
        Command::Routes => print(routes::table(&app.build()?)),
        Command::Check => check(app).await,
        Command::Export { out, base_url } => export(app, out, base_url).await,
        #[cfg(feature = "db")]
        Command::Db(arguments) => db::carry_out(arguments, &app.build()?).await,
        #[cfg(feature = "mail")]
        Command::Mail(command) => mail::carry_out(command, &app.build()?).await,
    }
}

async fn check(app: App) -> Result {
    let faults = app.check().await;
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
    let report = crate::export::export(&app, &out).await?;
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

/// Prints a result. A reader that has had enough, as `head` does, is no error.
fn print(text: impl std::fmt::Display) -> Result {
    match writeln!(std::io::stdout(), "{}", text.to_string().trim_end()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => Err(cause.into()),
        _ => Ok(()),
    }
}
