use crate::steps::{ADA, BOB, EMMA, EMMA_PAGE, Steps, visitor};

#[test]
fn an_added_book_is_in_the_list_and_leads_the_feed() {
    let ada = visitor().member(ADA);
    let page = ada
        .add_book(EMMA, "Emma", "Jane Austen, Fiona Stafford")
        .follow();
    assert_eq!(page.path(), EMMA_PAGE);
    page.css(".flash").is("Added “Emma”.");

    ada.get("/books/list")
        .xpath("//tr[td = 'Emma']/td[3]")
        .is("Austen, Stafford");
    ada.get("/books/feed.rss")
        .xpath("//item[1]/title")
        .is("Emma");
}

#[test]
fn the_isbn_field_takes_what_people_paste() {
    let ada = visitor().member(ADA);
    for pasted in [
        "ISBN 0-14-143958-0",
        " 978 0 14 143958 7 ",
        "ISBN-13: 978‑0‑14–143958‑7",
    ] {
        let added = ada.add_book(pasted, "Emma", "Jane Austen");
        added.assert_redirect(EMMA_PAGE).follow().press("Delete");
    }
}

#[test]
fn a_wrong_check_digit_comes_back_with_what_was_typed() {
    let page = visitor()
        .member(ADA)
        .add_book("0-14-143958-1", "Emma", "Jane Austen");
    page.assert_status(422);
    page.css(".field:has([name=isbn]) .error")
        .contains("check digit");
    page.css("main input[type=text]")
        .attr("value")
        .are(["0-14-143958-1", "Emma", "Jane Austen"]);
}

#[test]
fn a_duplicate_in_another_spelling_is_a_field_error() {
    let ada = visitor().member(ADA);
    let page = ada.add_book("ISBN 0-201-63346-9", "Mine now", "Ada");
    page.assert_status(422);
    page.css(".field:has([name=isbn]) .error")
        .is("This book is already on the shelf.");
    ada.get("/books/0201633469")
        .css("h1")
        .is("TCP/IP Illustrated, Volume 1");
}

#[test]
fn every_mistake_is_shown_at_once() {
    let fields = [
        ("isbn", "12"),
        ("title", "  "),
        ("authors", ", ;"),
        ("rating", "six"),
    ];
    let page = visitor().member(ADA).post("/books/new", fields);
    page.assert_status(422);
    page.css("[aria-invalid]")
        .attr("name")
        .are(["isbn", "title", "authors", "rating"]);
}

#[test]
fn an_owner_edits_and_deletes_a_book() {
    let ada = visitor().member(ADA);
    let edit = ada
        .add_book(EMMA, "Emma", "Jane Austen")
        .follow()
        .click("Edit");
    let form = edit.form("main form").set("isbn", "0141439688");
    let page = form
        .set("title", "Persuasion")
        .set("rating", 3)
        .submit()
        .follow();
    page.css("h1").is("Persuasion");
    page.css(".byline").is("Jane Austen");
    page.css(".rating").is("3 of 5");
    ada.get(EMMA_PAGE).assert_status(404);
    ada.get("/books/list?q=persuasion").css("tbody tr").count(1);

    page.press("Delete")
        .follow()
        .css(".flash")
        .is("Deleted “Persuasion”.");
    ada.get(page.path()).assert_status(404);
}

#[test]
fn an_edit_to_a_taken_isbn_changes_nothing() {
    let ada = visitor().member(ADA);
    let edit = ada
        .add_book(EMMA, "Emma", "Jane Austen")
        .follow()
        .click("Edit");
    let refused = edit.form("main form").set("isbn", "0201633469").submit();
    refused
        .assert_status(422)
        .css(".field .error")
        .contains("already on the shelf");
    ada.get(EMMA_PAGE).css(".byline").is("Jane Austen");
}

#[test]
fn nobody_changes_a_book_that_is_not_their_own() {
    let ada = visitor().member(ADA);
    ada.add_book(EMMA, "Emma", "Jane Austen");
    let (bob, stranger) = (ada.another_visitor().member(BOB), ada.another_visitor());
    let fields = [
        ("isbn", EMMA),
        ("title", "Mine"),
        ("authors", "Bob"),
        ("rating", "0"),
    ];

    // The second came with the shelf, and has no owner.
    for book in [EMMA_PAGE, "/books/9781587201530"] {
        bob.get(book).css(".book form").absent();
        bob.get(&format!("{book}/edit")).assert_status(403);
        for change in [format!("{book}/edit"), format!("{book}/delete")] {
            bob.post(&change, fields).assert_status(403);
            stranger
                .post(&change, fields)
                .follow()
                .assert_action("accounts/sign_in");
        }
        ada.get(book).assert_status(200).css("h1").is_not("Mine");
    }
}

#[test]
fn only_a_signed_in_user_on_this_site_adds_a_book() {
    let fields = [
        ("isbn", EMMA),
        ("title", "Emma"),
        ("authors", "Austen"),
        ("rating", "5"),
    ];
    let stranger = visitor();
    stranger
        .post("/books/new", fields)
        .follow()
        .assert_action("accounts/sign_in");

    let ada = stranger.member(ADA);
    let from_elsewhere = ada
        .request("POST", "/books/new")
        .header("Sec-Fetch-Site", "cross-site");
    from_elsewhere.form(fields).send().assert_status(403);
    ada.get(EMMA_PAGE).assert_status(404);
}

#[test]
fn an_author_with_no_book_is_forgotten_overnight() {
    let ada = visitor().member(ADA);
    let authors = || {
        ada.run(ada.db().query("SELECT count(*) FROM authors").one::<i64>())
            .unwrap()
    };
    let before = authors();
    ada.add_book(EMMA, "Emma", "Jane Austen");
    ada.request("POST", &format!("{EMMA_PAGE}/delete")).send();
    assert_eq!(authors(), before + 1);

    ada.advance_clock(std::time::Duration::from_hours(24));
    ada.run_jobs();
    assert_eq!(authors(), before);
}
