//! The `oriel` program: generators, a development server, Markdown sites and single renders.
//!
//! ```sh
//! oriel new shop && cd shop
//! oriel generate scaffold book title:string rating:integer
//! oriel dev
//! ```

mod blueprint;
mod dev;
mod generate;
mod new;
mod plan;
mod render;
mod site;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

type Result<T = ()> = std::result::Result<T, Error>;

/// Why a command failed. Nothing is done with it but to print it.
#[derive(Debug)]
struct Error(String);

impl<T: Display> From<T> for Error {
    fn from(cause: T) -> Self {
        Self(cause.to_string())
    }
}

/// The command line of Oriel, a full-stack web framework with pluggable views
#[derive(Parser)]
#[command(
    name = "oriel",
    version,
    after_help = "\
Examples:
  oriel new shop && cd shop && oriel dev
  oriel generate scaffold book title:string rating:integer
  oriel serve docs
  oriel render page.html --data page.json

Each command has its own --help. An application has the commands routes, check, export, db, mail
and jobs: see `cargo run -- --help` in its folder."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make a new application
    New(new::Arguments),
    /// Add a scaffold, accounts, a controller, a job or another part to the application here
    #[command(visible_alias = "g")]
    Generate(generate::Arguments),
    /// Run the application here, and rebuild it and refresh the browser on each change
    Dev(dev::Arguments),
    /// Serve a folder of Markdown as a site
    Serve(site::Serve),
    /// Write a folder of Markdown as a static site
    Export(site::Export),
    /// List the broken links and bad front matter in a folder of Markdown
    Check(site::Check),
    /// Print one template, feed or mail, without layout
    Render(render::Arguments),
    /// Print the script that completes these commands in a shell
    #[command(after_help = "\
Examples:
  oriel completions bash > ~/.local/share/bash-completion/completions/oriel
  oriel completions fish > ~/.config/fish/completions/oriel.fish")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::New(arguments) => new::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Dev(arguments) => dev::run(&arguments),
        Command::Serve(arguments) => site::serve(&arguments),
        Command::Export(arguments) => site::export(&arguments),
        Command::Check(arguments) => site::check(&arguments),
        Command::Render(arguments) => render::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "oriel", &mut script);
            print(script)
        }
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(Error(error)) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Writes to standard output. A reader that has had enough, as `head` does, is no error.
fn print(output: impl AsRef<[u8]>) -> Result {
    let mut stdout = io::stdout().lock();
    match (stdout.write_all(output.as_ref())).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {cause}").into())
        }
        _ => Ok(()),
    }
}

/// Adds to an I/O error what was being done, and to what.
fn at(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| format!("cannot {verb} `{}`: {cause}", path.display()).into()
}
