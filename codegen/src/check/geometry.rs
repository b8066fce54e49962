//! The panel, its controller, its commands and its planes agree on the picture.

use super::findings::Findings;
use super::values::Sent;
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::model::{Family, FieldRole, Ink, Mode, Panel, Role};

pub fn fits_controller(panel: &Panel, findings: &mut Findings) {
    let controller = &panel.controller;
    if controller.family == Family::Uc81xx && (panel.x_offset >= 8 || panel.y_offset > 0) {
        let message = "a UC81xx fills RAM from its first byte";
        let help =
            "remove the offset, and set the first source and gate with the chip's own command";
        let consequence = Some("the picture cannot have this offset".into());
        let error = Rule::Window.at(panel.span, message).help(help);
        findings.add(Diagnostic { consequence, ..error });
    }
    let widest_chip = panel.chips.iter().map(|chip| chip.columns.len()).max();
    let columns = widest_chip.unwrap_or((panel.x_offset + panel.width).into());
    let sides = [
        (columns, controller.max_width, "sources", panel.width_span),
        (panel.height.into(), controller.max_height, "gates", panel.height_span),
    ];
    for (needed, most, lines, span) in sides {
        if needed > most.into() {
            let message =
                format!("the panel needs {needed} {lines}, and the {} has {most}", controller.name);
            let fits_turned =
                panel.height <= controller.max_width && panel.width <= controller.max_height;
            let help = if fits_turned && panel.x_offset == 0 {
                "swap `width` and `height`: the width runs along the sources, and the driver rotates"
            } else {
                "check the size, and the controller"
            };
            let mut diagnostic = Rule::PanelTooLarge.at(span, message).help(help);
            if controller.inferred.is_some() {
                // With no datasheet, its size is only that of the largest panel that is known.
                diagnostic.severity = Severity::Warning;
            }
            findings.add(diagnostic);
        }
    }
}

pub fn agrees_with_panel(panel: &Panel, sent: &Sent, findings: &mut Findings) {
    let whole = panel.whole_window();
    let rows = [whole.y_start.min(whole.y_end), whole.y_start.max(whole.y_end)];
    let unit = u16::from(panel.controller.x_unit);
    // Each of two controllers has a RAM of its own, which the panel's window says nothing of.
    let has_one_chip = panel.chips.is_empty();
    let mut mistakes = Vec::new();
    match sent.command.role {
        Some(Role::GateScan) => mistakes.extend(gate_count(panel, sent)),
        Some(Role::Resolution) => mistakes.extend(resolution(panel, sent)),
        Some(Role::GateStart | Role::StartPosition) => mistakes.extend(start(panel, sent)),
        Some(Role::XWindow) if has_one_chip => {
            mistakes.extend(window(
                sent,
                [FieldRole::FirstX, FieldRole::LastX],
                [whole.x_start / unit, whole.x_end / unit],
                "X addresses",
            ));
        }
        Some(Role::YWindow) if has_one_chip => {
            mistakes.extend(window(sent, [FieldRole::FirstY, FieldRole::LastY], rows, "rows"));
        }
        Some(Role::PartialWindow) if has_one_chip => {
            let low_bits =
                sent.field(FieldRole::WindowRight).map_or(0, |field| field.implied_value as u16);
            mistakes.extend(window(
                sent,
                [FieldRole::WindowLeft, FieldRole::WindowRight],
                [whole.x_start, whole.x_end | low_bits],
                "columns",
            ));
            // With no datasheet for the chips of six and seven inks, GxEPD2 is the only evidence, and
            // it gives the row after the window's last.
            let is_for_many_inks = panel.inks.len() > 4 || panel.glass.bits == Some(4);
            let may_be_past = panel.controller.inferred.is_some() && is_for_many_inks;
            let is_past =
                may_be_past && sent.code(FieldRole::WindowBottom) == Some(u64::from(rows[1]) + 1);
            let rows = [rows[0], rows[1] + u16::from(is_past)];
            mistakes.extend(window(
                sent,
                [FieldRole::WindowTop, FieldRole::WindowBottom],
                rows,
                "rows",
            ));
        }
        Some(Role::PartialRefresh) if has_one_chip => mistakes.extend(own_window(panel, sent)),
        _ => {}
    }
    for mistake in mistakes {
        findings.at(sent.step, mistake);
    }
}

fn gate_count(panel: &Panel, sent: &Sent) -> Option<Diagnostic> {
    let field = sent.field(FieldRole::LastGate)?;
    let gates = sent.code(FieldRole::LastGate)?.saturating_add(1);
    let needed = panel.y_offset + panel.height;
    let message =
        format!("`{}` scans {gates} gates, and the panel has {needed}", sent.command.name);
    let error = Rule::GateCount.at(sent.span_of(field), message);
    let offset = if panel.y_offset > 0 { format!(" + {}", panel.y_offset) } else { String::new() };
    (gates != u64::from(needed)).then(|| {
        let help = format!("set `{} = \"height{offset} - 1\"`", field.name);
        error.related(panel.height_span, "the panel's height").help(help)
    })
}

