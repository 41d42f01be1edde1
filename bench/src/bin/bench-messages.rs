//! Pages that hold nothing but 50 messages, and the same pages with literals.

use oriel::prelude::*;

fn labels() -> impl Html {
    html! {
        li { (t("label-0")) } li { (t("label-1")) }
        li { (t("label-2")) } li { (t("label-3")) }
        li { (t("label-4")) } li { (t("label-5")) }
        li { (t("label-6")) } li { (t("label-7")) }
        li { (t("label-8")) } li { (t("label-9")) }
        li { (t("label-10")) } li { (t("label-11")) }
        li { (t("label-12")) } li { (t("label-13")) }
        li { (t("label-14")) } li { (t("label-15")) }
        li { (t("label-16")) } li { (t("label-17")) }
        li { (t("label-18")) } li { (t("label-19")) }
        li { (t("label-20")) } li { (t("label-21")) }
        li { (t("label-22")) } li { (t("label-23")) }
        li { (t("label-24")) } li { (t("label-25")) }
        li { (t("label-26")) } li { (t("label-27")) }
        li { (t("label-28")) } li { (t("label-29")) }
        li { (t("label-30")) } li { (t("label-31")) }
        li { (t("label-32")) } li { (t("label-33")) }
        li { (t("label-34")) } li { (t("label-35")) }
        li { (t("label-36")) } li { (t("label-37")) }
        li { (t("label-38")) } li { (t("label-39")) }
        li { (t("label-40")) } li { (t("label-41")) }
        li { (t("label-42")) } li { (t("label-43")) }
        li { (t("label-44")) }
    }
}

fn literal_labels() -> impl Html {
    html! {
        li { "Inicio" } li { "Libros" }
        li { "Autores" } li { "Novedades" }
        li { "Ofertas" } li { "Ayuda" }
        li { "Buscar" } li { "Tu cuenta" }
        li { "Tus pedidos" } li { "Cerrar sesión" }
        li { "Lista de libros" } li { "Título" }
        li { "Valoración" } li { "Precio" }
        li { "Editorial" } li { "Idioma" }
        li { "Páginas" } li { "Fecha de publicación" }
        li { "Añadir a la cesta" } li { "Guardar para más tarde" }
        li { "Compartir" } li { "Anterior" }
        li { "Siguiente" } li { "Ordenar por" }
        li { "Más vendidos" } li { "Mejor valorados" }
        li { "Filtrar los resultados" } li { "Solo con existencias" }
        li { "Tapa dura" } li { "Tapa blanda" }
        li { "Libro electrónico" } li { "Envío gratis en todos los pedidos" }
        li { "Devoluciones durante treinta días" } li { "Pago seguro" }
        li { "Suscríbete a nuestro boletín" } li { "Dirección de correo" }
        li { "Suscribirme" } li { "Quiénes somos" }
        li { "Trabaja con nosotros" } li { "Prensa" }
        li { "Condiciones de uso" } li { "Política de privacidad" }
        li { "Accesibilidad" } li { "Contacto" }
        li { "Volver arriba" }
    }
}

#[template]
fn words() -> impl Html {
    html! {
        (labels())
        li { (t("label-45")) } li { (t("label-46")) }
        li { (t("label-47")) } li { (t("label-48")) }
        li { (t("label-49")) }
    }
}

#[template]
fn literal_words() -> impl Html {
    html! {
        (literal_labels())
        li { "Hola, Ana" } li { "Enviar a Ana" }
        li { "La lista de Ana" } li { "Tienes 3 libros en la cesta" }
        li { "Página 3" }
    }
}

#[template]
fn sentences(name: &str, count: u32) -> impl Html {
    html! {
        (labels())
        li { (t("hello").with("name", name)) }
        li { (t("send-to").with("name", name)) }
        li { (t("list-of").with("name", name)) }
        li { (t("basket").with("count", count)) }
        li { (t("page").with("count", count)) }
    }
}

#[template]
fn literal_sentences(name: &str, count: u32) -> impl Html {
    html! {
        (literal_labels())
        li { "Hola, " (name) }
        li { "Enviar a " (name) }
        li { "La lista de " (name) }
        li { "Tienes " @if count == 1 { "un libro" } @else { (count) " libros" } " en la cesta" }
        li { "Página " (count) }
    }
}

#[template(path = "frame")]
fn frame() -> impl Html {
    html! { (Doctype::Html5) html { head { title { "Libros" } } body { ul { (content()) } } } }
}

async fn page(c: &mut Context) -> Result {
    c.stash().set("name", "Ana").set("count", 3_u32);
    Ok(())
}

fn main() -> std::process::ExitCode {
    let pages = ["words", "literal_words", "sentences", "literal_sentences"];
    let actions = pages.into_iter().map(|name| get(name, page));
    let app = oriel::app!["messages"]
        .set("server.base_url", "http://localhost")
        .set("server.access_log", false)
        .set(
            "session.secret_key",
            "for benchmarks only: nothing here is ever signed",
        )
        .layout("frame")
        .controller(actions.fold(Controller::root(), Controller::action));
    oriel::run(app)
}
