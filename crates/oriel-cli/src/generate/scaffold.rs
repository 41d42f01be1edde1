//! `oriel generate scaffold`.

use std::collections::BTreeSet;

use serde_json::json;

use super::field::Field;
use super::literal::literal;
use super::name::{Name, is_among};
use super::parent::Parent;
use super::project::Project;
use super::schema::Schema;
use super::{Pages, migration, wiring};
use crate::Result;

/// Names that the generated code uses for something else.
const TAKEN: &str = "c clone context controller db decimal deserialize err field flash form format \
    html id none ok option pager result serialize some status_code string title url validate vec";

pub(super) fn plan(
    app: &mut Project,
    name: &str,
    fields: &[String],
    view: Option<Pages>,
) -> Result<String> {
    let (one, many) = Name::parse(name)?.both_numbers()?;
    let (one, many) = (Name::parse(&one.snake)?, Name::parse(&many.snake)?);
    if is_among(TAKEN, &one.snake) {
        let name = one.snake;
        return Err(format!("the generated code needs the name `{name}`; choose another").into());
    }
    let fields = read_fields(app, fields)?;
    let view = app.pages(view)?;
    let uses = |rust: &&str| fields.iter().any(|field| field.kind.rust == *rust);
    let chrono: Vec<_> = ["NaiveDate", "NaiveDateTime"]
        .into_iter()
        .filter(uses)
        .collect();
    let has_files = fields.iter().any(Field::is_file);
    app.use_database()?;
    app.use_forms()?;
    if !chrono.is_empty() {
        // With the features that Oriel has, so that nothing is compiled again.
        let keys = r#"version = "0.4", default-features = false, features = ["now", "serde"]"#;
        app.depend_on("chrono", keys)?;
    }
    if has_files {
        app.require("storage")?;
        app.add_plugin("Storage")?;
    }

    let required = || fields.iter().filter(|field| !field.optional);
    let references = || fields.iter().filter(|field| field.parent.is_some());
    // The field that stands for a row in links and titles.
    let heading = required().find(|field| field.kind.rust == "String");
    let is_typed = |field: &&Field| field.kind.rust != "bool" && !field.is_file();
    let shown = |sample| Vec::from_iter(fields.iter().filter_map(|field| field.shown(sample)));
    let values = json!({
        "one": one,
        "many": many,
        "fields": fields,
        "heading": heading.map(|field| &field.name.snake),
        "heading_in_rust": heading.map(|field| &field.name.rust),
        "required": required().find(is_typed).map(|field| &field.column.snake),
        "cells": Vec::from_iter(fields.iter().map(|field| field.cell(&one.snake, view))),
        "choices": Vec::from_iter(references().map(|field| format!("{}_choices", field.name.snake))),
        "shown": [shown(0), shown(1)],
        "unlisted": ["file", "textarea"],
        "view": view,
        "chrono": chrono,
        "has_files": has_files,
        "has_flash": app.has("session"),
        "has_parents": references().next().is_some(),
        "has_required_parents": references().any(|field| !field.optional),
        "sql": queries(&many.sql, &fields),
    });

    let module = &many.snake;
    let stem = migration::stem(app, &format!("create_{module}"))?;
    Schema::read(app)?.require_free(module, &stem)?;
    let mut render =
        |path: String, name: &str| app.plan.render(&path, &format!("scaffold/{name}"), &values);
    for file in ["sqlite.sql", "postgres.sql", "mysql.sql", "down.sql"] {
        render(format!("migrations/{stem}.{file}"), file)?;
    }
    for file in ["model.rs", "tests.rs"] {
        render(format!("src/{module}/{file}"), file)?;
    }
    match view {
        Pages::Html => render(format!("src/{module}/views.rs"), "views.rs")?,
        Pages::Tera => {
            for page in ["list", "show", "new", "edit", "fields"] {
                let file = format!("{page}.html");
                render(format!("templates/{module}/{file}"), &file)?;
            }
        }
    }
    app.render_module(module, "scaffold/mod.rs", &values)?;
    app.add_controller(module)?;
    for layout in ["templates/layout.html", "src/views.rs"] {
        let action = format!("{module}/list");
        (app.plan).edit(layout, |text| wiring::link(text, &action, &many.label))?;
    }
    Ok(format!("The pages are at /{module}."))
}

fn read_fields(app: &Project, typed: &[String]) -> Result<Vec<Field>> {
    let parent = |name: &Name| Parent::find(app, &Schema::read(app)?, name);
    let fields = typed.iter().map(|field| Field::parse(field, parent));
    let fields = fields.collect::<Result<Vec<_>>>()?;
    let mut seen = BTreeSet::new();
    let mut names = Vec::from_iter(fields.iter().flat_map(Field::names)).into_iter();
    match names.find(|name| !seen.insert(name.clone())) {
        Some(name) => Err(format!("the field `{name}` is given twice").into()),
        None => Ok(fields),
    }
}

/// Each query as a Rust literal.
fn queries(table: &str, fields: &[Field]) -> serde_json::Value {
    let label = |field: &Field| {
        let (parent, column) = (field.parent.as_ref()?, &field.column.sql);
        let (label, from, name) = (&parent.label, &parent.table.sql, &field.name.sql);
        Some(format!(
            ", (SELECT {label} FROM {from} AS other WHERE id = {table}.{column}) AS {name}"
        ))
    };
    let select = format!(
        "SELECT *{} FROM {table}",
        String::from_iter(fields.iter().filter_map(label))
    );
    let columns = Vec::from_iter(fields.iter().map(|field| &*field.column.sql)).join(", ");
    let values = Vec::from_iter((1..=fields.len()).map(|n| format!("${n}"))).join(", ");

    let mut parameters = (1..).map(|n| format!("${n}"));
    let mut next = || parameters.next().unwrap_or_default();
    // A form with no new file keeps the old one, unless it asks to have that removed.
    let change = |field: &Field| match (&field.column.sql, field.is_file(), field.optional) {
        (column, false, _) => format!("{column} = {}", next()),
        (column, true, false) => format!("{column} = coalesce({}, {column})", next()),
        (column, true, true) => {
            format!(
                "{column} = coalesce({}, CASE WHEN NOT {} THEN {column} END)",
                next(),
                next()
            )
        }
    };
    let changes = Vec::from_iter(fields.iter().map(change)).join(", ");
    json!({
        "count": literal(&format!("SELECT count(*) FROM {table}")),
        "page": literal(&format!("{select} ORDER BY id DESC LIMIT $1 OFFSET $2")),
        "find": literal(&format!("{select} WHERE id = $1")),
        "insert": literal(&format!("INSERT INTO {table} ({columns}) VALUES ({values})")),
        "update": literal(&format!("UPDATE {table} SET {changes} WHERE id = {}", next())),
        "delete": literal(&format!("DELETE FROM {table} WHERE id = $1")),
    })
}
