use std::fs;

use serde_json::Value;

use crate::support::{ADA, Install, PASSWORD, SECRET_KEY, assert_has};

#[test]
fn it_names_every_missing_setting_and_does_not_start() {
    let required = ["BASE_URL", "SECRET_KEY", "SMTP_URL"];
    let install = required
        .into_iter()
        .fold(Install::production(), |install, name| {
            install.with(name, "")
        });
    let refusal = install.refuse("serve");
    for name in required {
        assert_has(&refusal, name);
    }
}

#[test]
fn a_bad_setting_is_refused_without_being_quoted() {
    for (name, value) in [
        ("SECRET_KEY", "hunter2"),
        ("SMTP_URL", "smtp://ada:hunter2@127.0.0.1:port"),
        (
            "DATABASE_URL",
            "postgres://ada:hunter2@127.0.0.1:port/books",
        ),
    ] {
        let refusal = Install::production().with(name, value).refuse("serve");
        assert!(!refusal.contains("hunter2"), "{refusal}");
    }
}

#[test]
fn no_secret_reaches_the_log_in_either_format() {
    for format in ["text", "json"] {
        let install = Install::production();
        let smtp_url = format!("smtp://shelf:hunter2@{}", install.smtp.address);
        let install = (install.with("SMTP_URL", smtp_url))
            .with("ORIEL_LOG__FORMAT", format)
            .with("ORIEL_LOG__LEVEL", "debug");
        let server = install.serve();
        let ada = server.visitor().join(&install.smtp);
        let link = install
            .smtp
            .wait_for("Confirm your account")
            .link("Confirm my account");
        let (_, token) = link.split_once("token=").unwrap();

        let log = server.stop();
        assert_has(&log, "/accounts/confirm");
        let session = &ada.cookies["__Host-session"];
        for secret in [SECRET_KEY, "hunter2", PASSWORD, "$argon2", token, session] {
            assert!(!log.contains(secret), "`{secret}` is in:\n{log}");
        }
    }
}

#[test]
fn an_errors_cause_is_in_the_json_log_under_the_requests_id_and_not_in_the_page() {
    let install = Install::production().with("ORIEL_LOG__FORMAT", "json");
    fs::write(install.path("templates/index.html"), "{{ mistyped_key }}").unwrap();
    let server = install.serve();
    let page = server.visitor().get("/");
    assert_eq!(page.status, 500);
    assert!(!page.body.contains("mistyped_key"));

    let log = server.stop();
    let lines: Vec<Value> = log
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let error = lines.iter().find(|line| line["level"] == "ERROR").unwrap();
    assert_eq!(error["id"], page.header("X-Request-Id"));
    assert_has(error["message"].as_str().unwrap(), "mistyped_key");
}

#[test]
fn links_and_cookies_follow_the_base_url_and_there_is_no_mailbox() {
    let install = Install::production();
    let server = install.serve();
    let answer = server.visitor().post("/subscribe", &[("email", ADA)]);
    assert_has(answer.header("Set-Cookie"), "Secure");
    let letter = install.smtp.wait_for("Confirm your subscription");
    assert_has(
        &letter.link("Confirm my subscription"),
        "https://books.example/subscribers/",
    );
    assert_eq!(server.visitor().get("/_oriel/mail").status, 404);
}
