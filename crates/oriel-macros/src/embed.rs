//! `embed!`: folders of files as a constant.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Error, LitStr, Result, Token};

pub(crate) fn expand(input: TokenStream) -> Result<TokenStream> {
    let folders = Punctuated::<LitStr, Token![,]>::parse_terminated.parse2(input)?;
    let home = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let home = home.ok_or_else(|| Error::new(Span::call_site(), "`embed!` needs cargo"))?;

    let mut files = Vec::new();
    for folder in folders {
        let written = folder.value();
        let name = written.trim_start_matches("./").trim_end_matches('/');
        walk(&home.join(name), name, &mut files).map_err(|cause| {
            Error::new(folder.span(), format!("cannot embed `{written}`: {cause}"))
        })?;
    }
    files.sort();
    files.dedup();

    let files = (files.iter()).map(|(name, path)| quote!((#name, ::core::include_bytes!(#path))));
    Ok(quote!({
        const FILES: &[(&str, &[u8])] = &[#(#files),*];
        FILES
    }))
}

/// Collects the name and the path on disk of each file under `folder`.
fn walk(folder: &Path, name: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    let entries = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(()),
        other => other?,
    };
    for entry in entries {
        let entry = entry?;
        let (file_name, path) = (entry.file_name(), entry.path());
        if file_name.as_encoded_bytes().starts_with(b".") && file_name != ".well-known" {
            continue;
        }
        let name = format!("{name}/{}", file_name.display());
        // It belongs to one machine, and may hold its secrets.
        if name.starts_with("config/app.local.") {
            continue;
        }
        if entry.file_type()?.is_dir() {
            walk(&path, &name, files)?;
        } else if path.is_file() {
            let not_text = || io::Error::other(format!("the path of `{name}` is not UTF-8"));
            let path = path.to_str().ok_or_else(not_text)?;
            files.push((name, path.to_owned()));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn local_config_is_left_out() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["app.toml", "app.local.toml"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let mut files = Vec::new();
        walk(folder.path(), "config", &mut files).unwrap();
        let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
        assert_eq!(names, ["config/app.toml"]);
    }

    #[test]
    fn hidden_files_are_left_out_and_names_keep_their_folder() {
        let home = tempfile::tempdir().unwrap();
        for name in [
            "a.txt",
            ".env",
            "mail/b c.txt",
            ".git/config",
            ".well-known/security.txt",
        ] {
            let path = home.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "").unwrap();
        }
        let mut files = Vec::new();
        walk(home.path(), "../pages", &mut files).unwrap();
        walk(&home.path().join("missing"), "missing", &mut files).unwrap();
        let mut names: Vec<_> = files.into_iter().map(|(name, _)| name).collect();
        names.sort();
        assert_eq!(
            names,
            [
                "../pages/.well-known/security.txt",
                "../pages/a.txt",
                "../pages/mail/b c.txt"
            ]
        );
    }
}
