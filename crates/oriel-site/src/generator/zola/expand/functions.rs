//! The functions that Zola gives its templates.

use chrono::Utc;
use oriel_markdown::FrontMatter;
use oriel_view::Result;
use serde_json::{Map, Value, json};

use super::super::slugs::Slugs;
use super::{Function, fault, syntax, text, variables};
use crate::generator::Page;
use crate::generator::expansion::{Job, data};
use crate::path;

type Arguments = Map<String, Value>;

pub(super) const ALL: [(&str, Function); 10] = [
    ("get_url", get_url),
    ("get_page", |job, arguments| {
        Ok(with_content(job, page(job, text(arguments, "path")?)?)?.into())
    }),
    ("get_section", get_section),
    ("get_taxonomy_url", |job, arguments| {
        let term = text(arguments, "term").or_else(|_| text(arguments, "name"))?;
        let slugs = Slugs::of(job.site.project, "taxonomies");
        let key = format!(
            "{}/{}/",
            slugs.make(text(arguments, "kind")?),
            slugs.make(term)
        );
        Ok(job.site.permalink(&key).into())
    }),
    ("load_data", load_data),
    ("get_image_metadata", |job, arguments| {
        match image(job, arguments) {
            Err(_) if is_on(arguments, "allow_missing") => Ok(Value::Null),
            other => other,
        }
    }),
    // The image keeps its size, which a browser scales.
    ("resize_image", image),
    ("trans", trans),
    ("now", |_, arguments| match is_on(arguments, "timestamp") {
        true => Ok(Utc::now().timestamp().into()),
        false => Ok(Utc::now().to_rfc3339().into()),
    }),
    // The server's variables hold its secrets.
    ("get_env", |_, arguments| {
        let default = arguments.get("default").cloned();
        default.ok_or_else(|| fault("`get_env` gives only its `default`"))
    }),
];

fn is_on(arguments: &Arguments, name: &str) -> bool {
    arguments.get(name) == Some(&Value::Bool(true))
}

fn page<'a>(job: &Job<'a>, name: &str) -> Result<&'a Page> {
    (job.site.page_named(name.trim_start_matches("@/")))
        .ok_or_else(|| fault(format!("`{name}` is no published page")))
}

fn described(job: &Job<'_>, page: &Page) -> Result<Arguments> {
    job.charge(1024)?;
    Ok(variables::describe(job.site, page))
}

/// The shortcodes in that content are left out, since they may ask for this page in turn.
fn with_content(job: &Job<'_>, page: &Page) -> Result<Arguments> {
    job.reads.borrow_mut().files.insert(page.stored.clone());
    let (file, start) = (&page.source, page.front.end());
    let tags = syntax::scan(file.text(), start);
    let all = tags.within(start..file.text().len());
    let text = job.capture(|| job.walk(file, all, &|used| used.write_body()))?;
    let mut values = described(job, page)?;
    values.insert("content".into(), job.html(&text)?.into());
    Ok(values)
}

fn get_url(job: &Job<'_>, arguments: &Arguments) -> Result<Value> {
    let wanted = text(arguments, "path")?;
    let (name, rest) = wanted.split_at(wanted.find(['#', '?']).unwrap_or(wanted.len()));
    let key = match name.trim_start_matches('/') {
        _ if name.contains("://") => return Ok(wanted.into()),
        name if name.starts_with("@/") => {
            let language = text(arguments, "lang").ok();
            let translated =
                language.map(|language| name.replace(".md", &format!(".{language}.md")));
            let translated = translated.and_then(|name| page(job, &name).ok());
            translated.map_or_else(|| page(job, name), Ok)?.key.clone()
        }
        name if is_on(arguments, "trailing_slash") => path::folder(name),
        name => file_key(job, name).to_owned(),
    };
    Ok((job.site.permalink(&key) + rest).into())
}

/// A file beside a page moves with it.
fn file_key<'a>(job: &Job<'a>, name: &'a str) -> &'a str {
    job.site.files.get(name).copied().unwrap_or(name)
}

