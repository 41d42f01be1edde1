use std::collections::BTreeMap;

use oriel_view::{Config, Result, Source};
use serde::{Deserialize, Serialize};

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
struct Settings {
    port: u16,
    strict: bool,
    name: Option<String>,
    roots: Vec<String>,
    words: BTreeMap<String, String>,
}

fn config(files: &[&str]) -> Result<Config> {
    let mut config = Config::new();
    for (index, text) in files.iter().enumerate() {
        config.add_file(&Source::new(format!("{index}.toml"), text))?;
    }
    Ok(config)
}

fn read(config: &Config) -> Result<Settings> {
    let mut settings = Settings {
        port: 1,
        ..Settings::default()
    };
    config.apply("a", &mut settings).map(|()| settings)
}

#[test]
fn tables_merge_and_lists_replace() {
    let files = [
        "[a]\nroots = ['x', 'y']\nwords.One = '1'",
        "[a]\nroots = ['z']\nwords.two = '2'",
    ];
    let settings = read(&config(&files).unwrap()).unwrap();
    assert_eq!((settings.port, settings.roots), (1, vec!["z".to_owned()]));
    assert_eq!(settings.words.keys().collect::<Vec<_>>(), ["One", "two"]);
}

#[test]
fn text_is_converted_only_where_another_type_is_wanted() {
    let mut config = Config::new();
    for (key, text) in [
        ("a.port", "80"),
        ("a.strict", "true"),
        ("a.name", "007"),
        ("a.roots", "['x']"),
    ] {
        config.set(key, text, "VARIABLE");
    }
    let Settings {
        port,
        strict,
        name,
        roots,
        ..
    } = read(&config).unwrap();
    assert_eq!(
        (port, strict, name.as_deref(), roots.len()),
        (80, true, Some("007"), 1)
    );
}

#[test]
fn commas_part_text_only_where_a_list_is_wanted() {
    let read_both = |text| {
        let mut config = Config::new();
        config.set("a.roots", text, "VARIABLE");
        config.set("a.name", "x, y", "VARIABLE");
        read(&config).map(|it| (it.roots.join("|"), it.name.unwrap()))
    };
    for (text, items) in [
        ("my pages", "my pages"),
        ("a, b,c,", "a|b|c"),
        ("['a,b', 'c']", "a,b|c"),
        ("", ""),
    ] {
        assert_eq!(read_both(text).unwrap(), (items.into(), "x, y".into()));
    }
    let error = read_both("[a, b]").unwrap_err();
    assert_eq!(error.place().unwrap().file(), "VARIABLE");
}

#[test]
fn wrong_value_is_blamed_on_the_layer_that_set_it() {
    let config = config(&["a.port = 1", "[a]\n\nport = 'x'", "a.strict = true"]).unwrap();
    assert_eq!(
        read(&config).unwrap_err().place().unwrap().to_string(),
        "1.toml:3"
    );
}

#[test]
fn key_that_nothing_takes_is_unknown() {
    let config = config(&["a.port = 2\nab.port = 3"]).unwrap();
    assert_eq!(read(&config.clone()).unwrap().port, 2);
    let unknown: Vec<_> = config
        .unknown_keys()
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(unknown, ["0.toml:2: unknown config key `ab.port`"]);
}

#[test]
fn syntax_error_has_a_line_and_does_not_quote_it() {
    let error = config(&["[a]\nname = \"hunter2\n"]).unwrap_err();
    assert_eq!(error.place().unwrap().line(), Some(2));
    assert!(!error.to_string().contains("hunter2"), "{error}");
}

#[test]
fn debug_output_has_no_values() {
    assert_eq!(
        format!("{:?}", config(&["a.name = 'hunter2'"]).unwrap()),
        r#"["a.name"]"#
    );
}

fn in_language(name: &str, text: &str) -> Result<Settings> {
    let mut config = Config::new();
    config.add_file(&Source::new(name, text))?;
    read(&config)
}

#[test]
fn json_and_yaml_mean_what_toml_does() {
    let toml = "[a]\nport = 80\nname = 'no'\nroots = ['x']\nwords.One = '1'";
    let expected = in_language("a.toml", toml).unwrap();
    let json = r#"{"a": {"port": 80, "name": "no", "roots": ["x"], "words": {"One": "1"}}}"#;
    assert_eq!(in_language("a.JSON", json).unwrap(), expected);
    #[cfg(feature = "yaml")]
    for (name, text) in [
        ("a.yml", json),
        (
            "a.yaml",
            "---\na:\n  port: 80\n  name: no\n  strict:\n  roots:\n    - x\n  words: {One: 1}\n",
        ),
    ] {
        assert_eq!(in_language(name, text).unwrap(), expected);
    }
    assert_eq!(in_language("a.yml", "# nothing yet\n").unwrap().port, 1);
}

#[test]
fn faults_in_json_and_yaml_have_a_line_and_do_not_quote_it() {
    for (name, text, line) in [
        ("a.json", "{\"a\": {\n\"name\": hunter2}}", Some(2)),
        (
            "a.json",
            "{\"b\": {\"prot\": 1},\n\"a\": {\n\"prot\": 1}}",
            Some(3),
        ),
        ("a.json", "[\"hunter2\"]", None),
        #[cfg(feature = "yaml")]
        ("a.yml", "a:\n  port: 1\n  name: hunter2: x\n", Some(3)),
        #[cfg(feature = "yaml")]
        (
            "a.yml",
            "b:\n  prot: 1\na:\n  # prot: 2\n  prot: 1",
            Some(5),
        ),
    ] {
        let error = in_language(name, text).unwrap_err();
        assert_eq!(error.place().unwrap().line(), line, "{error}");
        assert!(!error.to_string().contains("hunter2"), "{error}");
    }
}
