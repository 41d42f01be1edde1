use rustix::process::Signal;

use crate::support::{ADA, Install, Verdict, assert_has, wait_for};

const CONFIRMATION: &str = "Confirm your subscription";

fn wait_for_status(install: &Install, counts: &str) -> String {
    wait_for(counts, || {
        Some(install.run("mail status")).filter(|status| status.contains(counts))
    })
}

#[test]
fn subscribing_sends_text_and_html_to_the_smtp_server() {
    let install = Install::development();
    let server = install.serve();
    let mut ada = server.visitor();
    let answer = ada.post("/subscribe", &[("email", ADA)]);
    assert_eq!(
        (answer.status, answer.header("Location")),
        (303, "/books/list")
    );

    let letter = install.smtp.wait_for(CONFIRMATION);
    let link = letter.link("Confirm my subscription");
    assert_eq!(letter.recipient, ADA);
    assert_has(&link, &server.url("/subscribers/confirm?"));
    assert_has(&letter.text, &link);
    ada.post(&link, &[]);
    ada.get("/books/list")
        .css(".flash")
        .contains("You are subscribed");
}

#[test]
fn with_no_smtp_server_mail_goes_to_the_development_mailbox() {
    let install = Install::development().with("SMTP_URL", "");
    let server = install.serve();
    let mut ada = server.visitor();
    ada.post("/subscribe", &[("email", ADA)]);
    wait_for("the mail", || {
        ada.get("/_oriel/mail").body.contains(ADA).then_some(())
    });
}

#[test]
fn committed_mail_survives_a_kill_in_the_middle_of_delivery() {
    let install = Install::development().with("ORIEL_MAIL__LEASE_SECONDS", "3");
    install.smtp.set(Verdict::Stall);
    let mut server = install.serve();
    assert_eq!(
        server
            .visitor()
            .post("/subscribe", &[("email", ADA)])
            .status,
        303
    );
    wait_for("an attempt", || (install.smtp.attempts() > 0).then_some(()));
    server.process.signal(Signal::KILL);
    server.process.wait();
    assert!(install.smtp.letters().is_empty());

    install.smtp.set(Verdict::Accept);
    let _server = install.serve();
    assert_eq!(install.smtp.wait_for(CONFIRMATION).recipient, ADA);
}

#[test]
fn refused_mail_is_listed_and_can_be_retried() {
    let install = Install::development();
    install.smtp.set(Verdict::Refuse);
    let server = install.serve();
    server.visitor().post("/subscribe", &[("email", ADA)]);
    let status = wait_for_status(&install, "0 queued, 0 sent, 1 failed");
    assert_has(&status, ADA);
    assert_has(&status, "no such mailbox");

    install.smtp.set(Verdict::Accept);
    assert_has(&install.run("mail retry"), "due now: 1");
    wait_for_status(&install, "0 queued, 1 sent, 0 failed");
    assert_eq!(install.smtp.letters().len(), 1);
}

#[test]
fn a_worker_of_its_own_delivers_what_the_server_queues() {
    let install = Install::development().with("ORIEL_MAIL__WORKER", "false");
    let server = install.serve();
    server.visitor().post("/subscribe", &[("email", ADA)]);
    server.stop();
    assert_has(&install.run("mail status"), "1 queued");

    let mut worker = install.spawn("mail work");
    install.smtp.wait_for(CONFIRMATION);
    worker.signal(Signal::TERM);
    assert!(worker.wait().success());
}

#[test]
fn mail_test_sends_at_once_or_gives_the_servers_reply() {
    let install = Install::development();
    install.run("mail test ada@example.com");
    assert_eq!(install.smtp.letters()[0].recipient, ADA);

    install.smtp.set(Verdict::Refuse);
    assert_has(
        &install.refuse("mail test ada@example.com"),
        "no such mailbox",
    );
}
