use super::serve_small;
use crate::{Served, build, folder};

const FILES: [(&str, &str); 10] = [
    (
        "_config.yml",
        "title: Site\nempty_list: []\ncollections:\n  team:\n    output: false",
    ),
    (
        "_data/people.yml",
        "zed: {name: Z, n: 3}\nabe: {name: A, n: 10}",
    ),
    ("_data/org/t.csv", "a,b\n1,\"x, y\""),
    ("_includes/p.html", "[{{ include.a }}|{{ include.b }}]"),
    (
        "_posts/2020-01-02-first.md",
        "---\ntitle: First\ntags: a b\n---\nOn *{{ page.title }}*.\n\nMore",
    ),
    (
        "_posts/2021-03-04-the-second.md",
        "---\ntags: [b]\n---\nTwo",
    ),
    (
        "_posts/2021-03-05-secret.md",
        "---\ntitle: Secret\ntags: [b]\npublished: false\n---\nSecret",
    ),
    (
        "_posts/2999-01-01-secret.md",
        "---\ntitle: Secret\n---\nSecret",
    ),
    ("_team/ann.md", "---\nname: Ann\n---\nHere"),
    (
        "_team/secret.md",
        "---\nname: Secret\npublished: false\n---",
    ),
];

fn project(page: &str, more: &[(&str, &str)]) -> Served {
    let page = format!("---\ntitle: Home\nlist: [b, a, C, a]\nfile: p.html\n---\n{page}");
    serve_small(&[&FILES[..], &[("a.md", &page)], more].concat())
}

/// Each template with what Jekyll 4.3 writes for it.
const CASES: [(&str, &str); 16] = [
    (
        "{{ no }}|{{ no.a[no] }}|{{ 'a' | unknown: 1 | upcase }}|{{ site.empty_list.size }}|{{}}",
        "||A|0|",
    ),
    (
        "{% for p in site.data.people %}{{ p[0] }}={{ p[1].name }}{% unless forloop.last %},{% endunless %}{% endfor %}",
        "zed=Z,abe=A",
    ),
    (
        "{{ site.data.org.t[0].b }} {{ site.data.people.abe | jsonify }}",
        "x, y {\"name\":\"A\",\"n\":10}",
    ),
    (
        "{% if no == false %}A{% elsif no contains 1 %}B{% elsif true or false and false %}C{% endif %}",
        "C",
    ),
    (
        "{% for p in site.posts %}{{ p.title }} {{ p.date | date: '%b %-d' }} {{ p.tags | join: '+' }};{% endfor %}",
        "The Second Mar 4 b;First Jan 2 a+b;",
    ),
    (
        "{{ site.posts.last.excerpt | strip }} {{ site.tags.b.size }} {{ site.posts.last.next.slug }}",
        "<p>On <em>First</em>.</p> 2 the-second",
    ),
    (
        "{{ site.team | map: 'name' }} {{ site.team[0].content | strip_html | strip }}",
        "Ann Here",
    ),
    (
        "{% include p.html a=\"x \\\"y\\\"\" b=page.title %}{% include {{ page.file }} a=1 %}",
        "[x \"y\"|Home][1|]",
    ),
    (
        "{% raw %}{{ a }} {% b {% endraw %}{% comment %} {{ no }} {% endcomment %}c  {{- 'd' -}}  e",
        "{{ a }} {% b cde",
    ),
    (
        "{{ 7 | divided_by: 2 }} {{ -7 | divided_by: 2 }} {{ -7 | modulo: 3 }} {{ 0.1 | plus: 0.2 }} {{ no | plus: '1' }} {{ 2.0 | times: 2 }}",
        "3 -4 2 0.3 1 4.0",
    ),
    (
        "{{ 'héllo wörld' | truncate: 8 }} {{ 'é' | size }} {{ 'a,b,,' | split: ',' | size }} {{ 'Hé, W_d!' | slugify }}",
        "héllo... 1 2 hé-w-d",
    ),
    (
        "{{ page.list | sort | join }}; {{ page.list | uniq | push: 'z' | array_to_sentence_string }}",
        "C a a b; b, a, C, and z",
    ),
    (
        "{{ site.posts | where: 'tags', 'a' | map: 'title' }} {{ site.posts | where_exp: 'p', 'p.title != \"First\"' | size }}",
        "First 1",
    ),
    (
        "{% assign years = site.posts | group_by_exp: 'p', 'p.date | date: \"%Y\"' %}{{ years | map: 'name' | join }}",
        "2021 2020",
    ),
    (
        "{% for i in (1..5) reversed limit:3 offset:1 %}{{ i }}{% cycle 'a', 'b' %}{% if i == 3 %}{% break %}{% endif %}{% endfor %}",
        "4a3b",
    ),
    (
        "{% capture a-b %}x{% endcapture %}{% case a-b %}{% when 'y', 'x' %}[{% if 1 %} {% assign c = 1 %} {% endif %}]{% endcase %}",
        "[]",
    ),
];

