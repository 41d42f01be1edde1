//! The `FromRow` derive. Use it through `oriel-db`, whose `FromRow` trait has the example.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Data, DeriveInput, Error, Field, LitStr, Result, ext::IdentExt, spanned::Spanned};

/// Reads each field of a struct from the column of the same name.
#[proc_macro_derive(FromRow, attributes(row))]
pub fn from_row(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(input, &quote!(::oriel_db))
}

/// Reads each field of a struct from the column of the same name.
// A procedural macro has no `$crate`, so crates that depend on `oriel` alone get a twin.
#[proc_macro_derive(FacadeFromRow, attributes(row))]
pub fn facade_from_row(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(input, &quote!(::oriel::db))
}

fn derive(input: proc_macro::TokenStream, db: &TokenStream) -> proc_macro::TokenStream {
    syn::parse(input)
        .and_then(|input| expand(&input, db))
        .unwrap_or_else(Error::into_compile_error)
        .into()
}

fn expand(input: &DeriveInput, db: &TokenStream) -> Result<TokenStream> {
    let name = &input.ident;
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(name, "`FromRow` needs a struct"));
    };
    let fields = data.fields.iter().map(|field| read(field, db));
    let fields = fields.collect::<Result<Vec<_>>>()?;
    let (impl_generics, generics, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #impl_generics #db::FromRow for #name #generics #bounds {
            fn from_row(row: &#db::Row) -> #db::Result<Self> {
                ::core::result::Result::Ok(Self { #(#fields),* })
            }
        }
    })
}

fn read(field: &Field, db: &TokenStream) -> Result<TokenStream> {
    let Some(name) = &field.ident else {
        let message = "`FromRow` needs named fields; a plain tuple reads columns by position";
        return Err(Error::new_spanned(field, message));
    };
    let ty = &field.ty;
    let row = quote!(row);
    let get = |column: String| quote_spanned!(ty.span()=> #row.get::<#ty>(#column)?);
    let mut value = get(name.unraw().to_string());
    for attribute in field.attrs.iter().filter(|a| a.path().is_ident("row")) {
        attribute.parse_nested_meta(|meta| {
            value = if meta.path.is_ident("rename") {
                get(meta.value()?.parse::<LitStr>()?.value())
            } else if meta.path.is_ident("flatten") {
                quote!(<#ty as #db::FromRow>::from_row(row)?)
            } else if meta.path.is_ident("skip") {
                quote!(::core::default::Default::default())
            } else {
                return Err(meta.error("expected `rename = \"column\"`, `flatten` or `skip`"));
            };
            Ok(())
        })?;
    }
    Ok(quote!(#name: #value))
}
