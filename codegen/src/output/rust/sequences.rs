//! The module that holds a driver's packed sequences.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::names::Names;
use super::text::plain;
use crate::lower::{Driver, LEGEND, Program};

/// Each distinct program, with the name of its constant.
pub struct Sequences<'a>(Vec<(Ident, &'a Program)>);

impl<'a> Sequences<'a> {
    pub fn of(driver: &'a Driver) -> Self {
        let mut names = Names::without(&[]);
        let programs = driver.programs().into_iter();
        Self(programs.map(|program| (names.upper(&program.name), program)).collect())
    }

    /// An array of the constants that hold these variants of a program.
    pub fn refer_to(&self, variants: [&[u8]; 8]) -> TokenStream {
        let holder = |code| self.0.iter().find(|(_, program)| program.code == code);
        let names = variants.into_iter().filter_map(holder).map(|(name, _)| name);
        quote!([#(#names),*])
    }

    /// The module in as few tokens as it can take.
    pub fn items(&self) -> TokenStream {
        let constants = self.0.iter().map(|(name, program)| {
            let bytes = Literal::byte_string(&program.code);
            quote!(pub const #name: &[u8] = #bytes;)
        });
        quote!(mod sequences { #(#constants)* })
    }

    /// The module for a person to review. It is text, since tokens cannot hold comments.
    pub fn listing(&self) -> String {
        let mut text: String = LEGEND.lines().map(|line| format!("/// {line}\n")).collect();
        text += "#[rustfmt::skip]\nmod sequences {";
        for (name, program) in &self.0 {
            text += &format!("\n    /// {}\n", plain(&program.purpose));
            text += &format!("    pub const {name}: &[u8] = &[\n");
            text.extend(program.listing().iter().map(|line| format!("        {line}\n")));
            text += "    ];\n";
        }
        text + "}\n"
    }
}
