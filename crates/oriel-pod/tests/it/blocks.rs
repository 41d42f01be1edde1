use oriel_pod::Pod;

use crate::{document, html, html_with};

#[test]
fn only_the_pod_in_a_program_is_shown() {
    let program =
        "my $a\n= 1;\n=pod\n\nOne\n=cut\nsub b {}\n\n  code;\n=pod\n\nTwo\n\n=cut # done\n1;";
    assert_eq!(html(program), "<p>One</p><p>Two</p>");
    assert_eq!(html("print 1;\n"), "");
}

#[test]
fn headings_have_perls_ids_and_no_id_is_used_twice() {
    let pod = "=head1 1. C<$a-E<gt>b>, and more?\n\n=head2 A\n\n=head3 A1\n\n=head4 A X<index>\n\n\
               =head5 $_\n\n=head6 緑茶 thé";
    let page = document(&Pod::new(), pod);
    let headings = Vec::from_iter(
        page.headings()
            .iter()
            .map(|it| (it.level(), it.id(), it.text())),
    );
    let expected = [
        (1, "a-b-and-more", "1. $a->b, and more?"),
        (2, "A", "A"),
        (3, "A1", "A1"),
        (4, "A2", "A"),
        (5, "pod-_", "$_"),
        (6, "緑茶-thé", "緑茶 thé"),
    ];
    assert_eq!(headings, expected);
    assert_eq!(
        html_with(&Pod::new().top_level(3), "=head1 A\n\n=head6 B"),
        r#"<h3 id="A">A</h3><h6 id="B">B</h6>"#
    );
}

#[test]
fn a_table_of_contents_nests_as_the_headings_do() {
    let shown = html_with(
        &Pod::new().contents(true),
        "=head2 A\n\n=head1 B&\n\n=head3 C\n\n=head2 D",
    );
    let expected = r##"<nav class="pod-contents"><ul><li><a href="#A">A</a></li><li><a href="#B">B&amp;</a><ul><li><a href="#C">C</a></li><li><a href="#D">D</a></li></ul></li></ul></nav><h2"##;
    assert!(shown.starts_with(expected), "{shown}");
}

#[test]
fn the_first_item_decides_the_kind_of_list() {
    for (items, expected) in [
        (
            "=item *\n\nA\n\nB\n\n=item * C",
            "<ul><li><p>A</p><p>B</p></li><li><p>C</p></li></ul>",
        ),
        (
            "=item\n\n code",
            "<ul><li><p></p><pre><code> code</code></pre></li></ul>",
        ),
        (
            "=item 1.\n\nA\n\n=item 2\n\nB",
            "<ol><li><p>A</p></li><li><p>B</p></li></ol>",
        ),
        (
            "=item B<a>\n\n=item *b\n\nC",
            r#"<dl><dt id="a"><b>a</b></dt><dd></dd><dt id="b">*b</dt><dd><p>C</p></dd></dl>"#,
        ),
        (
            "=item 404\n\nA",
            r#"<dl><dt id="pod404">404</dt><dd><p>A</p></dd></dl>"#,
        ),
        ("Quoted", r#"<ul role="none"><p>Quoted</p></ul>"#),
        (
            "=item * A\n\n=over\n\n=item 1\n\nB\n\n=back\n\n=cut\ncode\n\n=item * C",
            "<ul><li><p>A</p><ol><li><p>B</p></li></ol></li><li><p>C</p></li></ul>",
        ),
        ("", ""),
    ] {
        assert_eq!(html(&format!("=over 4\n\n{items}\n\n=back")), expected);
    }
}

#[test]
fn verbatim_paragraphs_join_and_keep_their_text() {
    let pod = "=pod\n\n    if (B<a>) {\n\tb\té\tc\n\n\n    }\n \nText";
    let shown = |indent| {
        format!(
            "<pre><code>{indent}if (B&lt;a&gt;) {{\n{indent}    b       é       c\n\n\n{indent}}}</code></pre><p>Text</p>"
        )
    };
    assert_eq!(html(pod), shown("    "));
    assert_eq!(html_with(&Pod::new().strip_indent(true), pod), shown(""));
}

#[test]
fn only_regions_for_html_are_shown() {
    for (pod, expected) in [
        (
            "=begin html\n\n<hr>\n\n B<a>\n\n=end html\n\nB<b>",
            "<hr>\n B<a>\n<p><b>b</b></p>",
        ),
        ("=for HTML <hr>\n<br>", "<hr><br>\n"),
        (
            "=begin :html\n\nB<a> <\n\n=end :html",
            "<p><b>a</b> &lt;</p>",
        ),
        ("=for :html I<a>", "<p><i>a</i></p>"),
        ("=for comment a\n\n=for :stopwords b", ""),
        (
            "=begin man\n\n=head1 A\n\n=begin html\n\na\n\n=end html\n\n=for html b\n\n=end man\n\nC",
            "<p>C</p>",
        ),
    ] {
        assert_eq!(html(pod), expected);
    }
}

#[test]
fn the_section_name_gives_the_title_and_the_description() {
    for (pod, title, description) in [
        (
            "=head1 NAME\n\nC<A::B> -- does\nthis - and that\n\nMore",
            Some("A::B"),
            Some("does this - and that"),
        ),
        ("=head1 Name\n\nA", Some("A"), None),
        ("=head2 First\n\nA - b", Some("First"), None),
        ("=pod\n\nA", None, None),
    ] {
        let page = document(&Pod::new(), pod);
        assert_eq!((page.title(), page.description()), (title, description));
    }
}
