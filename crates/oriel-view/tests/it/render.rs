use oriel_view::{
    Config, ErrorKind, Format, JsonView, Output, Render, Result, Setup, Stash, Steering, View,
    Views, ViewsBuilder, partial,
};

/// Templates of words: `>name` embeds, `^name` names a layout, `@` is the page, `+x` fills the slot
/// `head` and `$` shows it.
#[derive(Default)]
struct Toy {
    templates: &'static [(&'static str, &'static str)],
    settings: Settings,
}

#[derive(Default, serde::Serialize, serde::Deserialize)]
struct Settings {
    mark: String,
}

fn toy(templates: &'static [(&'static str, &'static str)]) -> Toy {
    Toy {
        templates,
        ..Toy::default()
    }
}

impl View for Toy {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let (_, text) = self
            .templates
            .iter()
            .find(|(name, _)| *name == job.template())
            .unwrap();
        out.text().push_str(&self.settings.mark);
        for word in text.split(' ') {
            match word.split_at(1) {
                (">", name) => job.embed(&partial(name).with("name", "inner"), out)?,
                ("^", name) => out.set_layout(name),
                ("+", markup) => out.add_to_slot("head", markup),
                ("$", _) => out.text().push_str(&job.slot("head").unwrap()),
                ("@", _) => out.text().push_str(job.content().unwrap()),
                ("=", key) => out.text().push_str(job.stash().get_str(key)?),
                ("!", _) => out.set_format(Format::TEXT),
                _ => out.text().push_str(word),
            }
        }
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        self.templates
            .iter()
            .any(|(name, _)| *name == job.template())
    }

    fn templates(&self) -> Vec<String> {
        self.templates
            .iter()
            .map(|(name, _)| name.to_string())
            .collect()
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        setup.configure(&mut self.settings)
    }
}

fn views() -> ViewsBuilder {
    let one = toy(&[
        ("both", "one"),
        ("books/list", "=name >./row =name >plain"),
        ("nested", "^inner +a page"),
        ("outer", "$ [ @ ]"),
        ("whole", "<!DOCTYPE>"),
        ("ping", ">pong"),
    ]);
    let two = toy(&[
        ("both", "two"),
        ("books/row", "( =name >../both )"),
        ("inner", "^outer +b ( @ )"),
        ("plain", "! <"),
        ("pong", ">ping"),
    ]);
    Views::builder()
        .view("one", one)
        .view("two", two)
        .view("json", JsonView::new())
}

fn render(views: ViewsBuilder, template: &str, steering: &Steering) -> Result<String> {
    views
        .build()?
        .render(template, Stash::new().set("name", "outer"), steering)?
        .into_string()
}

#[test]
fn view_is_the_named_then_the_formats_then_the_default_then_the_only_one() {
    let chosen = |template, steering: &Steering| {
        render(views().default_view("one"), template, steering).unwrap()
    };
    assert_eq!(
        chosen("both", Steering::new().format(Format::JSON).view("two")),
        "two"
    );
    assert_eq!(chosen("both", Steering::new().format(Format::JSON)), "{}");
    assert_eq!(chosen("both", &Steering::new()), "one");
    assert_eq!(chosen("plain", &Steering::new()), "<");
}

#[test]
fn ambiguity_names_both_views_when_rendering_and_checking() {
    let error = render(views(), "both", &Steering::new()).unwrap_err();
    assert!(
        error
            .message()
            .starts_with("the views `one` and `two` both have the template `both`")
    );
    let faults = views().build().unwrap().check();
    assert_eq!(
        faults.iter().map(|fault| fault.kind()).collect::<Vec<_>>(),
        [ErrorKind::Ambiguous]
    );
}

#[test]
fn unknown_template_or_view_gets_a_hint() {
    let error = render(views(), "books/lsit", &Steering::new()).unwrap_err();
    assert!(error.message().ends_with("(did you mean `books/list`?)"));
    let error = render(views(), "both", Steering::new().view("three")).unwrap_err();
    assert!(error.message().contains("registered: one, two, json"));
}

#[test]
fn one_engine_has_settings_for_each_name() {
    let mut config = Config::new();
    config.set("views.two.mark", "*", "test");
    let page = |view| {
        render(
            views().config(config.clone()),
            "both",
            Steering::new().view(view),
        )
        .unwrap()
    };
    assert_eq!([page("one"), page("two")], ["one", "*two"]);
}

#[test]
fn partials_cross_views_with_their_own_arguments_and_plain_text_is_escaped() {
    assert_eq!(
        render(views(), "books/list", &Steering::new()).unwrap(),
        "outer(innertwo)outer&lt;"
    );
}

#[test]
fn layouts_nest_across_views_and_collect_slots() {
    assert_eq!(
        render(views(), "nested", &Steering::new()).unwrap(),
        "ab[(page)]"
    );
}

#[test]
fn steering_overrides_the_pages_layout_which_overrides_the_default() {
    let page = |steering: &Steering| render(views(), "nested", steering).unwrap();
    assert_eq!(page(Steering::new().default_layout("outer")), "ab[(page)]");
    assert_eq!(page(Steering::new().layout("outer")), "a[page]");
    assert_eq!(page(Steering::new().no_layout()), "page");
    assert_eq!(page(Steering::new().layout("outer").fragment()), "page");
}

#[test]
fn default_layout_leaves_whole_documents_and_other_formats_alone() {
    let page =
        |template| render(views(), template, Steering::new().default_layout("outer")).unwrap();
    assert_eq!([page("whole"), page("plain")], ["<!DOCTYPE>", "<"]);
}

#[test]
fn cycle_is_an_error_that_shows_its_chain() {
    let error = render(views(), "ping", &Steering::new()).unwrap_err();
    assert_eq!(
        error.message(),
        "templates nest more than 64 deep: ping → pong → ping"
    );
}
