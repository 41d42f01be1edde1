use oriel_pod::Pod;
use oriel_view::Source;

use crate::{html, html_with};

#[track_caller]
fn assert_shown(cases: &[(&str, &str)]) {
    for (pod, expected) in cases {
        assert_eq!(
            html(&format!("=pod\n\n{pod}")),
            format!("<p>{expected}</p>")
        );
    }
}

#[test]
fn codes_nest_and_text_stays_text() {
    assert_shown(&[
        (
            "B<a I<b C<c>>> F<d> U<e>",
            "<b>a <i>b <code>c</code></i></b> <i>d</i> <u>e</u>",
        ),
        (
            "<script>a > b && c</script>",
            "&lt;script&gt;a &gt; b &amp;&amp; c&lt;/script&gt;",
        ),
        ("NZ<><3 aX<index>b", "N&lt;3 ab"),
        (
            "S<a  B<b\nc>>",
            "<span class=\"pod-unbroken\">a\u{a0}<b>b\u{a0}c</b></span>",
        ),
    ]);
}

#[test]
fn several_brackets_end_only_at_as_many_after_a_space() {
    assert_shown(&[
        ("C<< $a->b >>", "<code>$a-&gt;b</code>"),
        ("C<<<\n a >> b\n>>>", "<code>a &gt;&gt; b</code>"),
        ("C<< >> >>", "<code>&gt;&gt;</code>"),
        ("C<<  >>", "<code></code>"),
        ("B<C<< a >>>", "<b><code>a</code></b>"),
        ("C<< I<a> >>", "<code><i>a</i></code>"),
        ("C<<a>>", "<code>&lt;a</code>&gt;"),
    ]);
}

#[test]
fn an_escape_is_a_name_or_a_number_in_any_base() {
    assert_shown(&[
        (
            "E<lt>E<gt>E<sol>E<verbar>E<amp>E<quot>",
            "&lt;&gt;/|&amp;&quot;",
        ),
        (
            "E<eacute>E<Eacute>E<lchevron>E<rchevron>E<xi>E<euro>",
            "éÉ«»ξ€",
        ),
        ("E<233>E<0xE9>E<0351>E<0x1F375>", "ééé🍵"),
    ]);
}

#[test]
fn a_link_has_the_url_and_the_text_that_perlpodspec_gives_it() {
    let pod = Pod::new()
        .link_base("/pod/")
        .man_url("/man{section}/{name}");
    for (link, url, text) in [
        ("Foo::Bar", "/pod/Foo::Bar", "Foo::Bar"),
        ("the I<bar>|Foo::Bar", "/pod/Foo::Bar", "the <i>bar</i>"),
        (
            "perlsyn/\"For\nLoops\"",
            "/pod/perlsyn#For-Loops",
            "&quot;For\nLoops&quot; in perlsyn",
        ),
        ("a/C<b>", "/pod/a#b", "&quot;<code>b</code>&quot; in a"),
        ("/Usage", "#Usage", "&quot;Usage&quot;"),
        ("\"Usage\"", "#Usage", "&quot;Usage&quot;"),
        ("Old Style", "#Old-Style", "&quot;Old Style&quot;"),
        ("aE<verbar>b|/cE<sol>d", "#c-d", "a|b"),
        ("crontab(5)", "/man5/crontab", "crontab(5)"),
        (
            "https://example.com/?aE<amp>b#c",
            "https://example.com/?a&amp;b#c",
            "https://example.com/?a&amp;b#c",
        ),
        ("us|mailto:a@example.com", "mailto:a@example.com", "us"),
        ("a\"?b", "/pod/a%22%3Fb", "a&quot;?b"),
    ] {
        let shown = html_with(&pod, &format!("=pod\n\nL<{link}>"));
        assert_eq!(shown, format!("<p><a href=\"{url}\">{text}</a></p>"));
    }
    assert!(!html("=pod\n\nL<a|JavaScript:steal()>").contains("steal"));
}

#[test]
fn a_caller_gives_the_urls_of_its_own_pages() {
    let source = Source::new("a.pod", "=pod\n\nL<a|Mine/b> L<c|Other>");
    let page = Pod::new().render_linked(&source, |name| (name == "Mine").then(|| "/mine/".into()));
    assert_eq!(
        page.unwrap().html().as_str(),
        "<p><a href=\"/mine/#b\">a</a> <a href=\"https://metacpan.org/pod/Other\">c</a></p>\n"
    );
}
