use crate::serve;

#[test]
fn pages_with_every_word_are_ranked_by_title_then_heading_then_count() {
    let site = serve(&[
        ("a.md", "green tea"),
        ("b.md", "green tea, tea and teapots"),
        ("c.md", "# C\n## Tea\ngreen tea"),
        ("d.md", "# Tea\ngreen"),
        ("e.md", "green steam"),
    ]);
    assert_eq!(
        site.get("/search?q=TEA+green").links(".site-entries a"),
        ["/d/", "/c/#tea", "/b/", "/a/"]
    );
}

#[test]
fn a_hit_leads_to_its_section_as_the_contents_do() {
    let site = serve(&[("a.md", "# A\n### Setup\nLinux\n### Setup\nWindows")]);
    assert_eq!(
        site.get("/a/").links(".site-contents a"),
        ["#setup", "#setup-1"]
    );
    assert_eq!(
        site.get("/search/?q=windows").links(".site-entries a"),
        ["/a/#setup-1"]
    );
}

#[test]
fn snippets_mark_the_words_in_any_script() {
    let text = format!(
        "{} İstanbul ÉTÉ 这是土豆汤 {}",
        "wörd ".repeat(50),
        "wörd ".repeat(50)
    );
    let reply = serve(&[("a.md", &text)]).get("/search?q=%C3%A9t%C3%A9+%E5%9C%9F%E8%B1%86");
    assert_eq!(reply.texts("mark"), ["ÉTÉ", "土豆"]);
    let snippet = &reply.texts(".site-entries p")[0];
    assert!(
        snippet.starts_with("…wörd") && snippet.ends_with("wörd…"),
        "{snippet}"
    );
}

#[test]
fn the_query_and_the_snippet_stay_text() {
    let reply = serve(&[("a.md", "`<i>\"x` and `<u>`")]).get("/search?q=%3Ci%3E%22x");
    assert_eq!(reply.attributes(".site-search input", "value"), ["<i>\"x"]);
    assert_eq!(reply.texts(".site-entries p"), ["<i>\"x and <u>"]);
    assert_eq!(reply.texts("i, u"), [""; 0]);
}
