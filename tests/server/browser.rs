use crate::support::{ADA, Chromium, Install, PASSWORD, assert_has};

const TITLE: &str = "Emma <script>alert(1)</script> & Co";

#[test]
fn a_reader_signs_up_adds_a_book_and_unsubscribes() {
    let Some(browser) = Chromium::start() else {
        return;
    };
    let install = Install::development();
    let server = install.serve();
    let follow = |subject: &str, link| {
        browser.open(&install.smtp.wait_for(subject).link(link));
        browser.submit();
    };

    browser.open(&server.url("/"));
    browser.fill("Email address", ADA);
    browser.submit();
    browser.sees("Check your mail");
    follow("Confirm your subscription", "Confirm my subscription");
    browser.sees("You are subscribed");

    browser.click("Sign up");
    browser.fill("Email address", ADA);
    browser.fill("Password", PASSWORD);
    browser.submit();
    browser.sees("Check your mail");
    follow("Confirm your account", "Confirm my account");
    browser.sees("Your address is confirmed");
    browser.fill("Email address", ADA);
    browser.fill("Password", PASSWORD);
    browser.submit();
    browser.sees("You are signed in");

    browser.click("Add a book");
    browser.fill("ISBN", "ISBN 0-14-143958-1");
    browser.fill("Title", TITLE);
    browser.fill("Authors", "Jane Austen");
    browser.submit();
    browser.sees("The check digit does not match");
    browser.fill("ISBN", "ISBN 0-14-143958-0");
    browser.submit();
    browser.sees("978-0-14-143958-7");

    browser.click("All books");
    browser.sees("6 books");
    browser.sees(TITLE);
    browser.click("Atom");
    browser.sees("urn:isbn:9780141439587");

    follow(&format!("New on the shelf: {TITLE}"), "Unsubscribe");
    browser.sees("You will get no more mail");

    // The browser itself notes each answer that is not a success.
    let console = browser.console();
    assert_eq!(console.len(), 1, "{console:#?}");
    assert_has(&console[0], "the server responded with a status of 422");
}

#[test]
fn every_kind_of_page_passes_the_content_security_policy() {
    let Some(browser) = Chromium::start() else {
        return;
    };
    let install = Install::development();
    let server = install.serve();
    for (path, text) in [
        ("/about", "On the shelf"),
        ("/docs/database/", "Migrations"),
        ("/docs/search/?q=savepoint", "savepoint"),
        ("/blog/", "The Bookshelf blog"),
        ("/_oriel/mail", "new_book"),
    ] {
        browser.open(&server.url(path));
        browser.sees(text);
        assert_eq!(browser.console(), [""; 0], "{path}");
    }
}
