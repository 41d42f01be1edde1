//! The data.

/// One row of the page.
#[derive(serde::Serialize)]
pub struct Book {
    pub isbn: String,
    pub title: String,
    pub rating: i32,
    pub authors: String,
}

/// The first `count` books. They live as long as the program, so that no side pays to share them.
pub fn books(count: i32) -> &'static [Book] {
    let book = |i| Book {
        isbn: format!("978020163{i:04}"),
        title: format!("TCP/IP Illustrated & Annotated, Volume {i}"),
        rating: i % 6,
        authors: "Stevens, Wright, Fall".to_owned(),
    };
    (0..count).map(book).collect::<Vec<_>>().leak()
}

/// The port in `PORT`.
pub fn port() -> u16 {
    std::env::var("PORT")
        .ok()
        .and_then(|port| port.parse().ok())
        .unwrap_or(3000)
}
