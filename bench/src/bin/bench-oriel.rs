//! An Oriel application with its production defaults, but for the access log.

use bench_oriel::book::{Book, books};
use bench_oriel::pages;
use oriel::prelude::*;

struct Shelf(&'static [Book]);

async fn from_memory(c: &mut Context) -> Result {
    let books = c.state::<Shelf>()?.0;
    c.stash().set("title", "Books").set("books", books);
    Ok(())
}

async fn in_tera(c: &mut Context) -> Result {
    c.steering().layout("tera_layout");
    from_memory(c).await
}

async fn from_database(c: &mut Context) -> Result {
    let rows = c
        .db()
        .query("SELECT isbn, title, rating, authors FROM books ORDER BY isbn")
        .all()
        .await?;
    let book = |(isbn, title, rating, authors)| Book {
        isbn,
        title,
        rating,
        authors,
    };
    let books: Vec<Book> = rows.into_iter().map(book).collect();
    c.template("html")
        .stash()
        .set("title", "Books")
        .set("books", books);
    Ok(())
}

async fn sign_in(c: &mut Context) -> Result {
    c.sign_in("ada").await?;
    c.send(Format::TEXT, "signed in")
}

async fn account(c: &mut Context) -> Result {
    let user: String = c.user_id().await?.or_not_found()?;
    from_database(c).await?;
    c.template("account").stash().set("user", user);
    Ok(())
}

async fn tiny(c: &mut Context) -> Result {
    let id: u32 = c.param("id")?;
    c.template("tiny")
        .stash()
        .set("title", "Tiny")
        .set("id", id);
    Ok(())
}

fn main() -> std::process::ExitCode {
    let routes = (0..500).map(|n| get(&format!("r{n}"), tiny).at(&format!("r{n}/{{id}}")));
    let root = routes
        .fold(Controller::root(), Controller::action)
        .action(get("html", from_memory))
        .action(get("tera", in_tera))
        .action(get("db", from_database))
        .action(get("sign_in", sign_in))
        .action(get("account", account).guard(signed_in));
    let mut app = oriel::app!["../docs", "../content", "../app/static"]
        .set("server.static_root", "../app/static")
        .set("server.base_url", "http://localhost")
        .set("server.access_log", false)
        .set(
            "session.secret_key",
            "for benchmarks only: it keeps nothing secret",
        )
        .layout("layout")
        .view("dom", pages::dom())
        .state(Shelf(books(100)))
        .plugin(Site::new("../docs").at("/docs"))
        .plugin(Site::new("../content").at("/blog"))
        .controller(root);
    if std::env::var_os("DATABASE_URL").is_some() {
        app = app.plugin(Database::new());
    }
    oriel::run(app)
}
