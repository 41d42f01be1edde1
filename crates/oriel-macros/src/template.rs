//! `#[template]`: registers a function, with the code that takes its arguments from the stash.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{
    Error, Expr, FnArg, GenericArgument, Ident, ItemFn, LitStr, Pat, Path, PathArguments, Result,
    ReturnType, Signature, Type, TypeParamBound,
};

#[derive(Default)]
struct Options {
    path: Option<LitStr>,
    set: Option<LitStr>,
    format: Option<Expr>,
    private: bool,
}

impl Options {
    fn parse(tokens: TokenStream) -> Result<Self> {
        let mut options = Self::default();
        let parser = syn::meta::parser(|meta| {
            match meta.path.require_ident()?.to_string().as_str() {
                "path" => options.path = Some(meta.value()?.parse()?),
                "set" => options.set = Some(meta.value()?.parse()?),
                "format" => options.format = Some(meta.value()?.parse()?),
                "private" => options.private = true,
                _ => return Err(meta.error("expected `path`, `set`, `format` or `private`")),
            }
            Ok(())
        });
        parser.parse2(tokens)?;
        Ok(options)
    }
}

pub(crate) fn expand(options: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let options = Options::parse(options)?;
    let ItemFn { sig, block, .. } = syn::parse2(function)?;
    let html = html_trait(&sig)?;

    let (job, out) = (local("job"), local("out"));
    let arguments = (sig.inputs.iter())
        .map(|input| argument(input, &job))
        .collect::<Result<Vec<_>>>()?;
    let function = &sig.ident;
    let name = function.unraw().to_string();
    let position = position(function.span());
    let (path, set) = (optional(options.path), optional(options.set));
    let (format, private) = (optional(options.format), options.private);
    let mut mentions = Vec::new();
    find_mentions(block.to_token_stream(), &mut mentions);

    // An attribute has no `$crate`, and its user may know this one as `oriel_html`, `oriel::html`
    // or by any other name. But whatever path leads to the trait `Html` also leads to a macro of
    // the same name, which has.
    Ok(quote! {
        #html! {
            __oriel::Template {
                module: ::core::module_path!(),
                name: #name,
                path: #path,
                set: #set,
                format: #format,
                private: #private,
                file: ::core::file!(),
                position: #position,
                mentions: &[#(#mentions),*],
                write: |#job, #out| {
                    __oriel::content(#out, &#function(#(#arguments),*))?;
                    ::core::result::Result::Ok(())
                },
            }
        }
    })
}

/// The path by which the function's return type names the trait `Html`.
fn html_trait(sig: &Signature) -> Result<&Path> {
    if let Some(token) = &sig.asyncness {
        let message = "a template cannot be `async`; load its data in the action";
        return Err(Error::new(token.span, message));
    }
    if let Some(param) = sig.generics.type_params().next() {
        return Err(Error::new_spanned(param, GENERIC));
    }
    if let ReturnType::Type(_, returned) = &sig.output
        && let Type::ImplTrait(returned) = wrapped_in("Result", returned).unwrap_or(returned)
        && let Some(TypeParamBound::Trait(bound)) = returned.bounds.first()
    {
        return Ok(&bound.path);
    }
    let message = "a template returns `impl Html` or `Result<impl Html>`";
    Err(Error::new(sig.ident.span(), message))
}

const GENERIC: &str = "a template's arguments come from the stash, so their types cannot be \
                       generic; a component needs no `#[template]`";

/// The expression that gives one argument. It borrows from temporaries of the call's statement.
fn argument(input: &FnArg, job: &Ident) -> Result<TokenStream> {
    let unnamed = || Error::new_spanned(input, "expected `name: Type`, named as in the stash");
    let FnArg::Typed(input) = input else {
        return Err(unnamed());
    };
    let Pat::Ident(pattern) = &*input.pat else {
        return Err(unnamed());
    };
    let key = pattern.ident.unraw().to_string();

    let inside_option = wrapped_in("Option", &input.ty);
    let (stored, borrowed) = match inside_option.unwrap_or(&input.ty) {
        Type::Reference(reference) => (&*reference.elem, true),
        owned => (owned, false),
    };
    if let Type::ImplTrait(_) = stored {
        return Err(Error::new_spanned(stored, GENERIC));
    }
    if last_segment(stored).is_some_and(|segment| segment.ident == "Render") {
        return Ok(job.to_token_stream());
    }

    // A type that borrows can look deserialisable to method selection, and then fail to compile.
    let parser = match stored.to_token_stream().to_string().contains(['&', '\'']) {
        true => quote!(::core::option::Option::None),
        false => quote!((&__oriel::Probe::<#stored>(::core::marker::PhantomData)).parser()),
    };
    let read = match inside_option {
        Some(_) => quote_spanned!(pattern.span()=> __oriel::optional),
        None => quote_spanned!(pattern.span()=> __oriel::required),
    };
    let held = quote_spanned!(pattern.span()=> #read::<#stored>(#job, #key, #parser)?);
    Ok(match (inside_option.is_some(), borrowed) {
        (true, true) => quote!(#held.as_deref()),
        (true, false) => quote!(#held.as_deref().cloned()),
        (false, true) => quote!(&*#held),
        (false, false) => quote!(<#stored as ::core::clone::Clone>::clone(&*#held)),
    })
}

/// `T`, if the type is `wrapper<T, …>`.
fn wrapped_in<'a>(wrapper: &str, ty: &'a Type) -> Option<&'a Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else {
        return None;
    };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}

fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    match ty {
        Type::Path(ty) => ty.path.segments.last(),
        _ => None,
    }
}

/// Finds calls such as `url("books/list")`, whose targets can be checked without rendering.
fn find_mentions(tokens: TokenStream, found: &mut Vec<TokenStream>) {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            continue;
        };
        find_mentions(group.stream(), found);
        let function = match &tokens[..index] {
            [.., TokenTree::Punct(dot), _] if dot.as_char() == '.' => continue,
            [.., TokenTree::Ident(name)] if group.delimiter() == Delimiter::Parenthesis => name,
            _ => continue,
        };
        let kind = match function.to_string().as_str() {
            "url" => quote!(Action),
            "asset" => quote!(Asset),
            "partial" | "wrap_in" => quote!(Template),
            _ => continue,
        };
        if let Ok(name) = syn::parse2::<LitStr>(group.stream()) {
            let position = position(name.span());
            found.push(quote!((__oriel::Mention::#kind(#name), #position)));
        }
    }
}

fn position(span: Span) -> TokenStream {
    let (line, column) = (span.unwrap().line(), span.unwrap().column());
    quote!((#line, #column))
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}
