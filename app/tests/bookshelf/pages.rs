use oriel_test::Client;

use crate::steps::visitor;

#[test]
fn pages_from_every_view_share_one_layout() {
    let client = visitor();
    for (path, view, section) in [
        ("/books/list", "html", "Books"),
        ("/books/9781587201530", "tera", "Books"),
        ("/about", "dom", "About"),
        ("/docs/database/", "oriel/site", "Docs"),
        (
            "/blog/2026-12-14-one-action-many-views/",
            "oriel/site",
            "Blog",
        ),
    ] {
        let page = client.get(path);
        page.assert_status(200).assert_view(view);
        page.css("body > header [aria-current]").is(section);
        page.css("main h1").count(1);
    }
}

#[test]
fn the_front_page_leads_to_each_view() {
    let client = visitor();
    let links = client.get("/").css(".views a").attr("href");
    links.are([
        "/books/list",
        "/books/9781587201530",
        "/about",
        "/docs/",
        "/blog/",
        "/books/feed.atom",
        "/books/feed.rss",
        "/books/list.json",
    ]);
    for link in links.texts() {
        client.get(link).assert_status(200);
    }
}

#[test]
fn a_book_is_found_by_either_isbn_with_or_without_hyphens() {
    let client = visitor();
    for isbn in [
        "1587201534",
        "1-58720-153-4",
        "9781587201530",
        "978-1-58720-153-0",
    ] {
        let page = client.get(&format!("/books/{isbn}"));
        page.css("h1").is("CCSP SNRS Exam Certification Guide");
        page.css(".byline")
            .is("Greg Bastien, Sara Nasseh, Christian Degu");
        page.css("dd").nth(0).is("978-1-58720-153-0");
    }
}

#[test]
fn what_is_not_there_is_a_404_in_the_layout() {
    let client = visitor();
    for path in [
        "/books/9780141439587",
        "/books/1587201535",
        "/books/emma",
        "/docs/none/",
        "/none",
    ] {
        client.get(path).assert_status(404).css(".brand").exists();
    }
}

#[test]
fn an_unchanged_book_is_not_sent_again() {
    let (client, path) = (visitor(), "/books/9781587201530");
    let first = client.get(path);
    let again = client
        .request("GET", path)
        .header("If-None-Match", first.header("ETag").unwrap());
    again.send().assert_status(304);
}

#[test]
fn the_about_page_has_real_books_in_place_of_its_samples() {
    let page = visitor().get("/about");
    page.css("#count").is(5);
    page.css(".newest li")
        .count(3)
        .nth(0)
        .is("Designing with Web Standards by Jeffrey Zeldman");
    page.click("The manual").assert_status(200);
}

#[test]
fn the_feeds_have_the_newest_book_first() {
    let client = visitor();
    let atom = client.get("/books/feed.atom");
    atom.assert_view("feed");
    let newest = atom.css("entry").count(5).nth(0);
    newest.css("title").is("Designing with Web Standards");
    newest.css("id").is("urn:isbn:9780735712010");

    let rss = client.get("/books/feed.rss");
    rss.assert_view("feed");
    rss.xpath("//item[1]/title")
        .is("Designing with Web Standards");
    client
        .get(rss.xpath("//item[1]/link").text())
        .assert_template("books/show");
}

#[test]
fn an_empty_shelf_still_has_its_list_and_feeds() {
    let client = visitor();
    client
        .run(client.db().query("DELETE FROM books").execute())
        .unwrap();

    client
        .get("/books/list")
        .css("main p")
        .is("The shelf is empty.");
    client
        .get("/about")
        .assert_status(200)
        .css(".newest li")
        .absent();
    client
        .get("/books/feed.atom")
        .assert_status(200)
        .css("entry")
        .absent();
    client
        .get("/books/feed.rss")
        .assert_status(200)
        .css("item")
        .absent();
}

#[test]
fn links_and_mail_keep_the_prefix_of_the_base_url() {
    let base = "https://example.com/shelf";
    let client = Client::new(bookshelf::app().variables([("BASE_URL", base)]));
    let home = client.get("/shelf/");
    home.xpath("//@href | //@src | //@action").each(|link| {
        link.matches("^(/shelf/|#)");
    });
    home.form("main form")
        .set("email", "ada@example.com")
        .submit();
    let confirmed = client
        .mail_to("ada@example.com")
        .click("Confirm my subscription")
        .press("Confirm my subscription");
    confirmed.assert_redirect("/shelf/books/list");
}
