//! The `panel!` macro. Depend on the `inkspec` crate, which re-exports it.

use std::path::{Path, PathBuf};

use inkspec_codegen::load::{Loaded, Loader};
use inkspec_codegen::output::rust;
use proc_macro::TokenStream;
use quote::{quote, quote_spanned};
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
/// rebuilds the crate. A warning about the description shows as the use of a deprecated item, which
/// is the one way for a macro to warn on stable Rust.
#[proc_macro]
pub fn panel(input: TokenStream) -> TokenStream {
    let generate = |panel: &_| Ok((rust::documentation(panel), rust::items(panel)));
    let expanded = syn::parse(input).and_then(|input| expand(input, Loader::panel, generate));
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Declares a module for a product that has shipped with several panels.
///
/// In `board!(mod magtag = "adafruit-magtag")`, the text is a board's id, or a path from the package's
/// root that ends in `.toml`. The module holds a driver for each revision, an enum `Revision`, and
/// `PROBE`, whose `identify` asks the chip which one is fitted.
#[proc_macro]
pub fn board(input: TokenStream) -> TokenStream {
    let expanded =
        syn::parse(input).and_then(|input| expand(input, Loader::board, rust::board::module));
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Declares a module. `generate` gives its docs and its items, or says why it cannot.
fn expand<T>(
    Input { attributes, visibility, module, panel }: Input,
    load: fn(&mut Loader, &str, &Path) -> Loaded<T>,
    generate: fn(&T) -> Result<(proc_macro2::TokenStream, proc_macro2::TokenStream), String>,
) -> syn::Result<proc_macro2::TokenStream> {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let mut loader = Loader::new();
    let loaded = load(&mut loader, &panel.value(), &root);
    let Some(description) = loaded.value else {
        let message = format!("no driver was generated\n\n{}", loader.render(&loaded.diagnostics));
        return Err(syn::Error::new(panel.span(), message));
    };
    let (about, items) =
        generate(&description).map_err(|reason| syn::Error::new(panel.span(), reason))?;
    let files = loaded.files.iter().map(|file| file.to_string_lossy());
    let warnings = loaded.diagnostics.iter().map(|found| {
        let text = format!("\n{}\n", found.render(loader.sources()));
        // A crate that denies all warnings built before there were these, and still has to.
        quote_spanned! {panel.span()=>
            #[warn(warnings)]
            const _: () = {
                #[deprecated(note = #text)]
                const INKSPEC_WARNING: () = ();
                INKSPEC_WARNING
            };
        }
    });
    Ok(quote! {
        #(#attributes)*
        #about
        #visibility mod #module {
            // These make the compiler watch the files.
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
            #(#warnings)*
            #items
        }
    })
}
