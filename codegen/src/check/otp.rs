//! No sequence programs OTP.

use super::findings::Findings;
use crate::diagnostic::Rule;
use crate::model::{Action, Controller, Step};

/// Reports a step that would put a programming opcode on the wire, in whatever guise.
pub fn is_refused(controller: &Controller, step: &Step, findings: &mut Findings) -> bool {
    let opcode = match &step.action {
        Action::Send(transfer) => Some(transfer.opcode),
        Action::Write(plane) => Some(plane.opcode),
        Action::Read(read) => Some(read.opcode),
        Action::Wait(wait) => wait.poll,
        Action::Reset { .. } | Action::Delay(_) | Action::EachRow(_) | Action::Alternate(_) => None,
    };
    let Some(opcode) = opcode.filter(|opcode| controller.programs_otp(*opcode)) else {
        return false;
    };
    let message =
        format!("0x{opcode:02X} programs OTP on the {}, which cannot be undone", controller.name);
    let error = Rule::OtpProgramming.at(step.span, message);
    findings.add(
        error.help(
            "remove this step: a sequence runs at every update, and no waiver lifts this rule",
        ),
    );
    true
}
