//! All templates of one library, and how they name each other.

use std::collections::{HashMap, HashSet};

use super::tree::Tree;
use crate::file::Library;
use crate::syntax;

/// A position in [`Forest::trees`].
pub(super) type FileId = usize;

pub(super) struct Forest<'a> {
    library: &'a Library,
    pub(super) trees: Vec<Tree<'a>>,
    ids: HashMap<&'a str, FileId>,
    /// For each name, the file and the position in it of the definition that wins.
    components: HashMap<String, (FileId, usize)>,
    /// For the last step of each template's name, whether all of that name are static.
    static_names: HashMap<&'a str, bool>,
    /// The files that others include.
    included: HashSet<FileId>,
}

impl<'a> Forest<'a> {
    pub(super) fn of(library: &'a Library) -> Self {
        let mut files: Vec<_> = library
            .files
            .iter()
            .filter(|(_, file)| file.fault.is_none())
            .collect();
        files.sort_by_key(|(_, file)| file.rank);
        let mut forest = Self {
            library,
            trees: files
                .into_iter()
                .map(|(key, file)| Tree::of(key, file))
                .collect(),
            ids: HashMap::new(),
            components: HashMap::new(),
            static_names: HashMap::new(),
            included: HashSet::new(),
        };
        for (id, tree) in forest.trees.iter().enumerate() {
            forest.ids.insert(tree.key, id);
            for (at, component) in tree.components.iter().enumerate() {
                forest
                    .components
                    .entry(component.name.clone())
                    .or_insert((id, at));
            }
            for name in [tree.file.split_name().0, &tree.file.name] {
                *forest.static_names.entry(last_step(name)).or_insert(true) &= tree.is_static;
            }
        }
        let needs = forest
            .trees
            .iter()
            .flat_map(|tree| &tree.file.outline.needs);
        forest.included = needs.filter_map(|(name, _)| forest.file(name)).collect();
        forest
    }

    /// The file that `extends` or `include` means by `name`.
    pub(super) fn file(&self, name: &str) -> Option<FileId> {
        let (key, _) = self.library.resolve(&syntax::unescaped(name))?;
        self.ids.get(key.as_str()).copied()
    }

    /// The file, its parent, and so on.
    pub(super) fn lineage(&self, id: FileId) -> Vec<FileId> {
        std::iter::successors(Some(id), |id| self.file(self.trees[*id].parent?.text)).collect()
    }

    /// The variables that a file, its parents and its includes could read.
    pub(super) fn mentioned(&self, id: FileId) -> &HashSet<&'a str> {
        let tree = &self.trees[id];
        tree.mentioned.get_or_init(|| {
            let files = self.library.tiers(tree.key).into_iter().flatten();
            files
                .flat_map(|file| file.outline.variables.keys())
                .map(String::as_str)
                .collect()
        })
    }

    pub(super) fn component(&self, name: &str) -> Option<(FileId, usize)> {
        self.components.get(name).copied()
    }

    pub(super) fn is_static_partial(&self, name: &str) -> bool {
        self.static_names.get(last_step(name)) == Some(&true)
    }

    pub(super) fn is_part_of_another(&self, id: FileId) -> bool {
        self.included.contains(&id)
    }
}

fn last_step(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
