use oriel_test::{Document, Parser};

#[test]
fn own_functions_give_strings_numbers_and_booleans_in_blocks_too() {
    let page = Document::html("<ul><li>Emma<li>Mansfield Park</ul>")
        .namespace("my", "urn:tests")
        .function("upper", |args| args[0].to_uppercase())
        .function("my:words", |args| args[0].split(' ').count())
        .function("is-short", |args| args[0].len() < 5);
    page.xpath("upper(//li)").is("EMMA");
    page.xpath("my:words(//li[2]) + 1").is(3);
    page.css("ul").xpath("li[is-short(.)]").is("Emma");
}

#[test]
fn xml_may_use_the_entities_of_html() {
    let source = "<p>&lt;&eacute;&nvlt;<![CDATA[&eacute;]]></p>";
    let page = Parser::xml().html_entities().parse(source);
    page.css("p").is("<é<\u{20d2}&eacute;");
}

#[test]
fn blanks_can_be_dropped() {
    let source = "<a>\n <b/> x <b/>\n</a>";
    Parser::xml().parse(source).xpath("count(node())").is(5);
    let bare = Parser::xml().without_blanks().parse(source);
    bare.xpath("count(node())").is(3);
}

#[test]
fn strict_html_passes_a_sound_page() {
    let page = Parser::html().strict();
    page.parse("<!DOCTYPE html><title>A</title><p>a<br>")
        .css("p")
        .is("a");
}

#[test]
#[should_panic = "the HTML is malformed"]
fn strict_html_fails_on_overlapping_tags() {
    let page = Parser::html().strict();
    page.parse("<!DOCTYPE html><title>A</title><b><i>a</b></i>");
}
