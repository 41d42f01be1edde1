use oriel_test::{Client, Response, png};

use crate::steps::{ADA, EMMA, EMMA_PAGE, Steps, visitor};

fn add_emma(ada: &Client, file_name: &str, cover: impl Into<Vec<u8>>) -> Response {
    let page = ada.get("/books/new");
    let form = page
        .form("main form")
        .set("isbn", EMMA)
        .set("title", "Emma");
    form.set("authors", "Jane Austen")
        .attach("cover", file_name, cover)
        .submit()
}

fn cover(client: &Client) -> Option<String> {
    let page = client.get(EMMA_PAGE);
    let sources = page.assert_status(200).xpath("//img[@class='cover']/@src");
    sources.texts().first().map(ToString::to_string)
}

#[test]
fn a_cover_is_shown_kept_replaced_and_removed() {
    let ada = visitor().member(ADA);
    let added = add_emma(&ada, "Été.png", png(4, 6));
    added.assert_redirect(EMMA_PAGE);
    let first = cover(&ada).unwrap();
    let image = ada.another_visitor().get(&first);
    image
        .assert_status(200)
        .assert_header("Content-Type", "image/png");

    let edit = || ada.get(&format!("{EMMA_PAGE}/edit"));
    edit()
        .form("main form")
        .set("title", "Emma, again")
        .submit();
    assert_eq!(cover(&ada), Some(first.clone()));

    edit()
        .form("main form")
        .attach("cover", "other.png", png(2, 2))
        .submit();
    let second = cover(&ada).unwrap();
    ada.get(&first).assert_status(404);
    ada.get(&second).assert_status(200);

    edit().form("main form").check("remove_cover").submit();
    assert_eq!(cover(&ada), None);
    ada.get(&second).assert_status(404);
}

#[test]
fn a_cover_that_is_no_image_comes_back_with_what_was_typed() {
    let ada = visitor().member(ADA);
    let page = add_emma(&ada, "cover.png", "<svg/>");
    page.assert_status(422);
    page.css(".field:has([name=cover]) .error")
        .contains("Choose a JPEG");
    page.css("input[name=title]").attr("value").is("Emma");
    ada.get(EMMA_PAGE).assert_status(404);
}

#[test]
fn a_form_that_is_not_multipart_adds_a_book_without_a_cover() {
    let ada = visitor().member(ADA);
    let fields = [
        ("isbn", EMMA),
        ("title", "Emma"),
        ("authors", "Jane Austen"),
        ("rating", "4"),
    ];
    ada.post("/books/new", fields).assert_redirect(EMMA_PAGE);
    assert_eq!(cover(&ada), None);
}
