//! A command as a struct of its fields, with the check that turns it into bytes.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::pieces;
use super::values::{FieldType, Values};
use crate::compat::format_1;
use crate::model::{Command, Comparison, Field, Operand, Panel, Quantity, Relation, Role, Table};
use crate::output::rust::names::Names;
use crate::output::rust::text::{doc, number, option, plain};
use crate::text::joined;

pub fn items(panel: &Panel, command: &Command, name: &Ident, values: &mut Values) -> TokenStream {
    let programs_otp = panel.controller.programs_otp(command.opcode);
    let mut about = vec![format!("0x{:02X}. {}", command.opcode, plain(&command.doc))];
    if !command.needs.is_empty() {
        about.push(format!("Needs `{}`.", joined(&command.needs, "` and `")));
    }
    about.extend(programs_otp.then(|| "**It programs OTP, which cannot be undone.**".into()));
    let about = doc(about);
    let Shape { lifetime, body, bytes, reset, check } = match command.max_length {
        _ if !command.layout.rows.is_empty() => with_fields(panel, command, values),
        Some(length) if length == command.min_length => with_array(length),
        _ => with_slice(command),
    };
    let (opcode, asserts_busy) =
        (number(command.opcode), command.busy && command.role != Some(Role::DeepSleep));
    let elided = (!lifetime.is_empty()).then(|| quote!(<'_>));
    let kinds = match (programs_otp, is_setting(command)) {
        (true, _) => vec![quote!(OtpCommand)],
        (false, true) => vec![quote!(Command), quote!(Setting)],
        (false, false) => vec![quote!(Command)],
    };
    let kinds = kinds.iter().map(|kind| quote!(impl ::inkspec::#kind for #name #elided {}));
    quote! {
        #about
        #[derive(Clone, Copy, Debug)]
        pub struct #name #lifetime #body

        impl #name #elided {
            #reset

            /// Checks values that are known only at run time.
            pub const fn check(self) -> Result<::inkspec::Checked<Self>, ::inkspec::OutOfRange> {
                #check
            }
        }

        impl #lifetime ::inkspec::__v1::Data for #name #lifetime {
            type Panel = super::Panel;
            type Bytes = #bytes;
            const OPCODE: u8 = #opcode;
            const ASSERTS_BUSY: bool = #asserts_busy;
        }

        #(#kinds)*
    }
}

/// Whether sending it just before a refresh leaves the driver's own work intact.
fn is_setting(command: &Command) -> bool {
    use Role::{
        DataInterval, DisplayOptions, DualSpi, EndOption, GateScan, GateStart, PanelSetting,
        RamOptions, SensorSelect, SourceVoltage, StartPosition, Vcom, Waveform, WriteTemperature,
    };
    let only_sets = matches!(
        command.role,
        None | Some(
            DataInterval
                | DisplayOptions
                | DualSpi
                | EndOption
                | GateScan
                | GateStart
                | PanelSetting
                | RamOptions
                | SensorSelect
                | SourceVoltage
                | StartPosition
                | Vcom
                | Waveform
                | WriteTemperature
        )
    );
    only_sets && !command.busy && command.needs.is_empty() && command.max_length != Some(0)
}

/// The parts of a command's items that depend on its data.
#[derive(Default)]
struct Shape {
    lifetime: TokenStream,
    body: TokenStream,
    bytes: TokenStream,
    reset: TokenStream,
    check: TokenStream,
}

fn data_field(data: &TokenStream) -> TokenStream {
    quote!({ #[doc = " The bytes that follow the opcode."] pub data: #data })
}

fn with_array(length: usize) -> Shape {
    let size = number(length as u64);
    let bytes = quote!([u8; #size]);
    let (body, data) =
        if length == 0 { (quote!(;), quote!([])) } else { (data_field(&bytes), quote!(self.data)) };
    Shape {
        body,
        bytes,
        check: quote!(Ok(::inkspec::__v1::checked(#data, #size))),
        ..Shape::default()
    }
}

fn with_slice(command: &Command) -> Shape {
    let bytes = quote!(&'a [u8]);
    let checked = quote!(Ok(::inkspec::__v1::checked(self.data, self.data.len())));
    let (least, most) =
        (number(command.min_length as u64), command.max_length.map(|most| number(most as u64)));
    let check = if command.min_length == 0 && most.is_none() {
        checked
    } else {
        let range = most.map_or(quote!(#least..), |most| quote!(#least..=#most));
        let message = format!("`{}` has the wrong number of bytes", command.name);
        quote!(match self.data.len() { #range => #checked, _ => Err(::inkspec::OutOfRange(#message)) })
    };
    Shape { lifetime: quote!(<'a>), body: data_field(&bytes), bytes, check, ..Shape::default() }
}

fn with_fields(panel: &Panel, command: &Command, values: &mut Values) -> Shape {
    let layout = &command.layout;
    let mut names = Names::without(&[]);
    let (mut members, mut rules, mut defaults) = (Vec::new(), Vec::new(), Vec::new());
    for field in &layout.fields {
        let (name, field_type) = (names.snake(&field.name), values.type_of(command, field));
        let allowed = Allowed::new(panel, command, field);
        let is_optional = field.pieces.iter().all(|piece| piece.byte >= command.min_length);
        let default = field.default.map(|code| field.meaning(code));
        let mut notes = vec![plain(&field.doc), format!("It takes {}.", allowed.words)];
        notes.extend(
            default.map(|default| format!("After a reset: {}.", plain(&default.to_string()))),
        );
        notes.extend(is_optional.then(|| "With `None` from here on, the data ends early.".into()));
        let (about, type_name) = (doc([notes.join(" ")]), &field_type.name);

        let (member, input, default) = if is_optional {
            let (given, absent) =
                (field_type.input(&quote!(value)), option(field.default.map(number)));
            let input = quote!(match self.#name { Some(value) => #given, None => ::inkspec::__v1::Input::Absent(#absent) });
            (quote!(Option<#type_name>), input, Some(quote!(None)))
        } else {
            let default = default.and_then(|default| field_type.constant(default));
            (type_name.clone(), field_type.input(&quote!(self.#name)), default)
        };
        members.push(quote!(#about pub #name: #member));
        rules.push(rule(command, field, &field_type, &allowed, &input));
        defaults.push(default.map(|value| quote!(#name: #value)));
    }

    let defaults: Option<Vec<TokenStream>> = defaults.into_iter().collect();
    let reset = defaults.filter(|defaults| !defaults.is_empty()).map(|defaults| {
        quote!(#[doc = " The register as a reset leaves it."] pub const RESET: Self = Self { #(#defaults),* };)
    });
    let fixed = layout.rows.iter().map(|row| number(row.fixed_bits));
    let (size, least) = (number(layout.rows.len() as u64), number(command.min_length as u64));
    // The runtime compares two values, so a relation with a margin is left to the checker.
    let relations =
        command.relations.iter().filter(|one| one.margin == 0).map(|one| relation(command, one));
    Shape {
        body: if members.is_empty() { quote!(;) } else { quote!({ #(#members),* }) },
        bytes: quote!([u8; #size]),
        reset: reset.unwrap_or_default(),
        check: quote!(::inkspec::__v1::encode([#(#fixed),*], #least, &[#(#rules),*], &[#(#relations),*])),
        ..Shape::default()
    }
}

/// The numbers or billionths that a field may take on this panel.
struct Allowed {
    least: i64,
    most: i64,
    words: String,
}

impl Allowed {
    fn new(panel: &Panel, command: &Command, field: &Field) -> Self {
        let table = field.table.as_deref();
        if let Some((table, unit)) = table.zip(table.and_then(Table::unit)) {
            let is_limited =
                |limit: &(u8, String)| limit.0 == command.opcode && limit.1 == field.name;
            let binding = || panel.ratings.iter().filter(|rating| format_1::binds_firmware(rating));
            let ratings = || binding().filter(|rating| rating.limits.iter().any(is_limited));
            let points = || table.points.iter().map(|point| point.1);
            let least = ratings().filter_map(|rating| rating.min).chain(points().min()).max();
            let most = ratings().filter_map(|rating| rating.max).chain(points().max()).min();
            let [least, most] = [least, most].map(|it| it.unwrap_or(Quantity { unit, nanos: 0 }));
            let words = format!("a value of table `{}` from {least} to {most}", table.name);
            return Self { least: least.nanos, most: most.nanos, words };
        }
        let span = (field.max_code() >> u8::from(field.signed)).min(i64::MAX as u64) as i64;
        let lowest = if field.signed { -span - 1 } else { field.implied_value as i64 };
        let least = field.min.unwrap_or(i64::MIN).max(lowest);
        let most = field.max.unwrap_or(i64::MAX).min(span);
        let words = match field.implied_bits {
            _ if table.is_some_and(|table| !table.named.is_empty()) => {
                "one of its named values".into()
            }
            0 if field.bits == 1 && !field.signed => "`true` for 1".into(),
            0 => format!("{least} to {most}"),
            bits => format!("{least} to {most}, in steps of {}", 1 << bits),
        };
        Self { least, most, words }
    }
}

fn rule(
    command: &Command,
    field: &Field,
    field_type: &FieldType,
    allowed: &Allowed,
    input: &TokenStream,
) -> TokenStream {
    let (pieces, table) = (pieces(field), &field_type.table);
    let [least, most] = [allowed.least, allowed.most].map(number);
    let [mask, low_bits] = [(1 << field.implied_bits) - 1, field.implied_value].map(number);
    let message = format!("`{}.{}` needs {}", command.name, field.name, allowed.words);
    quote!(::inkspec::__v1::Field {
        input: #input,
        pieces: #pieces,
        range: (#least, #most),
        implied: (#mask, #low_bits),
        table: #table,
        message: #message,
    })
}

fn relation(command: &Command, relation: &Relation) -> TokenStream {
    let index = |name: &str| {
        number(command.layout.fields.iter().position(|field| field.name == name).unwrap_or(0) as u64)
    };
    let orders = [(-1, quote!(Less)), (0, quote!(Equal)), (1, quote!(Greater))];
    let orders = orders
        .iter()
        .filter(|(left, _)| Comparison::holds(relation.comparison, *left, 0))
        .map(|order| &order.1);
    let (kind, other) = match &relation.other {
        Operand::Field(name) => (quote!(Field), index(name)),
        Operand::Number(value) | Operand::Quantity(Quantity { nanos: value, .. }) => {
            (quote!(Value), number(*value))
        }
    };
    let (left, message) =
        (index(&relation.field), format!("`{}` needs `{}`", command.name, relation.text));
    quote!((#left, &[#(::core::cmp::Ordering::#orders),*], ::inkspec::__v1::Operand::#kind(#other), #message))
}
