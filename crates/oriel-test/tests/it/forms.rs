use oriel::prelude::*;
use oriel_test::Client;
use serde::Deserialize;
use validator::Validate;

use crate::support::{app, echoed, fails, page};

const BOOK: &str = "
    <form id=book method=POST action=save>
      <input type=hidden name=token value=t> <input name=title value='Q &amp; A'>
      <input value=nameless> <input name=isbn value=1 readonly>
      <fieldset disabled><input name=locked value=x></fieldset>
      <textarea name=blurb>\none\ntwo</textarea>
      <input type=hidden name=new value=0><input type=checkbox name=new checked>
      <label><input type=checkbox name=tag value=a checked> Art</label>
      <input type=checkbox name=tag value=b id=b><label for=b>Biography</label>
      <input type=radio name=cover value=soft checked><input type=radio name=cover value=hard checked>
      <select name=rating><option disabled>0<option> 1 <option value=5>Five</select>
      <select name=shelf multiple><option>x<option>y</select>
      <input name=other value=1 form=search> <button type=button name=no>Preview</button>
      <button name=do value=save>Save</button> <input type=submit name=do value=Publish>
      <button formmethod=get formaction=/look>Look</button> <button disabled>Burn</button>
    </form>
    <input name=outside value=o form=book>
    <form id=search action='?old=1'><input name=q></form>";

#[test]
fn an_untouched_form_sends_what_a_browser_would() {
    let echo = echoed(&page(BOOK).form("#book").submit());
    assert_eq!(echo.line, "POST /shop/save");
    assert_eq!(
        echo.body,
        "token=t&title=Q+%26+A&isbn=1&blurb=one%0D%0Atwo&new=0&new=on&tag=a&cover=hard&rating=1\
         &do=save&outside=o"
    );
    assert_eq!(echo.headers["origin"], "http://127.0.0.1:3000");
    assert_eq!(
        echo.headers["content-type"],
        "application/x-www-form-urlencoded"
    );
}

#[test]
fn fields_are_typed_into_and_chosen_by_value_or_label() {
    let page = page(BOOK);
    let form = (page
        .form("[name=title]")
        .set("title", "é\n")
        .set("blurb", "a\rb"))
    .uncheck("new")
    .set("tag", "Biography")
    .set("cover", "soft")
    .set("rating", "Five")
    .set_all("shelf", ["y", "x"]);
    assert_eq!(
        echoed(&form.press("Publish")).body,
        "token=t&title=%C3%A9&isbn=1&blurb=a%0D%0Ab&new=0&tag=b&cover=soft&rating=5\
         &shelf=x&shelf=y&do=Publish&outside=o"
    );
}

#[test]
fn a_get_form_replaces_the_query() {
    let search = page(BOOK).form("#search").set("q", "a b").submit();
    assert_eq!(search.path(), "/shop/page?other=1&q=a+b");
}

#[test]
fn a_button_can_send_its_form_elsewhere() {
    assert!(
        echoed(&page(BOOK).press("Look"))
            .line
            .starts_with("GET /look?token=t&")
    );
    let map =
        page("<form method=post action=/m enctype=text/plain><input type=image name=at alt=Map>");
    assert_eq!(echoed(&map.press("Map")).body, "at.x=0\r\nat.y=0\r\n");
}

#[test]
fn what_a_visitor_could_not_do_fails() {
    let page = page(BOOK);
    let form = || page.form("#book");
    fails(
        || form().set("titel", "x"),
        &["`titel` is not in the form", "did you mean `title`"],
    );
    fails(|| form().set("other", "x"), &["is not in the form"]);
    fails(|| form().set("locked", "x"), &["disabled"]);
    fails(|| form().set("isbn", "x"), &["read-only"]);
    fails(
        || form().set("rating", 0),
        &["offers [\"1\", \"5\"], and not \"0\""],
    );
    fails(
        || form().set_all("cover", ["soft", "hard"]),
        &["takes 1 value, not 2"],
    );
    fails(|| form().check("tag"), &["not a lone checkbox"]);
    fails(
        || form().attach("title", "a.txt", "a"),
        &["not a file field"],
    );
    fails(|| form().press("Burn"), &["\"Burn\" is disabled"]);
    fails(|| form().press("Preview"), &["\"Save\", \"Publish\""]);
    fails(|| page.press("Send"), &["1 button \"Send\""]);
    fails(|| page.form("form"), &["1 form at `form`", "found: 2"]);
    fails(|| page.form("#none"), &["found: 0"]);
}

#[test]
fn files_reach_the_action_intact() {
    #[derive(Deserialize, Validate)]
    struct Covers {
        title: String,
        new: bool,
        covers: Vec<Upload>,
        back: Option<Upload>,
    }
    const BYTES: &[u8] = b"\xff\0\r\n--oriel-test-boundary--\r\n";

    async fn save(c: &mut Context, Form(form): Form<Covers>) -> Result {
        assert_eq!(
            (&*form.title, form.new, form.back.is_none()),
            ("é", true, true)
        );
        assert!(form.covers.iter().all(|cover| cover.bytes() == BYTES));
        let files = form
            .covers
            .iter()
            .map(|file| (file.file_name(), file.content_type()));
        c.send(Format::TEXT, format!("{:?}", files.collect::<Vec<_>>()))
    }
    let html = "<form method=post action=/covers/save enctype=multipart/form-data>\
                <input name=title><input type=checkbox name=new>\
                <input type=file name=covers multiple><input type=file name=back>";
    let app = app(html).controller(Controller::new("covers").action(post("save", save)));
    let saved = (Client::new(app).get("/shop/page").form("form"))
        .set("title", "é")
        .check("new")
        .attach("covers", "été.png", BYTES)
        .attach("covers", "b", BYTES)
        .submit();
    assert_eq!(
        saved.assert_status(200).text(),
        r#"[("été.png", "image/png"), ("b", "application/octet-stream")]"#
    );
}

#[test]
fn a_file_in_a_form_that_cannot_carry_it_fails() {
    let page = page("<form method=post><input type=file name=cover>");
    fails(
        || page.form("form").attach("cover", "a.png", "a").submit(),
        &["enctype"],
    );
}
