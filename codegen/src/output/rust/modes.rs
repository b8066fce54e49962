//! The refresh modes, and their programs.

use inkspec_runtime::__v1::ModeSpec;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::frame::type_name;
use super::names::Names;
use super::text::{doc, number, plain};
use crate::lower::Driver;
use crate::model::{ModeKind, Panel};

/// The distinct programs of a driver, since many variants come out the same.
#[derive(Default)]
struct Programs<'a>(Vec<&'a [u8]>);

impl<'a> Programs<'a> {
    fn refer_to(&mut self, variants: [&'a [u8]; 8]) -> TokenStream {
        let names = variants.map(|program| {
            let index = self.0.iter().position(|known| *known == program).unwrap_or_else(|| {
                self.0.push(program);
                self.0.len() - 1
            });
            format_ident!("P{index}")
        });
        quote!([#(#names),*])
    }
}

pub fn items(panel: &Panel, driver: &Driver) -> TokenStream {
    let mut programs = Programs::default();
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

        let colour = type_name(&driver.frames[lowered.frame], lowered.frame == 0, "color");
        let dialect = if lowered.is_extended { quote!(Extended) } else { quote!(Plain) };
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
        let (program, shutdown) = (programs.refer_to(program), programs.refer_to(shutdown));
        let (base, lacks) = (number(base), number(lacks));
        private.push(quote! {
            impl ::inkspec::__v1::Mode for super::modes::#marker {
                type Panel = super::Panel;
                type Color = super::#colour;
                type Dialect = ::inkspec::__v1::#dialect;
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

    let [wake, idle] = [&driver.wake, &driver.idle]
        .map(|variants| programs.refer_to(variants.each_ref().map(Vec::as_slice)));
    let (fingerprint, limit) = (number(driver.fingerprint), number(panel.partials_between_full));
    let names = (0..programs.0.len()).map(|index| format_ident!("P{index}"));
    let bytes = programs.0.iter().map(|program| byte_string(program));
    quote! {
        /// The ways to refresh the glass: `display.update(modes::FULL.frame(&frame))`.
        #[allow(dead_code)]
        pub mod modes {
            #(#public)*
        }

        /// The description's sequences, packed, for each kind of board. Only those in use are linked.
        mod programs {
            impl ::inkspec::__v1::Panel for super::Panel {
                type Full = super::modes::Full;
                const FINGERPRINT: u32 = #fingerprint;
                const PARTIALS_BETWEEN_FULL: u16 = #limit;
                const WAKE: [&'static [u8]; 8] = #wake;
                const IDLE: [&'static [u8]; 8] = #idle;
            }

            #(#private)*
            #(const #names: &[u8] = #bytes;)*
        }
    }
}

/// Every byte in hex, so that an opcode can be found by eye.
fn byte_string(bytes: &[u8]) -> Literal {
    let escapes: String = bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect();
    format!("b\"{escapes}\"").parse().unwrap_or_else(|_| Literal::byte_string(bytes))
}
