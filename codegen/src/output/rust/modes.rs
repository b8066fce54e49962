//! The refresh modes, and their programs.

use inkspec_runtime::__v1::ModeSpec;
use proc_macro2::TokenStream;
use quote::quote;

use super::frame::type_name;
use super::names::Names;
use super::sequences::Sequences;
use super::text::{doc, number, plain};
use crate::lower::{self, Driver};
use crate::model::{ModeKind, Panel};

pub fn items(panel: &Panel, driver: &Driver, sequences: &Sequences) -> TokenStream {
    let (mut types, mut constants) = (Names::without(&[]), Names::without(&[]));
    let (mut public, mut private) = (Vec::new(), Vec::new());
    for (mode, lowered) in panel.modes.iter().zip(&driver.modes) {
        let (marker, constant) = (types.camel(&mode.name), constants.upper(&mode.name));
        let about = doc([format!("The `{}` refresh.", mode.name), plain(&mode.doc)]);
        let marks = doc([format!("Stands for the `{}` refresh in types.", mode.name)]);
        let (handle, make) = match mode.kind {
            ModeKind::Partial => (quote!(PartialMode), quote!(partial_mode)),
            ModeKind::Full | ModeKind::Fast => (quote!(WholeMode), quote!(whole_mode)),
        };
        public.push(quote! {
            #about
            pub const #constant: ::inkspec::#handle<#marker> = ::inkspec::__v1::#make();

            #marks
            #[derive(Debug)]
            pub enum #marker {}
        });

        let colour = type_name(&driver.frames[lowered.frame], "color");
        let interpreter = if lowered.is_extended { quote!(Extended) } else { quote!(Plain) };
        let ModeSpec {
            program,
            shutdown,
            counts,
            has_main_frame,
            is_windowed,
            keeps_ram,
            alternates,
            base,
            lacks,
        } = lowered.spec();
        let (program, shutdown) = (sequences.refer_to(program), sequences.refer_to(shutdown));
        let (base, lacks, uses) = (number(base), number(lacks), number(lowered.uses));
        private.push(quote! {
            impl ::inkspec::__v1::Mode for super::modes::#marker {
                type Panel = super::Panel;
                type Color = super::#colour;
                type Dialect = ::inkspec::__v1::#interpreter;
                const USES: u16 = #uses;
                const SPEC: ::inkspec::__v1::ModeSpec<'static> = ::inkspec::__v1::ModeSpec {
                    program: #program,
                    shutdown: #shutdown,
                    counts: #counts,
                    has_main_frame: #has_main_frame,
                    is_windowed: #is_windowed,
                    keeps_ram: #keeps_ram,
                    alternates: #alternates,
                    base: #base,
                    lacks: #lacks,
                };
            }
        });
    }

    let [wake, idle] =
        [&driver.wake, &driver.idle].map(|variants| sequences.refer_to(lower::codes(variants)));
    let (fingerprint, limit) = (number(driver.fingerprint), number(panel.partials_between_full));
    let selects = panel.controller.select_each_byte.then(|| {
        quote!(
            const SELECTS_EACH_BYTE: bool = true;
        )
    });
    let two_selects = panel.has_two_selects.then(|| {
        quote!(
            const HAS_TWO_SELECTS: bool = true;
        )
    });
    quote! {
        /// The ways to refresh the glass: `display.update(modes::FULL.frame(&frame))`.
        ///
        /// Each constant is a [`WholeMode`](::inkspec::WholeMode) or a [`PartialMode`](::inkspec::PartialMode).
        #[allow(dead_code)]
        pub mod modes {
            #(#public)*
        }

        /// Which sequence each kind of board runs. Only those in use are linked.
        mod programs {
            use super::sequences::*;

            impl ::inkspec::__v1::Panel for super::Panel {
                type Full = super::modes::Full;
                const FINGERPRINT: u32 = #fingerprint;
                const PARTIALS_BETWEEN_FULL: u16 = #limit;
                const WAKE: [&'static [u8]; 8] = #wake;
                const IDLE: [&'static [u8]; 8] = #idle;
                #selects
                #two_selects
            }

            #(#private)*
        }
    }
}
