//! Between a typed command's fields and its bytes. It is all `const`, and walks slices to avoid panics.

use core::cmp::Ordering;

use crate::command::{Checked, Data, OutOfRange, checked};

/// A part of a field: its byte, its lowest bit there, its lowest bit in the field, and its mask.
type Piece = (usize, u8, u8, u8);

/// Evenly spaced points of a table: the first code, its stride, their count, the first value, its step.
pub type Run = (u64, u64, u32, i64, i64);

/// What firmware gave for a field.
#[derive(Clone, Copy)]
pub enum Input {
    /// An optional field that is left out, with its default.
    Absent(Option<u64>),
    /// A named value or a flag, which is right by its type.
    Code(u64),
    /// A number, or billionths of a unit.
    Value(i64),
}

/// A field's input, its rules, and what to say if it breaks them.
pub struct Field {
    pub input: Input,
    pub pieces: &'static [Piece],
    /// The least and the greatest value.
    pub range: (i64, i64),
    /// The mask of the low bits that the layout leaves out, and what they must be.
    pub implied: (u64, u64),
    /// Empty for a plain number.
    pub table: &'static [Run],
    pub message: &'static str,
}

pub enum Operand {
    Field(usize),
    Value(i64),
}

/// A field's index, the orders that it may stand in to the operand, and what to say otherwise.
pub type Relation = (usize, &'static [Ordering], Operand, &'static str);

/// Writes the fields over the fixed bits. The data runs to `length`, or to the last field given.
pub const fn encode<C: Data<Bytes = [u8; N]>, const N: usize>(
    mut bytes: [u8; N],
    mut length: usize,
    fields: &[Field],
    mut relations: &[Relation],
) -> Result<Checked<C>, OutOfRange> {
    let mut rest = fields;
    let mut first_gap = (usize::MAX, "");
    while let [field, others @ ..] = rest {
        let code = match field.input {
            Input::Code(code) | Input::Absent(Some(code)) => code,
            Input::Absent(None) => 0,
            Input::Value(value) => match code_of(field, value) {
                Some(code) => code,
                None => return Err(OutOfRange(field.message)),
            },
        };
        let mut pieces = field.pieces;
        while let [(index, byte_bit, field_bit, mask), others @ ..] = pieces {
            if let Some((_, [byte, ..])) = bytes.split_at_mut_checked(*index) {
                *byte |= ((code >> *field_bit) as u8) << *byte_bit & *mask;
            }
            match field.input {
                Input::Absent(None) if *index < first_gap.0 => first_gap = (*index, field.message),
                Input::Code(_) | Input::Value(_) if *index >= length => length = *index + 1,
                _ => {}
            }
            pieces = others;
        }
        rest = others;
    }
    if first_gap.0 < length {
        return Err(OutOfRange(first_gap.1));
    }
    while let [relation, others @ ..] = relations {
        if !holds(relation, fields) {
            return Err(OutOfRange(relation.3));
        }
        relations = others;
    }
    Ok(checked(bytes, length))
}

const fn code_of(field: &Field, value: i64) -> Option<u64> {
    if value < field.range.0 || value > field.range.1 {
        return None;
    }
    let mut runs = field.table;
    if runs.is_empty() && value as u64 & field.implied.0 == field.implied.1 {
        return Some(value as u64);
    }
    while let [run, others @ ..] = runs {
        let (mut code, stride, mut count, mut point, step) = *run;
        while count > 0 {
            if point == value {
                return Some(code);
            }
            (code, count, point) = (code.wrapping_add(stride), count - 1, point.wrapping_add(step));
        }
        runs = others;
    }
    None
}

const fn value_at(fields: &[Field], index: usize) -> Option<i64> {
    match fields.split_at_checked(index) {
        Some((_, [Field { input: Input::Value(value), .. }, ..])) => Some(*value),
        _ => None,
    }
}

/// A named value is no number, so it is exempt.
const fn holds(relation: &Relation, fields: &[Field]) -> bool {
    let right = match relation.2 {
        Operand::Field(index) => value_at(fields, index),
        Operand::Value(value) => Some(value),
    };
    let (Some(left), Some(right)) = (value_at(fields, relation.0), right) else { return true };
    let mut allowed = relation.1;
    while let [order, others @ ..] = allowed {
        if *order as i8 == (left > right) as i8 - (left < right) as i8 {
            return true;
        }
        allowed = others;
    }
    false
}

/// The code of a field of a reply.
pub fn extract(bytes: &[u8], pieces: &[Piece]) -> u64 {
    pieces.iter().fold(0, |code, (index, byte_bit, field_bit, mask)| {
        code | u64::from((bytes.get(*index).unwrap_or(&0) & mask) >> byte_bit) << field_bit
    })
}

/// The value of a code in a table, in billionths.
pub fn quantity(table: &[Run], code: u64) -> Option<i64> {
    table.iter().find_map(|&(first, stride, count, from, step)| {
        let index = (0..count)
            .find(|index| first.wrapping_add(stride.wrapping_mul((*index).into())) == code)?;
        Some(from.wrapping_add(step.wrapping_mul(index.into())))
    })
}
