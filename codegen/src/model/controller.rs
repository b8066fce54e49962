//! A controller chip.

use std::sync::Arc;

use super::{
    Command, Erratum, Field, FieldRole, Keyword, Rating, Role, RowRole, Source, Table, keywords,
};
use crate::diagnostic::Span;

keywords! {
    /// Controllers that work alike.
    Family {
        Ssd16xx = "ssd16xx",
        Uc81xx = "uc81xx",
    }
}

impl Family {
    /// Whether BUSY is high while the chip is busy.
    pub fn busy_is_high(self) -> bool {
        self == Self::Ssd16xx
    }
}

/// A controller, with whatever its panel adds to it.
#[derive(Clone, Debug)]
pub struct Controller {
    pub id: String,
    /// As written, in their own letter case.
    pub aliases: Vec<String>,
    pub name: String,
    pub maker: String,
    pub doc: String,
    pub family: Family,
    pub max_width: u16,
    pub max_height: u16,
    /// Pixels in one X address.
    pub x_unit: u8,
    pub power_off_before_sleep: bool,
    /// Its datasheet says that it ignores commands for a time after a reset.
    pub deaf_after_reset: bool,
    /// It needs chip select raised after each byte.
    pub select_each_byte: bool,
    /// What the file rests on, when no datasheet was read.
    pub inferred: Option<String>,
    /// Whether a panel's file adds to it or changes it.
    pub is_amended: bool,
    /// Sorted by opcode.
    pub commands: Vec<Arc<Command>>,
    pub by_role: RoleIndex,
    /// Sorted by name.
    pub tables: Vec<Arc<Table>>,
    pub ratings: Vec<Rating>,
    pub sources: Vec<Source>,
    pub errata: Vec<Erratum>,
    pub span: Span,
}

/// Where in the command table each role is, for each chip. The proof asks at every step.
#[derive(Clone, Debug)]
pub struct RoleIndex {
    commands: Vec<[Option<usize>; 2]>,
    fields: Vec<[Option<usize>; 2]>,
}

impl RoleIndex {
    pub fn new(commands: &[Arc<Command>]) -> Self {
        let places = |has_role: &dyn Fn(&Command) -> bool| {
            let of_chip = |chip| commands.iter().position(|it| it.chip == chip && has_role(it));
            [of_chip(0), of_chip(1).or(of_chip(0))]
        };
        let of_field = |role: &FieldRole| places(&|it| it.layout.field_for(*role).is_some());
        Self {
            commands: Role::ALL.iter().map(|role| places(&|it| it.role == Some(*role))).collect(),
            fields: FieldRole::ALL.iter().map(of_field).collect(),
        }
    }
}

impl Controller {
    pub fn command(&self, opcode: u8) -> Option<&Command> {
        let index = self.commands.binary_search_by_key(&opcode, |command| command.opcode).ok()?;
        Some(&self.commands[index])
    }

    pub fn command_named(&self, name: &str) -> Option<&Command> {
        self.commands
            .iter()
            .map(Arc::as_ref)
            .find(|command| command.name.eq_ignore_ascii_case(name))
    }

    /// The command of this role with the lowest opcode, and the first chip's if it has one.
    pub fn command_for(&self, role: Role) -> Option<&Command> {
        self.command_of_chip(role, 0).or_else(|| self.command_of_chip(role, 1))
    }

    /// The same for one of two chips. The second shares the commands that it has no version of.
    pub fn command_of_chip(&self, role: Role, chip: u8) -> Option<&Command> {
        Some(&self.commands[self.by_role.commands[role as usize][usize::from(chip > 0)]?])
    }

    /// The field of this role, with its command, on the same terms.
    pub fn field_of_chip(&self, role: FieldRole, chip: u8) -> Option<(&Command, &Field)> {
        let command = &self.commands[self.by_role.fields[role as usize][usize::from(chip > 0)]?];
        Some((command, command.layout.field_for(role)?))
    }

    /// The command that holds one row of a LUT, and has no layout.
    pub fn command_for_row(&self, row: RowRole) -> Option<&Command> {
        self.commands.iter().map(Arc::as_ref).find(|command| command.waveform_row == Some(row))
    }

    pub fn role(&self, opcode: u8) -> Option<Role> {
        self.command(opcode)?.role
    }

    /// The opcode that names the RAM which this one fills, since two commands may fill the same.
    pub fn ram_opcode(&self, opcode: u8) -> u8 {
        let ram = self.role(opcode).filter(|role| role.has_window_before_pixels());
        let plain = ram.and_then(|role| self.command_for([Role::Ram1, Role::Ram2][role.ram()?]));
        plain.map_or(opcode, |command| command.opcode)
    }

    /// Whether an opcode burns OTP. The family's opcodes count whatever a description calls them,
    /// so that no file can hide one.
    pub fn programs_otp(&self, opcode: u8) -> bool {
        let in_family = match self.family {
            // Bit 7 only redirects a command to a second controller.
            Family::Ssd16xx => {
                matches!(opcode & 0x7F, 0x08 | 0x16 | 0x17 | 0x2A | 0x30 | 0x36 | 0x39)
            }
            Family::Uc81xx => matches!(opcode, 0xA0 | 0xA1),
        };
        in_family || self.role(opcode) == Some(Role::OtpProgram)
    }
}
