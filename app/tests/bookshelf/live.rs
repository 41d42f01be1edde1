use crate::steps::{ADA, EMMA, EMMA_PAGE, Steps, visitor};

#[test]
fn a_new_book_is_published_as_a_row_of_the_list() {
    let ada = visitor().member(ADA);
    ada.add_book(EMMA, "Emma <b> & Co", "Jane Austen");
    ada.add_book(EMMA, "Emma again", "Jane Austen")
        .assert_status(422);

    let [update] = &ada.published("books")[..] else {
        panic!("expected one update");
    };
    assert_eq!(update.event(), "message");
    let link = update.html().css("tr a");
    link.is("Emma <b> & Co").attr("href").is(EMMA_PAGE);
}

#[test]
fn anyone_gets_the_books_added_since_their_list_was_made() {
    let ada = visitor().member(ADA);
    ada.add_book(EMMA, "Emma", "Jane Austen");
    let stranger = ada.another_visitor();
    let known = stranger.get("/books/list").css("script");
    let known = known.attr("data-last-event-id");
    ada.add_book("0141439688", "Persuasion", "Jane Austen");

    let events = stranger.get(&format!("/books/events?last_event_id={}", known.text()));
    events.assert_header("content-type", "text/event-stream");
    assert!(events.text().contains("Persuasion") && !events.text().contains("Emma"));
}
