//! Changes to a folder, made only once it is known that all of them can be.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::{Result, at, blueprint, print};

pub(crate) struct Plan {
    root: PathBuf,
    files: Vec<File>,
}

struct File {
    path: String,
    text: String,
    is_edit: bool,
}

impl Plan {
    pub(crate) fn new(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            files: Vec::new(),
        }
    }

    /// Adds a file made from a blueprint.
    pub(crate) fn render(&mut self, path: &str, name: &str, values: &impl Serialize) -> Result {
        self.create(path, blueprint::render(name, values)?);
        Ok(())
    }

    pub(crate) fn create(&mut self, path: &str, text: String) {
        self.files.push(File {
            path: path.to_owned(),
            text,
            is_edit: false,
        });
    }

    /// Changes a file as the plan so far leaves it. One that does not exist starts empty.
    pub(crate) fn edit(&mut self, path: &str, change: impl FnOnce(&mut String)) -> Result {
        if let Some(file) = self.files.iter_mut().find(|file| file.path == path) {
            change(&mut file.text);
            return Ok(());
        }
        let before = self.on_disk(path)?.unwrap_or_default().replace('\r', "");
        let mut text = before.clone();
        change(&mut text);
        if text != before {
            self.files.push(File {
                path: path.to_owned(),
                text,
                is_edit: true,
            });
        }
        Ok(())
    }

    fn on_disk(&self, path: &str) -> Result<Option<String>> {
        let path = self.root.join(path);
        let text = path.exists().then(|| fs::read_to_string(&path));
        text.transpose().map_err(at("read", &path))
    }

    /// Writes the files and lists them. Without `force`, a file in the way stops all of it.
    pub(crate) fn carry_out(self, force: bool) -> Result {
        let exists = |file: &File| self.root.join(&file.path).symlink_metadata().is_ok();
        let in_the_way = (self.files.iter()).filter(|file| !file.is_edit && exists(file));
        let in_the_way: Vec<_> = in_the_way.map(|file| file.path.as_str()).collect();
        if !force && !in_the_way.is_empty() {
            let files = in_the_way.join("\n  ");
            let advice = "Nothing was written. --force overwrites them.";
            return Err(format!("these files exist already:\n  {files}\n{advice}").into());
        }

        for file in &self.files {
            let path = self.root.join(&file.path);
            let verb = match (exists(file), file.is_edit) {
                (false, _) => "create",
                (true, true) => "update",
                (true, false) => "replace",
            };
            let mut text = file.text.clone();
            if file.path.ends_with(".rs") {
                text = blueprint::formatted(text);
            }
            if file.is_edit && (self.on_disk(&file.path)?).is_some_and(|old| old.contains("\r\n")) {
                text = text.replace('\n', "\r\n");
            }
            let folder = path.parent().unwrap_or(&self.root);
            fs::create_dir_all(folder).map_err(at("create", folder))?;
            fs::write(&path, text).map_err(at("write", &path))?;
            print(format!("{verb:>8}  {}\n", file.path))?;
        }
        Ok(())
    }
}
