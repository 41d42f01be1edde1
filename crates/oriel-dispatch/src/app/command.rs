//! Subcommands that an application and its plugins add to its program.

use std::any::{TypeId, type_name};
use std::fmt::{self, Display};
use std::io::{ErrorKind, Write};

use clap::ArgMatches;
use futures_util::future::LocalBoxFuture;

use super::{App, Application};
use crate::{Error, Result};

/// A subcommand of the application's program. Its arguments and `--help` come from deriving
/// `clap::Parser`. Add it with [`App::command`], or in [`Plugin::commands`](crate::Plugin::commands).
#[expect(
    async_fn_in_trait,
    reason = "a command runs on one thread, so need not be `Send`"
)]
pub trait Command: clap::Parser + 'static {
    /// The word after the program's name.
    const NAME: &'static str;

    /// Whether the plugins are started first, as for serving, and stopped afterwards. That migrates
    /// the database, and needs production's variables. By default they are.
    fn starts_app(&self) -> bool {
        true
    }

    /// Does the work. An error is printed, and makes the program fail.
    async fn run(self, app: &Application) -> Result;
}

/// An application's [`Command`]s.
#[derive(Clone, Default)]
pub struct Commands(Vec<Entry>);

#[derive(Clone)]
struct Entry {
    name: &'static str,
    type_id: TypeId,
    type_name: &'static str,
    describe: fn() -> clap::Command,
    run: fn(&ArgMatches, App) -> LocalBoxFuture<'_, Result>,
}

impl Commands {
    /// Adds a command, unless it is there already.
    pub fn add<C: Command>(&mut self) {
        let type_id = TypeId::of::<C>();
        if !self.0.iter().any(|entry| entry.type_id == type_id) {
            self.0.push(Entry {
                name: C::NAME,
                type_id,
                type_name: type_name::<C>(),
                describe: C::command,
                run: |matches, app| Box::pin(run::<C>(matches, app)),
            });
        }
    }

    /// The program's command line, with these as further subcommands.
    #[doc(hidden)]
    pub fn extend(&self, mut program: clap::Command) -> Result<clap::Command> {
        for entry in &self.0 {
            let Entry {
                name, type_name, ..
            } = *entry;
            if name == "help" || program.find_subcommand(name).is_some() {
                return Err(Error::internal(format!(
                    "there is a command `{name}` already; give `{type_name}` another `NAME`"
                )));
            }
            program = program.subcommand((entry.describe)().name(name));
        }
        Ok(program)
    }

    /// The work of the one that the command line chose, if it chose one of these.
    #[doc(hidden)]
    pub fn chosen<'a>(
        &self,
        matches: &'a ArgMatches,
    ) -> Option<impl FnOnce(App) -> LocalBoxFuture<'a, Result> + use<'a>> {
        let (name, arguments) = matches.subcommand()?;
        let run = self.0.iter().find(|entry| entry.name == name)?.run;
        Some(move |app| run(arguments, app))
    }
}

impl fmt::Debug for Commands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.0.iter().map(|entry| entry.name);
        f.debug_list().entries(names).finish()
    }
}

async fn run<C: Command>(arguments: &ArgMatches, app: App) -> Result {
    let (command, app) = (C::from_arg_matches(arguments)?, app.build()?);
    if !command.starts_app() {
        return command.run(&app).await;
    }
    app.start().await?;
    let result = command.run(&app).await;
    app.stop().await;
    result
}

/// Prints a command's result. A reader that has had enough, as `head` does, is no error.
#[doc(hidden)]
pub fn print(text: impl Display) -> Result {
    match writeln!(std::io::stdout(), "{}", text.to_string().trim_end()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cause.into()),
        _ => Ok(()),
    }
}
