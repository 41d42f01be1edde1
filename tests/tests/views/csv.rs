//! A view from outside the framework, made from its public parts alone.

use oriel::prelude::*;
use oriel::view::{Output, Render, View};
use oriel_test::Client;

use crate::site::app;

const CSV: Format = Format::new("csv", "text/csv; charset=utf-8");

/// Writes the stash's `rows`.
struct CsvView;

impl View for CsvView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> oriel::view::Result<()> {
        for row in job.stash().parse::<Vec<Vec<String>>>("rows")? {
            let cells: Vec<_> = row.iter().map(|cell| quoted(cell)).collect();
            out.text().extend([&cells.join(","), "\r\n"]);
        }
        Ok(())
    }

    fn formats(&self) -> &[Format] {
        &[CSV]
    }
}

fn quoted(cell: &str) -> String {
    match cell.contains([',', '"', '\r', '\n']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.to_owned(),
    }
}

fn client() -> Client {
    async fn list(c: &mut Context) -> Result {
        c.stash()
            .set("rows", [["Emma", "Q & A"], ["a, b", "\"c\""]]);
        Ok(())
    }
    let page = (
        "books/list.html",
        "{% for row in rows %}<p>{{ row[1] }}</p>{% endfor %}",
    );
    let books = Controller::new("books").action(get("list", list).formats([Format::HTML, CSV]));
    Client::new(
        app(&[page])
            .layout("layout/html")
            .view("csv", CsvView)
            .controller(books),
    )
}

#[test]
fn it_is_chosen_by_extension_or_by_accept() {
    let client = client();
    let by_accept = client
        .request("GET", "/books/list")
        .header("Accept", "text/csv");
    for response in [client.get("/books/list.csv"), by_accept.send()] {
        response
            .assert_view("csv")
            .assert_header("Content-Type", "text/csv; charset=utf-8");
        assert_eq!(response.text(), "Emma,Q & A\r\n\"a, b\",\"\"\"c\"\"\"\r\n");
    }
}

#[test]
fn the_same_action_still_has_its_page() {
    let page = client().get("/books/list");
    page.assert_view("tera")
        .css("main p")
        .are(["Q & A", "\"c\""]);
}
