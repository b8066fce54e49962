//! How a trace uses the chip's window, and the steps that do the same.

use inkspec_codegen::model::{Chip, Command, Panel, Role};
use inkspec_sim::{Event, Trace};

use super::steps::Line;
use crate::settings::covers_panel;

const CORNERS: [&str; 4] = ["x_start", "x_end", "y_start", "y_end"];

/// The windows of a UC81xx around one refresh.
#[derive(Clone, Default)]
pub struct Usage {
    /// The data of the partial window, where that is in use.
    pub at_write: Option<Vec<u8>>,
    pub at_refresh: Option<Vec<u8>>,
    /// For each RAM, whether its last pixels came after a window, in the same command.
    pub with_pixels: [bool; 2],
    /// The width and height of the window that the refresh command itself has.
    pub with_refresh: Option<(u64, u64)>,
}

impl Usage {
    /// Whether a command has a window of its own, as the IL91874's do.
    pub fn has_own(&self) -> bool {
        self.with_pixels.contains(&true) || self.with_refresh.is_some()
    }

    /// A driver may fill a RAM whole, once. One that sends only a window has to do so for both.
    pub fn carry_with_all_pixels(&mut self, probe: &Panel) {
        let has = |role: Role| probe.controller.command_for(role).is_some();
        let is_possible = has(Role::PartialRam1) && has(Role::PartialRam2);
        self.with_pixels = [is_possible; 2];
    }
}

/// The window at the refresh that starts at this position, and at the last pixels before it.
pub fn usage(probe: &Panel, trace: &Trace, position: usize) -> Usage {
    let (mut at_write, mut window, mut is_entered) = (None, None::<&Vec<u8>>, false);
    let mut with_pixels = [false; 2];
    let command = probe.controller.command_for(Role::PartialWindow);
    let in_use = |window: Option<&Vec<u8>>, is_entered: bool| {
        let is_on = |data: &&Vec<u8>| {
            command.and_then(|it| it.code("enable", data)).map_or(is_entered, |on| on == 1)
        };
        window.filter(is_on).cloned()
    };
    for event in &trace.events()[..position] {
        match event {
            Event::Reset(false) => (window, is_entered) = (None, false),
            Event::Command { opcode, data } => match probe.controller.role(*opcode) {
                Some(Role::DeepSleep) => (window, is_entered) = (None, false),
                Some(Role::PartialWindow) => window = Some(data),
                Some(role @ (Role::PartialIn | Role::PartialOut)) => {
                    is_entered = role == Role::PartialIn
                }
                Some(role) if !data.is_empty() => {
                    let Some(ram) = role.ram() else { continue };
                    with_pixels[ram] = role.has_window_before_pixels();
                    at_write = in_use(window, is_entered);
                }
                _ => {}
            },
            _ => {}
        }
    }
    let with_refresh = trace.events().get(position).and_then(|event| own_size(probe, event));
    Usage { at_write, at_refresh: in_use(window, is_entered), with_pixels, with_refresh }
}

fn own_size(probe: &Panel, refresh: &Event) -> Option<(u64, u64)> {
    let Event::Command { opcode, data } = refresh else { return None };
    let command = probe.controller.command(*opcode).filter(|it| it.refreshes_window(data))?;
    command.code("width", data).zip(command.code("height", data))
}

/// Whether the trace sets an SSD16xx's window.
pub fn sets_ram_window(probe: &Panel, trace: &Trace) -> bool {
    let sets = |event: &Event| matches!(event, Event::Command { opcode, .. } if probe.controller.role(*opcode) == Some(Role::YWindow));
    trace.events().iter().any(sets)
}

/// Whether a window can be divided between the chips, if there are two.
pub fn has_whole_bytes(probe: &Panel) -> bool {
    probe.chips.iter().all(|chip| chip.columns.len() % 8 == 0)
}

/// The steps that give the SSD16xx behind one of two chip selects its part of the window.
pub fn of_ssd_chip(probe: &Panel, which: &str) -> Option<Vec<Line>> {
    let chip =
        probe.chips.get(usize::from(which == "second")).filter(|_| has_whole_bytes(probe))?;
    let (first, last, unit) = (chip.columns.start(), chip.columns.end(), probe.controller.x_unit);
    let [start, end] = ["x_start", "x_end"].map(|x| format!("\"({x} - {first}) / {unit}\""));
    let within = format!(", columns = [{first}, {last}]");
    let steps = [
        (Role::XWindow, format!("{{ start = {start}, end = {end} }}{within}")),
        (Role::YWindow, "{ start = \"y_start\", end = \"y_end\" }".into()),
        (Role::XCounter, format!("{{ address = {start} }}{within}")),
        (Role::YCounter, "{ address = \"y_start\" }".into()),
    ];
    let line = |(role, rest): (Role, String)| {
        let name = &probe.controller.command_for(role)?.name;
        Some(Line::new(format!("{name} = {rest}, select = \"{which}\"")))
    };
    steps.into_iter().map(line).collect()
}

