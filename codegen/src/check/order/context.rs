//! What every rule of a walk has at hand.

use super::usage::Usage;
use crate::check::findings::{Findings, Place};
use crate::diagnostic::Diagnostic;
use crate::model::{Controller, Mode, Panel, Step};

pub struct Walk<'a, 'f, 'r> {
    pub panel: &'a Panel,
    pub controller: &'a Controller,
    pub mode: &'a Mode,
    /// The chip whose settings it follows. Power and BUSY are the same for both of a pair.
    pub chip_index: u8,
    pub findings: &'f mut Findings<'r>,
    pub usage: &'f mut Usage<'a>,
    /// False in `init` and `setup`, where a refresh is not the mode's own.
    pub is_updating: bool,
    /// What is left of the limit on steps taken, over all paths.
    pub fuel: usize,
}

/// These places, and then the step that starts the refresh.
pub fn with_refresh<'a>(mut places: Vec<Place<'a>>, refresh: &'a Step) -> Vec<Place<'a>> {
    places.push(Place::new(refresh, "the refresh starts here"));
    places
}

impl Walk<'_, '_, '_> {
    /// Whether the description says that the panel's OTP sets a register.
    pub fn is_supplied(&self, opcode: u8) -> bool {
        let glass = &self.panel.glass;
        glass.otp_supplies.contains(&opcode) || glass.default_of(opcode).is_some()
    }

    /// Reports what a whole list fails to do, which its last step may waive.
    pub fn at_last_of(&mut self, steps: &[Step], diagnostic: Diagnostic) {
        match steps.last() {
            Some(step) => self.findings.at(step, diagnostic),
            None => self.findings.add(diagnostic),
        }
    }

    /// A command as messages name it.
    pub fn name(&self, opcode: u8) -> String {
        match self.controller.command(opcode) {
            Some(command) => format!("`{}`", command.name),
            None => format!("command 0x{opcode:02X}"),
        }
    }
}
