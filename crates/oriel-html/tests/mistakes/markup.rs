use oriel_html::{html, template};

#[template]
fn not_markup() -> String {
    String::new()
}

#[template]
fn generic(children: impl oriel_html::Html) -> impl oriel_html::Html {
    children
}

fn main() {
    let _ = html! { tabel { } };
    let _ = html! { urlset { } };
    let _ = html! { br { "text" } };
    let _ = html! { a href="/" title="a" HREF="/b" { } };
    let _ = html! { p #a id="b" { } };
    let _ = html! { p "text" };
    let _ = html! { if true { } };
    let _ = html! { script { b { } } };
    let _ = html! { script { "'</script>'" } };
    let _ = html! { script { "f(\"" (1) "\")" } };
    let _ = html! { script { "/\"/; s = \"" (1) "\"" } };
}
