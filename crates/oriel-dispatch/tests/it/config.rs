use oriel_dispatch::{App, Controller, get};
use oriel_view::{Home, url};

use crate::support::{app, app_in, block_on, folder, nothing, refusal};

fn base(app: App) -> String {
    app.build().unwrap().views().urls().base().to_owned()
}

#[test]
fn later_layers_win() {
    let files = [
        ("config/app.toml", "[server]\nbase_url = 'http://file'"),
        ("config/test.toml", "server.base_url = 'http://environment'"),
    ];
    let with = |count: usize, variables: &[(&str, &str)]| {
        let home = folder(&files[..count]);
        let app = app_in(Home::new(home.path())).set("server.base_url", "http://code");
        base(app.variables(variables.iter().copied()))
    };
    assert_eq!(with(0, &[]), "http://code");
    assert_eq!(with(1, &[]), "http://file");
    assert_eq!(with(2, &[("BASE_URL", "")]), "http://environment");
    let variables = [
        ("BASE_URL", "http://short"),
        ("ORIEL_SERVER__BASE_URL", "http://long"),
    ];
    assert_eq!(with(2, &variables[..1]), "http://short");
    assert_eq!(with(2, &variables), "http://long");
}

#[test]
fn variables_saved_with_windows_line_ends_mean_the_same() {
    let variables = [
        ("HOST", "localhost\r"),
        ("PORT", "8080\r"),
        ("BASE_URL", "\r"),
    ];
    assert_eq!(base(app([]).variables(variables)), "http://localhost:8080");
}

#[test]
fn variable_moves_the_home() {
    let home = folder(&[("config/app.toml", "server.prefix = 'moved'")]);
    let app = app([get("a", nothing)]).variables([("ORIEL_HOME", home.path().to_str().unwrap())]);
    assert_eq!(app.build().unwrap().url(url("a")).unwrap(), "/moved/a");
}

#[test]
fn unknown_key_is_reported_with_its_file() {
    for (text, wanted) in [
        (
            "[server]\nprot = 1",
            "config/app.toml:2: unknown config key `server.prot` (did you mean `port`?)",
        ),
        (
            "\n[sever]\nport = 1",
            "config/app.toml:3: unknown config key `sever.port`",
        ),
    ] {
        let home = folder(&[("config/app.toml", text)]);
        assert_eq!(refusal(app_in(Home::new(home.path()))), wanted);
    }
}

#[test]
fn variable_for_a_part_that_is_not_there_is_left_alone() {
    assert!(
        app([])
            .variables([("DATABASE_URL", "sqlite:a")])
            .build()
            .is_ok()
    );
    assert!(
        refusal(app([]).variables([("ORIEL_DATABASE__URL", "a")]))
            .starts_with("ORIEL_DATABASE__URL")
    );
}

#[test]
fn wrong_value_stops_the_start() {
    for (variable, value, wanted) in [
        ("PORT", "eighty", "PORT: "),
        ("PORT", "70000", "PORT: "),
        (
            "BASE_URL",
            "example.com",
            "must look like `https://example.com`",
        ),
        ("ORIEL_SERVER__WORKERS", "0", "at least 1"),
        (
            "ORIEL_RENDER__DEFAULT_VIEW",
            "tera",
            "the default view: no view is named `tera`",
        ),
    ] {
        let message = refusal(app([]).variables([(variable, value)]));
        assert!(message.contains(wanted), "{message}");
    }
}

#[test]
fn check_reports_every_fault() {
    let books = Controller::new("books").layout("missing").index(nothing);
    let faults = block_on(app([]).controller(books).set("no.such", 1).check());
    let [key, layout] = &faults[..] else {
        panic!("{faults:?}")
    };
    assert!(key.to_string().contains("`no.such`"));
    assert!(
        layout
            .to_string()
            .contains("`missing`, the layout of the action `books/index`")
    );
}

fn prefix_in(home: Home, variables: &[(&str, &str)]) -> String {
    let app = app_in(home).variables(variables.iter().copied());
    app.build().unwrap().views().urls().prefix().to_owned()
}

#[test]
fn local_file_wins_over_the_others_except_in_tests() {
    let home = folder(&[
        ("config/app.json", r#"{"server": {"prefix": "app"}}"#),
        ("config/development.toml", "server.prefix = 'development'"),
        ("config/app.local.toml", "server.prefix = 'local'"),
    ]);
    let prefix = |name| prefix_in(Home::new(home.path()), &[("ORIEL_ENV", name)]);
    assert_eq!([prefix("development"), prefix("test")], ["/local", "/app"]);
}

#[test]
fn variable_names_a_further_file_or_folder() {
    let home = folder(&[
        ("config/app.toml", "server.prefix = 'own'"),
        ("etc/app.toml", "server.prefix = 'app'"),
        ("etc/test.toml", "server.prefix = 'folder'"),
        ("shop.conf", "server.prefix = 'file'"),
    ]);
    let path = |name| home.path().join(name).display().to_string();
    let prefix = |name| prefix_in(Home::new(home.path()), &[("ORIEL_CONFIG", &path(name))]);
    assert_eq!([prefix("etc"), prefix("shop.conf")], ["/folder", "/file"]);
    for wrong in ["missing.toml", "."] {
        let message = refusal(app([]).variables([("ORIEL_CONFIG", path(wrong))]));
        assert!(message.starts_with("ORIEL_CONFIG: "), "{message}");
    }
}

#[test]
fn one_layer_in_two_languages_is_refused() {
    let home = folder(&[("config/app.toml", ""), ("config/app.yml", "")]);
    assert_eq!(
        refusal(app_in(Home::new(home.path()))),
        "config/app.toml and config/app.yml are the same layer of config; keep one"
    );
}

#[test]
fn another_programs_config_can_be_left_alone() {
    let home = folder(&[("config/test.json", r#"{"theirs": 1}"#)]);
    let app = || app_in(Home::new(home.path()));
    assert!(refusal(app()).contains("`theirs`"));
    assert!(app().with_toml_config_only().build().is_ok());
}
