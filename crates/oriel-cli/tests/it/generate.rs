//! That generated code builds and passes its tests is for `scripts/install-check.sh` to prove.

use crate::support::{Folder, assert_has};

fn shop(flags: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.output(&format!("new shop{flags}"));
    folder
}

fn migrations(folder: &Folder) -> Vec<String> {
    let files = folder.path("shop/migrations").read_dir().unwrap();
    let mut names: Vec<_> =
        (files.map(|file| file.unwrap().file_name().into_string().unwrap())).collect();
    names.sort();
    names
}

#[test]
fn a_scaffold_is_wired_in_from_any_folder_of_the_application() {
    let folder = shop("");
    folder.output("shop/src/ generate scaffold Categories name order:int due:date:optional");
    let main = folder.read("shop/src/main.rs");
    assert_has(&main, "mod categories;");
    assert_has(&main, ".controller(categories::controller())");
    assert_has(
        &folder.read("shop/templates/layout.html"),
        "categories/list",
    );
    assert_has(&folder.read("shop/Cargo.toml"), "[dependencies]\nchrono = ");
    assert_has(
        &folder.read("shop/src/categories/model.rs"),
        "pub struct Category {",
    );
    let sql = folder.read(&format!("shop/migrations/{}", migrations(&folder)[2]));
    assert_has(
        &sql,
        "name TEXT NOT NULL,\n    \"order\" BIGINT NOT NULL,\n    due DATE\n);",
    );
}

#[test]
fn a_reference_gets_a_foreign_key_an_index_a_select_and_a_link() {
    let folder = shop("");
    folder.output("shop/ generate scaffold maker code name");
    folder.output("shop/ generate scaffold product type maker_id:references");
    let sql = folder.read(&format!("shop/migrations/{}", migrations(&folder)[6]));
    assert_has(&sql, "maker_id BIGINT NOT NULL REFERENCES makers (id)\n");
    assert_has(
        &sql,
        "CREATE INDEX products_by_maker ON products (maker_id);",
    );
    let sql = folder.read(&format!("shop/migrations/{}", migrations(&folder)[5]));
    assert_has(&sql, "FOREIGN KEY (maker_id) REFERENCES makers (id),\n");
    let model = folder.read("shop/src/products/model.rs");
    assert_has(&model, "pub r#type: String,");
    assert_has(&model, "SELECT id, name FROM makers ORDER BY 2");
    assert_has(
        &folder.read("shop/templates/products/fields.html"),
        "...maker_choices",
    );
    assert_has(
        &folder.read("shop/templates/products/show.html"),
        "action='makers/show'",
    );
}

#[test]
fn jobs_share_their_module_with_a_scaffold_of_that_name_in_either_order() {
    for parts in [
        ["job tidy", "scaffold job title"],
        ["scaffold job title", "job tidy"],
    ] {
        let folder = shop("");
        for part in parts {
            folder.output(&format!("shop/ generate {part}"));
        }
        let module = folder.read("shop/src/jobs/mod.rs");
        assert_has(&module, "pub mod tidy;");
        assert_has(&module, "pub fn controller()");
        assert_has(
            &folder.read("shop/src/main.rs"),
            "Jobs::new().job::<jobs::tidy::Tidy>()",
        );
    }
}

#[test]
fn accounts_are_in_users_unless_that_table_is_taken() {
    let folder = shop("");
    assert_has(
        &folder.output("shop/ generate auth"),
        "Accounts are in `users`",
    );
    assert_has(
        &folder.read("shop/src/main.rs"),
        ".auto(accounts::identify)",
    );
    assert_has(
        &folder.error("shop/ generate scaffold user a"),
        "creates the table `users` already",
    );

    let folder = shop("");
    folder.output("shop/ generate scaffold user a");
    folder.output("shop/ generate auth");
    assert_has(
        &folder.read("shop/src/accounts/user.rs"),
        "FROM accounts WHERE",
    );
}

#[test]
fn nothing_is_overwritten_without_force_and_nothing_is_wired_twice() {
    let folder = shop("");
    for part in [
        "scaffold book title",
        "controller pages about",
        "template books/row",
        "mailer welcome",
        "auth",
        "job send_report",
        "migration add_isbn",
        "view print tera",
    ] {
        let line = format!("shop/ generate {part}");
        let output = folder.output(&line);
        let created = output.lines().find(|line| line.contains("create "));
        let first = created.unwrap().rsplit(' ').next().unwrap();
        let file = format!("shop/{first}");
        let wired = || {
            let files = ["src/main.rs", "templates/layout.html", "config/app.toml"];
            let texts = files.map(|name| folder.read(&format!("shop/{name}")));
            (texts, migrations(&folder))
        };
        let (generated, before) = (folder.read(&file), wired());

        folder.write(&file, "mine");
        assert_has(&folder.error(&line), first);
        assert_eq!(folder.read(&file), "mine");

        folder.output(&format!("{line} --force"));
        assert_eq!((folder.read(&file), wired()), (generated, before), "{part}");
    }
}

