//! A windowed partial mode for two SSD16xx chips, from the steps with which a known panel fills them.

use std::ops::RangeInclusive;

use inkspec_codegen::model::{Action, Family, Panel, Plane, Role, Step, Transfer};

use super::items::Item;
use super::steps::{Line, Writer};

const SEQUENCES: [&str; 2] = ["first_chip_window", "second_chip_window"];

pub struct Windowed {
    /// What gives each chip its part of the window.
    pub sequences: Vec<(&'static str, Vec<Line>)>,
    pub stages: Vec<(&'static str, Vec<Line>)>,
}

/// `None` unless the panel's partial mode gives a chip its whole window before each plane.
pub fn windowed(twin: &Panel, writer: &mut Writer) -> Option<Windowed> {
    let is_cascade = twin.controller.family == Family::Ssd16xx && !twin.has_two_selects;
    let mode = twin.mode("partial").filter(|_| is_cascade)?;
    let mut windowed = Windowed { sequences: Vec::new(), stages: Vec::new() };
    let stages = [("restore", &mode.restore), ("write", &mode.write), ("sync", &mode.sync)];
    for (stage, steps) in stages {
        let mut lines = Vec::new();
        for part in steps.split_inclusive(|step| matches!(step.action, Action::Write(_))) {
            let (Step { action: Action::Write(plane), .. }, before) = part.split_last()? else {
                return None;
            };
            let name = *SEQUENCES.get(usize::from(twin.controller.command(plane.opcode)?.chip))?;
            if windowed.sequences.iter().all(|(known, _)| *known != name) {
                windowed.sequences.push((name, window(twin, plane, before, writer)?));
            }
            lines.extend([Line::run(name), Line::new(format!("write = \"{}\"", plane.name))]);
        }
        windowed.stages.push((stage, lines));
    }
    Some(windowed)
}

/// The steps before a plane, with the window's variables in place of the chip's corners.
fn window(twin: &Panel, plane: &Plane, steps: &[Step], writer: &mut Writer) -> Option<Vec<Line>> {
    let columns = plane.columns.as_ref()?;
    let sent = |step: &Step| match &step.action {
        Action::Send(sent) => Some((twin.controller.role(sent.opcode)?, sent.clone())),
        _ => None,
    };
    let (_, x_window) = steps.iter().filter_map(sent).find(|(role, _)| *role == Role::XWindow)?;
    let [x_start, x_end] = addresses(twin, &x_window, columns)?;
    let within = format!(", columns = [{}, {}]", columns.start(), columns.end());

    let mut lines = Vec::new();
    for step in steps {
        let (fields, within) = match sent(step).map(|(role, _)| role) {
            Some(Role::XWindow) => (format!("start = \"{x_start}\", end = \"{x_end}\""), &*within),
            Some(Role::XCounter) => (format!("address = \"{x_start}\""), &*within),
            Some(Role::YWindow) => ("start = \"y_start\", end = \"y_end\"".into(), ""),
            Some(Role::YCounter) => ("address = \"y_start\"".into(), ""),
            _ => {
                lines.extend(writer.lines(&[item(step)?]));
                continue;
            }
        };
        let name = &twin.controller.command(sent(step)?.1.opcode)?.name;
        lines.push(Line::new(format!("{name} = {{ {fields} }}{within}")));
    }
    Some(lines)
}

/// Expressions for the X addresses of the window's first and last column, on one chip.
fn addresses(twin: &Panel, whole: &Transfer, columns: &RangeInclusive<u16>) -> Option<[String; 2]> {
    let command = twin.controller.command(whole.opcode)?;
    let (start, end) = (command.code("start", &whole.data)?, command.code("end", &whole.data)?);
    if start.min(end) > 0 || twin.controller.x_unit != 8 {
        return None;
    }
    Some(["x_start", "x_end"].map(|x| match *columns.start() {
        _ if start > end => format!("({} - {x}) / 8", columns.end()),
        0 => format!("{x} / 8"),
        first => format!("({x} - {first}) / 8"),
    }))
}

fn item(step: &Step) -> Option<Item> {
    match &step.action {
        Action::Send(sent) => Some(Item::Send(sent.opcode, sent.data.clone())),
        Action::Delay(time) => Some(Item::Delay(*time)),
        _ => None,
    }
}