/// A partial window that the trace sends.
pub struct Window<'a> {
    probe: &'a Panel,
    command: &'a Command,
    data: &'a [u8],
}

impl<'a> Window<'a> {
    pub fn new(probe: &'a Panel, data: Option<&'a Vec<u8>>) -> Option<Self> {
        Some(Self {
            probe,
            command: probe.controller.command_for(Role::PartialWindow)?,
            data: data?,
        })
    }

    /// Its corners, if it has the layout that the controller's file gives.
    fn corners(&self) -> Option<[u64; 4]> {
        let [x_start, x_end, y_start, y_end] =
            CORNERS.map(|field| self.command.code(field, self.data));
        (self.data.len() == self.command.layout.rows.len())
            .then_some([x_start?, x_end?, y_start?, y_end?])
    }

    pub fn width(&self) -> Option<u64> {
        self.corners().map(|[left, right, ..]| right.abs_diff(left) + 1)
    }

    /// Whether the driver can send it with other corners.
    pub fn can_move(&self) -> bool {
        self.corners().is_some() && has_whole_bytes(self.probe)
    }

    pub fn is_patch(&self) -> bool {
        self.corners().is_some_and(|[left, right, top, bottom]| {
            !covers_panel(self.probe, (right.abs_diff(left) + 1, bottom.abs_diff(top) + 1))
        })
    }

    /// Whether it is larger than the panel, lies off its origin, or cannot be read.
    pub fn is_odd(&self) -> bool {
        let [width, height] = [self.probe.ram_width, self.probe.height].map(u64::from);
        let is_whole = |[left, right, top, bottom]: [u64; 4]| {
            (left, top) == (0, 0) && right < width && bottom < height + u64::from(self.has_switch())
        };
        !self.is_patch() && !self.corners().is_some_and(is_whole)
    }

    /// It turns itself on with a bit, in place of `partial_in`.
    fn has_switch(&self) -> bool {
        self.command.layout.field("enable").is_some()
    }

    /// Enters the update's window; or with `is_fixed`, the very one of the trace.
    pub fn enter(&self, is_fixed: bool) -> Vec<Line> {
        let name = &self.command.name;
        let chips = self.probe.chips.iter().zip(["first", "second"]);
        let for_chip = |(chip, which): (&Chip, &str)| {
            let (first, last) = (*chip.columns.start(), chip.columns.end());
            let window = self.following(first);
            Line::new(format!("{window}, columns = [{first}, {last}], select = \"{which}\""))
        };
        let window = if is_fixed || !self.can_move() {
            vec![Line::new(format!("{name} = \"{}\"", inkspec_codegen::literal::hex(self.data)))]
        } else if !self.probe.chips.is_empty() {
            chips.map(for_chip).collect()
        } else if self.has_switch() {
            vec![Line::run("window")]
        } else {
            vec![Line::new(self.following(0))]
        };
        self.bare(Role::PartialIn).into_iter().chain(window).collect()
    }

    /// The command with the update's corners, for a chip that starts at this column.
    fn following(&self, first_column: u16) -> String {
        let fields = self.command.layout.fields.iter().filter_map(|field| {
            let (name, code) = (&field.name, field.extract(self.data)?);
            Some(match name.as_str() {
                "x_start" | "x_end" if first_column > 0 => {
                    format!("{name} = \"{name} - {first_column}\"")
                }
                corner if CORNERS.contains(&corner) => format!("{name} = \"{name}\""),
                _ if field.bits == 1 => format!("{name} = {}", code == 1),
                _ => format!("{name} = 0x{code:02X}"),
            })
        });
        format!("{} = {{ {} }}", self.command.name, fields.collect::<Vec<_>>().join(", "))
    }

    pub fn leave(&self) -> Vec<Line> {
        self.bare(Role::PartialOut).into_iter().collect()
    }

    fn bare(&self, role: Role) -> Option<Line> {
        Some(Line::new(format!("{} = {{}}", self.probe.controller.command_for(role)?.name)))
    }
}
