use oriel_mail::Part;

use crate::support::{Read, Shop, assert_has, to_sam};

fn read(markup: &str) -> Read {
    Shop::new().read(to_sam().part(Part::body(markup).content_type("text/html")))
}

#[test]
fn css_is_inlined_and_media_queries_stay() {
    let html = read(
        "<link rel=stylesheet href=site.css><style>p > b { color: red } \
         @media (max-width: 600px) { b { color: blue !important } }</style><p><b>Hi</b>",
    )
    .html();
    assert_has(&html, "<b style=\"color: red;\">Hi</b>");
    assert_has(&html, "@media (max-width: 600px)");
    assert_has(&html, "href=\"https://example.com/shop/site.css\"");
}

#[test]
fn links_become_absolute() {
    let html = read(
        "<a href='/shop/books?a=1&amp;b=2'>a</a><a href=faq>b</a><a href=#top>c</a>\
         <a href=mailto:a@example.com>d</a><img src=//cdn.example/a.png srcset='a.png 1x, /b.png 2x'>\
         <p style=\"background: url('/c.png')\">e</p>",
    )
    .html();
    for link in [
        "\"https://example.com/shop/books?a=1&amp;b=2\"",
        "\"https://example.com/shop/faq\"",
        "\"#top\"",
        "\"mailto:a@example.com\"",
        "\"https://cdn.example/a.png\"",
        "\"https://example.com/shop/a.png 1x, https://example.com/b.png 2x\"",
        "url('https://example.com/c.png')",
    ] {
        assert_has(&html, link);
    }
}

#[test]
fn the_text_is_derived_with_whole_lines_and_links() {
    let (line, token) = ("long ".repeat(300), "t".repeat(200));
    let read = read(&format!(
        "<title>Unseen</title><style>p {{ margin: 0 }}</style><table><tr><td><p>O&#39;Neil &lt; 2</p>\
         <hr><p>{line}</p></td></tr></table><a href='/confirm/{token}'>Confirm</a>"
    ));
    assert_eq!(read.shape(), "alternative(plain, html)");
    let text = read.text();
    assert!(
        text.starts_with("O'Neil < 2\n") && text.len() < 2000,
        "{text:.3000}"
    );
    assert_has(&text, line.trim_end());
    assert_has(&text, &format!("https://example.com/confirm/{token}\n"));
}

#[test]
fn a_row_of_data_is_a_line_of_the_text() {
    let data = "<table><caption>Order</caption><thead><tr><th>Item<th>Count<th>Price</thead>\
                <tr><td>Green<br>tea<td>2<td>4.00<tr><td> <td><td><tr><td>Jam<td><td>3.00</table>";
    let lines = "Order\nItem | Count | Price\nGreen tea | 2 | 4.00\nJam | | 3.00\n";
    assert_eq!(read(data).text(), lines);
    let nested = format!("<table><tr><td>{data}<td>Aside</table>");
    assert_has(&read(&nested).text(), lines);
    for layout in [
        &nested,
        "<table role=presentation><tr><td>Main<td>Aside</table>",
        "<table><tr><td><p>Main<td>Aside</table>",
    ] {
        assert_has(&read(layout).text(), "\nAside\n");
    }
}

/// What is left in the `<style>` elements, without spaces.
fn kept_css(html: &str) -> String {
    let styles = html.split("<style").skip(1);
    let css = styles.map(|rest| rest.split(['>', '<']).nth(1).unwrap());
    css.flat_map(str::split_whitespace)
        .collect::<String>()
        .replace(";}", "}")
}

#[test]
fn rules_that_may_apply_later_stay_in_the_style_element() {
    for kept in [
        "a:hover{color:blue}a[x-client]{color:inherit}",
        ".ExternalClass{width:100%}#outlook{padding:0}",
        "a::before{content:'x'}a:-moz-any-link{color:blue}",
        "@font-face{font-family:A}a:visited{color:gray}",
    ] {
        let html = read(&format!(
            "<style>a{{margin:0}}{kept}</style><a href=#a>A</a>"
        ))
        .html();
        assert_eq!(kept_css(&html), kept);
        assert_has(&html, "style=\"margin: 0;\"");
    }
    let html = read("<style>p, u + p {margin:0}</style><p>A").html();
    assert_eq!(kept_css(&html), "u+p{margin:0}");
}

#[test]
fn a_style_for_other_media_is_kept_and_not_inlined() {
    let html =
        read("<style media=print>p{display:none}</style><style>p{margin:0}</style><p>A").html();
    assert_eq!(kept_css(&html), "p{display:none}");
    assert_has(&html, "media=\"print\"");
    assert_has(&html, "<p style=\"margin: 0;\">");
}

#[test]
fn a_rule_that_stays_keeps_what_it_depends_on() {
    for css in [
        ":root{--c:red}a{color:var(--c)}a:hover{background:var(--c)}",
        "a{color:red;&:hover{color:blue}}",
    ] {
        let html = read(&format!("<style>{css}</style><a href=#a>A</a>")).html();
        assert_eq!(kept_css(&html), css);
        assert_has(&html, "style=\"color: red;\"");
    }
}

#[test]
fn links_follow_the_documents_base_and_may_hold_commas() {
    let html = read("<base href=/img/><img srcset='w_1,h_1/a.png 1x,b.png, data:,c 3x'>").html();
    assert_has(
        &html,
        "\"https://example.com/img/w_1,h_1/a.png 1x, https://example.com/img/b.png, data:,c 3x\"",
    );
}
