use crate::{serve, serve_with};

#[test]
fn the_menu_follows_weight_then_names_and_folders() {
    let site = serve(&[
        ("index.md", "Front"),
        ("ch10.md", "x"),
        ("ch2.md", "x"),
        ("ch2/part.md", "x"),
        ("z.md", "---\nweight: 1\ndate: 2020-01-01\n---\nx"),
    ]);
    let page = site.get("/ch2/part/");
    assert_eq!(
        page.links(".site-menu a"),
        ["/z/", "/ch2/", "/ch2/part/", "/ch10/"]
    );
    assert_eq!(
        page.links(".site-menu li li [aria-current]"),
        ["/ch2/part/"]
    );
    assert_eq!(page.links(".site-turn a"), ["/ch2/", "/ch10/"]);
    assert_eq!(site.get("/").links(".site-turn [rel=next]"), ["/z/"]);
}

#[test]
fn a_summary_decides_the_menu() {
    let summary = "# Summary\n\n[Start](z.md)\n\n# Part\n\n- [The `b`](b.md)\n  - [A](./a.md)\n- [Later]()\n- [Gone](gone.md)\n";
    let site = serve(&[
        ("SUMMARY.md", summary),
        ("a.md", "x"),
        ("b.md", "x"),
        ("z.md", "x"),
    ]);
    let page = site.get("/b/");
    assert_eq!(
        page.texts(".site-menu :is(a, span)"),
        ["Start", "Part", "The b", "A", "Later"]
    );
    assert_eq!(page.texts(".site-menu li li li"), ["A"]);
    assert_eq!(page.links(".site-turn a"), ["/z/", "/a/"]);
    assert_eq!(site.get("/SUMMARY/").status, 404);
    assert_eq!(
        site.errors(),
        ["SUMMARY.md:10:3: the navigation's link `gone.md` leads to no page"]
    );
}

#[test]
fn a_long_menu_shows_the_pages_nearby_and_the_front_page_lists_all() {
    let names: Vec<_> = (0..200).map(|number| format!("p{number}.md")).collect();
    let files: Vec<_> = names
        .iter()
        .map(|name| (&**name, "x"))
        .chain([("index.md", "Front")])
        .collect();
    let site = serve(&files);
    let menu = site.get("/p100/").links(".site-menu a");
    assert_eq!((menu.len(), &*menu[30]), (60, "/p100/"));
    assert_eq!(site.get("/").links(".site-entries a").len(), 200);
}

#[test]
fn posts_are_listed_by_page_with_the_newest_first() {
    let files = [
        ("blog/_index.md", "# News"),
        ("blog/b.md", "---\ndate: 2020-03-01\n---\nThird & last"),
        ("blog/2020-01-01-c.md", ""),
        ("blog/a/index.md", "---\ndate: 2020-02-01\n---\n"),
    ];
    let site = serve_with(&files, |site| site.per_page(2));
    let first = site.get("/blog/");
    assert_eq!(first.links(".site-entries a"), ["/blog/b/", "/blog/a/"]);
    assert_eq!(
        first.texts(".site-entries :is(time, p)"),
        ["1 March 2020", "Third & last", "1 February 2020"]
    );
    assert_eq!(first.links(".site-pager a"), ["/blog/page/2/"]);
    assert_eq!(
        site.get("/blog/page/2/").links(".site-listing a"),
        ["/blog/2020-01-01-c/", "/blog/"]
    );
    assert_eq!(site.get("/blog/page/3/").status, 404);
    assert_eq!(
        site.get("/blog/a/").links(".site-turn a"),
        ["/blog/2020-01-01-c/", "/blog/b/"]
    );
    assert_eq!(first.links(".site-menu a"), ["/blog/"]);
}

#[test]
fn tags_gather_pages_however_they_are_written() {
    let site = serve(&[
        ("2020-01-01-a.md", "---\ntags: Rust C++\n---\n"),
        (
            "b.md",
            "+++\n[taxonomies]\ntags = [\"rust\", \"C\", \"<b>\"]\n+++\n",
        ),
    ]);
    assert_eq!(
        site.get("/tags/").texts(".site-tags a"),
        ["<b> 1", "C 1", "C++ 1", "Rust 2"]
    );
    assert_eq!(
        site.get("/tags/rust/").links(".site-entries a"),
        ["/2020-01-01-a/", "/b/"]
    );
    assert_eq!(
        site.get("/2020-01-01-a/").links("[rel=tag]"),
        ["/tags/c-plus-plus/", "/tags/rust/"]
    );
}

#[test]
fn an_authors_page_keeps_the_url_of_a_built_in_one() {
    let site = serve(&[
        ("search.md", "# Mine"),
        ("tags.md", "---\ntags: [a]\n---\n# Also mine"),
    ]);
    assert_eq!(site.get("/tags/").texts("h1"), ["Also mine"]);
    let page = site.get("/search/");
    assert_eq!(page.texts("h1"), ["Mine"]);
    assert_eq!(
        site.get(&page.attributes("form", "action")[0]).texts("h1"),
        ["Search"]
    );
    assert_eq!(
        site.get(&page.links(".site-extras a")[0]).texts("h1"),
        ["Tags"]
    );
}

#[test]
fn an_end_tag_that_closes_nothing_leaves_the_theme_whole() {
    let page = "</div></DIV ></article>\n\n<details><div>In</details></div>\n\n\
                <div class=box>Boxed</div>\n\n`</div>`\n\n[Last](gone.md)";
    let site = serve(&[("a.md", page)]);
    let shown = site.get("/a/");
    assert_eq!(
        shown.texts(".site-page > .markdown > p"),
        ["</div>", "Last"]
    );
    assert_eq!(shown.texts(".box"), ["Boxed"]);
    assert_eq!(
        site.errors(),
        ["a.md:9:1: the link `gone.md` leads to no page or file"]
    );
}
