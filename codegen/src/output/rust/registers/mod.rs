//! The command table as Rust types.

mod command;
mod reply;
mod values;

use proc_macro2::TokenStream;
use quote::quote;

use self::values::Values;
use super::names::Names;
use super::text::number;
use crate::model::{Field, Panel};

/// The prelude's names that generated code relies on.
const PRELUDE: &[&str] = &["Option", "Some", "None", "Result", "Ok", "Err"];

pub fn items(panel: &Panel) -> TokenStream {
    let mut values = Values::new();
    let mut names = Names::without(PRELUDE);
    let (mut commands, mut replies) = (Vec::new(), Vec::new());
    for command in &panel.controller.commands {
        let name = names.camel(&command.name);
        let has_reply = !command.reply.rows.is_empty();
        let programs_otp = panel.controller.programs_otp(command.opcode);
        if !has_reply || !command.layout.rows.is_empty() || programs_otp {
            commands.push(command::items(panel, command, &name, &mut values));
        }
        if has_reply && !programs_otp {
            replies.push(reply::items(command, &name, &mut values));
        }
    }
    let values = values.items;
    quote! {
        /// The controller's commands. Check one with `inkspec::checked!`, or at run time with `check`.
        #[allow(dead_code)]
        pub mod commands {
            #(#commands)*
        }

        /// What the controller can be asked for, on a bus that can read.
        #[allow(dead_code)]
        pub mod replies {
            #(#replies)*
        }

        /// The named values of the commands' fields.
        #[allow(dead_code, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        pub mod values {
            #(#values)*
        }
    }
}

/// Where a field's bits lie, as the runtime takes it.
fn pieces(field: &Field) -> TokenStream {
    let pieces = field.pieces.iter().map(|piece| {
        let numbers =
            [piece.byte as u64, piece.byte_bit.into(), piece.field_bit.into(), piece.mask().into()]
                .map(number);
        quote!((#(#numbers),*))
    });
    quote!(&[#(#pieces),*])
}
