//! Hugo's settings, which may be spread over a file and two folders.

use oriel_view::Result;
use serde_json::{Value, json};

use crate::generator::settings;
use crate::project::Project;
use crate::{Report, path};

const EXTENSIONS: [&str; 4] = ["toml", "yaml", "yml", "json"];

/// Reads them into the project, and says whether there are any.
pub(super) fn read(project: &mut Project, report: &mut Report) -> Result<bool> {
    // Many programs have a `config.json` or a `config.yml`.
    let is_ours = |name: &String| {
        !["config.yml", "config.json"].contains(&&**name)
            || project
                .read(name)
                .is_ok_and(|config| config.get("baseURL").is_some())
    };
    let in_folder = |folder: &str| {
        let names = ["hugo", "config"]
            .map(|stem| EXTENSIONS.map(|extension| format!("{folder}{stem}.{extension}")));
        names
            .into_iter()
            .flatten()
            .find(|name| project.has(name) && is_ours(name))
    };
    let root = in_folder("");
    let Some(main) = root.clone().or_else(|| in_folder("config/_default/")) else {
        return Ok(false);
    };
    // The strongest first.
    let mut names = [
        project.under("config/production/"),
        project.under("config/_default/"),
    ]
    .concat();
    names.retain(|name| EXTENSIONS.contains(&&*path::extension(name)));
    for name in names.into_iter().chain(root) {
        let values = Value::from(settings::read(project, &name, report)?.values().clone());
        let values = nested(
            path::without_extension(&name[path::parent(&name).len()..]),
            values,
        );
        settings::merge(
            project.config.values_mut(),
            settings::table(Some(&values)).values(),
        );
    }
    project.config_file = project.files.display(&main);
    Ok(true)
}

/// `params.toml` holds the table `params`, and `params.fr.toml` that of one language.
fn nested(stem: &str, values: Value) -> Value {
    let (key, language) = stem
        .split_once('.')
        .map_or((stem, None), |(key, code)| (key, Some(code)));
    let names_itself = values.as_object().is_some_and(|table| {
        table.len() == 1 && table.keys().any(|own| own.eq_ignore_ascii_case(key))
    });
    let values = match names_itself || ["hugo", "config"].contains(&key) {
        true => values,
        false => json!({ key: values }),
    };
    match language {
        Some(code) => json!({ "languages": { code: values } }),
        None => values,
    }
}
