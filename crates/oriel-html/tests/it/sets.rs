use oriel_html::{Html, HtmlView, html, template};
use oriel_view::{Config, ErrorKind, Stash, Steering, asset, partial, url};

use crate::{blamed, builder, page_from};

mod views {
    use super::*;

    #[template]
    fn home() -> impl Html {
        html! { "plain " (partial("./logo")) }
    }

    #[template]
    fn logo() -> impl Html {
        html! { "logo" }
    }
}

mod dark {
    use super::*;

    #[template(set = "themes/dark", path = "sets/logo")]
    fn logo() -> impl Html {
        html! { "moon" }
    }

    #[template(set = "themes/dark")]
    fn stars() -> impl Html {
        html! { "stars" }
    }
}

mod crud {
    use super::*;

    #[template(set = "crud")]
    fn list() -> impl Html {
        html! { "list of " (partial("./row")) }
    }

    #[template(set = "crud", private)]
    fn row(job: &oriel_view::Render<'_>) -> impl Html {
        html! { (job.template()) }
    }
}

#[template(set = "twins", path = "same")]
fn castor() -> impl Html {
    html! {}
}

#[template(set = "twins", path = "same")]
fn pollux() -> impl Html {
    html! {}
}

#[template(set = "typos", path = "a/page")]
fn typos() -> impl Html {
    html! {
        a href=(url("books/shwo")) { (url("books/show").param(1)) (asset("a.css")) }
        (partial("./pgae")) (partial("./page"))
    }
}

fn render(view: HtmlView, template: &str) -> oriel_view::Result<String> {
    page_from(view, template, &Steering::new())
}

#[test]
fn module_gives_the_path_and_other_sets_stay_out() {
    assert_eq!(render(HtmlView::new(), "sets/home").unwrap(), "plain logo");
    assert_eq!(
        render(HtmlView::new(), "stars").unwrap_err().kind(),
        ErrorKind::NotFound
    );
}

#[test]
fn first_set_that_has_a_template_wins_for_partials_too() {
    let home = |sets| render(HtmlView::new().sets(sets), "sets/home").unwrap();
    assert_eq!(home(["themes/dark", "default"]), "plain moon");
    assert_eq!(home(["default", "themes/dark"]), "plain logo");
}

#[test]
fn one_request_can_put_a_set_before_or_after() {
    let render =
        |template, steering: &Steering| page_from(HtmlView::new(), template, steering).unwrap();
    let (mut before, mut after) = (Steering::new(), Steering::new());
    before.prepend_root("themes/dark").prepend_root("a-folder");
    after.append_root("themes/dark");
    assert_eq!(render("sets/home", &before), "plain moon");
    assert_eq!(render("sets/home", &after), "plain logo");
    assert_eq!(render("stars", &after), "stars");
}

#[test]
fn relative_paths_follow_the_mount() {
    let view = || {
        HtmlView::new()
            .mount("admin/books", "crud")
            .mount("/users/", "crud")
    };
    assert_eq!(
        render(view(), "admin/books/list").unwrap(),
        "list of admin/books/row"
    );
    assert_eq!(render(view(), "users/list").unwrap(), "list of users/row");
}

#[test]
fn config_names_sets_and_mounts() {
    let mut config = Config::new();
    config.set("views.html.sets", r#"["themes/dark"]"#, "test");
    config.set("views.html.mounts.admin", "crud", "test");
    let views = builder(HtmlView::new()).config(config).build().unwrap();
    let has = |template| views.find(template, &Steering::new()).unwrap().is_some();
    assert!(has("stars") && has("admin/list") && !has("sets/home"));
}

#[test]
fn unknown_set_fails_the_start() {
    let error = builder(HtmlView::new().sets(["curd"])).build().unwrap_err();
    assert_eq!(
        error.message(),
        "the view `html`: no `#[template]` is in the set `curd` (did you mean `crud`?)",
    );
}

#[test]
fn two_templates_of_one_path_fail_the_start_or_in_development_the_page() {
    let twins = || builder(HtmlView::new().sets(["twins"]));
    let error = twins().build().unwrap_err();
    assert!(blamed(&error, include_str!("sets.rs")).starts_with("castor"));
    assert!(
        error
            .message()
            .contains(concat!("also defined at ", file!()))
    );

    let views = twins().development(true).build().unwrap();
    let page = views.render("same", &Default::default(), &Steering::new());
    assert_eq!(page.unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn check_finds_mistyped_actions_and_partials() {
    let errors = builder(HtmlView::new().sets(["typos"]))
        .build()
        .unwrap()
        .check();
    let [action, partial] = &errors[..] else {
        panic!("{errors:?}");
    };
    assert!(action.message().ends_with("(did you mean `books/show`?)"));
    assert!(blamed(action, include_str!("sets.rs")).starts_with("\"books/shwo\""));
    assert!(partial.message().ends_with("(did you mean `a/page`?)"));
}

#[oriel_html::template(set = "listing", path = "list")]
fn listing(noun: &str, count: u8) -> impl oriel_html::Html {
    oriel_html::html! { (count) " " (noun) }
}

#[test]
fn each_mount_of_a_set_has_values_of_its_own() {
    let view = HtmlView::new()
        .mount_with("books", "listing", Stash::new().set("noun", "books"))
        .mount_with("people", "listing", Stash::new().set("noun", "people"))
        .mount("bookshops", "listing");
    let views = crate::builder(view).build().unwrap();
    let mut stash = Stash::new();
    stash.set("count", 2_u8).set("noun", "things");
    let pages = ["books/list", "people/list", "bookshops/list"].map(|path| {
        let page = views.render(path, &stash, &Steering::new());
        page.unwrap().into_string().unwrap()
    });
    assert_eq!(pages, ["2 books", "2 people", "2 things"]);
}
