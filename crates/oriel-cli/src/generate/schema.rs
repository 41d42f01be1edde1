//! The tables that an application's migrations create, as far as a scaffold must know them.

use oriel::view::Files;

use super::name::is_among;
use super::project::Project;
use crate::Result;

const CONSTRAINTS: &str = "check constraint foreign index primary unique";

pub(super) struct Schema(Vec<Table>);

pub(super) struct Table {
    pub(super) name: String,
    pub(super) columns: Vec<Column>,
    /// The migration that creates it.
    file: String,
}

pub(super) struct Column {
    /// As it is written, with any quotes.
    pub(super) name: String,
    /// The rest of its definition, in lower case and with single spaces.
    definition: String,
}

impl Schema {
    pub(super) fn read(app: &Project) -> Result<Self> {
        let (folder, mut tables) = (Files::disk(app.root.join("migrations")), Vec::new());
        for file in folder.list()? {
            if file.to_lowercase().ends_with(".sql") && !file.contains(".down.") {
                tables.extend(Self::tables_in(&file, folder.source(&file)?.text()));
            }
        }
        Ok(Self(tables))
    }

    fn tables_in(file: &str, sql: &str) -> Vec<Table> {
        let lines = sql
            .lines()
            .map(|line| line.split("--").next().unwrap_or(line));
        let words: Vec<_> = lines.flat_map(str::split_whitespace).collect();
        let sql = words.join(" ").to_lowercase();
        let table = |rest: &str| {
            let (name, body) = rest.trim_start_matches("if not exists ").split_once('(')?;
            Some(Table {
                name: bare(name.trim()).to_owned(),
                columns: items(body).filter_map(Column::new).collect(),
                file: file.to_owned(),
            })
        };
        sql.split("create table ")
            .skip(1)
            .filter_map(table)
            .collect()
    }

    pub(super) fn table(&self, name: &str) -> Option<&Table> {
        self.0.iter().rfind(|table| table.name == name)
    }

    /// Fails if a migration other than `stem` creates this table.
    pub(super) fn require_free(&self, name: &str, stem: &str) -> Result {
        match self.table(name) {
            Some(Table { file, .. }) if file.split('.').next() != Some(stem) => Err(format!(
                "migrations/{file} creates the table `{name}` already; choose another name"
            )
            .into()),
            _ => Ok(()),
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|table| &*table.name)
    }
}

impl Table {
    /// The column that best stands for a row.
    pub(super) fn label(&self) -> Option<&str> {
        let texts = || {
            self.columns
                .iter()
                .filter(|column| column.is_required_text())
        };
        let named = texts().find(|column| is_among("email label name title", &column.name));
        named.or_else(|| texts().next()).map(|column| &*column.name)
    }
}

impl Column {
    fn new(item: &str) -> Option<Self> {
        let (name, definition) = item.trim().split_once(' ')?;
        (!is_among(CONSTRAINTS, name)).then(|| Self {
            name: name.to_owned(),
            definition: definition.to_owned(),
        })
    }

    fn is_required_text(&self) -> bool {
        let is_text = ["text", "varchar", "citext"].map(|kind| self.definition.starts_with(kind));
        is_text.contains(&true)
            && self.definition.contains("not null")
            && self.refers_to().is_none()
    }

    pub(super) fn refers_to(&self) -> Option<&str> {
        let (_, rest) = self.definition.split_once("references ")?;
        rest.split([' ', '(']).next().map(bare)
    }

    /// A value for it as SQL, if a new row must be given one.
    pub(super) fn sample(&self) -> Option<&'static str> {
        let says = |words| self.definition.contains(words);
        if !says("not null") || says("default") || self.name == "id" {
            return None;
        }
        Some(match () {
            () if says("bool") => "FALSE",
            () if says("timestamp") || says("datetime") => "CURRENT_TIMESTAMP",
            () if self.definition.starts_with("date") => "CURRENT_DATE",
            () => "'1'",
        })
    }
}

fn bare(name: &str) -> &str {
    name.trim_matches('"')
}

/// What stands between the commas, up to the bracket that closes the list.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut start, mut items) = (0, 0, Vec::new());
    for (at, letter) in list.char_indices() {
        match (letter, depth) {
            (',' | ')', 0) => {
                items.push(&list[start..at]);
                start = at + 1;
                if letter == ')' {
                    break;
                }
            }
            ('(', _) => depth += 1,
            (')', _) => depth -= 1,
            _ => {}
        }
    }
    items.into_iter()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_written_by_hand_gives_its_label_and_what_a_row_needs() {
        let sql = "-- CREATE TABLE gone (\r\nCreate Table If Not Exists \"Makers\"(\r\n\
                   id BIGINT NOT NULL PRIMARY KEY, -- a, b\n fee NUMERIC(5, 2) NOT NULL,\n\
                   code TEXT NOT NULL DEFAULT '', name VARCHAR(80)\tNOT NULL, note TEXT,\n\
                   land_id BIGINT NOT NULL REFERENCES lands(id), UNIQUE (code, name));";
        let schema = Schema(Schema::tables_in("1_makers.sql", sql));
        assert_eq!(schema.names().collect::<Vec<_>>(), ["makers"]);
        let makers = schema.table("makers").unwrap();
        assert_eq!(makers.label(), Some("name"));
        let needed = makers
            .columns
            .iter()
            .filter(|column| column.sample().is_some());
        let needed: Vec<_> = needed
            .map(|column| (&*column.name, column.refers_to()))
            .collect();
        assert_eq!(
            needed,
            [("fee", None), ("name", None), ("land_id", Some("lands"))]
        );
    }
}
