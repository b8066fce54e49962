//! Rules about what a panel's bytes mean. They see only bytes, so named and `raw` steps fare alike.

mod board;
mod findings;
mod geometry;
mod order;
mod otp;
mod probe;
mod proof;
mod ratings;
mod values;

use std::collections::HashSet;

pub use self::board::board;
use self::findings::Findings;
use crate::diagnostic::{Report, Span};
use crate::model::{Mode, Panel};

/// Checks a panel whose own file is `own_text`.
///
/// Without `has_every_step`, some steps failed to resolve, and the order of the rest says nothing.
pub fn panel(panel: &Panel, has_every_step: bool, own_text: Span, report: &mut Report) {
    let mut findings = Findings::new(panel.format, own_text, report);
    geometry::fits_controller(panel, &mut findings);

    // Only a `set` step can come out differently where it is run from another place.
    let mut seen = HashSet::new();
    let mut steps: Vec<_> = panel.modes.iter().flat_map(Mode::all_steps).collect();
    steps.retain(|step| seen.insert((step.span, step.sent().map(|sent| &sent.data))));
    for step in &steps {
        if otp::is_refused(&panel.controller, step, &mut findings) {
            continue;
        }
        if let Some(transfer) = step.sent()
            && let Some(command) =
                values::known_command(&panel.controller, transfer, step, &mut findings)
        {
            let sent = values::Sent { command, transfer, step };
            values::are_valid(&sent, &mut findings);
            ratings::hold(panel, &sent, &mut findings);
            geometry::agrees_with_panel(panel, &sent, &mut findings);
        }
    }

    if has_every_step {
        for mode in &panel.modes {
            geometry::inks_are_distinct(mode, &mut findings);
        }
        order::walk(panel, &mut findings);
        proof::pictures_are_right(panel, &mut findings);
        findings.report_idle_waivers(&steps);
    }
}
