//! The data of each command is what the command table and the ratings allow.

use super::findings::Findings;
use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::model::{Command, Controller, Field, FieldRole, Meaning, Operand, Step, Transfer};

/// A step that sends a known command.
pub struct Sent<'a> {
    pub command: &'a Command,
    pub transfer: &'a Transfer,
    pub step: &'a Step,
}

impl Sent<'_> {
    pub fn code(&self, field: FieldRole) -> Option<u64> {
        self.command.code(field, &self.transfer.data)
    }

    pub fn field(&self, role: FieldRole) -> Option<&Field> {
        self.command.layout.field_for(role)
    }

    /// Where a field is given, or else the whole step.
    pub fn span_of(&self, field: &Field) -> Span {
        self.transfer.span_of(&field.name).unwrap_or(self.step.span)
    }
}

pub fn known_command<'a>(
    controller: &'a Controller,
    transfer: &Transfer,
    step: &Step,
    findings: &mut Findings,
) -> Option<&'a Command> {
    let command = controller.command(transfer.opcode);
    if command.is_none() {
        let message = format!(
            "the {} has no command 0x{:02X}, so this step is not checked",
            controller.name, transfer.opcode
        );
        let help = "mend the opcode, or describe the command under `[commands]`";
        findings.at(step, Rule::UnknownOpcode.at(step.span, message).help(help));
    }
    command
}

pub fn are_valid(sent: &Sent, findings: &mut Findings) {
    let mut mistakes = Vec::from_iter(length(sent));
    mistakes.extend(fixed_bits(sent));
    mistakes.extend(sent.command.layout.fields.iter().filter_map(|field| value(field, sent)));
    mistakes.extend(relations(sent));
    for mistake in mistakes {
        findings.at(sent.step, mistake);
    }
}

fn length(sent: &Sent) -> Option<Diagnostic> {
    let Command { name, opcode, min_length, max_length, .. } = sent.command;
    let given = sent.transfer.data.len();
    if sent.command.takes_length(&sent.transfer.data) {
        return None;
    }
    let wanted = match max_length {
        Some(most) if most == min_length => most.to_string(),
        Some(most) => format!("{min_length} to {most}"),
        None => format!("at least {min_length}"),
    };
    let noun = if wanted == "1" { "byte" } else { "bytes" };
    let message = format!("`{name}` (0x{opcode:02X}) takes {wanted} data {noun}, and has {given}");
    let help = match (given < *min_length, sent.command.waveform.is_some()) {
        (true, true) => "check that the waveform is whole, and was made for this controller",
        (false, true) => "a vendor's array often ends with voltages that belong to other commands",
        (true, false) => {
            "add the missing bytes, or send the command by name so that defaults fill them"
        }
        (false, false) => "drop the extra bytes: each command needs a step of its own",
    };
    Some(Rule::DataLength.at(sent.step.span, message).help(help))
}

fn fixed_bits(sent: &Sent) -> Vec<Diagnostic> {
    let name = &sent.command.name;
    let mut mistakes = Vec::new();
    for (number, (row, byte)) in (1..).zip(sent.command.layout.rows.iter().zip(&sent.transfer.data))
    {
        let wrong = (byte ^ row.fixed_bits) & row.fixed_mask;
        let message = match (wrong, row.fixed_mask) {
            (0, _) => continue,
            (_, 0xFF) => format!(
                "data byte {number} of `{name}` is a fixed code, and 0x{byte:02X} is not it"
            ),
            _ => {
                let bit = wrong.ilog2();
                format!(
                    "bit {bit} of data byte {number} of `{name}` must be {}",
                    row.fixed_bits >> bit & 1
                )
            }
        };
        let help = format!("send 0x{:02X} in place of 0x{byte:02X}", byte ^ wrong);
        mistakes.push(Rule::FixedBits.at(sent.step.span, message).help(help));
    }
    mistakes
}

fn value(field: &Field, sent: &Sent) -> Option<Diagnostic> {
    let name = format!("{}.{}", sent.command.name, field.name);
    let span = sent.span_of(field);
    match field.meaning_in(&sent.transfer.data)? {
        Meaning::OffTable(code) => {
            let table = field.table.as_ref()?;
            let help = if table.points.is_empty() {
                let names: Vec<_> = table
                    .named
                    .iter()
                    .map(|n| format!("`{}` (0x{:02X})", n.name, n.code))
                    .collect();
                format!("the choices are {}", names.join(", "))
            } else {
                let nearest = table.nearest(|other, _| other.abs_diff(code));
                format!("the nearest codes of table `{}` are {nearest}", table.name)
            };
            Some(
                Rule::OffTable
                    .at(span, format!("0x{code:02X} is not a value of `{name}`"))
                    .help(help),
            )
        }
        Meaning::Number(number) => {
            let below =
                field.min.filter(|min| number < *min).map(|min| format!("give at least {min}"));
            let above =
                field.max.filter(|max| number > *max).map(|max| format!("give at most {max}"));
            let error = Rule::OutOfRange.at(span, format!("`{name}` cannot be {number}"));
            below.or(above).map(|help| error.help(help))
        }
        Meaning::Quantity(_) | Meaning::Named(_) => None,
    }
}

fn relations(sent: &Sent) -> Vec<Diagnostic> {
    let size = |meaning: Meaning| match meaning {
        Meaning::Number(number) => Some(number),
        Meaning::Quantity(quantity) => Some(quantity.nanos),
        Meaning::Named("off") => Some(0),
        Meaning::Named(_) | Meaning::OffTable(_) => None,
    };
    let broken = sent.command.relations.iter().filter_map(|relation| {
        let (layout, data) = (&sent.command.layout, &sent.transfer.data);
        let field = layout.field(&relation.field)?;
        let left = field.meaning_in(data)?;
        let (right, and_other) = match &relation.other {
            Operand::Field(other) => {
                let right = layout.field(other)?.meaning_in(data)?;
                (right, format!(" and `{other}` is {right}"))
            }
            Operand::Number(number) => (Meaning::Number(*number), String::new()),
            Operand::Quantity(quantity) => (Meaning::Quantity(*quantity), String::new()),
        };
        // A level may be off where nothing selects it, which the rules of the waveform see to.
        let is_off = left == Meaning::Named("off");
        let bound = size(right)?.saturating_add(relation.margin);
        if relation.comparison.holds(size(left)?, bound)
            || is_off && field.role == Some(FieldRole::ColourLevel)
        {
            return None;
        }
        let is_strict = is_off || right == Meaning::Named("off") || relation.margin != 0;
        let message = format!(
            "`{}` needs `{}`, but `{}` is {left}{and_other}",
            sent.command.name, relation.text, relation.field
        );
        let error = Rule::Relation.at(sent.step.span, message);
        let error = if is_strict { error.strict() } else { error };
        Some(
            error
                .related(relation.span, "required here")
                .help("change the values so that it holds"),
        )
    });
    broken.collect()
}
