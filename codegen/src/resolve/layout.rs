//! Layout rows, such as `"0000000 mux[8]"`.

use super::names::plain_name;
use crate::diagnostic::{Diagnostic, Report, Rule, Span};
use crate::limits;
use crate::model::{Field, Layout, Piece, Row};
use crate::syntax::At;

enum Token {
    /// Fixed bits and bits that do not matter, as written.
    Fixed(String),
    Field {
        name: String,
        high: u8,
        low: u8,
    },
}

impl Token {
    fn bits(&self) -> usize {
        match self {
            Self::Fixed(bits) => bits.len(),
            Self::Field { high, low, .. } => usize::from(high - low) + 1,
        }
    }
}

/// The layout, unless a row is wrong.
pub fn layout(rows: &[At<String>], report: &mut Report) -> Option<Layout> {
    if let Some(row) = rows.get(limits::ENTRIES) {
        report.add(Diagnostic::too_many(row.span, limits::ENTRIES, "rows in a layout"));
        return None;
    }
    let mut layout = Layout::default();
    let mut is_sound = true;
    for row in rows {
        is_sound &= report.keep(add_row(&mut layout, row)).is_some();
    }
    if !is_sound {
        return None;
    }
    for field in &mut layout.fields {
        is_sound &= report.keep(close_gaps(field, &layout.rows, rows)).is_some();
    }
    is_sound.then_some(layout)
}

fn add_row(layout: &mut Layout, text: &At<String>) -> Result<(), Diagnostic> {
    let tokens = text.split_whitespace().map(|word| token(word, text.span));
    let tokens = tokens.collect::<Result<Vec<_>, _>>()?;
    let width: usize = tokens.iter().map(Token::bits).sum();
    if width != 8 {
        let message = format!("this row has {width} bits, and a byte has 8");
        let help = "write `0` or `1` for a fixed bit, `-` for one that does not matter, and `name[7:0]` for a wide field";
        return Err(Rule::RowWidth.at(text.span, message).help(help));
    }

    let mut row = Row::default();
    let mut byte_bit = 8;
    for token in tokens {
        let bits = token.bits() as u8;
        byte_bit -= bits;
        match token {
            Token::Fixed(pattern) => {
                for (bit, symbol) in (byte_bit..).zip(pattern.bytes().rev()) {
                    row.fixed_mask |= u8::from(symbol != b'-') << bit;
                    row.fixed_bits |= u8::from(symbol == b'1') << bit;
                }
            }
            Token::Field { name, low, .. } => {
                let piece = Piece { byte: layout.rows.len(), byte_bit, field_bit: low, bits };
                add_piece(layout, name, piece, text.span)?;
            }
        }
    }
    layout.rows.push(row);
    Ok(())
}

fn token(word: &str, span: Span) -> Result<Token, Diagnostic> {
    if word.chars().all(|c| "01-".contains(c)) {
        return Ok(Token::Fixed(word.into()));
    }
    let (name, bits) = word.split_once('[').unwrap_or((word, "0]"));
    let range = bits.strip_suffix(']').and_then(|bits| {
        let (high, low) = bits.split_once(':').unwrap_or((bits, bits));
        let (high, low) = (high.parse::<u8>().ok()?, low.parse::<u8>().ok()?);
        (low <= high && high < 64).then_some((high, low))
    });
    let (high, low) = range.ok_or_else(|| {
        Rule::BadValue
            .at(span, format!("`{word}` is not a field"))
            .help("write `name`, `name[8]` or `name[7:0]`, with the high bit first and below 64")
    })?;
    Ok(Token::Field { name: plain_name(&At { value: name.into(), span }, "")?, high, low })
}

/// The bits of its field that a piece holds.
fn field_mask(piece: &Piece) -> u64 {
    u64::from(piece.mask() >> piece.byte_bit) << piece.field_bit
}

fn add_piece(
    layout: &mut Layout,
    name: String,
    piece: Piece,
    span: Span,
) -> Result<(), Diagnostic> {
    let index = layout.fields.iter().position(|field| field.name == name).unwrap_or_else(|| {
        layout.fields.push(Field { name, ..Field::default() });
        layout.fields.len() - 1
    });
    let field = &mut layout.fields[index];
    let shared =
        field.pieces.iter().fold(0, |mask, old| mask | field_mask(old)) & field_mask(&piece);
    if shared != 0 {
        let message = format!("bit {} of `{}` appears twice", shared.ilog2(), field.name);
        let help = "give each bit one place, or give the second field a name of its own";
        return Err(Rule::OverlappingBits.at(span, message).help(help));
    }
    field.bits = field.bits.max(piece.field_bit + piece.bits);
    field.pieces.push(piece);
    Ok(())
}

/// Lets the fixed bits after a field stand for its low bits, and refuses any other gap.
fn close_gaps(field: &mut Field, rows: &[Row], texts: &[At<String>]) -> Result<(), Diagnostic> {
    let Some(lowest) = field.pieces.iter().min_by_key(|piece| piece.field_bit).copied() else {
        return Ok(());
    };
    let mut present = field.pieces.iter().fold(0, |mask, piece| mask | field_mask(piece));
    if let Some(shift) = lowest.byte_bit.checked_sub(lowest.field_bit) {
        let low_bits = (1_u8 << lowest.field_bit) - 1;
        let row = rows[lowest.byte];
        if row.fixed_mask >> shift & low_bits == low_bits {
            field.implied_bits = lowest.field_bit;
            field.implied_value = (row.fixed_bits >> shift & low_bits).into();
            present |= u64::from(low_bits);
        }
    }
    match field.max_code() & !present {
        0 => Ok(()),
        missing => {
            let message = format!("bit {} of `{}` is in no row", missing.ilog2(), field.name);
            let help =
                "add it, or put fixed bits straight after the field to stand for its low bits";
            Err(Rule::MissingBits.at(texts[lowest.byte].span, message).help(help))
        }
    }
}
