//! `oriel new`: an application from nothing.

mod origin;

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use heck::ToTitleCase;
use serde_json::json;

use self::origin::Origin;
use crate::generate::is_reserved_in_rust;
use crate::plan::Plan;
use crate::{Result, at, print};

#[derive(Args)]
#[command(after_help = "\
Examples:
  oriel new shop
  oriel new landing-page --minimal
  oriel new shop --oriel-path ../oriel

The application depends on Oriel from the place that this program was installed from.")]
pub(crate) struct Arguments {
    /// The folder to create, whose name is also the package's
    name: PathBuf,
    /// Only declarative HTML: no database, mail, sessions or template files
    #[arg(long)]
    minimal: bool,
    /// Depend on the Oriel in this folder
    #[arg(long, value_name = "PATH", conflicts_with = "oriel_git")]
    oriel_path: Option<PathBuf>,
    /// Depend on the Oriel in this repository; URL#REVISION pins a commit
    #[arg(long, value_name = "URL")]
    oriel_git: Option<String>,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    let (shown, minimal) = (arguments.name.display(), arguments.minimal);
    let folder = std::path::absolute(&arguments.name).map_err(at("find", &arguments.name))?;
    let name = package_name(&folder)?;
    let is_empty = |mut entries: fs::ReadDir| {
        entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == ".git"))
    };
    if folder.exists() && !folder.read_dir().is_ok_and(is_empty) {
        return Err(format!("`{shown}` exists and is not an empty folder").into());
    }
    let origin = match (&arguments.oriel_path, &arguments.oriel_git) {
        (Some(path), _) => Origin::at(path)?,
        (None, Some(url)) => Origin::git(url),
        (None, None) => Origin::of_this_program()?,
    };

    let values = json!({
        "name": name,
        "title": name.to_title_case(),
        "minimal": minimal,
        "oriel": origin.dependency("oriel"),
        "oriel_test": origin.dependency("oriel-test"),
        "patches": origin.patches(minimal)?,
        "own_workspace": is_in_workspace(&folder),
    });
    let mut files = vec![
        "Cargo.toml",
        "README.md",
        "build.rs",
        "config/app.toml",
        "src/main.rs",
        "src/tests.rs",
        "static/favicon.svg",
        "static/site.css",
    ];
    files.extend(match minimal {
        true => &["src/views.rs"][..],
        false => &["templates/index.html", "templates/layout.html"],
    });
    let mut plan = Plan::new(&folder);
    plan.render(".gitignore", "app/gitignore", &values)?;
    plan.create("Cargo.lock", seed_lock()?);
    for file in files {
        plan.render(file, &format!("app/{file}"), &values)?;
    }
    plan.carry_out(false)?;
    print(format!("\nNext:\n  cd {shown}\n  oriel dev\n"))
}

fn package_name(folder: &Path) -> Result<&str> {
    let name = folder.file_name().and_then(|name| name.to_str());
    let name = name.unwrap_or_default();
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !name.chars().all(is_allowed) {
        let rule = "start with a letter, and use only ASCII letters, digits, `-` and `_`";
        return Err(format!("`{name}` cannot name a package: {rule}").into());
    }
    // The last four are folders that cargo makes beside the program.
    let taken = "oriel oriel-test serde chrono validator test build deps examples incremental";
    if is_reserved_in_rust(name) || taken.split(' ').any(|word| word == name.replace('_', "-")) {
        return Err(format!("the name `{name}` is taken; try `{name}-app`").into());
    }
    Ok(name)
}

/// Cargo refuses a package inside a workspace that does not list it.
fn is_in_workspace(folder: &Path) -> bool {
    folder.ancestors().skip(1).any(|above| {
        let manifest = fs::read_to_string(above.join("Cargo.toml")).unwrap_or_default();
        (manifest.parse::<toml::Table>()).is_ok_and(|manifest| manifest.contains_key("workspace"))
    })
}

/// The outside crates that this program was built with. Cargo keeps the versions of those that the
/// application needs, and drops the rest.
fn seed_lock() -> Result<String> {
    let mut lock: toml::Table = include_str!(concat!(env!("OUT_DIR"), "/seed.lock")).parse()?;
    if let Some(toml::Value::Array(packages)) = lock.get_mut("package") {
        packages.retain(|package| {
            let name = package.get("name").and_then(toml::Value::as_str);
            package.get("source").is_some() && name.is_some_and(|name| !origin::is_ours(name))
        });
    }
    Ok(lock.to_string())
}
