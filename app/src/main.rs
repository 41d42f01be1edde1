//! The `bookshelf` program.

fn main() -> std::process::ExitCode {
    oriel::run(bookshelf::app())
}
