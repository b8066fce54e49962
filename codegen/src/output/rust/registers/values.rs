//! The Rust type of a field: a flag, a number, a quantity, or an enum of named values.

use std::collections::HashMap;
use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::PRELUDE;
use crate::model::{Command, Field, Meaning, Quantity, Table};
use crate::output::rust::names::Names;
use crate::output::rust::text::{doc, number, plain, plain_or};

/// A field's type, with the ways to and from its code.
#[derive(Clone)]
pub struct FieldType {
    pub name: TokenStream,
    /// The runs of its table, as the runtime takes them.
    pub table: TokenStream,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    Flag,
    Number {
        signed: bool,
        bits: u8,
    },
    Quantity,
    /// With each variant by its name in the description.
    Enum(HashMap<String, Ident>),
}

impl FieldType {
    fn without_table(&Field { signed, bits, .. }: &Field) -> Self {
        let size = bits.next_power_of_two().max(8);
        let (name, kind) = match signed {
            false if bits == 1 => (format_ident!("bool"), Kind::Flag),
            false => (format_ident!("u{size}"), Kind::Number { signed, bits }),
            true => (format_ident!("i{size}"), Kind::Number { signed, bits }),
        };
        Self { name: quote!(#name), table: quote!(&[]), kind }
    }

    /// The runtime's `Input` for a value of this type.
    pub fn input(&self, value: &TokenStream) -> TokenStream {
        match self.kind {
            Kind::Flag | Kind::Number { signed: false, bits: ..=63 } => {
                quote!(::inkspec::__v1::Input::Value(#value as i64))
            }
            Kind::Number { signed: false, .. } => quote!(::inkspec::__v1::Input::Code(#value)),
            Kind::Number { bits: 33.., .. } => quote!(::inkspec::__v1::Input::Value(#value)),
            Kind::Number { .. } => quote!(::inkspec::__v1::Input::Value(#value as i64)),
            Kind::Quantity => quote!(::inkspec::__v1::Input::Value(#value.nanos())),
            Kind::Enum(_) => quote!(#value.input()),
        }
    }

    /// The type that a reply's field reads as, and the expression that makes it from `code`.
    pub fn decoded(&self) -> (TokenStream, TokenStream) {
        let Self { name, table, .. } = self;
        match self.kind {
            Kind::Flag => (name.clone(), quote!(code != 0)),
            Kind::Number { signed: false, bits: 33.. } => (name.clone(), quote!(code)),
            Kind::Number { signed: false, .. } => (name.clone(), quote!(code as #name)),
            Kind::Number { bits: 64, .. } => (name.clone(), quote!(code as i64)),
            Kind::Number { bits, .. } => {
                let spare = number(64 - bits);
                let extended = quote!((code << #spare) as i64 >> #spare);
                (name.clone(), if bits > 32 { extended } else { quote!((#extended) as #name) })
            }
            Kind::Quantity => (
                quote!(Option<#name>),
                quote!(::inkspec::__v1::quantity(#table, code).map(::inkspec::units::Quantity::from_nanos)),
            ),
            Kind::Enum(_) => (quote!(Option<#name>), quote!(#name::from_code(code))),
        }
    }

    /// The constant that a code stands for, if it stands for one.
    pub fn constant(&self, meaning: Meaning) -> Option<TokenStream> {
        let name = &self.name;
        Some(match (meaning, &self.kind) {
            (Meaning::Number(value), Kind::Flag) => (value != 0).to_token_stream(),
            (Meaning::Number(value), Kind::Number { signed: false, .. }) => number(value as u64),
            (Meaning::Number(value), _) => number(value),
            (Meaning::Quantity(value), kind) => {
                let nanos = number(value.nanos);
                let quantity = quote!(::inkspec::units::Quantity::from_nanos(#nanos));
                if matches!(kind, Kind::Quantity) { quantity } else { quote!(#name::At(#quantity)) }
            }
            (Meaning::Named(value), Kind::Enum(variants)) => {
                let variant = variants.get(value)?;
                quote!(#name::#variant)
            }
            _ => return None,
        })
    }
}

/// The `values` module, which grows as fields ask for their types.
pub struct Values {
    pub items: Vec<TokenStream>,
    types: Names,
    constants: Names,
    by_table: HashMap<*const Table, FieldType>,
}

impl Values {
    pub fn new() -> Self {
        Self {
            items: Vec::new(),
            types: Names::without(PRELUDE),
            constants: Names::without(&[]),
            by_table: HashMap::new(),
        }
    }

    pub fn type_of(&mut self, command: &Command, field: &Field) -> FieldType {
        let table = field.table.as_ref().filter(|it| it.points.len() + it.named.len() > 0);
        let Some(table) = table else { return FieldType::without_table(field) };
        if let Some(known) = self.by_table.get(&Arc::as_ptr(table)) {
            return known.clone();
        }
        let field_type = if table.name.is_empty() {
            self.declare(&format!("{}_{}", command.name, field.name), &field.doc, table)
        } else {
            self.declare(&table.name, &table.doc, table)
        };
        self.by_table.insert(Arc::as_ptr(table), field_type.clone());
        field_type
    }

    fn declare(&mut self, name: &str, about: &str, table: &Table) -> FieldType {
        let quantity = table.unit().map(|unit| {
            let unit = format_ident!("{}", format!("{unit:?}"));
            quote!(::inkspec::units::Quantity<::inkspec::units::#unit>)
        });
        let constant = self.constants.upper(&format!("{name}_table"));
        let mut runs_path = quote!(&[]);
        if quantity.is_some() {
            let runs = runs(table);
            self.items
                .push(quote!(pub(super) const #constant: &[::inkspec::__v1::Run] = &[#(#runs),*];));
            runs_path = quote!(super::values::#constant);
        }
        if let Some(quantity) = quantity.clone().filter(|_| table.named.is_empty()) {
            return FieldType { name: quantity, table: runs_path, kind: Kind::Quantity };
        }

        let type_name = self.types.camel(name);
        let mut names = Names::without(&["At"]);
        let variants: Vec<Ident> =
            table.named.iter().map(|named| names.camel(&named.name)).collect();
        let codes: Vec<TokenStream> = table.named.iter().map(|named| number(named.code)).collect();
        let docs = table
            .named
            .iter()
            .map(|named| doc([format!("Code 0x{:02X}. {}", named.code, plain(&named.doc))]));
        // Of two names for one code, a reply reads as the first.
        let firsts = (0..codes.len())
            .filter(|index| *index == 0 || table.named[index - 1].code != table.named[*index].code);
        let reads = firsts
            .map(|index| (&codes[index], &variants[index]))
            .map(|(code, variant)| quote!(#code => Some(Self::#variant)));
        let about = doc([plain_or(about, format!("The values of `{name}`."))]);
        let (at, at_input, otherwise) = match quantity {
            Some(quantity) => (
                quote!(#[doc = " A value of the table."] At(#quantity),),
                quote!(Self::At(value) => ::inkspec::__v1::Input::Value(value.nanos()),),
                quote!(::inkspec::__v1::quantity(#constant, code).map(::inkspec::units::Quantity::from_nanos).map(Self::At)),
            ),
            None => (quote!(), quote!(), quote!(None)),
        };
        self.items.push(quote! {
            #about
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            #[non_exhaustive]
            pub enum #type_name { #at #(#docs #variants),* }

            impl #type_name {
                pub(super) const fn input(self) -> ::inkspec::__v1::Input {
                    match self { #at_input #(Self::#variants => ::inkspec::__v1::Input::Code(#codes)),* }
                }

                pub(super) fn from_code(code: u64) -> Option<Self> {
                    match code { #(#reads,)* _ => #otherwise }
                }
            }
        });
        let by_name = table.named.iter().map(|named| named.name.clone()).zip(variants).collect();
        FieldType {
            name: quote!(super::values::#type_name),
            table: runs_path,
            kind: Kind::Enum(by_name),
        }
    }
}

/// A table's points, in order, with evenly spaced ones joined.
fn runs(table: &Table) -> Vec<TokenStream> {
    let mut runs = Vec::new();
    let mut rest = &table.points[..];
    while let [(first, from), others @ ..] = rest {
        let gap = |pair: &[(u64, Quantity)]| {
            (pair[1].0.wrapping_sub(pair[0].0), pair[1].1.nanos.wrapping_sub(pair[0].1.nanos))
        };
        let (stride, step) = if others.is_empty() { (0, 0) } else { gap(rest) };
        let count = 1 + rest.windows(2).take_while(|pair| gap(pair) == (stride, step)).count();
        let numbers = [
            number(*first),
            number(stride),
            number(count as u64),
            number(from.nanos),
            number(step),
        ];
        runs.push(quote!((#(#numbers),*)));
        rest = &rest[count..];
    }
    runs
}
