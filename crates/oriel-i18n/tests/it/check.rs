use crate::{build, home};

fn faults(files: &[(&str, &str)]) -> Vec<String> {
    let home = home(files);
    let faults = build(&home, &[], true).unwrap().check();
    faults.iter().map(ToString::to_string).collect()
}

#[test]
fn each_fault_between_languages_has_its_file_and_line() {
    let english = "title = Books\nhi = Hi, { $name }\nbye = Bye";
    let spanish = "hi = Hola, { $nombre }\n\ntitel = Libros\nbye = { -shop } { UPPER(\"a\") }\nbye = Adiós { -shop }\n\
                   oriel-range-min = { $least }\noriel-range-max = Menos\nnot fluent";
    assert_eq!(
        faults(&[
            ("locales/en.ftl", english),
            ("locales/es/shop.ftl", spanish)
        ]),
        [
            "locales/es/shop.ftl:8:5: this is not Fluent: Expected a token starting with \"=\"",
            "locales/es/shop.ftl:5:1: `es` has the message `bye` twice",
            "locales/es/shop.ftl:5:1: there is no `-shop` to refer to",
            "locales/es/shop.ftl:1:1: the message `hi` takes `$nombre` in `es`, but `$name` in `en`",
            "locales/es/shop.ftl:6:1: the message `oriel-range-min` is given `$min`, and not `$least`",
            "locales/es/shop.ftl:3:1: the default language `en` lacks the message `titel` (did you mean `title`?)",
            "locales/en.ftl:1:1: the language `es` lacks the message `title`",
        ]
    );
}

#[test]
fn a_region_needs_only_what_differs_and_a_reference_counts_with_its_arguments() {
    let files = [
        ("locales/en.ftl", "name = { $name }\nhi = Hi, { name }"),
        ("locales/pt.ftl", "name = { $name }\nhi = Olá, { $name }"),
        ("locales/pt-BR.ftl", "hi = Oi, { name }"),
    ];
    assert_eq!(faults(&files), [""; 0]);
}

#[test]
fn uses_in_rust_are_found_outside_comments_and_strings() {
    let source = r##"
        // t("comment")
        let (a, b) = ('"', r#"t("raw")"#);
        c.t("titel");
        html! { (t("hi").with("name", f(a))) (t("hi")) (t("own").or("Own")) (t(computed)) }
        let later = t("hi");
        format("text");
    "##;
    assert_eq!(
        faults(&[
            ("locales/en.ftl", "title = T\nhi = { $name }"),
            ("src/a/b.rs", source)
        ]),
        [
            "src/a/b.rs:4:11: there is no message `titel` in the default language `en` (did you mean `title`?)",
            "src/a/b.rs:5:47: the message `hi` needs the argument `name`",
        ]
    );
}
