//! From file names to migrations.

use std::collections::{BTreeMap, btree_map::Entry};

use sha2::{Digest, Sha256};

use super::error;
use crate::{Dialect, Result, files, sql};

#[derive(Debug)]
pub(super) struct Migration {
    pub(super) name: String,
    /// The name that its files share, with the version as they spell it.
    stem: String,
    scripts: BTreeMap<(Direction, Option<Dialect>), Script>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Direction {
    Up,
    Down,
}

#[derive(Debug)]
pub(super) struct Script {
    pub(super) file: String,
    pub(super) sql: String,
    /// Set if the file's encoding is unknown. Then `sql` is only a likeness, and must not run.
    pub(super) undecoded: Option<Undecoded>,
}

#[derive(Debug)]
pub(super) struct Undecoded {
    pub(super) bytes: Vec<u8>,
    pub(super) fault: String,
}

impl Migration {
    pub(super) fn leaves_transaction(&self, dialect: Dialect) -> bool {
        let scripts = [Direction::Up, Direction::Down].map(|way| self.script(way, dialect));
        scripts
            .into_iter()
            .flatten()
            .any(|script| script.leaves_transaction(dialect))
    }

    pub(super) fn script(&self, direction: Direction, dialect: Dialect) -> Result<&Script> {
        let find = |dialect| self.scripts.get(&(direction, dialect));
        find(Some(dialect)).or_else(|| find(None)).ok_or_else(|| {
            let stem = &self.stem;
            error(match direction {
                Direction::Up => {
                    format!("{stem} has no SQL for {dialect}; add {stem}.{dialect}.sql")
                }
                Direction::Down => format!("{stem} cannot be rolled back; add {stem}.down.sql"),
            })
        })
    }
}

impl Script {
    pub(super) fn checksum(&self) -> String {
        checksum(self.sql.trim())
    }

    /// A file of unknown encoding may have been applied all the same, and then the checksum
    /// proves in which.
    pub(super) fn has_checksum(&self, recorded: &str) -> bool {
        match &self.undecoded {
            None => self.checksum() == recorded,
            Some(file) => files::readings(&file.bytes).any(|sql| checksum(sql.trim()) == recorded),
        }
    }

    pub(super) fn require_text(&self) -> Result<()> {
        let refuse = |file: &Undecoded| Err(error(&file.fault).at(&self.file));
        self.undecoded.as_ref().map_or(Ok(()), refuse)
    }

    /// Whether it asks to run outside a transaction, or the database would end one.
    pub(super) fn leaves_transaction(&self, dialect: Dialect) -> bool {
        let commits = || sql::check_script(&self.sql, dialect).is_ok_and(|sql| sql.commits_itself);
        self.opts_out() || (!dialect.engine().rolls_back_schema() && commits())
    }

    /// Whether `-- no-transaction` is among the comments that it starts with.
    pub(super) fn opts_out(&self) -> bool {
        let lines = self
            .sql
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty());
        let mut comments = lines.map_while(|line| line.strip_prefix("--"));
        comments.any(|comment| comment.trim().eq_ignore_ascii_case("no-transaction"))
    }

    /// The line on which a slice of its SQL starts.
    pub(super) fn line_of(&self, part: &str) -> usize {
        let start = part.as_ptr().addr() - self.sql.as_ptr().addr();
        self.sql[..start].matches('\n').count() + 1
    }
}

/// Stored in databases, so the recipe is fixed; another would need another prefix.
pub(super) fn checksum(sql: &str) -> String {
    let digest = Sha256::digest(sql);
    let hex: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
    format!("sha256:{hex}")
}

pub(super) fn add(
    migrations: &mut BTreeMap<i64, Migration>,
    file: &str,
    text: &str,
    undecoded: Option<Undecoded>,
) -> Result<()> {
    let Some(base) = files::stem(file, "sql") else {
        return Ok(());
    };
    let misnamed = || {
        error(format!(
            "{file}: name a migration NUMBER_NAME[.sqlite|.postgres|.mysql][.down].sql, as in \
             1_books.sql, and keep it out of subfolders"
        ))
    };
    let mut parts = base.split('.');
    let stem = parts.next().unwrap_or_default();
    let (version, name) = split_stem(stem).ok_or_else(misnamed)?;
    let (mut direction, mut dialect) = (None, None);
    for tag in parts {
        let repeated = match tag.to_ascii_lowercase().as_str() {
            "up" => direction.replace(Direction::Up).is_some(),
            "down" => direction.replace(Direction::Down).is_some(),
            tag => dialect
                .replace(Dialect::from_name(tag).ok_or_else(misnamed)?)
                .is_some(),
        };
        if repeated {
            return Err(misnamed());
        }
    }

    let migration = migrations.entry(version).or_insert_with(|| Migration {
        name: name.into(),
        stem: stem.into(),
        scripts: BTreeMap::new(),
    });
    let clash = |other: &str| {
        error(format!(
            "{file} and {other} are both version {version}; renumber one"
        ))
    };
    if !migration.name.eq_ignore_ascii_case(name) {
        return Err(clash(&migration.stem));
    }
    match migration
        .scripts
        .entry((direction.unwrap_or(Direction::Up), dialect))
    {
        Entry::Occupied(other) => Err(clash(&other.get().file)),
        Entry::Vacant(place) => {
            place.insert(Script {
                file: file.into(),
                sql: files::normalise(text),
                undecoded,
            });
            Ok(())
        }
    }
}

fn split_stem(stem: &str) -> Option<(i64, &str)> {
    let (number, name) = stem.split_once(['_', '-'])?;
    (!name.contains(['/', '\\'])).then_some((number.parse().ok()?, name))
}
