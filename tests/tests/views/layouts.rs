use oriel::html::wrap_in;
use oriel::prelude::*;
use oriel_test::Client;

use crate::site::{GUESTS, HOSTS, TEXT, app, dom, layout_of};

#[test]
fn every_layout_wraps_every_page_escaped_once() {
    let client = Client::new(app(&[]));
    for layout in HOSTS {
        for view in GUESTS {
            let page = client.get(&format!(
                "/show?template=page/{view}&layout=layout/{layout}"
            ));
            assert_eq!(layout_of(&page).as_deref(), Some(layout));
            page.assert_view(view).css("main > *").is(TEXT);
            page.css("head > title").is(TEXT);
            page.css("i, em").absent();
        }
    }
}

#[test]
fn every_page_adds_to_the_head_of_every_layout() {
    let client = Client::new(app(&[]));
    for layout in HOSTS {
        for view in HOSTS {
            let page = client.get(&format!(
                "/show?template=page/{view}&layout=layout/{layout}"
            ));
            page.css("meta").count(1);
            page.css("head > meta").attr("content").is(TEXT);
        }
    }
}

#[test]
fn an_unfilled_slot_falls_back_to_the_stash_and_then_to_its_default() {
    let client = Client::new(app(&[("bare.html", "<h1>Bare</h1>")]));
    for layout in HOSTS {
        let address = format!("/show?template=bare&layout=layout/{layout}");
        client.get(&address).css("title").is("Untitled");
        let titled = client.get(&format!("{address}&title=</title>%26lt;"));
        titled.css("title").is("</title>&lt;");
    }
}

#[template(path = "inner/html", private)]
fn inner(outer: &str) -> impl Html {
    html! { (wrap_in(outer.to_owned())) section.html { (content()) } }
}

#[test]
fn layouts_nest_in_any_mix_and_slots_reach_the_outermost() {
    let files = [
        (
            "inner/tera.html",
            r#"{{ layout(name=outer) }}<section class="tera">{{ content() }}</section>"#,
        ),
        (
            "inner/dom.dom.html",
            "<section class=dom id=content>Sample</section>",
        ),
    ];
    for outer in HOSTS {
        let name = &*format!("layout/{outer}").leak();
        let dom = dom().page("inner/dom", |page| page.automatic().layout(name));
        let client = Client::new(app(&files).view("dom", dom));
        for inner in HOSTS {
            for view in GUESTS {
                let query = format!("template=page/{view}&layout=inner/{inner}&outer={name}");
                let page = client.get(&format!("/show?{query}"));
                assert_eq!(layout_of(&page).as_deref(), Some(outer));
                page.css(&format!("main > section.{inner} > h1")).is(TEXT);
                page.css("head > title").is(TEXT);
            }
        }
    }
}

#[test]
fn every_layout_wraps_pod_which_is_no_template_of_teras() {
    let pod = "package Tea;\n\n=head1 NAME\n\nA & E<lt>bE<gt> - {% tea\n";
    let client = Client::new(app(&[("tea.pm", pod), ("pot.pod", pod)]));
    for layout in HOSTS {
        for template in ["tea", "pot"] {
            let page = client.get(&format!("/show?template={template}&layout=layout/{layout}"));
            assert_eq!(layout_of(&page).as_deref(), Some(layout));
            page.assert_view("pod")
                .css("main > p")
                .is("A & <b> - {% tea");
            page.css("head > title").is("A & <b>");
        }
    }
}