#[test]
fn liquid_is_as_lenient_as_jekylls_and_writes_the_same() {
    let page = String::from_iter(CASES.map(|(template, _)| format!("```\n{template}\n```\n")));
    let site = project(&page, &[]);
    assert_eq!(site.errors(), [""; 0]);
    let (shown, expected) = (site.shows("/a/", "pre"), CASES.map(|(_, text)| text));
    assert_eq!(shown, expected);
}

#[test]
fn nothing_hidden_is_in_the_sites_variables() {
    let page = "{{ site | jsonify }} {{ site.documents }} {{ site.pages | map: 'title' }}\n{% post_url 2021-03-05-secret %}";
    let site = project(
        page,
        &[("b.md", "---\ntitle: Secret\npublished: false\n---")],
    );
    let body = site.page("/a/").body;
    assert!(
        body.contains("The Second") && !body.to_lowercase().contains("secret"),
        "{body}"
    );
    assert!(
        site.errors()
            .contains(&"a.md:7:1: `2021-03-05-secret` is no published post".to_owned())
    );
}

#[test]
fn links_hold_under_a_base_url() {
    let page = "---\n---\n[a]({% link b.md %}) [b]({{ site.baseurl }}{% post_url 2020-01-02-first %})\n\
                [c]({{ '/b/' | relative_url }}) [d]({{ site.url }}{{ site.baseurl }}/b/)";
    let more = [("a.md", page), ("b.md", "---\npermalink: /b/\n---")];
    let folder = folder(&[&FILES[..], &more].concat());
    let app = oriel_site::Site::new(folder.path().to_str().unwrap()).into_app();
    let app = build(app, "test", "https://example.com/docs");
    assert_eq!(
        Served { folder, app }.leads_to("/docs/a/"),
        [
            "/docs/b/",
            "/docs/2020/01/02/first.html",
            "/docs/b/",
            "https://example.com/docs/b/"
        ]
    );
}

#[test]
fn highlight_is_code_and_a_plugins_tag_is_a_shortcode() {
    let site = project(
        "{% highlight html linenos %}\n<script>{{ 1 }}\n\n*a*\n{% endhighlight %}\n\n\
         {% seo %}{% tabs a %}*Kept*{% endtabs %}\n\n{% note kind=\"k\" %}*In*{% endnote %}",
        &[
            (
                "templates/shortcodes/note.html",
                "<aside>{{ kind }}{{ inner }}</aside>",
            ),
            ("b.md", "---\nrender_with_liquid: false\n---\n{{ a }}"),
        ],
    );
    assert_eq!(site.shows("/a/", "pre"), ["<script>1\n\n*a*"]);
    assert_eq!(site.shows("/a/", "> p > em, aside em"), ["Kept", "In"]);
    let missing = site
        .warnings()
        .into_iter()
        .filter(|warning| warning.contains("no template"));
    assert_eq!(missing.count(), 2);
    assert_eq!(site.shows("/b/", "p"), ["{{ a }}"]);
}

