//! The Rust for a product that ships with several panels: their drivers, and the probe that picks one.

use std::time::Duration;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::about::documentation;
use super::items;
use super::names::Names;
use super::text::{doc, number, option, plain};
use crate::model::{Board, Probe, ProbeRead, Revision};

/// The docs and the items of a board's module. The error says what to use for a board with no probe.
pub fn module(board: &Board) -> Result<(TokenStream, TokenStream), String> {
    let rule = board.probe.as_ref().ok_or_else(|| without_probe(board))?;
    let (mut variants, mut modules) = (Names::without(&[]), Names::without(&[]));
    let answers = || rule.reads.iter().flat_map(|read| &read.answers);
    let known: Vec<(&Revision, Ident)> = (board.revisions.iter())
        .filter(|revision| answers().any(|answer| answer.revision == revision.id))
        .map(|revision| (revision, variants.camel(&revision.id)))
        .collect();

    let (mut declared, mut drivers) = (Vec::new(), Vec::new());
    for (revision, variant) in &known {
        let driver = revision.panel().map(|panel| {
            let (module, about) = (modules.snake(&revision.id), documentation(panel));
            let items = items(panel);
            drivers.push(quote!(#about pub mod #module { #items }));
            format!("Its driver is [`{module}`].").replace("r#", "")
        });
        let driver =
            driver.unwrap_or("There is no description of its panel, and so no driver.".into());
        let about = doc([plain(&revision.doc), driver]);
        declared.push(quote!(#about #variant));
    }

    let (mounting, probe) = (mounting(&known), probe(rule, &known));
    let title = plain(&board.title());
    let about = doc([format!(
        "{title}: a driver for each of its panels. [`PROBE`] tells which is fitted."
    )]);
    let items = quote! {
        /// A build of this product.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Revision { #(#declared),* }

        #mounting

        /// Asks the chip which revision this is, with [`identify`](::inkspec::Probe::identify).
        #[allow(dead_code)]
        pub const PROBE: ::inkspec::Probe<Revision> = #probe;

        #(#drivers)*
    };
    Ok((about, items))
}

fn without_probe(board: &Board) -> String {
    let mut message = format!(
        "`{}` has no `probe` by which to ask the chip, so name its panel in `panel!`",
        board.id
    );
    for revision in &board.revisions {
        if let Some(panel) = revision.panel() {
            message += &format!("\nrevision `{}` has the panel `{}`", revision.id, panel.id);
        }
    }
    message
}

fn mounting(known: &[(&Revision, Ident)]) -> TokenStream {
    let variants: Vec<&Ident> = known.iter().map(|(_, variant)| variant).collect();
    let mountings = known.iter().map(|(revision, _)| revision.mounting.unwrap_or_default());
    let rotations = mountings.clone().map(|mounting| format_ident!("Deg{}", mounting.rotation));
    let mirrored = mountings.map(|mounting| mounting.is_mirrored);
    quote! {
        #[allow(dead_code)]
        impl Revision {
            /// The rotation that makes a frame upright on the product, where a source gives one.
            pub const fn rotation(self) -> ::inkspec::Rotation {
                match self { #(Self::#variants => ::inkspec::Rotation::#rotations),* }
            }

            /// Whether a frame must also be mirrored.
            pub const fn is_mirrored(self) -> bool {
                match self { #(Self::#variants => #mirrored),* }
            }
        }
    }
}

fn probe(rule: &Probe, known: &[(&Revision, Ident)]) -> TokenStream {
    let pulse = rule.reset.map(micros);
    let questions = rule.reads.iter().map(|read| question(read, known));
    quote!(::inkspec::__v1::probe([#(#pulse),*], &[#(#questions),*]))
}

fn question(read: &ProbeRead, known: &[(&Revision, Ident)]) -> TokenStream {
    let answers = read.answers.iter().filter_map(|answer| {
        let (_, variant) = known.iter().find(|(revision, _)| revision.id == answer.revision)?;
        let bytes = answer.bytes.iter().map(|byte| option(byte.map(number)));
        Some(quote!((&[#(#bytes),*], Revision::#variant)))
    });
    let (opcode, pause, length) = (number(read.opcode), micros(read.pause), number(read.length));
    quote! {
        ::inkspec::__v1::Question {
            opcode: #opcode,
            pause_micros: #pause,
            length: #length,
            answers: &[#(#answers),*],
        }
    }
}

fn micros(time: Duration) -> TokenStream {
    number(u32::try_from(time.as_nanos().div_ceil(1_000)).unwrap_or(u32::MAX))
}
