//! The driver that a picture is made for.

use std::path::PathBuf;

use inkspec_codegen::choice::mode_index;
use inkspec_codegen::load::Loader;
use inkspec_codegen::lower::{self, FrameLayout};
use inkspec_codegen::model::{Ink, Mode, Panel};
use inkspec_codegen::output::rust::frame;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, LitStr, Path};

pub struct Target<'a> {
    module: &'a Path,
    pub panel: Panel,
    /// The mode that the frame was made for.
    pub mode: Mode,
    pub layout: FrameLayout,
    /// The descriptions that were read.
    pub files: Vec<PathBuf>,
}

/// What paths are relative to.
pub fn package_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()
}

impl<'a> Target<'a> {
    pub fn load((module, name): &'a (Path, LitStr), mode: Option<&LitStr>) -> syn::Result<Self> {
        let mut loader = Loader::new();
        let loaded = loader.panel(&name.value(), &package_root());
        let Some(panel) = loaded.value else {
            let message = format!("no picture was made\n\n{}", loader.render(&loaded.diagnostics));
            return Err(Error::new(name.span(), message));
        };
        let index = mode.map_or(Ok(0), |mode| {
            mode_index(&panel, &mode.value()).map_err(|unknown| Error::new(mode.span(), unknown))
        })?;
        let mut driver = lower::driver(&panel);
        let frame = driver.modes[index].frame;
        Ok(Self {
            module,
            mode: panel.modes[index].clone(),
            panel,
            layout: driver.frames.swap_remove(frame),
            files: loaded.files,
        })
    }

    /// The path of one of the frame's types, such as `color` or `image`.
    pub fn type_path(&self, name: &str) -> TokenStream {
        let (module, name) = (self.module, frame::type_name(&self.layout, name));
        quote!(#module::#name)
    }

    /// The variant of the colour type that stands for an ink.
    pub fn colour(&self, ink: Ink) -> TokenStream {
        let (colour, variant) = (self.type_path("color"), frame::variant(ink));
        quote!(#colour::#variant)
    }

    /// Fails the build unless the module's frame holds its pixels as this panel's does.
    pub fn layout_check(&self) -> TokenStream {
        let format = frame::format_literal(self.layout.format);
        let values = self.layout.values.iter().map(|(ink, value)| {
            let colour = self.colour(*ink);
            quote!(#colour as u8 == #value)
        });
        let colour = self.type_path("color");
        let message = format!("this module is not the driver of `{}`", self.panel.id);
        quote! {
            const _: () = ::core::assert!(
                ::core::matches!(<#colour as ::inkspec::__v1::Palette>::FORMAT, #format) #(&& #values)*,
                #message
            );
        }
    }
}
