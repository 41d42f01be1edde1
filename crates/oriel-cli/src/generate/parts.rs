//! The generators of controllers, templates, mailers and views.

use clap::ValueEnum;
use heck::ToUpperCamelCase;
use serde_json::json;

use super::name::{Name, is_among};
use super::project::Project;
use super::{Kind, Language, Pages, wiring, word};
use crate::Result;

pub(super) fn controller(
    app: &mut Project,
    name: &str,
    actions: &[String],
    view: Option<Pages>,
) -> Result<String> {
    let (namespace, last) = path_of(name)?;
    let module = Name::parse(&namespace.replace('/', "_"))?.snake;
    let actions = actions.iter().map(|action| Name::parse(action));
    let actions = actions.collect::<Result<Vec<_>>>()?;
    for (index, Name { snake, .. }) in actions.iter().enumerate() {
        if is_among("controller get", snake) {
            return Err(format!("the generated code needs the name `{snake}`").into());
        }
        if actions[..index].iter().any(|other| other.snake == *snake) {
            return Err(format!("the action `{snake}` is given twice").into());
        }
    }
    let view = app.pages(view)?;

    let values = json!({"namespace": namespace, "name": last, "module": module,
                        "actions": actions, "view": view});
    let own = (view == Pages::Html).then_some("views.rs");
    app.render_module(&module, "controller/mod.rs", &values)?;
    for file in ["tests.rs"].into_iter().chain(own) {
        let path = format!("src/{module}/{file}");
        (app.plan).render(&path, &format!("controller/{file}"), &values)?;
    }
    for action in actions.iter().filter(|_| view == Pages::Tera) {
        let path = format!("templates/{namespace}/{}.html", action.snake);
        (app.plan).render(&path, "controller/page.html", &json!({"path": path}))?;
    }
    app.add_controller(&module)?;
    Ok(format!("The pages are under /{namespace}."))
}

pub(super) fn template(app: &mut Project, name: &str, view: Option<Language>) -> Result<String> {
    const ENDINGS: [(Language, &str); 3] = [
        (Language::Dom, ".dom.html"),
        (Language::Tera, ".html"),
        (Language::Markdown, ".md"),
    ];
    let name = name.trim_start_matches("templates/");
    let by_ending = (ENDINGS.iter()).find_map(|(view, end)| Some((*view, name.strip_suffix(end)?)));
    let (name, last) = path_of(by_ending.map_or(name, |(_, stem)| stem))?;
    let view = match view.or(by_ending.map(|(view, _)| view)) {
        Some(view) => view,
        None if app.has("tera") => Language::Tera,
        None => Language::Html,
    };
    app.require(&word(view))?;
    let others = ENDINGS.iter().filter(|(known, _)| *known != view);
    let mut rivals = others.map(|(_, end)| format!("templates/{name}{end}"));
    if let Some(rival) = rivals.find(|file| app.root.join(file).exists()) {
        return Err(format!("{rival} is already the template `{name}`; remove it first").into());
    }

    match ENDINGS.iter().find(|(known, _)| *known == view) {
        Some((_, end)) => {
            let (path, blueprint) = (
                format!("templates/{name}{end}"),
                format!("template/page{end}"),
            );
            app.plan.render(&path, &blueprint, &json!({"name": last}))?;
        }
        None => {
            let module = Name::parse(&name.replace('/', "_"))?.snake;
            let (path, values) = (
                format!("src/templates/{module}.rs"),
                json!({"name": last, "path": name}),
            );
            app.plan.render(&path, "template/page.rs", &values)?;
            app.add_module_in("templates", &module)?;
        }
    }
    Ok(format!(
        "The action `{name}` renders it; any other can with `c.template(\"{name}\")`."
    ))
}

pub(super) fn mailer(app: &mut Project, name: &str) -> Result<String> {
    let name = Name::parse(name)?;
    let module = &name.snake;
    app.require("mail")?;
    let values = json!({"name": name, "markdown": app.has("markdown")});
    let extension = if app.has("markdown") { "md" } else { "txt" };
    if !app.has("markdown") {
        app.require("tera")?;
    }
    let template = format!("templates/mail/{module}.{extension}");
    app.plan.render(&template, "mailer/template.md", &values)?;
    (app.plan).render(
        &format!("src/mailers/{module}.rs"),
        "mailer/mod.rs",
        &values,
    )?;
    app.add_module_in("mailers", module)?;

    app.use_mail()?;
    let preview = format!(".preview(\"{module}\", mailers::{module}::sample())");
    app.edit_main(|main| wiring::call_on(main, "Mailer::new(", &preview))?;
    Ok(format!(
        "Send it with `c.mail(mailers::{module}::email(address, name)).await?`.\n\
         In development, see it at /_oriel/mail. Production needs SMTP_URL."
    ))
}

pub(super) fn view(app: &mut Project, name: &str, kind: Kind) -> Result<String> {
    let (name, engine) = (Name::parse(name)?, word(kind));
    let module = &name.snake;
    if !matches!(kind, Kind::Json | Kind::Custom) {
        app.require(&engine)?;
    }
    if Kind::from_str(module, true).is_ok_and(|own| own != kind && own != Kind::Custom) {
        return Err(
            format!("`{module}` is a built-in view of another kind; choose another name").into(),
        );
    }
    // Two views that answered one format would leave its requests ambiguous.
    let registered = match kind {
        Kind::Feed | Kind::Mail | Kind::Json => &engine,
        _ => module,
    };
    let replaces = *registered == engine && kind != Kind::Custom;
    let values = json!({"name": name, "kind": engine, "type": engine.to_upper_camel_case() + "View",
                        "registered": registered, "replaces": replaces});
    let blueprint = match kind {
        Kind::Custom => "view/custom.rs",
        _ => "view/built_in.rs",
    };
    (app.plan).render(&format!("src/engines/{module}.rs"), blueprint, &values)?;
    app.add_module_in("engines", module)?;
    let call = format!(".view(\"{registered}\", engines::{module}::view())");
    app.edit_main(|main| wiring::call_on(main, wiring::APP, &call))?;
    if !replaces && kind != Kind::Custom {
        // Without one, a template that the new view has as well would be ambiguous.
        let default = format!("[render]\ndefault_view = \"{}\"\n", word(app.pages(None)?));
        app.plan.edit("config/app.toml", |config| {
            if !config.contains("default_view") {
                *config = config.replacen("[render]\n", &default, 1);
            }
        })?;
    }
    Ok(match replaces {
        true => format!("It replaces the built-in view `{registered}`."),
        false => format!("Choose it in an action with `c.steering().view(\"{registered}\")`."),
    })
}

/// A name with folders, such as `admin/Books`, in snake case; and its last part.
fn path_of(typed: &str) -> Result<(String, Name)> {
    let typed = typed.replace("::", "/");
    let parts = typed.trim_matches('/').split('/').map(Name::of_words);
    let mut parts = parts.collect::<Result<Vec<_>>>()?;
    let path: Vec<_> = parts.iter().map(|part| part.snake.as_str()).collect();
    Ok((path.join("/"), parts.pop().ok_or("the name is empty")?))
}
