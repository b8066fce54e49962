//! The `panel!` macro. Depend on the `inkspec` crate, which re-exports it.

use std::path::PathBuf;

use inkspec_codegen::load::Loader;
use inkspec_codegen::output::rust;
use proc_macro::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, LitStr, Token, Visibility};

struct Input {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    module: Ident,
    panel: LitStr,
}

impl Parse for Input {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        input.parse::<Token![mod]>().map_err(|_| input.error("expected `mod name = \"panel\"`"))?;
        let module = input.parse()?;
        input.parse::<Token![=]>()?;
        let panel = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        Ok(Self { attributes, visibility, module, panel })
    }
}

/// Checks a description, and declares a module that holds its driver.
///
/// In `panel!(pub mod weather = "waa0213a2aaa6nxxx000")`, the text is a catalogue id or alias, or a
/// path from the package's root that ends in `.toml`. Editing that file, or one that it builds on,
/// rebuilds the crate. A macro cannot warn, so run `inkspec check` to see warnings.
#[proc_macro]
pub fn panel(input: TokenStream) -> TokenStream {
    syn::parse(input).and_then(expand).unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expand(
    Input { attributes, visibility, module, panel }: Input,
) -> syn::Result<proc_macro2::TokenStream> {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let mut loader = Loader::new();
    let loaded = loader.panel(&panel.value(), &root);
    let Some(description) = loaded.value else {
        let message = format!("no driver was generated\n\n{}", loader.render(&loaded.diagnostics));
        return Err(syn::Error::new(panel.span(), message));
    };
    let (about, items) = (rust::documentation(&description), rust::items(&description));
    let files = loaded.files.iter().map(|file| file.to_string_lossy());
    Ok(quote! {
        #(#attributes)*
        #about
        #visibility mod #module {
            // These make the compiler watch the files.
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
            #items
        }
    })
}
