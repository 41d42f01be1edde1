use std::fs;

use oriel_pod::PodView;
use oriel_view::{Config, Home, Output, Render, Result, Stash, Steering, View, Views};
use tempfile::TempDir;

use crate::messages;

/// Shows what it is told of the page.
struct Layout;

impl View for Layout {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let contents: &Vec<oriel_pod::Heading> = job.stash().get("contents")?;
        let (title, description) = (
            job.slot("title").unwrap(),
            job.stash().get_str("description")?,
        );
        let page = job.content().unwrap();
        *out.text() += &format!("{title}|{description}|{}|{page}", contents[0].id());
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        job.template() == "frame"
    }
}

fn views(files: &[(&str, &str)], config: Config, development: bool) -> (TempDir, Result<Views>) {
    let home = TempDir::new().unwrap();
    fs::create_dir(home.path().join("templates")).unwrap();
    for (name, text) in files {
        fs::write(home.path().join("templates").join(name), text).unwrap();
    }
    let views = Views::builder().home(Home::new(home.path())).config(config);
    let views = views.development(development).view("pod", PodView::new());
    (home, views.view("frame", Layout).build())
}

fn render(views: &Views, template: &str) -> Result<String> {
    views
        .render(template, &Stash::new(), &Steering::new())?
        .into_string()
}

#[test]
fn a_layout_of_another_view_gets_the_title_the_description_and_the_headings() {
    let (_home, views) = views(
        &[("a.pod", "=head1 NAME\n\nA&B - tea")],
        Config::new(),
        false,
    );
    let page = views
        .unwrap()
        .render("a", &Stash::new(), Steering::new().layout("frame"));
    assert_eq!(
        page.unwrap().into_string().unwrap(),
        "A&amp;B|tea|NAME|<h1 id=\"NAME\">NAME</h1>\n<p>A&amp;B - tea</p>\n"
    );
}

#[test]
fn a_module_is_a_template_if_it_has_pod_and_no_pod_file_beside_it() {
    let files = [
        ("A.pm", "=pod\n\nmodule"),
        ("A.pod", "=pod\n\nfile"),
        ("B.PM", "1;\n\n=pod\n\nb"),
        ("C.pm", "1;"),
    ];
    let (_home, views) = views(&files, Config::new(), false);
    let views = views.unwrap();
    for (template, text) in [("A", "file"), ("A.pm", "module"), ("B", "b")] {
        assert_eq!(
            render(&views, template).unwrap(),
            format!("<p>{text}</p>\n")
        );
    }
    assert!(render(&views, "C").is_err());
}

#[test]
fn config_sets_the_options_and_an_unknown_key_is_refused() {
    let with = |key: &str, value: &str| {
        let mut config = Config::new();
        config.set(key, value, "the test");
        views(&[("a.pod", "=pod\n\nL<b>")], config, false).1
    };
    let shown = render(&with("views.pod.link_base", "/perl/").unwrap(), "a");
    assert_eq!(shown.unwrap(), "<p><a href=\"/perl/b\">b</a></p>\n");
    let refusal = with("views.pod.link_bass", "/").unwrap_err().to_string();
    assert!(refusal.contains("did you mean `link_base`"), "{refusal}");
}

#[test]
fn check_lists_what_is_malformed_and_an_edit_shows_in_development() {
    let (home, views) = views(&[("a.pod", "=pod\n\nL</b>\n\n=back")], Config::new(), true);
    let views = views.unwrap();
    let faults = messages(&views.check());
    assert!(
        faults[0].contains("a.pod:5:1: this `=back`") && faults[1].contains("a.pod:3:1: "),
        "{faults:?}"
    );

    fs::write(home.path().join("templates/a.pod"), "=pod\n\nMended").unwrap();
    views.refresh();
    assert_eq!(render(&views, "a").unwrap(), "<p>Mended</p>\n");
    assert_eq!(messages(&views.check()), [""; 0]);
}

#[test]
fn a_file_past_a_limit_stops_the_start_but_in_development_only_its_page() {
    let files = [("a.pod", &*"=over\n\n".repeat(101)), ("b.pod", "=pod")];
    assert!(views(&files, Config::new(), false).1.is_err());
    let (_home, views) = views(&files, Config::new(), true);
    let views = views.unwrap();
    assert!(render(&views, "a").is_err() && render(&views, "b").is_ok());
}
