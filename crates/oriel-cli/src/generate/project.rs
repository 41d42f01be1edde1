//! The application that a generator adds to.

use std::path::PathBuf;
use std::{env, fs};

use serde::Serialize;
use toml::{Table, Value};

use super::name::is_among;
use super::{Pages, wiring, word};
use crate::plan::Plan;
use crate::{Result, at, blueprint};

/// Modules that generators keep for themselves, and crates that a module would hide.
const TAKEN: &str =
    "bin chrono engines lib mailers main oriel serde templates tests validator views";

pub(super) struct Project {
    pub(super) root: PathBuf,
    pub(super) plan: Plan,
    dependencies: Table,
    /// The rest of Cargo.toml.
    manifest: Table,
    /// The file that describes the `App`.
    main: &'static str,
}

impl Project {
    /// The package that the current folder is in.
    pub(super) fn current() -> Result<Self> {
        const ADVICE: &str = "run this in an application's folder, or make one with `oriel new`";
        let here = env::current_dir()?;
        let root = (here
            .ancestors()
            .find(|folder| folder.join("Cargo.toml").is_file()))
        .ok_or_else(|| format!("there is no Cargo.toml here; {ADVICE}"))?;
        let path = root.join("Cargo.toml");
        let text = fs::read_to_string(&path).map_err(at("read", &path))?;
        let mut manifest: Table =
            (text.parse()).map_err(|cause| format!("{}: {cause}", path.display()))?;
        let dependencies = match manifest.remove("dependencies") {
            Some(Value::Table(table)) if table.contains_key("oriel") => table,
            _ => return Err(format!("{} does not use oriel; {ADVICE}", path.display()).into()),
        };
        let has_app = |file: &&str| {
            fs::read_to_string(root.join(file)).is_ok_and(|code| wiring::has(&code, wiring::APP))
        };
        let main = (["src/lib.rs", "src/main.rs"].into_iter().find(has_app))
            .ok_or("neither src/main.rs nor src/lib.rs has an `oriel::app!()` to add to")?;
        Ok(Self {
            root: root.to_owned(),
            plan: Plan::new(root),
            dependencies,
            manifest,
            main,
        })
    }

    /// The name of the program that it builds.
    pub(super) fn program(&self) -> Result<String> {
        let first_bin = self.manifest.get("bin").and_then(|bins| bins.get(0));
        let table = first_bin.or(self.manifest.get("package"));
        let name = table.and_then(|table| table.get("name")?.as_str());
        Ok(name.ok_or("Cargo.toml names no package")?.to_owned())
    }

    pub(super) fn has_oriel_by_path(&self) -> bool {
        let patch = || self.manifest.get("patch")?.get("crates-io")?.get("oriel");
        let mut sources = [&self.dependencies["oriel"]].into_iter().chain(patch());
        sources.any(|source| source.get("path").is_some())
    }

    /// Adds a cargo feature of `oriel` that is off by default.
    pub(super) fn turn_on(&mut self, feature: &str) -> Result {
        let mut is_done = false;
        (self.plan).edit("Cargo.toml", |manifest| {
            is_done = wiring::feature(manifest, feature).is_some();
        })?;
        match is_done {
            true => Ok(()),
            false => Err(format!("add `{feature}` to the features of oriel in Cargo.toml").into()),
        }
    }

    /// Whether a cargo feature of `oriel` is on.
    pub(super) fn has(&self, feature: &str) -> bool {
        let oriel = &self.dependencies["oriel"];
        let listed = oriel.get("features").and_then(Value::as_array);
        let lists = |name: &str| listed.is_some_and(|listed| listed.contains(&name.into()));
        oriel.get("default-features") != Some(&Value::Boolean(false))
            || lists(feature)
            || lists("site") && is_among("feed html markdown", feature)
            || (lists("jobs") || lists("storage")) && feature == "db"
    }

    pub(super) fn require(&self, feature: &str) -> Result {
        match self.has(feature) {
            true => Ok(()),
            false => Err(format!(
                "this needs the feature `{feature}`: add it to the features of oriel in Cargo.toml"
            )
            .into()),
        }
    }

    /// The view that pages are to be written for.
    pub(super) fn pages(&self, chosen: Option<Pages>) -> Result<Pages> {
        let view = match chosen {
            Some(view) => view,
            None if self.has("tera") => Pages::Tera,
            None => Pages::Html,
        };
        self.require(&word(view)).map(|()| view)
    }

    pub(super) fn use_database(&mut self) -> Result {
        self.require("db")?;
        self.add_plugin("Database")
    }

    pub(super) fn use_mail(&mut self) -> Result {
        self.require("mail")?;
        self.plan.edit("config/app.toml", |config| {
            if !config.contains("[views.mail]") {
                config.push_str("\n[views.mail]\nfrom = \"hello@example.com\"\n");
            }
        })?;
        self.add_plugin("Mailer")
    }

    pub(super) fn use_serde(&mut self) -> Result {
        self.depend_on("serde", r#"version = "1", features = ["derive"]"#)
    }

    pub(super) fn use_forms(&mut self) -> Result {
        self.use_serde()?;
        self.depend_on("validator", r#"version = "0.21", features = ["derive"]"#)
    }

    pub(super) fn depend_on(&mut self, name: &str, keys: &str) -> Result {
        if self.dependencies.contains_key(name) {
            return Ok(());
        }
        let line = format!("{name} = {{ {keys} }}\n");
        (self.plan).edit("Cargo.toml", |manifest| wiring::dependency(manifest, &line))
    }

    pub(super) fn edit_main(&mut self, change: impl FnOnce(&mut String)) -> Result {
        self.plan.edit(self.main, change)
    }

    pub(super) fn add_plugin(&mut self, name: &str) -> Result {
        self.edit_main(|main| {
            if !wiring::has(main, &format!("{name}::new(")) {
                wiring::call_on(main, wiring::APP, &format!(".plugin({name}::new())"));
            }
        })
    }

    pub(super) fn add_controller(&mut self, module: &str) -> Result {
        if is_among(TAKEN, module) {
            return Err(format!("the module name `{module}` is taken; choose another").into());
        }
        if self.root.join(format!("src/{module}.rs")).exists() {
            return Err(format!("src/{module}.rs is a module of that name; choose another").into());
        }
        self.edit_main(|main| {
            wiring::module(main, "mod", module);
            let call = format!(".controller({module}::controller())");
            wiring::call_on(main, wiring::APP, &call);
        })
    }

    /// Writes `src/MODULE/mod.rs`. One that only declares other generators' modules, as that of
    /// `jobs` does, is not in the way, and keeps them.
    pub(super) fn render_module(
        &mut self,
        module: &str,
        name: &str,
        values: &impl Serialize,
    ) -> Result {
        let (path, code) = (
            format!("src/{module}/mod.rs"),
            blueprint::render(name, values)?,
        );
        match fs::read_to_string(self.root.join(&path)) {
            Ok(old) if old.lines().all(|line| line.starts_with("pub mod ")) => {
                self.plan.edit(&path, |old| old.push_str(&code))
            }
            _ => {
                self.plan.create(&path, code);
                Ok(())
            }
        }
    }

    /// Declares `src/PARENT/MODULE.rs`.
    pub(super) fn add_module_in(&mut self, parent: &str, module: &str) -> Result {
        let mut file = format!("src/{parent}.rs");
        if !self.root.join(&file).exists() {
            file = format!("src/{parent}/mod.rs");
        }
        (self.plan).edit(&file, |code| wiring::module(code, "pub mod", module))?;
        self.edit_main(|main| wiring::module(main, "mod", parent))
    }
}
