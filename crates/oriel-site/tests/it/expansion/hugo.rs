use crate::{Served, serve};

fn hugo(page: &str) -> Served {
    serve(&[
        (
            "hugo.toml",
            "[params]\ncolour = 'red *x* <b>'\n[params.a]\nb = 1.5",
        ),
        ("content/guide/a.md", page),
        ("content/guide/_index.md", "# Guide"),
        ("content/guide/near.md", "## Part"),
        ("content/far/deep/index.md", "---\nslug: moved\n---"),
        ("content/far/twin.md", ""),
        ("content/other/twin.md", ""),
        ("content/secret.md", "---\ndraft: true\n---"),
    ])
}

#[test]
fn references_find_pages_by_path_or_by_name() {
    let site = hugo(
        "[a]({{< ref \"near.md#part\" >}}) [b]({{<relref deep>}}) [c]({{% ref path=`/Guide` %}})\n\
         [d]({{< relref \"../far/deep/index.md\" >}}) [e][r] {{< ref \"near\" >}}\n\n\
         [r]: {{< relref \"_index.md\" >}}",
    );
    let far = "/far/moved/";
    assert_eq!(
        site.leads_to("/guide/a/")[..5],
        ["/guide/near/#part", far, "/guide/", far, "/guide/"]
    );
    assert!(site.shows("/guide/a/", "p")[0].ends_with("https://example.com/guide/near/"));
    assert_eq!(site.errors(), [""; 0]);
}

#[test]
fn a_reference_to_a_hidden_or_ambiguous_page_is_an_error_on_its_line() {
    let site = hugo(
        "{{< figure\n caption=\"[x](lost.md)\"\n>}}\n\n{{< ref secret >}}\n{{< ref twin >}}\n[y](gone.md)",
    );
    assert_eq!(
        site.errors(),
        [
            "content/guide/a.md:1:1: the link `lost.md` leads to no page or file",
            "content/guide/a.md:5:1: the reference `secret` leads to no published page",
            "content/guide/a.md:6:1: the reference `twin` could be `far/twin.md` or `other/twin.md`",
            "content/guide/a.md:7:1: the link `gone.md` leads to no page or file",
        ]
    );
}

#[test]
fn the_built_in_shortcodes_write_what_hugos_do() {
    let site = hugo(
        "---\nsize: 3\n---\n\
         {{< figure src=\"https://a.org/a.png\" title=\"T <b>\" caption=\"A *b*\" attr=Me attrlink=\"https://a.org\" >}}\n\n\
         {{< details summary=\"See *it*\" open=true >}}\n**Bold**\n{{< /details >}}\n\n\
         {{< highlight html >}}\n<p>{{</* a b=\"c\" */>}}\n\n    *d*\n{{< /highlight >}}\n\n\
         > {{< param colour >}} {{% param \"colour\" %}} {{< param a.b >}} {{< param size >}}{{% comment %}}No{{% /comment %}}",
    );
    let shows = |selector| site.shows("/guide/a/", selector);
    assert_eq!(shows("figure h4, figure p"), ["T <b>", "A b Me"]);
    assert_eq!(
        site.page("/guide/a/").attributes("figure img", "alt"),
        ["A b"]
    );
    assert_eq!(
        shows("details[open] > summary em, details > p > strong"),
        ["it", "Bold"]
    );
    assert_eq!(shows("pre"), ["<p>{{< a b=\"c\" >}}\n\n    *d*"]);
    assert_eq!(shows("blockquote"), ["red *x* <b> red x <b> 1.5 3"]);
}

#[test]
fn embeds_are_players_links_and_drawings() {
    let site = hugo(
        "{{< youtube id=abc start=30 autoplay=true >}} {{< vimeo 123 >}}\n\n\
         {{< x user=\"a\" id=\"1453110110599868418\" >}}{{< instagram C1 >}}{{< gist a b >}}\n\n\
         {{< qr >}}\nhttps://a.org\n{{< /qr >}}",
    );
    let page = site.page("/guide/a/");
    assert_eq!(
        page.attributes("iframe", "src"),
        [
            "https://www.youtube.com/embed/abc?autoplay=1&mute=1&start=30",
            "https://player.vimeo.com/video/123?dnt=0"
        ]
    );
    assert_eq!(
        page.links("blockquote a"),
        [
            "https://x.com/a/status/1453110110599868418",
            "https://www.instagram.com/p/C1",
            "https://gist.github.com/a/b"
        ]
    );
    assert_eq!(
        page.attributes(".markdown svg", "aria-label"),
        ["https://a.org"]
    );
}

#[test]
fn other_braces_stay_and_the_divider_ends_the_summary() {
    let site = hugo("{{ .Title }} {% x %}\n\nTwo\n\n<!--more--> *Three* `{{%/* a */%}}`");
    assert_eq!(
        site.shows("/guide/a/", "p"),
        ["{{ .Title }} {% x %}", "Two", "Three {{% a %}}"]
    );
    let description = site
        .page("/guide/a/")
        .attributes("meta[name=description]", "content");
    assert_eq!(description, ["{{ .Title }} {% x %} Two"]);
    assert_eq!(site.warnings(), [""; 0]);
}

#[test]
fn highlighted_code_loses_the_margin_of_its_list_or_quote() {
    let site = hugo(
        "- A\n\n  {{< highlight go >}}\n  a\n\n    b\n  {{< /highlight >}}\n\n\
         > {{< highlight go >}}\n> a\n>\n>   b\n> {{< /highlight >}}",
    );
    assert_eq!(
        site.shows("/guide/a/", ":is(li, blockquote) pre"),
        ["a\n\n  b"; 2]
    );
}
