use std::io::ErrorKind;
use std::net::TcpListener;
use std::panic::catch_unwind;

use oriel_test::Document;

use crate::support::fails;

const ATOM: &str = "http://www.w3.org/2005/Atom";

fn feed() -> Document {
    Document::xml(
        "\u{feff}<?xml version='1.0'?><?style href='a.css'?>\
         <feed xmlns='http://www.w3.org/2005/Atom' xmlns:dc='urn:dc' xml:lang='en-GB'>\
         <entry dc:kind='post'><title>a <![CDATA[<b>]]> &amp; c</title><dc:title>Other</dc:title>\
         <pubDate/><!--note--></entry></feed>",
    )
}

#[test]
fn html_is_read_as_a_browser_reads_it() {
    let page = Document::html(
        "<!DOCTYPE html><P>one<p>two&nbsp;&eacute;<table><tr><td>x</table><svg><use xlink:href=#a /></svg>",
    );
    page.xpath("body/p").are(["one", "two\u{a0}é"]);
    page.css("table > tbody > tr > TD").is("x");
    page.xpath("//svg/use/@xlink:href").is("#a");
    page.css("use[xlink|href]").attr("xlink:href").is("#a");
}

#[test]
fn a_fragment_of_a_table_keeps_its_tags() {
    Document::html("<!-- row -->\n<tr id=r><td>1<td>2</tr>")
        .css("#r > td")
        .are([1, 2]);
}

#[test]
fn css_knows_states_and_text() {
    let page = Document::html("<p><input type=radio id=a checked>Yes<p><input id=b disabled>No");
    page.css(":checked").attr("id").is("a");
    page.css("p:has(:disabled)").is("No");
    page.css("p:contains('Yes') :enabled").attr("id").is("a");
}

#[test]
fn xpath_has_all_of_its_syntax_and_functions() {
    let page = Document::html(
        "<html lang=fr-CA><body><div id=a>1</div><p id=b>2</p><p lang=en>3</p><i>b a</i>",
    );
    for (expression, value) in [
        ("id('b')", "2"),
        ("count(id(//i))", "2"),
        ("count(//p[lang('FR')])", "1"),
        ("count(//p[lang('f')])", "0"),
        ("//body[concat(p, div) = '21']/i", "b a"),
        ("//body[starts-with(., *)]/i", "b a"),
        ("count (child :: body/p) div 2", "1"),
        ("concat('a, div (', \"x:y\")", "a, div (x:y"),
        ("(//p | //div)[2]", "2"),
        ("(//p | //div)[last()]", "3"),
        ("//i/preceding-sibling::*[1]", "3"),
        ("//p[. > 2 and (true() or false())]", "3"),
        ("name(/*)", "html"),
    ] {
        page.xpath(expression).is(value);
    }
}

#[test]
fn xml_is_selected_by_namespace_in_both_languages() {
    let feed = feed().namespace("a", ATOM);
    feed.xpath("a:entry/a:title").is("a <b> & c");
    feed.xpath("//dc:title").is("Other");
    feed.xpath("//a:entry[lang('en')]/@dc:kind").is("post");
    feed.xpath("concat(name(), ' ', name(//dc:*))")
        .is("feed dc:title");
    feed.xpath("//comment()").is("note");
    feed.xpath("/processing-instruction('style')")
        .is("href='a.css'");
    feed.css("title").count(2);
    feed.css("a|entry[dc|kind=post] > dc|title").is("Other");
    feed.css("feed").attr("xml:lang").is("en-GB");
    feed.css("pubDate").exists();
    feed.css("pubdate").absent();
    fails(
        || _ = feed.css("dc|title").is(""),
        &["near: <dc:title>Other</dc:title>"],
    );
}

#[test]
fn a_forgotten_namespace_does_not_pass_for_absence() {
    fails(|| feed().xpath("//entry"), &[ATOM, "Document::namespace"]);
    fails(
        || feed().xpath("//atom:entry"),
        &["the prefix `atom` is unknown"],
    );
    fails(|| feed().css("atom|entry"), &["malformed", "atom"]);
    feed().xpath("//item").absent();
}

#[test]
fn mistakes_are_failures_and_not_empty_results() {
    let page = Document::html("<p>");
    fails(|| page.css("p >"), &["css `p >`", "malformed"]);
    fails(|| page.css("a:hover"), &["malformed"]);
    fails(|| page.xpath("//p["), &["xpath `//p[`", "malformed"]);
    fails(|| page.xpath(""), &["empty"]);
    fails(|| page.xpath("ends-with(., 'a')"), &["ends-with"]);
    fails(
        || Document::xml("<a>\n<b></a>"),
        &["not well-formed", "2:4"],
    );
}

#[test]
fn no_expression_makes_an_engine_panic() {
    const TOKENS: [&str; 30] = [
        "/",
        "//",
        "p",
        "@",
        "*",
        "[",
        "]",
        "(",
        ")",
        ",",
        "'",
        "1",
        ".",
        "..",
        "a:",
        "::",
        ":",
        "|",
        " ",
        "$",
        "-",
        "é",
        "div",
        "id(",
        "substring(",
        "namespace::",
        "text()",
        ">",
        "#",
        "xml:",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..1500 {
        let pieces = (0..random.usize(1..7)).map(|_| random.choice(TOKENS).unwrap());
        let text: String = pieces.collect();
        let page = || Document::html("<p id=a>é<div>2</div>");
        let by_css = catch_unwind(|| drop(page().css(&text)));
        let by_xpath = catch_unwind(|| drop(page().xpath(&text)));
        for panic in [by_css, by_xpath].into_iter().filter_map(Result::err) {
            let message = panic.downcast::<String>().unwrap_or_default();
            assert!(
                message.contains(&format!(" `{text}`: ")),
                "{text}: {message}"
            );
        }
    }
}

#[test]
fn no_dtd_or_external_entity_is_fetched() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let url = format!("http://{}/x.dtd", listener.local_addr().unwrap());

    let own = format!("<!DOCTYPE a PUBLIC '-//X//EN' '{url}' [<!ENTITY own 'text'>]><a>&own;</a>");
    Document::xml(&own).css("a").is("text");
    let external = format!("<!DOCTYPE a [<!ENTITY far SYSTEM '{url}'>]><a>&far;</a>");
    fails(|| Document::xml(&external), &["far"]);
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}
