//! POD among a site's pages.

use crate::{save, serve};

const TEA: &str = "package Tea;\n\n=head1 NAME\n\nTea - brews I<tea>\n\n=head1 USE\n\n\
                   L<Tea::Pot/fill>, L<Guide>, L<strict>, L</NAME>\n\n  brew();\n\n=cut\n\nmy $secret;";

#[test]
fn pod_files_and_modules_are_pages_that_link_to_each_other() {
    let site = serve(&[
        ("README.md", "[Tea](lib/Tea.pm#USE)"),
        ("README.pod", "=pod\n\nsecret"),
        ("lib/Tea.pm", TEA),
        (
            "lib/Tea/Pot.pod",
            "=over\n\n=item fill\n\nWith water.\n\n=back",
        ),
        ("lib/Tea/Pot.pm", "=pod\n\nsecret"),
        ("lib/Tea/Bare.pm", "my $secret;"),
        ("blib/lib/Tea.pm", "=pod\n\nsecret"),
        ("model.pod", "\u{1}\0\n=a \0secret"),
        ("lib/Tea/Cup.pm", "=head1 NAME\n\nTea::Cup"),
        ("how.POD", "=head1 NAME\n\nGuide"),
    ]);
    let page = site.get("/lib/Tea/");
    assert_eq!(page.texts("h1"), ["Tea"]);
    assert_eq!(
        page.texts(".site-menu [aria-current] + ul a"),
        ["Cup", "Pot"]
    );
    assert_eq!(page.texts(".markdown h2"), ["NAME", "USE"]);
    assert_eq!(page.links(".site-contents a"), ["#NAME", "#USE"]);
    assert_eq!(
        page.attributes("meta[name=description]", "content"),
        ["brews tea"]
    );
    assert_eq!(page.attributes("pre", "tabindex"), ["0"]);
    assert_eq!(
        page.links(".markdown a"),
        [
            "/lib/Tea/Pot/#fill",
            "/how/",
            "https://metacpan.org/pod/strict",
            "#NAME"
        ]
    );
    assert_eq!(site.get("/").links(".markdown a"), ["/lib/Tea/#USE"]);
    assert_eq!(
        site.get("/search/?q=water").links(".site-entries a"),
        ["/lib/Tea/Pot/"]
    );
    assert_eq!(site.get("/lib/Tea/Bare/").status, 404);
    assert_eq!(site.errors(), [""; 0]);
    site.assert_keeps_secrets();
}

#[test]
fn malformed_pod_is_shown_and_check_names_its_lines() {
    let site = serve(&[("a.pod", "=head1 A\n\nB<open\n\nFine.\nL</Gone>\n\n=back")]);
    assert_eq!(site.get("/a/").texts(".markdown b"), ["open"]);
    assert_eq!(
        site.errors(),
        [
            "a.pod:3:1: `B<` has no `>` in its paragraph",
            "a.pod:6:1: the link `#Gone` names an anchor that its page does not have",
            "a.pod:8:1: this `=back` has no `=over`",
        ]
    );
}

#[test]
fn a_sites_config_sets_how_pod_is_rendered() {
    let config = "[sites.site.pod]\nlink_base = 'https://perldoc.perl.org/'\nstrip_indent = true";
    let site = serve(&[
        ("config/app.toml", config),
        ("a.pod", "=pod\n\nL<strict>\n\n  a\n    b"),
    ]);
    let page = site.get("/a/");
    assert_eq!(
        page.links(".markdown a"),
        ["https://perldoc.perl.org/strict"]
    );
    assert!(page.body.contains("<code>a\n  b</code>"));
}

#[test]
fn a_link_finds_a_page_that_is_added_later() {
    let site = serve(&[("a.pod", "=pod\n\nL<b>")]);
    assert_eq!(
        site.get("/a/").links(".markdown a"),
        ["https://metacpan.org/pod/b"]
    );
    save(&site.folder, "b.pod", "=pod");
    std::thread::sleep(std::time::Duration::from_millis(300));
    assert_eq!(site.get("/a/").links(".markdown a"), ["/b/"]);
}

#[test]
fn a_generators_project_makes_no_page_of_pod() {
    let site = serve(&[("mkdocs.yml", ""), ("docs/a.md", ""), ("docs/Tea.pm", TEA)]);
    assert_eq!(site.get("/Tea/").status, 404);
    assert_eq!(site.get("/Tea.pm").body, TEA);
}