/// The scan starts on the chip. An SSD16xx's may go round past the last gate, and a UC81xx's not.
fn start(panel: &Panel, sent: &Sent) -> Option<Diagnostic> {
    let controller = &panel.controller;
    let width = panel.chip_width() as u16;
    let sides = [
        (FieldRole::FirstSource, "source", controller.max_width, width),
        (FieldRole::FirstGate, "gate", controller.max_height, panel.height),
    ];
    sides.into_iter().find_map(|(role, line, count, used)| {
        let field = sent.field(role)?;
        let needed = if controller.family == Family::Uc81xx { used } else { 1 };
        let (first, last) = (sent.code(role)?, count.saturating_sub(needed));
        // A field's own `max` has been reported.
        let most = field.max.unwrap_or(i64::MAX);
        (first > last.into() && first as i64 <= most).then(|| {
            let message = format!(
                "`{}` starts the panel's {used} {line}s at {line} {first}, and the {} has {count}",
                sent.command.name, controller.name
            );
            let error = Rule::OutOfRange.at(sent.span_of(field), message).strict();
            error.help(format!("give at most {last}"))
        })
    })
}

fn resolution(panel: &Panel, sent: &Sent) -> Option<Diagnostic> {
    let (columns, rows) = (sent.code(FieldRole::SourceCount)?, sent.code(FieldRole::GateCount)?);
    let width = panel.chip_ram_width() as u16;
    // A chip pads each row to a whole byte, so the glass's own width does as well.
    let least = if width - panel.width.min(width) < 8 { panel.width.min(width) } else { width };
    if (least.into()..=width.into()).contains(&columns) && rows == u64::from(panel.height) {
        return None;
    }
    let message = format!(
        "`{}` sets {columns} x {rows}, and the driver sends {width} x {}",
        sent.command.name, panel.height
    );
    let error = Rule::Resolution.at(sent.step.span, message);
    let (sources, gates) = (sent.field(FieldRole::SourceCount)?, sent.field(FieldRole::GateCount)?);
    let help = format!("set `{} = \"ram_width\"` and `{} = \"height\"`", sources.name, gates.name);
    Some(error.related(panel.width_span, "the panel's width").help(help))
}

/// The direction is left to the walk, which knows the entry mode.
fn window(
    sent: &Sent,
    fields: [FieldRole; 2],
    [first, last]: [u16; 2],
    what: &str,
) -> Option<Diagnostic> {
    let (start, end) = (sent.code(fields[0])?, sent.code(fields[1])?);
    if (start.min(end), start.max(end)) == (first.into(), last.into()) {
        return None;
    }
    let message = format!(
        "`{}` spans {what} {start} to {end}, and the panel {first} to {last}",
        sent.command.name
    );
    let help =
        "use `x_start`, `x_end`, `y_start` and `y_end`, and check the panel's size and `x_offset`";
    Some(Rule::Window.at(sent.step.span, message).help(help))
}

/// A refresh's own window stays on the panel, and one that follows the update's can cover it all.
fn own_window(panel: &Panel, sent: &Sent) -> Option<Diagnostic> {
    let [x, y, width, height] = FieldRole::OWN_WINDOW.map(|field| sent.code(field));
    let (x, y, width, height) = (x?, y?, width?, height?);
    let (columns, rows) = (u64::from(panel.ram_width), u64::from(panel.height));
    let leaves = x.saturating_add(width) > columns || y.saturating_add(height) > rows;
    let falls_short = !sent.transfer.window_fields.is_empty() && (width < columns || height < rows);
    let message = format!(
        "`{}` spans {width} x {height} pixels from {x}, {y}, and the panel {columns} x {rows}",
        sent.command.name
    );
    let help = "use `x_start`, `y_start`, `window_width` and `window_height`";
    let mut finding = Rule::Window.at(sent.step.span, message).help(help);
    // Files of both formats have passed with this. Where it spoils the picture, the proof says so.
    finding.severity = Severity::Warning;
    (leaves || falls_short).then_some(finding)
}

/// The planes that a mode writes tell each of its inks from every other.
pub fn inks_are_distinct(mode: &Mode, findings: &mut Findings) {
    let planes = mode.planes();
    let Some(last) = planes.last() else {
        let message = format!("mode `{}` never sends the picture", mode.name);
        let span = mode.write.first().map_or(mode.span, |step| step.span);
        let error = Rule::PlaneCodes.at(span, message);
        return findings.add(error.help("add a step such as `{ write = \"new\" }` to its `write`"));
    };
    let alike =
        |a: &Ink, b: &Ink| planes.iter().all(|plane| plane.codes.get(a) == plane.codes.get(b));
    for (index, ink) in mode.inks.iter().enumerate() {
        if let Some(twin) = mode.inks[..index].iter().find(|other| alike(ink, other)) {
            let message = format!(
                "{twin} and {ink} have the same code in every plane that mode `{}` writes",
                mode.name
            );
            let error = Rule::PlaneCodes.at(last.span, message);
            findings.add(error.help("give them different codes, or write a further plane"));
        }
    }
}
