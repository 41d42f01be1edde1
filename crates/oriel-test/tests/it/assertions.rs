use oriel_test::Document;

use crate::support::fails;

fn shelf() -> Document {
    Document::html(
        "<title>Shelf</title><main><h1>\n  New   <em>books</em>\n</h1>\
         <ul><li data-rating=5><a href='/1'>Emma</a></li>\
         <li data-rating=3.5 class=last><a href='/2' title=' two '>Q &amp; A</a></li></ul></main>",
    )
}

#[test]
fn exists_and_absent_are_opposites() {
    let page = shelf();
    page.css("h1").exists();
    page.css("h2").absent();
    page.xpath("count(//li) > 1").exists();
    page.xpath("count(//li) > 2").absent();
    fails(
        || _ = page.css("h2").exists(),
        &["css `h2`", "found: no match"],
    );
    fails(
        || _ = page.css("h1").absent(),
        &["expected: no match", "New books"],
    );
    fails(
        || _ = page.xpath("count(//h2)").exists(),
        &["the value \"0\""],
    );
}

#[test]
fn text_is_compared_as_a_reader_sees_it_and_attributes_as_they_are() {
    let page = shelf();
    page.css("h1").is("New books").is_not("New").contains("w b");
    page.xpath("//h1/text()[1]").is("New");
    page.xpath("string(//h1)").is("\n  New   books\n");
    page.css(".last a").is("Q & A").attr("title").is(" two ");
    fails(
        || _ = page.css("h1").is("New"),
        &["\"New\"", "\"New books\""],
    );
    fails(|| _ = page.css("h1").is_not("New books"), &["other than"]);
    fails(
        || _ = page.css("h1").contains("Old"),
        &["text with \"Old\""],
    );
}

#[test]
fn patterns_match_or_do_not() {
    let h1 = shelf().css("h1");
    h1.matches("^New .+s$").does_not_match(r"\d");
    fails(|| _ = h1.matches(r"\d"), &[r"text like /\d/"]);
    fails(|| _ = h1.does_not_match("New"), &["text unlike /New/"]);
    fails(|| _ = h1.does_not_match("("), &["unclosed group"]);
}

#[test]
fn values_compare_by_their_type() {
    let page = shelf();
    page.xpath("sum(//@data-rating)")
        .is(8.5)
        .is_within(8.0..10.0);
    page.css(".last a").is_within("P".to_owned()..);
    fails(
        || _ = page.xpath("count(//li)").is_within(10..),
        &["10..", "\"2\""],
    );
    fails(|| _ = page.css("h1").is_within(..5), &["i32 within ..5"]);
}

#[test]
fn matches_are_counted_and_listed_in_order() {
    let page = shelf();
    page.css("a")
        .count(2)
        .are(["Emma", "Q & A"])
        .nth(1)
        .is("Q & A");
    page.css("li").attr("data-rating").are([5.0, 3.5]);
    page.css("main, ul").css("a").count(2);
    fails(|| _ = page.css("a").count(3), &["3 matches", "2 matches"]);
    fails(
        || _ = page.css("a").are(["Q & A", "Emma"]),
        &["[\"Emma\", \"Q & A\"]"],
    );
    fails(|| page.css("a").nth(2), &["more than 2 matches"]);
    fails(|| _ = page.xpath("count(//h2)").count(1), &["the value"]);
}

#[test]
fn the_text_of_nothing_or_of_several_cannot_be_compared() {
    let page = shelf();
    for selection in [
        page.css("h2"),
        page.xpath("//h2"),
        page.css("h1").attr("id"),
        page.css("a"),
    ] {
        fails(|| _ = selection.is(""), &["expected: 1 match"]);
        fails(|| _ = selection.is_not("x"), &["expected: 1 match"]);
        fails(|| _ = selection.contains(""), &["expected: 1 match"]);
        fails(|| _ = selection.matches(""), &["expected: 1 match"]);
        fails(|| _ = selection.does_not_match("x"), &["expected: 1 match"]);
        fails(|| _ = selection.is_within::<u8>(..), &["expected: 1 match"]);
        fails(|| selection.text(), &["expected: 1 match"]);
    }
}

#[test]
fn blocks_run_for_each_match_and_nest_across_languages() {
    let mut seen = Vec::new();
    shelf().xpath("//ul").each(|list| {
        list.css(":scope > li").each(|item| {
            item.xpath("count(.//a)").is(1);
            item.css("h1").absent();
            seen.push(item.xpath("a/@href").text().to_owned());
        });
    });
    assert_eq!(seen, ["/1", "/2"]);
}

#[test]
fn nothing_can_be_searched_in_or_looped_over() {
    let nothing = shelf().css("table");
    fails(
        || _ = nothing.each(|_| {}),
        &["a match to run the block for"],
    );
    fails(
        || nothing.css("td"),
        &["css `table`", "an element to look in"],
    );
    fails(|| nothing.attr("id"), &["an element to look in"]);
    fails(
        || shelf().xpath("//@href").css("b"),
        &["an element to look in"],
    );
}

#[test]
fn a_failure_shows_the_way_both_values_and_the_markup() {
    let each = |item: &oriel_test::Matches| _ = item.xpath("a").is("Emma");
    let message = std::panic::catch_unwind(|| _ = shelf().css("li").each(each));
    assert_eq!(
        *message.unwrap_err().downcast::<String>().unwrap(),
        "css `li` → match 1 → xpath `a`\n\
         expected: \"Emma\"\n   \
         found: \"Q & A\"\n      \
         in: an HTML document\n    \
         near: <a href=\"/2\" title=\" two \">Q &amp; A</a>"
    );
}

#[test]
fn with_no_match_a_failure_shows_how_far_the_expression_got() {
    let page = shelf();
    for selection in [page.css("li.last > b"), page.xpath("//li[2]/b")] {
        let message = fails(
            || _ = selection.exists(),
            &["near: <li data-rating=\"3.5\""],
        );
        assert!(!message.contains("Emma"), "{message}");
    }
    fails(|| _ = page.css("table").exists(), &["near: <main>"]);
}