#[test]
fn migrations_made_in_one_second_keep_their_order() {
    let folder = shop("");
    folder.write("shop/migrations/90000000000000_later.sql", "");
    folder.output("shop/ generate migration AddIsbn");
    assert_eq!(migrations(&folder)[2], "90000000000001_add_isbn.sql");
}

#[test]
fn a_file_with_windows_line_ends_keeps_them() {
    let folder = shop("");
    let main = "shop/src/main.rs";
    folder.write(main, folder.read(main).replace('\n', "\r\n"));
    folder.output("shop/ generate controller pages");
    let text = folder.read(main);
    assert_has(&text, "mod pages;\r\n");
    assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
}

#[test]
fn a_minimal_application_gets_declarative_pages_and_hears_what_it_lacks() {
    let folder = shop(" --minimal");
    folder.output("shop/ generate controller pages about");
    assert_has(&folder.read("shop/src/pages/views.rs"), "fn about(");
    assert_has(
        &folder.error("shop/ generate scaffold book title"),
        "feature `db`",
    );
    assert_has(
        &folder.error("shop/ generate mailer welcome"),
        "feature `mail`",
    );
}

#[test]
fn what_would_not_compile_is_refused_before_anything_is_written() {
    let folder = shop("");
    let main = folder.read("shop/src/main.rs");
    for (part, message) in [
        ("scaffold book title:strng", "did you mean `string`"),
        ("scaffold book self:string", "reserved in Rust"),
        ("scaffold type a", "reserved in Rust"),
        ("scaffold book maker:references", "needs the table `makers`"),
        ("scaffold book a:file? remove_a", "given twice"),
        ("job result", "needs the name"),
        ("scaffold book a a", "given twice"),
        ("scaffold book id:integer", "leave it out"),
        ("scaffold form a", "needs the name"),
        ("scaffold test a", "is taken"),
        ("controller ../up", "cannot be a name"),
        ("template ../up", "cannot be a name"),
        ("view html tera", "built-in view"),
    ] {
        assert_has(&folder.error(&format!("shop/ generate {part}")), message);
    }
    assert_eq!(folder.read("shop/src/main.rs"), main);
    assert!(!folder.path("shop/migrations").exists());
    assert_has(&folder.error("generate controller pages"), "oriel new");
}

#[test]
fn a_template_that_another_view_has_is_refused() {
    let folder = shop("");
    let error = folder.error("shop/ generate template index --view dom");
    assert_has(
        &error,
        "templates/index.html is already the template `index`",
    );
}

#[test]
fn deploy_turns_tls_on_however_the_dependency_is_written() {
    for (given, changed) in [
        (
            "oriel = \"0.1\"",
            "oriel = { version = \"0.1\", features = [\"tls\"] }",
        ),
        (
            "oriel = { features = [\"pod\"] } # mine",
            "[\"pod\", \"tls\"] } # mine",
        ),
        (
            "oriel = { features = [\"tls\"] }",
            "oriel = { features = [\"tls\"] }",
        ),
        (
            "[dependencies.oriel]\nversion = \"0.1\"",
            "\nfeatures = [\"tls\"]",
        ),
    ] {
        let manifest = format!("[package]\nname = \"my-shop\"\n\n[dependencies]\n{given}\n");
        let folder = Folder::with(&[("Cargo.toml", &manifest), ("src/main.rs", "oriel::app!()")]);
        assert_has(
            &folder.output("generate deploy"),
            "systemctl enable --now my-shop",
        );
        assert_has(&folder.read("Cargo.toml"), changed);
        assert_has(&folder.read("Dockerfile"), "target/release/my-shop ");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn systemd_finds_no_fault_in_the_units() {
    let analyze = || std::process::Command::new("systemd-analyze");
    if !crate::tools::require("systemd", analyze().arg("--version").output().is_ok()) {
        return;
    }
    for (flag, port) in [("", "=443\n"), (" --proxy", "=127.0.0.1:3000\n")] {
        let folder = shop("");
        folder.output(&format!("shop/ generate deploy{flag}"));
        let units = ["shop/deploy/shop.service", "shop/deploy/shop.socket"];
        assert_has(&folder.read(units[1]), port);
        assert_eq!(
            folder.read("shop/Cargo.toml").contains("\"tls\""),
            flag.is_empty()
        );

        // It looks for the program too.
        let service = folder
            .read(units[0])
            .replace("/usr/local/bin/shop", "/bin/true");
        folder.write(units[0], service);
        let output = analyze()
            .arg("verify")
            .args(units.map(|unit| folder.path(unit)))
            .output();
        let output = output.unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !said.contains("shop."), "{said}");
    }
}
