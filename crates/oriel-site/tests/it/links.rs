use crate::serve;

#[test]
fn links_reach_the_page_that_their_author_meant() {
    let cases = [
        ("./guide/README.md#install", "/guide/#install"),
        ("guide/setup.md?x=1", "/moved/?x=1"),
        ("guide/setup.html", "/moved/"),
        ("guide/setup", "/moved/"),
        ("@/guide/setup.md", "/moved/"),
        ("/guide/setup.md", "/moved/"),
        ("../guide/", "/guide/"),
        ("guide", "/guide/"),
        ("/old", "/moved/"),
        (
            "<土 豆.md#概要>",
            "/%E5%9C%9F%20%E8%B1%86/#%E6%A6%82%E8%A6%81",
        ),
        ("guide/#what-s-new", "/guide/#whats-new"),
        ("guide/#cafe-crab", "/guide/#caf%C3%A9-"),
        ("https://example.org/a.md", "https://example.org/a.md"),
    ];
    let page: String = cases
        .iter()
        .map(|(link, _)| format!("[x]({link})\n"))
        .collect();
    let site = serve(&[
        ("a.md", &page),
        ("guide/README.md", "## Install\n## What's new\n## Café 🦀"),
        ("guide/setup.md", "---\npath: moved\naliases: [old]\n---\n"),
        ("土 豆.md", "## 概要"),
    ]);
    assert_eq!(
        site.get("/a/").links(".markdown a"),
        cases.map(|(_, url)| url)
    );
    assert_eq!(site.errors(), [""; 0]);
}

#[test]
fn images_stay_beside_their_pages() {
    let site = serve(&[
        ("x/a.md", "![](a.png) <img src='../post/b.png'>"),
        ("x/a.png", "a"),
        ("post/index.md", "---\npath: 2024/post\n---\n![](b.png)"),
        ("post/b.png", "b"),
    ]);
    assert_eq!(
        site.get("/x/a/").attributes("img", "src"),
        ["/x/a.png", "/2024/post/b.png"]
    );
    assert_eq!(
        site.get("/2024/post/").attributes("img", "src"),
        ["/2024/post/b.png"]
    );
    assert_eq!(site.get("/2024/post/b.png").body, "b");
}

#[test]
fn check_names_each_broken_link_with_its_place() {
    let site = serve(&[
        (
            "a.md",
            "# Setup\n\n[a](gone.md) [b](#setpu)\n![c](c.png)\n[d](draft.md)\n[e](../e.md)\n[f](/f)",
        ),
        ("draft.md", "---\ndraft: true\n---\n"),
    ]);
    assert_eq!(
        site.errors(),
        [
            "a.md:3:1: the link `gone.md` leads to no page or file",
            "a.md:3:14: the link `#setpu` names an anchor that its page does not have (did you mean `setup`?)",
            "a.md:4:1: the link `c.png` leads to no page or file",
            "a.md:5:1: the link `draft.md` leads to a draft, or to a page whose date is yet to come",
            "a.md:6:1: the link `../e.md` leads out of the site's folder",
            "a.md:7:1: the link `/f` leads to no page or file",
        ]
    );
}