#[test]
fn a_front_page_lists_its_first_posts_and_the_files_that_are_not_excluded() {
    let page = "---\n---\n<p>{{ paginator.posts | map: 'title' }} {{ paginator.total_pages }} \
                {{ paginator.next_page_path }} {{ site.static_files | map: 'path' }}</p>";
    let site = project(
        "{% link secret.png %}",
        &[
            ("_config.yml", "paginate: 1\nexclude: [secret.png]"),
            ("index.html", page),
            ("img/a.png", ""),
            ("secret.png", ""),
        ],
    );
    assert_eq!(site.shows("/", "p"), ["The Second 2 /page2 /img/a.png"]);
    assert_eq!(
        site.errors(),
        ["a.md:6:1: `secret.png` is no published page or file"]
    );
}

#[test]
fn captured_code_can_be_shown_twice() {
    let page =
        "{% capture c %}{% highlight c %}a{% endhighlight %}{% endcapture %}{{ c }}\n\n{{ c }}";
    assert_eq!(project(page, &[]).shows("/a/", "pre"), ["a"; 2]);
}

#[test]
fn faults_keep_their_file_and_line_and_the_page_its_text() {
    let site = project(
        "{% for i in (1..3) %}\n{{ i }}\n{% endfor %}\n{% include b.md %}\n[x](lost.md)\n\
         {% include none.html %}\n{% include_relative ../up %}\n{{ 1 | divided_by: 0 }}\n{% if true %}End",
        &[("_includes/b.md", "\n[y](gone.md)\n{% include b.md %}")],
    );
    let mut lines = site.error_lines();
    lines.dedup();
    assert_eq!(
        lines,
        [
            "_includes/b.md:2",
            "_includes/b.md:3",
            "a.md:10",
            "a.md:11",
            "a.md:12",
            "a.md:13",
            "a.md:14"
        ]
    );
    assert!(site.shows("/a/", "p").concat().ends_with("End"));
}

#[test]
fn work_and_output_have_limits() {
    let doubled = |start: &str, step: &str| {
        format!("{{% assign a = {start} %}}{{% for i in (1..99) %}}{step}{{% endfor %}}")
    };
    for (page, reason) in [
        ("{% for a in (1..999999999999) %}{% endfor %}".to_owned(), "steps"),
        ("{% for a in (1..99) %}".repeat(9) + &"{% endfor %}".repeat(9), "steps"),
        ("{% for a in (1..99) %}".to_owned() + &"x".repeat(999) + "{% endfor %}", "bytes"),
        (doubled("'x'", "{% assign a = a | append: a %}"), "bytes"),
        (doubled("'x'", "{% capture a %}{{ a }}{{ a }}{% endcapture %}"), "bytes"),
        (doubled("page.list", "{% assign a = a | push: a %}"), "bytes"),
        ("{% if a %}".repeat(999), "levels"),
        ("{% assign e = 'page.list | group_by_exp: \"x\", e' %}{{ page.list | group_by_exp: 'x', e }}".to_owned(), "too deeply"),
    ] {
        let site = project(&page, &[]);
        let errors = site.errors().concat();
        assert!(errors.starts_with("a.md:6:") && errors.contains(reason), "{page}: {errors}");
    }
}

#[test]
fn a_table_of_data_reads_alike_however_a_spreadsheet_saved_it() {
    let page = "---\n---\n{% for it in site.data.t %}({{ it.name }}: {{ it.price }}){% endfor %}";
    for table in [
        "name,price\nZoë,\"1,5\"\n",
        "\u{feff}name;price\r\nZoë;1,5\r\n;\r\n",
        "sep=;\nname;price\n  \nZoë;1,5",
        "name \t price\nZoë\t1,5",
    ] {
        let site = serve_small(&[("_config.yml", ""), ("_data/t.csv", table), ("a.md", page)]);
        assert_eq!(site.shows("/a.html", "p"), ["(Zoë: 1,5)"], "{table}");
    }
}
