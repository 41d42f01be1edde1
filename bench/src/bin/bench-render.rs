//! Renders the page with each engine in turn, and prints the seconds that one render took in each
//! round, as JSON. Its arguments are the numbers of rounds and of rows.

use std::collections::BTreeMap;
use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use bench_oriel::book::books;
use bench_oriel::{pages, peers};
use oriel::html::HtmlView;
use oriel::view::{Home, Stash, Steering, Views};

const ROUND: Duration = Duration::from_millis(100);

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |at| std::env::args().nth(at).ok_or("give ROUNDS and ROWS");
    let (rounds, books) = (argument(1)?.parse()?, books(argument(2)?.parse()?));

    let home = Home::new(env!("CARGO_MANIFEST_DIR"));
    let views = Views::builder()
        .home(home)
        .view("html", HtmlView::new())
        .view("dom", pages::dom())
        .build()?;
    let mut stash = Stash::new();
    stash.set("title", "Books").set("books", books);
    let mut steering = Steering::new();
    let (whole, in_layout) = (steering.clone(), steering.layout("layout"));
    let oriel = |template, steering| {
        views
            .render(template, &stash, steering)
            .and_then(|page| page.into_string())
            .expect("the page renders")
    };
    let tera = peers::tera();
    let engines: [(&str, &dyn Fn() -> String); 6] = [
        ("sailfish", &|| peers::sailfish(books)),
        ("html", &|| oriel("html", in_layout)),
        ("askama", &|| peers::askama(books)),
        ("maud", &|| peers::maud(books)),
        ("dom", &|| oriel("dom", &whole)),
        ("tera", &|| tera(books)),
    ];

    // askama spells `&` by number, and the plain-HTML view writes the `tbody` that browsers imply.
    let alike = |page: String| {
        page.replace("&#38;", "&amp;")
            .replace("<tbody>", "")
            .replace("</tbody>", "")
    };
    if let Some((name, _)) = engines
        .iter()
        .find(|(_, render)| alike(render()) != peers::sailfish(books))
    {
        return Err(format!("{name} makes another page than sailfish").into());
    }

    let mut seconds: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    for _ in 0..rounds {
        for (name, render) in engines {
            let (started, mut count) = (Instant::now(), 0.0);
            while started.elapsed() < ROUND {
                (0..16).for_each(|_| drop(black_box(render())));
                count += 16.0;
            }
            seconds
                .entry(name)
                .or_default()
                .push(started.elapsed().as_secs_f64() / count);
        }
    }
    println!("{}", serde_json::to_string(&seconds)?);
    Ok(())
}
