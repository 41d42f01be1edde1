//! `oriel generate`: parts of an application, wired in and tested.

mod auth;
mod cell;
mod deploy;
mod field;
mod job;
mod literal;
mod migration;
mod name;
mod parent;
mod parts;
mod project;
mod scaffold;
mod schema;
mod wiring;

use clap::{Args, Subcommand, ValueEnum};
use serde::Serialize;

pub(crate) use self::name::is_reserved_in_rust;
use self::project::Project;
use crate::{Result, print};

#[derive(Args)]
#[command(after_help = "\
Examples:
  oriel generate scaffold book title:string rating:integer blurb:text:optional
  oriel generate auth
  oriel generate controller pages about contact
  oriel generate template books/row
  oriel generate mailer welcome
  oriel generate job send_report
  oriel generate migration add_isbn_to_books
  oriel generate view print tera
  oriel generate deploy")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    part: Part,
    /// Overwrite files that exist
    #[arg(long, global = true)]
    force: bool,
}

#[derive(Subcommand)]
enum Part {
    /// A table with its queries, actions, forms, pages and tests
    #[command(after_help = "\
Types: string, text, email, url, integer, float, decimal, boolean, date, datetime,
references, file, image.
A field is required unless it ends in `:optional`.

Example:
  oriel generate scaffold book title:string price:decimal author:references cover:image:optional")]
    Scaffold {
        /// What one row is, such as `book`
        name: String,
        /// The columns, beside `id`
        #[arg(required = true, value_name = "FIELD:TYPE")]
        fields: Vec<String>,
        /// What the pages are written in [default: tera, if the application has it]
        #[arg(long, value_name = "NAME")]
        view: Option<Pages>,
    },
    /// Accounts: signing up, in and out, resets, settings and API tokens, with mail and tests
    #[command(after_help = "Example:\n  oriel generate auth")]
    Auth,
    /// Actions, each with a page and a test
    #[command(after_help = "Example:\n  oriel generate controller pages about contact")]
    Controller {
        /// Its namespace, such as `pages` or `admin/reports`
        name: String,
        /// Its GET actions
        #[arg(default_value = "index")]
        actions: Vec<String>,
        /// What the pages are written in [default: tera, if the application has it]
        #[arg(long, value_name = "NAME")]
        view: Option<Pages>,
    },
    /// One template
    #[command(after_help = "Example:\n  oriel generate template about --view markdown")]
    Template {
        /// Its name, such as `books/row`
        name: String,
        /// What it is written in [default: by the extension, else tera if the application has it]
        #[arg(long, value_name = "NAME")]
        view: Option<Language>,
    },
    /// A mail with its template, a preview and a test
    #[command(after_help = "Example:\n  oriel generate mailer welcome")]
    Mailer {
        /// Its name, such as `welcome`
        name: String,
    },
    /// A background job and its test
    #[command(after_help = "Example:\n  oriel generate job send_report")]
    Job {
        /// What it does, such as `send_report`
        name: String,
    },
    /// The files of a migration and of its undoing
    #[command(after_help = "Example:\n  oriel generate migration add_isbn_to_books")]
    Migration {
        /// What it does, such as `add_isbn_to_books`
        name: String,
    },
    /// A view with settings of its own, or a new kind of view
    #[command(after_help = "Examples:\n  oriel generate view print tera\n  \
                            oriel generate view summary custom")]
    View {
        /// The name that actions choose it by
        name: String,
        /// Its engine
        #[arg(ignore_case = true)]
        kind: Kind,
    },
    /// Units for systemd, which serve HTTPS on port 443, and a Dockerfile
    #[command(after_help = "Example:\n  oriel generate deploy")]
    Deploy {
        /// Serve plain HTTP on 127.0.0.1:3000 instead, for a reverse proxy
        #[arg(long)]
        proxy: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
enum Pages {
    Tera,
    Html,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Language {
    Tera,
    Html,
    Dom,
    Markdown,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    Tera,
    Html,
    Dom,
    Markdown,
    Feed,
    Mail,
    Json,
    Custom,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    let mut project = Project::current()?;
    let app = &mut project;
    let advice = match &arguments.part {
        Part::Scaffold { name, fields, view } => scaffold::plan(app, name, fields, *view),
        Part::Auth => auth::plan(app),
        Part::Controller {
            name,
            actions,
            view,
        } => parts::controller(app, name, actions, *view),
        Part::Template { name, view } => parts::template(app, name, *view),
        Part::Mailer { name } => parts::mailer(app, name),
        Part::Job { name } => job::plan(app, name),
        Part::Migration { name } => migration::plan(app, name),
        Part::View { name, kind } => parts::view(app, name, *kind),
        Part::Deploy { proxy } => deploy::plan(app, *proxy),
    }?;
    project.plan.carry_out(arguments.force)?;
    print(format!("\n{advice}\n"))
}

/// A value as it is typed on the command line, which is also its cargo feature.
fn word(value: impl ValueEnum) -> String {
    let value = value.to_possible_value();
    value.map_or_else(String::new, |value| value.get_name().to_owned())
}
