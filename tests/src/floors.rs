use std::process::Command;

use serde_json::Value;

fn floor(name: &str) -> Option<u8> {
    let part = name.strip_prefix("oriel")?.trim_start_matches('-');
    Some(match part {
        "db-derive" | "escape" => 0,
        "view" | "db" | "macros" => 1,
        "dispatch" | "html" | "tera" | "dom" | "markdown" | "pod" | "feed" | "mail" | "queue"
        | "i18n" => 2,
        "csv" | "site" | "session" | "outbox" | "jobs" | "storage" | "live" | "metrics" | "tls" => {
            3
        }
        "database" => 4,
        "" => 5,
        "cli" | "test" => 6,
        "e2e" => 7,
        _ => panic!("`{name}` has no floor: give it one here and in docs/architecture.md"),
    })
}

#[test]
fn crates_import_only_from_floors_below_their_own() {
    let metadata = ["metadata", "--no-deps", "--format-version", "1"];
    let output = Command::new(env!("CARGO")).args(metadata).output().unwrap();
    let workspace: Value = serde_json::from_slice(&output.stdout).unwrap();

    let mut imports = 0;
    for package in workspace["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        let Some(own) = floor(name) else { continue };
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for dependency in dependencies.filter(|dependency| dependency["kind"] != "dev") {
            let imported = dependency["name"].as_str().unwrap();
            assert!(floor(imported) < Some(own), "{name} imports {imported}");
            let is_web = imported.starts_with("actix");
            assert!(
                !is_web || own > 2 || name == "oriel-dispatch",
                "{name} knows HTTP"
            );
            imports += 1;
        }
    }
    assert!(imports > 100, "only {imports} imports were read");
}
