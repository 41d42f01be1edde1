//! Properties that hold for any text.

use std::collections::HashSet;

use fastrand::Rng;
use oriel_pod::Pod;

use crate::{document, html};

#[rustfmt::skip]
const PIECES: [&str; 44] = [
    "\n\n=head1 ", "\n\n=head3 ", "\n\n=over", "\n\n=over\n\n=item ", "\n\n=item ", "\n\n=item *",
    "\n\n=item 1", "\n\n=back", "\n\n=begin :html\n\n", "\n\n=end :html", "\n\n=begin man\n\n",
    "\n\n=end man", "\n\n=for :html ", "\n=cut\n", "\n=pod\n", "\n\n=", "\n\n", "\n\n ", "\n", " ", "\t",
    "B<", "C<< ", "I<<< ", "L<", "L</", "E<", "S<", "X<", "Z<", "Q<", ">", ">", " >>", " >>>", "<",
    "|", "/", "\"", "&", "a", "é", "x:y", "(1)",
];

#[test]
fn any_text_gives_well_formed_html_with_distinct_ids() {
    let (mut random, pod) = (
        Rng::with_seed(17),
        Pod::new().contents(true).strip_indent(true),
    );
    for _ in 0..3000 {
        let pieces = (0..random.usize(..60)).map(|_| PIECES[random.usize(..PIECES.len())]);
        let text = format!("=pod\n\n{}", String::from_iter(pieces));
        let page = document(&pod, &text);
        let xml = format!("<body>{}</body>", page.html().as_str());
        let tree = roxmltree::Document::parse(&xml).unwrap_or_else(|why| panic!("{text:?}: {why}"));

        let mut ids = HashSet::new();
        for node in tree.descendants() {
            assert!(
                node.attribute("id").is_none_or(|id| ids.insert(id)),
                "{text:?}"
            );
            let links = node.ancestors().filter(|it| it.has_tag_name("a"));
            assert!(links.count() <= 1, "{text:?}");
        }
        assert!(
            page.headings().iter().all(|it| ids.contains(it.id())),
            "{text:?}"
        );
        for fault in page.warnings() {
            let line = fault.place().and_then(|place| place.line());
            assert!(
                line.is_some_and(|line| line <= text.lines().count()),
                "{text:?}"
            );
        }
    }
}

/// Appends well-formed codes to the POD, and what they mean to the HTML.
fn compose(random: &mut Rng, depth: usize, pod: &mut String, html: &mut String) {
    const TEXTS: [(&str, &str); 4] = [
        ("tea", "tea"),
        ("é <", "é &lt;"),
        ("E<gt>", "&gt;"),
        ("a & b", "a &amp; b"),
    ];
    for _ in 0..random.usize(1..4) {
        if depth == 0 || random.bool() {
            let (written, shown) = TEXTS[random.usize(..TEXTS.len())];
            pod.extend([".", written]);
            html.extend([".", shown]);
            continue;
        }
        let (letter, element) = [("B", "b"), ("I", "i"), ("C", "code")][random.usize(..3)];
        let brackets = random.usize(1..5);
        let space = if brackets > 1 {
            [" ", "\n", "  "][random.usize(..3)]
        } else {
            ""
        };
        pod.extend([letter, &"<".repeat(brackets), space]);
        html.extend(["<", element, ">"]);
        compose(random, depth - 1, pod, html);
        pod.extend([space, &">".repeat(brackets)]);
        html.extend(["</", element, ">"]);
    }
}

#[test]
fn codes_mean_the_same_with_any_number_of_brackets() {
    let mut random = Rng::with_seed(17);
    for _ in 0..1000 {
        let (mut pod, mut expected) = (String::from("=pod\n\n"), String::from("<p>"));
        compose(&mut random, 5, &mut pod, &mut expected);
        assert_eq!(html(&pod), expected + "</p>", "{pod}");
    }
}
