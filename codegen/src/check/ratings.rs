//! The fields that a rating limits, and the voltages that follow from them, stay within it.

use super::findings::Findings;
use super::values::Sent;
use crate::compat::format_1;
use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::model::{
    Command, Controller, Derived, Field, FieldRole, Meaning, Panel, Quantity, Rating,
};

/// Checks all that one command decides. The walk checks a sum over several commands.
pub fn hold(panel: &Panel, sent: &Sent, findings: &mut Findings) {
    let Command { opcode, ref layout, .. } = *sent.command;
    for rating in &panel.ratings {
        let fields = rating.limits.iter().filter(|limit| limit.0 == opcode);
        let of_fields = fields.filter_map(|(_, name)| of_field(rating, sent, layout.field(name)?));
        let sums = rating.derived.iter().filter(|sum| sum.terms.iter().all(|it| it.1 == opcode));
        let of_sums = sums.filter_map(|sum| {
            let span = sent.span_of(layout.field(&sum.terms.first()?.2)?);
            of_sum(&panel.controller, rating, sum, span, |_, it| it.extract(&sent.transfer.data))
        });
        for mistake in of_fields.chain(of_sums) {
            findings.at(sent.step, mistake);
        }
    }
}

fn of_field(rating: &Rating, sent: &Sent, field: &Field) -> Option<Diagnostic> {
    let meaning = field.meaning_in(&sent.transfer.data)?;
    let (side, bound) = breach(
        rating,
        Quantity { nanos: nanos(field, meaning)?, ..rating.most().or(rating.min)? },
    )?;
    let message = format!(
        "`{}.{}` is {meaning}, {side} the panel's `{}` rating",
        sent.command.name, field.name, rating.name
    );
    let error = Rule::PastRating.at(sent.span_of(field), message);
    let error = error.related(rating.span, "rated here").help(format!("set it to {bound}"));
    let is_strict = format_1::is_newer_rating(rating, 1) || matches!(meaning, Meaning::Named(_));
    Some(if is_strict { error.strict() } else { error })
}

/// `code` gives a field's code, where it is known.
pub fn of_sum(
    controller: &Controller,
    rating: &Rating,
    sum: &Derived,
    span: Span,
    code: impl Fn(&Command, &Field) -> Option<u64>,
) -> Option<Diagnostic> {
    let mut value = sum.constant;
    for (sign, opcode, name) in &sum.terms {
        let command = controller.command(*opcode)?;
        let field = command.layout.field(name)?;
        let term = nanos(field, field.meaning(code(command, field)?))?;
        value.nanos = value.nanos.saturating_add(term.saturating_mul(*sign));
    }
    let (side, bound) = breach(rating, value)?;
    let message = format!(
        "{} becomes {value}, as `{}`, {side} the panel's `{}` rating",
        symbol(rating),
        sum.text,
        rating.name
    );
    let error = Rule::PastRating.at(span, message).strict();
    let help = format!("change the setting so that it comes to {bound}");
    Some(error.related(rating.span, "rated here").help(help))
}

/// A level that is `off` is at 0 V. Only the colour's may be, while no waveform selects it.
fn nanos(field: &Field, meaning: Meaning) -> Option<i64> {
    match meaning {
        Meaning::Quantity(quantity) => Some(quantity.nanos),
        Meaning::Named("off") if field.role != Some(FieldRole::ColourLevel) => Some(0),
        _ => None,
    }
}

/// The side on which a value leaves a rating, and the bound there.
fn breach(rating: &Rating, value: Quantity) -> Option<(&'static str, String)> {
    let below =
        rating.min.filter(|min| value < *min).map(|min| ("below", format!("at least {min}")));
    let above =
        rating.max.filter(|max| value > *max).map(|max| ("above", format!("at most {max}")));
    below.or(above)
}

/// What a datasheet calls a rating: the capitals that its doc starts with, as in "VGL.", or its name.
fn symbol(rating: &Rating) -> String {
    let word = rating.doc.split(|letter: char| !letter.is_alphanumeric()).next().unwrap_or("");
    let is_symbol = word.len() > 1 && !word.contains(char::is_lowercase);
    if is_symbol { word.into() } else { rating.name.to_uppercase() }
}
