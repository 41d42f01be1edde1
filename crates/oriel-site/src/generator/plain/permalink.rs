//! Patterns in the path that a page's front matter gives it.

use crate::generator::Page;

/// Fills in a pattern such as `/:year/:title/`.
pub(in crate::generator) fn fill(pattern: &str, page: &Page) -> String {
    let mut path = match pattern {
        "date" => "/:categories/:year/:month/:day/:title.html",
        "pretty" => "/:categories/:year/:month/:day/:title/",
        "ordinal" => "/:categories/:year/:y_day/:title.html",
        "none" => "/:categories/:title.html",
        other if !other.contains(':') => return other.to_owned(),
        other => other,
    }
    .to_owned();
    let (front, file) = (&page.front, page.file_name());
    let slug = front.text("slug").unwrap_or_else(|| file.slug().to_owned());
    let categories = [front.list("category"), front.list("categories")]
        .concat()
        .join("/");
    for (name, value) in [
        (":categories", &*categories.to_lowercase().replace(' ', "/")),
        (":output_ext", ".html"),
        (":basename", file.stem()),
        (":title", &slug),
        (":slug", &slug),
        (":name", &slug),
    ] {
        path = path.replace(name, value);
    }
    let parts = [
        (":year", "%Y"),
        (":short_year", "%y"),
        (":month", "%m"),
        (":i_month", "%-m"),
        (":day", "%d"),
        (":i_day", "%-d"),
        (":y_day", "%j"),
    ];
    for (name, format) in parts {
        let value = page.date.map(|date| date.format(format).to_string());
        path = path.replace(name, &value.unwrap_or_default());
    }
    path
}
