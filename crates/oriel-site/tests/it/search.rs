use oriel_view::Files;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{Reply, Served, folder, serve};

impl Served {
    pub(crate) fn search(&self, query: &str) -> Reply {
        let query = utf8_percent_encode(query, NON_ALPHANUMERIC);
        self.get(&format!("/search/?q={query}"))
    }

    fn found(&self, query: &str) -> Vec<String> {
        self.search(query).links(".site-entries a")
    }
}

/// What a query marks in a page that holds only `text`, on a site in `language`.
fn marked(language: &str, text: &str, query: &str) -> Vec<String> {
    let config = format!("site_name: Site\ntheme: {{language: '{language}'}}");
    let site = serve(&[("mkdocs.yml", &config), ("docs/1.md", text)]);
    site.search(query).texts("mark")
}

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

#[test]
fn accents_ligatures_and_widths_make_no_difference() {
    for (text, query) in [
        ("café", "cafe"),
        ("cafe", "CAFÉ"),
        ("cafe\u{301}", "café"),
        ("Straße", "strasse"),
        ("Łódź", "lodz"),
        ("œuvre", "oeuvre"),
        ("İstanbul", "istanbul"),
        ("οδός", "ΟΔΟΣ"),
        ("ёлка", "елка"),
        ("שָׁלוֹם", "שלום"),
        ("ＡＰＩ", "api"),
        ("ｶﾞｲﾄﾞ", "ガイド"),
        ("Tiếng", "tieng"),
        ("hy\u{ad}phen", "hyphen"),
    ] {
        assert_eq!(marked("en", text, query), [text], "{query}");
    }
}

#[test]
fn a_word_is_found_by_an_inflection_that_the_site_does_not_hold() {
    // Each pair is more than a typo apart.
    for (language, a, b) in [
        ("en", "transactions", "transacted"),
        ("en", "running", "runs"),
        ("en", "studies", "study"),
        ("en", "making", "makes"),
        ("en-GB", "connected", "connections"),
        ("de", "Häusern", "Hauses"),
        ("de", "Verbindungen", "verbindet"),
        ("fr", "chevaux", "cheval"),
        ("fr", "développées", "développait"),
        ("es", "canciones", "canción"),
        ("es", "hablando", "hablamos"),
        ("it", "parlando", "parlato"),
        ("pt_BR", "falando", "falaram"),
        ("nl", "boeken", "boekje"),
        ("sv", "bilarna", "bilen"),
        ("nb", "bilene", "biler"),
        ("fi", "talossa", "talolle"),
        ("pl", "domami", "domach"),
        ("ru", "книгами", "книгой"),
        ("tr", "kitaplar", "kitapta"),
    ] {
        assert_eq!(marked(language, a, b), [a], "{b}");
        assert_eq!(marked(language, b, a), [b], "{a}");
    }
    assert_eq!(marked("en", "transaction", "transactions"), ["transaction"]);
}

#[test]
fn stems_follow_the_language_and_join_no_other_words() {
    for (language, text, query) in [
        ("de", "runs", "running"),
        ("en", "cheval", "chevaux"),
        ("en", "corn", "corners"),
        ("en", "cat", "catalog"),
    ] {
        assert_eq!(marked(language, text, query), [""; 0], "{query}");
    }
    assert_eq!(marked("en", "car care", "caring"), ["care"]);
}

#[test]
fn one_typo_is_forgiven_in_a_word_that_nothing_else_answers() {
    let site = serve(&[("a.md", "transaction form 2024"), ("b.md", "from tea")]);
    for typo in [
        "transcation",
        "rtansaction",
        "tansaction",
        "trannsaction",
        "xransaction",
    ] {
        assert_eq!(site.found(typo), ["/a/"], "{typo}");
    }
    assert_eq!(site.search("transcation").texts("mark"), ["transaction"]);
    assert_eq!(site.found("form"), ["/a/"]);
    for beyond in ["trnascation", "tee", "2025"] {
        assert_eq!(site.found(beyond), [""; 0], "{beyond}");
    }
}

#[test]
fn words_are_found_in_scripts_without_spaces() {
    for (text, query) in [
        ("这是土豆汤的做法", "土豆汤"),
        ("这是土豆汤的做法", "汤"),
        ("用Rust编写", "rust"),
        ("データベースに接続する", "データベース"),
        ("데이터베이스에서 찾기", "베이스"),
        ("ภาษาไทยง่าย", "ไทย"),
    ] {
        let marks = marked("ja", text, query);
        assert_eq!(marks.concat().to_lowercase(), query);
        assert_eq!(marks.len(), 1);
    }
    assert_eq!(marked("zh", "土地和豆子", "土豆"), [""; 0]);
}

#[test]
fn versions_and_names_of_languages_are_whole_words() {
    let site = serve(&[("x.md", "1.52.1 in C++"), ("y.md", "52 and 1 in C#")]);
    assert_eq!(site.found("1.52"), ["/x/"]);
    assert_eq!(site.found("c++"), ["/x/"]);
    assert_eq!(site.found("C#"), ["/y/"]);
}

#[test]
fn a_whole_title_a_phrase_and_a_whole_word_rank_higher() {
    let site = serve(&[
        ("a.md", "# Cargo tools\ncargo cargo tea green"),
        ("b.md", "# Cargo\ngreen tea"),
        ("c.md", "teapot"),
    ]);
    assert_eq!(site.found("cargo"), ["/b/", "/a/"]);
    assert_eq!(site.found("green tea"), ["/b/", "/a/"]);
    assert_eq!(site.found("tea"), ["/a/", "/b/", "/c/"]);
}

#[test]
fn the_words_may_be_far_apart_in_a_long_page() {
    let filler = "Some more of the same.\n\n".repeat(600);
    let site = serve(&[(
        "a.md",
        &format!("# A\nalpha\n\n{filler}## End\n{filler}omega"),
    )]);
    assert_eq!(site.found("alpha omega"), ["/a/"]);
    assert_eq!(site.found("omega"), ["/a/#end"]);
}

#[test]
fn all_text_is_one_json_document() {
    let site = serve(&[("a.md", "# A\none\n## B\ntwo"), ("b.md", "")]);
    assert_eq!(
        site.get("/oriel-search.json").body,
        r#"[{"title":"A","url":"/a/","sections":[["","",""],["","","A\n\none\n\n"],["b","B","B\n\ntwo\n\n"]]},{"title":"B","url":"/b/","sections":[["","",""]]}]"#
    );
}

#[test]
fn an_application_names_and_serves_the_index_for_its_own_export() {
    let (site, out) = (serve(&[("a.md", "green tea")]), folder(&[]));
    oriel_site::export(&site.app, out.path(), |_| {}).unwrap();
    let exported = Files::disk(out.path().join("oriel-index"));
    let (names, pages) = (exported.list().unwrap(), site.app.pages().unwrap());
    assert_eq!(names.len(), 5);
    for name in names {
        let url = format!("/oriel-index/{name}");
        assert!(pages.contains(&url), "{url}");
        assert_eq!(site.get(&url).body, exported.read(&name).unwrap());
    }
    assert_eq!(site.get("/oriel-index/parts/1.json").status, 404);
}
