use crate::Application;

/// The routes in aligned columns.
pub(super) fn table(app: &Application) -> String {
    let prefix = app.views().urls().prefix();
    let mut rows = vec![["METHOD", "PATH", "ACTION", "FORMATS"].map(str::to_owned)];
    rows.extend(app.routes().into_iter().map(|route| {
        let method = route
            .method
            .map_or("ANY".to_owned(), |method| method.to_string());
        let formats: Vec<_> = route
            .formats
            .iter()
            .map(|format| format.extension())
            .collect();
        [
            method,
            format!("{prefix}{}", route.path),
            route.action,
            formats.join(", "),
        ]
    }));
    let [first, second, third] = [0, 1, 2].map(|column| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    });
    let lines = rows.iter().map(|[method, path, action, formats]| {
        format!("{method:first$}  {path:second$}  {action:third$}  {formats}")
            .trim_end()
            .to_owned()
    });
    lines.collect::<Vec<_>>().join("\n")
}
