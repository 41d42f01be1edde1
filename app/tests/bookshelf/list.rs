use oriel_test::{Client, Response};
use serde_json::{Value, json};

use crate::steps::{ADA, EMMA, Steps, visitor};

const TITLES: &str = "tbody td:first-child";

fn search(client: &Client, words: &str) -> Response {
    client
        .get("/books/list")
        .form("[role=search]")
        .set("q", words)
        .submit()
}

#[test]
fn the_list_is_ordered_by_title() {
    let page = visitor().get("/books/list");
    page.css("title").is("Book List");
    page.css("th").are(["Title", "Rating", "Authors"]);
    page.css(TITLES).are([
        "CCSP SNRS Exam Certification Guide",
        "Designing with Web Standards",
        "Internetworking with TCP/IP Vol.1",
        "Perl Cookbook",
        "TCP/IP Illustrated, Volume 1",
    ]);
    page.css(".rating").are([5, 5, 4, 5, 5]);
    page.xpath("//tbody/tr[1]/td[3]")
        .is("Bastien, Nasseh, Degu");
}

#[test]
fn the_json_list_shows_books_and_nothing_of_the_user() {
    let response = visitor().member(ADA).get("/books/list.json");
    let list: Value = response.assert_view("json").json();
    assert_eq!(
        Vec::from_iter(list.as_object().unwrap().keys()),
        ["books", "pager"]
    );
    assert_eq!(
        list["books"][1],
        json!({
            "isbn": "978-0-7357-1201-0",
            "title": "Designing with Web Standards",
            "rating": 5,
            "authors": [{ "first_name": "Jeffrey", "last_name": "Zeldman" }],
            "added_at": "2026-12-05T09:00:00Z",
        })
    );
}

#[test]
fn a_search_finds_titles_authors_and_isbns() {
    let client = visitor();
    for words in [
        "COOKBOOK",
        " perl  tork ",
        "torkington perl",
        "Christiansen, Torkington",
        "978-1-56592",
        "ISBN 1-56592-243-3",
    ] {
        search(&client, words).css(TITLES).are(["Perl Cookbook"]);
    }
    search(&client, "tcp/ip").css(TITLES).count(2);
}

#[test]
fn a_search_ignores_the_case_of_any_letter() {
    let ada = visitor().member(ADA);
    ada.add_book(EMMA, "Éducation sentimentale", "Gustave Flaubert");
    search(&ada, "éDUCATION")
        .css(TITLES)
        .are(["Éducation sentimentale"]);
}

#[test]
fn a_search_has_no_wildcards() {
    let client = visitor();
    for words in ["%", "p_rl", "!", "\\", "' OR 1=1 --"] {
        search(&client, words)
            .css("main p")
            .is(format!("No book matches “{words}”."));
    }
}

#[test]
fn pages_hold_each_book_once_and_keep_the_search() {
    let client = visitor();
    let titles: Vec<_> = (1..=30)
        .map(|number| format!("Volume {number:02}"))
        .collect();
    for title in &titles {
        let insert = "INSERT INTO books (isbn, title, rating, words) VALUES ($1, $1, 3, 'almanac')";
        client
            .run(client.db().query(insert).bind(title).execute())
            .unwrap();
    }

    let first = search(&client, "almanac");
    first.css(TITLES).are(&titles[..25]);
    let second = first.click("Next");
    second.css(TITLES).are(&titles[25..]);
    second.css(".pager span").is("30 books, page 2 of 2");
    second.css("[rel=next]").absent();
    second.click("Previous").css(TITLES).are(&titles[..25]);
    client.get("/books/list?page=3").assert_status(404);
}

#[test]
fn the_csv_list_holds_every_book_that_the_search_finds() {
    let ada = visitor().member(ADA);
    ada.add_book(EMMA, "=Éducation", "Gustave Flaubert, Homer");
    for number in 1..=30 {
        let insert = "INSERT INTO books (isbn, title, rating, words) VALUES ($1, $1, 3, 'almanac')";
        let query = ada.db().query(insert).bind(format!("Volume {number}"));
        ada.run(query.execute()).unwrap();
    }
    let lines = |query: &str| {
        let response = ada.get(&format!("/books/list.csv?{query}"));
        response.assert_header("Content-Type", "text/csv; charset=utf-8");
        let text = str::from_utf8(response.bytes()).unwrap();
        text.lines().map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(lines("").len(), 1 + 5 + 1 + 30);
    assert_eq!(lines("q=almanac&page=2").len(), 1 + 30);
    assert_eq!(lines("q=nothing"), ["\u{feff}isbn,title,rating,authors"]);
    let row = &lines("q=flaubert")[1];
    assert!(
        row.ends_with(",'=Éducation,5,\"Gustave Flaubert, Homer\""),
        "{row}"
    );
}
