use oriel_pod::Pod;
use oriel_view::{ErrorKind, Source};

use crate::{document, flat, messages};

#[test]
fn malformed_pod_renders_and_its_fault_has_a_place() {
    for (pod, shown, fault) in [
        (
            "=pod\n\na\nb I<c",
            "<p>a\nb <i>c</i></p>",
            "4:3: `I<` has no `>`",
        ),
        (
            "=pod\n\nC<< a>>",
            "<p><code>a&gt;&gt;</code></p>",
            "3:1: `C<<` has no `>>`",
        ),
        (
            "=pod\n\nQ<a>",
            "<p>a</p>",
            "3:1: `Q<…>` is no formatting code",
        ),
        (
            "=pod\n\nE<nope>",
            "<p>E&lt;nope&gt;</p>",
            "3:1: this `E<…>` names no character",
        ),
        (
            "=pod\n\nE<0xD800>",
            "<p>E&lt;0xD800&gt;</p>",
            "3:1: this `E<…>` names no character",
        ),
        (
            "=pod\n\nL</>",
            "<p>L&lt;/&gt;</p>",
            "3:1: this link names no page",
        ),
        (
            "=pod\n\nL<L<a>|x:y>",
            "<p><a href=\"x:y\">a</a></p>",
            "3:3: a link cannot hold another",
        ),
        (
            "=pod\n\na\n=head1 B",
            "<p>a\n=head1 B</p>",
            "4:1: this `=head1` is taken for text",
        ),
        ("=haed1 A\n\nb", "<p>b</p>", "1:1: `=haed1` is no command"),
        (
            "=item * a\n\n=back",
            "<ul><li><p>a</p></li></ul>",
            "1:1: this `=item` has no `=over`",
        ),
        (
            "=over\n\n=item * a",
            "<ul><li><p>a</p></li></ul>",
            "1:1: this list has no `=back`",
        ),
        (
            "=over\n\n=item * a\n\n=head1 B",
            "<ul><li><p>a</p></li></ul><h1 id=\"B\">B</h1>",
            "5:1: a `=back` is missing",
        ),
        (
            "=over\n\n=item 1\n\n=item b\n\n=back",
            "<ol><li><p></p></li><li><p>b</p></li></ol>",
            "5:1: this list needs `=item 2`",
        ),
        ("=over x\n\n=back", "", "1:1: only a number above zero"),
        ("=back", "", "1:1: this `=back` has no `=over`"),
        (
            "=begin text\n\na",
            "",
            "1:1: `=begin text` has no `=end text`",
        ),
        (
            "=begin a\n\n=end b\n\n=end a",
            "",
            "3:1: this has to be `=end a`",
        ),
        (
            "=encoding utf8\n\n=encoding UTF-8\n\n=encoding latin1",
            "",
            "5:1: an earlier `=encoding`",
        ),
        (
            "1;\n=cut\n\n=pod\n\na",
            "<p>a</p>",
            "2:1: this `=cut` ends no POD",
        ),
    ] {
        let page = document(&Pod::new(), pod);
        assert_eq!(flat(&page), shown);
        let faults = messages(&page.warnings());
        let is_named = matches!(&faults[..], [only] if only.starts_with(&format!("a.pod:{fault}")));
        assert!(is_named, "{pod}: {faults:?}");
    }
}

#[test]
fn a_link_to_a_section_that_the_page_lacks_is_listed() {
    let pod =
        "=pod\n\nL</Later> L</term>\nL</Gone>\n\n=head1 Later\n\n=over\n\n=item term\n\n=back";
    assert_eq!(
        messages(&document(&Pod::new(), pod).broken_links()),
        ["a.pod:4:1: this page has no heading or item `Gone` to link to"]
    );
}

#[test]
fn nesting_and_size_have_limits() {
    let render =
        |pod: &Pod, text: &str| pod.render(&Source::new("a.pod", &format!("=pod\n\n{text}")));
    for level in ["B<", "L<", "=over\n\n", "=begin html\n\n"] {
        assert!(render(&Pod::new(), &level.repeat(100)).is_ok(), "{level}");
        let refusal = render(&Pod::new(), &level.repeat(100_000)).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Limit);
        assert!(
            refusal
                .to_string()
                .contains("more than 100 levels deep (`max_depth`)")
        );
    }
    assert_eq!(
        render(&Pod::new().max_bytes(8), "abc")
            .unwrap_err()
            .to_string(),
        "a.pod: 9 bytes of POD are over the limit of 8 (`max_bytes`)"
    );
}
