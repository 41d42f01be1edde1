//! `oriel generate scaffold`.

use serde_json::json;

use super::field::Field;
use super::name::{Name, is_among};
use super::project::Project;
use super::{Pages, migration, wiring};
use crate::Result;

/// Names that the generated code uses for something else.
const TAKEN: &str = "c clone context controller db deserialize field flash form format html id \
    none ok option pager result serialize some string title url validate vec";

pub(super) fn plan(
    app: &mut Project,
    name: &str,
    fields: &[String],
    view: Option<Pages>,
) -> Result<String> {
    let (one, many) = Name::parse(name)?.both_numbers()?;
    if is_among(TAKEN, &one.snake) {
        let name = one.snake;
        return Err(format!("the generated code needs the name `{name}`; choose another").into());
    }
    let fields = fields.iter().map(|field| Field::parse(field));
    let fields = fields.collect::<Result<Vec<_>>>()?;
    for (index, Field { name, .. }) in fields.iter().enumerate() {
        if (fields[..index].iter()).any(|earlier| earlier.name.snake == name.snake) {
            return Err(format!("the field `{}` is given twice", name.snake).into());
        }
    }

    let view = app.pages(view)?;
    let has_dates = fields.iter().any(|field| field.kind.rust == "NaiveDate");
    app.use_database()?;
    app.depend_on("serde", r#"version = "1", features = ["derive"]"#)?;
    app.depend_on("validator", r#"version = "0.21", features = ["derive"]"#)?;
    if has_dates {
        // With the features that Oriel has, so that nothing is compiled again.
        let keys = r#"version = "0.4", default-features = false, features = ["now", "serde"]"#;
        app.depend_on("chrono", keys)?;
    }

    // The field that stands for a row in links and titles.
    let heading = (fields.iter()).find(|field| field.kind.rust == "String" && !field.optional);
    let values = json!({
        "one": one,
        "many": many,
        "fields": fields,
        "heading": heading.map(|field| &field.name.snake),
        "required": fields.iter().find(|field| !field.optional && field.kind.rust != "bool"),
        "view": view,
        "has_dates": has_dates,
        "has_flash": app.has("session"),
        "sql": queries(&many.sql, &fields),
    });

    let module = &many.snake;
    let stem = migration::stem(app, &format!("create_{module}"))?;
    let mut render =
        |path: String, name: &str| app.plan.render(&path, &format!("scaffold/{name}"), &values);
    for file in ["sqlite.sql", "postgres.sql", "down.sql"] {
        render(format!("migrations/{stem}.{file}"), file)?;
    }
    for file in ["mod.rs", "model.rs", "tests.rs"] {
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
    app.add_controller(module)?;
    for layout in ["templates/layout.html", "src/views.rs"] {
        let action = format!("{module}/list");
        (app.plan).edit(layout, |text| wiring::link(text, &action, &many.label))?;
    }
    Ok(format!("The pages are at /{module}."))
}

/// Each query as a Rust literal.
fn queries(table: &str, fields: &[Field]) -> serde_json::Value {
    let list = |item: fn(usize, &str) -> String| {
        let items = (1..).zip(fields).map(|(n, field)| item(n, &field.name.sql));
        items.collect::<Vec<_>>().join(", ")
    };
    let columns = list(|_, column| column.to_owned());
    let values = list(|n, _| format!("${n}"));
    let changes = list(|n, column| format!("{column} = ${n}"));
    let id = fields.len() + 1;
    json!({
        "count": literal(&format!("SELECT count(*) FROM {table}")),
        "page": literal(&format!("SELECT * FROM {table} ORDER BY id DESC LIMIT $1 OFFSET $2")),
        "find": literal(&format!("SELECT * FROM {table} WHERE id = $1")),
        "insert": literal(&format!("INSERT INTO {table} ({columns}) VALUES ({values}) RETURNING id")),
        "update": literal(&format!("UPDATE {table} SET {changes} WHERE id = ${id}")),
        "delete": literal(&format!("DELETE FROM {table} WHERE id = $1")),
    })
}

/// Broken into lines, since rustfmt gives up on a statement with a literal that does not fit.
fn literal(sql: &str) -> String {
    const WIDTH: usize = 80;
    let mut lines = vec![String::new()];
    for word in sql.split_inclusive(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() <= WIDTH => line.push_str(word),
            _ => lines.push(word.to_owned()),
        }
    }
    let lines: Vec<_> = lines.iter().map(|line| line.trim_end()).collect();
    let text = lines.join("\n             ");
    match text.contains('"') {
        true => format!("r#\"{text}\"#"),
        false => format!("\"{text}\""),
    }
}
