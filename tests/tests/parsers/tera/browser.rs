//! A sample of the generated templates, in Chromium.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use dom_query::Document;
use oriel::view::escape;
use serde_json::json;
use tempfile::TempDir;

use super::generated::{ATTACKS, Found, Generated, value};
use super::{page, views};
use crate::harness::Dice;

/// Notes what runs and what each script is given, and lists whatever is amiss once all has loaded.
const JUDGE: &str = r#"
const faults = [], given = {};
function go() { faults.push("a value ran"); }
function got(id, value) { given[id] = value; }
onerror = message => faults.push(message);
onload = async () => {
  for (const element of document.querySelectorAll("*")) {
    if (element.onclick) element.click();
    for (const name of ["hx-on:click", "@click.once"]) new Function(element.getAttribute(name))();
    if (getComputedStyle(element).getPropertyValue("--go")) faults.push("a value made a CSS rule");
    if (element.protocol == "javascript:") element.click();
  }
  await new Promise(resolve => setTimeout(resolve, 2000));
  for (const [id, how, name, value] of cases) {
    const element = document.getElementById(id);
    const inner = element.contentDocument?.querySelector("p");
    const seen = {
      text: () => element.textContent,
      attribute: () => element.getAttribute(name),
      query: () => new URL(element.href).searchParams.get("q"),
      script: () => given[id] instanceof RegExp ? given[id].exec(value)?.[0] : given[id],
      json: () => JSON.parse(name ? element.getAttribute(name) : element.textContent).a,
      inner: () => inner.getAttribute("title") ?? inner.textContent,
    }[how]();
    if (seen !== value && (value || seen !== " ")) faults.push(`${id}: ${seen} is not ${value}`);
  }
  document.documentElement.dataset.faults = JSON.stringify(faults);
};"#;

/// What the judge finds in `body`, or `None` without a browser.
fn faults(body: &str, cases: &[serde_json::Value]) -> Option<Vec<String>> {
    let is_installed = Command::new("chromium").arg("--version").output().is_ok();
    crate::tools::require("chromium", is_installed).then_some(())?;
    let mut html = "<!DOCTYPE html><meta charset=utf-8><script>const cases = ".to_owned();
    escape::script(cases, &mut html).unwrap();
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("page.html");
    fs::write(&file, format!("{html};{JUDGE}</script><body>{body}")).unwrap();

    let is_root = file.metadata().unwrap().uid() == 0;
    let browser = Command::new("chromium")
        .args([
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-sync",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
        ])
        .arg("--host-resolver-rules=MAP * ~NOTFOUND")
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            folder.path().join("profile").display()
        ))
        .args(["--virtual-time-budget=30000", "--dump-dom"])
        .arg(format!("file://{}", file.display()))
        .output()
        .unwrap();
    let shown = Document::from(String::from_utf8(browser.stdout).unwrap());
    let faults = shown
        .select("html")
        .attr("data-faults")
        .expect("the judge did not finish");
    Some(serde_json::from_str(&faults).unwrap())
}

#[test]
fn in_a_browser_no_value_runs_or_changes() {
    let mut dice = Dice::new(5);
    let random = (0..8).map(|_| value(&mut dice));
    let (mut body, mut cases) = (String::new(), Vec::new());
    let generated = Generated::new(1, "PREFIX", Generated::all_places());
    let pages = views(&generated.files);
    for (round, value) in ATTACKS
        .iter()
        .map(ToString::to_string)
        .chain(random)
        .enumerate()
    {
        let prefix = format!("r{round}c");
        body += &page(&pages, &value).replace("PREFIX", &prefix);
        for (at, found) in generated.cases.iter().enumerate() {
            let (how, name) = match *found {
                Found::Text => ("text", None),
                Found::Attribute(name) => ("attribute", Some(name)),
                Found::Query => ("query", None),
                Found::Script(_) => ("script", None),
                Found::Json(name) => ("json", name),
                Found::Inner => ("inner", None),
                Found::Url(_) | Found::Css(_) | Found::Hidden => continue,
            };
            cases.push(json!([format!("{prefix}{at}"), how, name, value]));
        }
    }

    let source = r#"<script id=json>var s = "{{ v | script_json }}"; got("json", s)</script>"#;
    body += &page(&views(&[("page.html", source)]), "+go()+");
    cases.push(json!(["json", "script", null, "+go()+"]));

    // The judge must notice the one value that is let through on purpose.
    let source = "<a href='{{ v | safe }}'></a>";
    body += &page(&views(&[("page.html", source)]), "javascript:go()");
    if let Some(faults) = faults(&body, &cases) {
        assert_eq!(faults, ["a value ran"]);
    }
}
