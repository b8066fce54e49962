//! Rules about what a resolved panel's bytes mean.

use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::model::{Action, Panel};

/// Checks a panel. Without `has_every_step`, some steps failed to resolve and are missing from it.
pub fn panel(panel: &Panel, _has_every_step: bool, report: &mut Report) {
    for step in panel.modes.iter().flat_map(|mode| mode.all_steps()) {
        let Action::Send(transfer) = &step.action else { continue };
        if panel.controller.programs_otp(transfer.opcode) {
            let message = format!("0x{:02X} programs OTP, which cannot be undone", transfer.opcode);
            report.add(
                Diagnostic::new(Rule::OtpProgramming, step.span, message).help("remove this step"),
            );
        }
    }
}