fn get_section(job: &Job<'_>, arguments: &Arguments) -> Result<Value> {
    let section = page(job, text(arguments, "path")?)?;
    job.charge(job.site.pages.len())?;
    let is_inside = |page: &&Page| {
        let folder = path::parent(&page.name);
        let folder = if page.is_index {
            path::parent(folder)
        } else {
            folder
        };
        folder == path::parent(&section.name)
            && page.name != section.name
            && page.language == section.language
    };
    let inside = job.site.pages.iter().filter(is_inside);
    let (mut sections, mut pages): (Vec<_>, Vec<_>) =
        inside.partition(|page| variables::is_section(page));
    let weight = |page: &&Page| page.front.get("weight").and_then(Value::as_i64);
    sections.sort_by_key(weight);
    match section.front.text("sort_by").as_deref() {
        Some("date" | "update_date") => pages.sort_by_key(|page| std::cmp::Reverse(page.date)),
        Some("title" | "title_bytes") => pages.sort_by_key(|page| page.front.text("title")),
        Some("weight") => pages.sort_by_key(weight),
        _ => {}
    }
    let pages: Result<Vec<_>> = pages.iter().map(|page| described(job, page)).collect();
    let mut values = with_content(job, section)?;
    values.insert("pages".into(), pages?.into());
    values.insert(
        "subsections".into(),
        sections.iter().map(|page| &*page.name).collect(),
    );
    Ok(values.into())
}

/// The stored name of a file, from the folders that Zola looks in.
fn find(job: &Job<'_>, name: &str) -> Result<String> {
    let name = name.trim_start_matches('@').trim_start_matches('/');
    job.find(&["", "static", "content"], name)
}

fn load_data(job: &Job<'_>, arguments: &Arguments) -> Result<Value> {
    let file = match text(arguments, "literal") {
        Ok(literal) => Ok(oriel_view::Source::new("literal", literal)),
        Err(_) => (text(arguments, "url").or_else(|_| text(arguments, "path")))
            .and_then(|name| job.read(&find(job, name)?)),
    };
    let file = match file {
        Err(_) if arguments.get("required") == Some(&Value::Bool(false)) => return Ok(Value::Null),
        file => file?,
    };
    let extension = file.path().rsplit('.').next().unwrap_or_default();
    match text(arguments, "format").unwrap_or(extension) {
        "toml" => {
            let named = oriel_view::Source::new(
                format!("{}.toml", file.path().trim_end_matches(".toml")),
                file.text(),
            );
            Ok(FrontMatter::from_file(&named)?.values().clone().into())
        }
        "json" | "yaml" | "yml" => data::yaml(&file),
        "csv" => {
            let mut rows = data::rows(&file, b',')?.into_iter();
            Ok(json!({"headers": rows.next(), "records": Vec::from_iter(rows)}))
        }
        _ => Ok(file.text().into()),
    }
}

fn image(job: &Job<'_>, arguments: &Arguments) -> Result<Value> {
    let stored = find(job, text(arguments, "path")?)?;
    let file = job.site.project.files.read(&stored)?;
    job.charge(file.len() / 16)?;
    let size = imagesize::blob_size(&file).ok();
    let (width, height) = size.map_or((0, 0), |size| (size.width, size.height));

    let key = file_key(
        job,
        stored.split_once('/').map_or(&*stored, |(_, name)| name),
    );
    Ok(json!({
        "url": job.site.permalink(key), "static_path": stored,
        "format": stored.rsplit('.').next(),
        "width": width, "height": height, "orig_width": width, "orig_height": height,
    }))
}

fn trans(job: &Job<'_>, arguments: &Arguments) -> Result<Value> {
    let (config, key) = (&job.site.project.config, text(arguments, "key")?);
    let language = text(arguments, "lang").unwrap_or_default();
    let tables = [
        &format!("languages.{language}.translations"),
        "translations",
    ];
    let found = tables.iter().find_map(|table| config.get(table)?.get(key));
    (found.cloned()).ok_or_else(|| fault(format!("the config has no translation of `{key}`")))
}

/// Tera 1's own has no limit.
pub(super) fn range(job: &Job<'_>, arguments: &Arguments) -> Result<Value> {
    let number = |name| usize::try_from(arguments.get(name)?.as_u64()?).ok();
    let end = number("end").ok_or_else(|| fault("`range` needs a number as its `end`"))?;
    let numbers =
        (number("start").unwrap_or(0)..end).step_by(number("step_by").unwrap_or(1).max(1));
    job.charge(numbers.len().saturating_mul(size_of::<Value>()))?;
    Ok(numbers.collect())
}
