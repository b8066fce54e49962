//! A reply as its bytes, with a method for each field.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::pieces;
use super::values::Values;
use crate::model::Command;
use crate::output::rust::names::Names;
use crate::output::rust::text::{doc, number, plain, plain_or};

pub fn items(command: &Command, name: &Ident, values: &mut Values) -> TokenStream {
    let mut names = Names::without(&["bytes"]);
    let getters = command.reply.fields.iter().map(|field| {
        let (method, pieces) = (names.snake(&field.name), pieces(field));
        let (result, decode) = values.type_of(command, field).decoded();
        let about = doc([plain_or(&field.doc, format!("The field `{}`.", field.name))]);
        let low_bits = (field.implied_value > 0)
            .then(|| number(field.implied_value))
            .map(|bits| quote!(| #bits));
        quote! {
            #about
            pub fn #method(&self) -> #result {
                let code = ::inkspec::__v1::extract(&self.0, #pieces) #low_bits;
                #decode
            }
        }
    });
    let about = doc([format!("The reply to 0x{:02X}. {}", command.opcode, plain(&command.doc))]);
    let (size, opcode, asserts_busy) =
        (number(command.reply.rows.len() as u64), number(command.opcode), command.busy);
    quote! {
        #about
        #[derive(Clone, Copy, Debug)]
        pub struct #name([u8; #size]);

        // The methods have the datasheet's names, whatever those mean to Rust.
        #[allow(clippy::let_and_return, clippy::len_without_is_empty, clippy::new_ret_no_self, clippy::wrong_self_convention)]
        impl #name {
            /// The bytes as they came.
            pub const fn bytes(&self) -> [u8; #size] {
                self.0
            }

            #(#getters)*
        }

        impl ::inkspec::Reply for #name {
            type Panel = super::Panel;
            const OPCODE: u8 = #opcode;
            const ASSERTS_BUSY: bool = #asserts_busy;
            const BLANK: Self = Self([0; #size]);

            fn buffer(&mut self) -> &mut [u8] {
                &mut self.0
            }
        }
    }
}
