//! A release build embeds these folders, so it must notice a file added to one.

fn main() {
    if std::env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() {
        let folders = [
            "config",
            "fixtures",
            "locales",
            "migrations",
            "static",
            "../content",
            "../docs",
            "../templates",
        ];
        for folder in folders {
            println!("cargo::rerun-if-changed={folder}");
        }
    }
    println!("cargo::rerun-if-changed=build.rs");
}
