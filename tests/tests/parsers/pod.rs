//! POD's paragraphs, formatting codes and links.

use std::collections::HashSet;

use oriel::pod::{Document, Pod};
use oriel::view::{ErrorKind, Result, Source};

use crate::assert_located;
use crate::harness::{Dice, Grammar, grows_linearly, holds};

const POD: Grammar = Grammar(&[
    "\n\n=head1 ¦\n\n=head3 ¦\n\n=over¦\n\n=over\n\n=item ¦\n\n=item ¦\
    \n\n=item *¦\n\n=item 1¦\n\n=back¦\n\n=begin :html\n\n¦\n\n=end :html¦\n\n=begin man\n\n¦\
    \n\n=end man¦\n\n=for :html ¦\n\n=encoding ¦\n=cut\n¦\n=pod\n¦\n\n=¦\n\n¦\n\n ¦B<¦C<< ¦I<<< ¦L<¦L</¦\
    E<¦E<0x¦S<¦X<¦Z<¦Q<¦>¦>¦ >>¦ >>>¦<¦|¦/¦\"¦&¦x:y¦(1)",
]);

fn render(text: &str) -> Result<Document> {
    let pod = Pod::new().contents(true).strip_indent(true);
    pod.render(&Source::new("a.pod", text))
}

#[test]
fn any_text_gives_well_formed_html_with_distinct_ids() {
    holds(
        2000,
        |dice| format!("=pod\n\n{}", POD.text(dice, 25)),
        |text| {
            let page = match render(text) {
                Ok(page) => page,
                Err(error) => return assert_eq!(error.kind(), ErrorKind::Limit),
            };
            for fault in page.warnings() {
                assert_located(&fault, text);
            }
            // Without its colon, a region holds the author's own HTML.
            if text.to_lowercase().replace(" :html", "").contains("html") {
                return;
            }
            let html = page.html().as_str().replace(char::is_control, " ");
            let xml = format!("<body>{html}</body>");
            let tree = roxmltree::Document::parse(&xml).unwrap();
            let mut ids = HashSet::new();
            for node in tree.descendants() {
                assert!(
                    node.attribute("id").is_none_or(|id| ids.insert(id)),
                    "{xml}"
                );
                let links = node.ancestors().filter(|it| it.has_tag_name("a"));
                assert!(links.count() <= 1, "{xml}");
            }
            assert!(page.headings().iter().all(|it| ids.contains(it.id())));
        },
    );
}

/// Appends well-formed codes to the POD, and what they mean to the HTML.
fn compose(dice: &mut Dice, depth: usize, pod: &mut String, html: &mut String) {
    const TEXTS: [(&str, &str); 4] = [
        ("tea", "tea"),
        ("é <", "é &lt;"),
        ("E<gt>", "&gt;"),
        ("a & b", "a &amp; b"),
    ];
    for _ in 0..=dice.below(3) {
        if depth == 0 || !dice.flip() {
            let (written, shown) = dice.pick(&TEXTS);
            pod.extend([".", written]);
            html.extend([".", shown]);
            continue;
        }
        let (letter, element) = dice.pick(&[("B", "b"), ("I", "i"), ("C", "code")]);
        let brackets = 1 + dice.below(4);
        let space = if brackets > 1 {
            dice.pick(&[" ", "\n", "  "])
        } else {
            ""
        };
        pod.extend([letter, &"<".repeat(brackets), space]);
        html.extend(["<", element, ">"]);
        compose(dice, depth - 1, pod, html);
        pod.extend([space, &">".repeat(brackets)]);
        html.extend(["</", element, ">"]);
    }
}

#[test]
fn codes_mean_the_same_with_any_number_of_brackets() {
    let make = |dice: &mut Dice| {
        let (mut pod, mut html) = (String::from("=pod\n\n"), String::from("<p>"));
        compose(dice, 5, &mut pod, &mut html);
        (pod, html + "</p>\n")
    };
    holds(1000, make, |(pod, html)| {
        let page = render(pod).unwrap();
        assert_eq!(page.html().as_str(), html);
        assert!(page.warnings().is_empty());
    });
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦B<⟧⟦>⟧",
        "C⟦<⟧ ⟦ >⟧",
        "C⟦<<⟧ a ⟦>⟧",
        "L<L<L<L<L<⟦a B<b> ⟧>>>>>",
        "⟦L</a№> ⟧",
        "⟦=head1 a\n\n⟧",
        "⟦=head1 a№\n\n=head1 a\n\n⟧",
        "=over\n\n⟦=item a\n\n⟧",
        "⟦=over\n\n⟧",
        "a⟦\n=item⟧",
        "⟦ a\n\n⟧",
        "a⟦\n⟧b",
        "=⟦a⟧",
    ];
    grows_linearly(POD, &shapes, |text| {
        drop(render(&format!("=pod\n\n{text}")).map(|it| (it.warnings(), it.broken_links())));
    });
}
