//! The table that a `references` field points to.

use std::fs;

use oriel::view::did_you_mean;
use serde::Serialize;

use super::literal::literal;
use super::name::Name;
use super::project::Project;
use super::schema::{Schema, Table};
use crate::Result;

/// How a scaffold's tests declare the function that adds a row.
const ADD: &str = "pub fn add(client: &Client)";

#[derive(Serialize)]
pub(super) struct Parent {
    pub(super) table: Name,
    /// An SQL expression for the text that stands for a row.
    pub(super) label: String,
    /// Its scaffold has a page for each row.
    pub(super) has_pages: bool,
    /// The queries for a select's options, and for whether a row exists.
    choices: String,
    exists: String,
    /// The statements by which a test adds the row 1.
    sample: Vec<String>,
}

impl Parent {
    /// The table that the field of this name refers to.
    pub(super) fn find(app: &Project, schema: &Schema, field: &Name) -> Result<Self> {
        let (one, many) = field.both_numbers()?;
        let Some(table) = schema.table(&many.snake) else {
            let (name, hint) = (many.snake, did_you_mean(&one.snake, schema.names()));
            return Err(format!(
                "`{}:references` needs the table `{name}`, which no migration creates{hint}; \
                 run `oriel generate scaffold {} …` first",
                field.snake, one.snake
            )
            .into());
        };
        if !table.columns.iter().any(|column| column.name == "id") {
            return Err(format!("the table `{}` has no `id` to refer to", table.name).into());
        }
        let label = table
            .label()
            .map_or_else(|| format!("'{} ' || id", one.label), str::to_owned);
        let mut sample = Vec::new();
        add_sample(app, schema, table, &mut Vec::new(), &mut sample);
        let from = &many.sql;
        Ok(Self {
            has_pages: source(app, &table.name, "mod.rs").contains("get(\"show\""),
            choices: literal(&format!("SELECT id, {label} FROM {from} ORDER BY 2")),
            exists: literal(&format!("SELECT count(*) FROM {from} WHERE id = $1")),
            table: many,
            label,
            sample,
        })
    }
}

fn source(app: &Project, module: &str, file: &str) -> String {
    fs::read_to_string(app.root.join("src").join(module).join(file)).unwrap_or_default()
}

/// Through the table's own scaffold if it has one, and else in SQL, after the rows that it needs.
fn add_sample<'a>(
    app: &Project,
    schema: &'a Schema,
    table: &'a Table,
    seen: &mut Vec<&'a str>,
    statements: &mut Vec<String>,
) {
    if seen.contains(&&*table.name) {
        return;
    }
    seen.push(&table.name);
    if source(app, &table.name, "tests.rs").contains(ADD) {
        return statements.push(format!("crate::{}::tests::add(client);", table.name));
    }
    let (mut names, mut values) = (vec!["id"], vec!["1"]);
    for column in &table.columns {
        let Some(value) = column.sample() else {
            continue;
        };
        if let Some(parent) = column.refers_to().and_then(|name| schema.table(name)) {
            add_sample(app, schema, parent, seen, statements);
        }
        names.push(&column.name);
        values.push(value);
    }
    let (name, names, values) = (&table.name, names.join(", "), values.join(", "));
    let insert = format!("INSERT INTO \"{name}\" ({names}) VALUES ({values})");
    statements.push(format!("let sql = {};", literal(&insert)));
    statements.push("let insert = client.db().query(sql).unless_duplicate();".to_owned());
    statements.push("client.run(insert.execute()).unwrap();".to_owned());
}
