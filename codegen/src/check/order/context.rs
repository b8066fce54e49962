//! What every rule of a walk has at hand.

use crate::check::findings::Findings;
use crate::diagnostic::Diagnostic;
use crate::model::{Controller, Mode, Panel, Step};

pub struct Walk<'a, 'f, 'r> {
    pub panel: &'a Panel,
    pub controller: &'a Controller,
    pub mode: &'a Mode,
    pub findings: &'f mut Findings<'r>,
    /// False in `init` and `setup`, where a refresh is not the mode's own.
    pub is_updating: bool,
    /// What is left of the limit on steps taken, over all paths.
    pub fuel: usize,
}

impl Walk<'_, '_, '_> {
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
