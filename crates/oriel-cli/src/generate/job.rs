//! `oriel generate job`.

use serde_json::json;

use super::name::{Name, is_among};
use super::project::Project;
use super::wiring;
use crate::Result;

/// Names that the generated code uses for something else.
const TAKEN: &str = "client deserialize job job_context ok result serialize tests";

pub(super) fn plan(app: &mut Project, name: &str) -> Result<String> {
    let name = Name::parse(name)?;
    let (module, camel) = (&name.snake, &name.camel);
    if is_among(TAKEN, module) {
        return Err(format!("the generated code needs the name `{module}`; choose another").into());
    }
    app.require("jobs")?;
    app.use_database()?;
    app.use_serde()?;
    let path = format!("src/jobs/{module}.rs");
    app.plan
        .render(&path, "job/mod.rs", &json!({"name": name}))?;
    app.add_module_in("jobs", module)?;
    app.add_plugin("Jobs")?;
    let call = format!(".job::<jobs::{module}::{camel}>()");
    app.edit_main(|main| wiring::call_on(main, "Jobs::new(", &call))?;
    Ok(format!(
        "Queue it with `c.enqueue(jobs::{module}::{camel} {{}}).await?`, or have `Jobs::new()` do so\n\
         each night with `.schedule(\"0 3 * * *\", \"UTC\", jobs::{module}::{camel} {{}})`.\n\
         In development, see it at /_oriel/jobs."
    ))
}
