//! The mode that a user names, and what it needs of the bus.

use std::fmt;

use crate::model::{Action, Mode, Panel};
use crate::text::joined;

/// A name that is none of a panel's modes.
pub struct UnknownMode<'a> {
    panel: &'a Panel,
    name: &'a str,
}

/// The place of a mode among the panel's, and so among its driver's.
pub fn mode_index<'a>(panel: &'a Panel, name: &'a str) -> Result<usize, UnknownMode<'a>> {
    let index = panel.modes.iter().position(|mode| mode.name.eq_ignore_ascii_case(name));
    index.ok_or(UnknownMode { panel, name })
}

/// Whether a bus that cannot read must be told what the chip would answer.
pub fn needs_reading(panel: &Panel, mode: &Mode) -> bool {
    // Any mode may fall back on the full one.
    let mut steps = [&panel.modes[0], mode].into_iter().flat_map(Mode::all_steps);
    steps.any(|step| matches!(step.action, Action::Read(_)))
}

impl UnknownMode<'_> {
    /// Whether other panels have it, so that it is no slip of the keyboard.
    pub fn is_standard(&self) -> bool {
        ["fast", "partial", "gray4"].iter().any(|name| name.eq_ignore_ascii_case(self.name))
    }
}

impl fmt::Display for UnknownMode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = joined(self.panel.modes.iter().map(|mode| &mode.name), ", ");
        write!(f, "`{}` has no `{}` mode; it has {names}", self.panel.id, self.name)
    }
}
