use oriel_test::{Client, Response};

use crate::steps::{ADA, BOB, PASSWORD, Steps, visitor};

/// How many tries pass before one is told to come back later.
fn tries_allowed(attempt: impl Fn(u8) -> Response) -> u8 {
    let mut answers = (0..100).map(|number| (number, attempt(number)));
    let (allowed, refusal) = answers
        .find(|(_, answer)| answer.status() == 429)
        .expect("no limit");
    assert!(refusal.header("Retry-After").is_some());
    allowed
}

fn post(client: &Client, path: &str, machine: u8, email: &str) -> Response {
    let request = client.request("POST", path).peer([192, 0, 2, machine]);
    request
        .form([("email", email), ("password", "a wrong guess")])
        .send()
}

#[test]
fn one_address_is_limited_from_however_many_machines() {
    for (path, limit) in [
        ("/accounts/sign_in", 10),
        ("/accounts/sign_up", 5),
        ("/accounts/forgot", 5),
        ("/subscribe", 5),
    ] {
        let client = visitor();
        assert_eq!(
            tries_allowed(|machine| post(&client, path, machine, ADA)),
            limit,
            "{path}"
        );
        assert_ne!(post(&client, path, 0, BOB).status(), 429, "{path}");
    }
}

#[test]
fn one_machine_is_limited_over_however_many_addresses() {
    for (path, limit) in [
        ("/accounts/sign_in", 30),
        ("/accounts/sign_up", 20),
        ("/accounts/forgot", 20),
        ("/subscribe", 20),
    ] {
        let client = visitor();
        let attempt = |number| post(&client, path, 1, &format!("reader{number}@example.com"));
        assert_eq!(tries_allowed(attempt), limit, "{path}");
        assert_ne!(post(&client, path, 2, BOB).status(), 429, "{path}");
    }
}

#[test]
fn past_the_limit_even_the_right_password_must_wait() {
    let client = visitor().member(ADA).another_visitor();
    assert_eq!(tries_allowed(|_| client.sign_in(ADA, "a wrong guess")), 10);
    client.sign_in(ADA, PASSWORD).assert_status(429);
}
