//! How a trace uses the chip's window, and the steps that do the same.

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{
    Chip, Command, Field, FieldRole, Panel, Registers, Role, WindowVariable,
};
use inkspec_sim::history::History;
use inkspec_sim::{Event, Trace};
use toml_edit::InlineTable;

use super::items;
use super::step::Step;
use super::toml::hex_number;
use crate::settings::{covers_panel, own_size};

/// The windows of a UC81xx around one refresh.
#[derive(Clone, Default)]
pub struct WindowUse {
    /// The data of the partial window, where that is in use.
    pub at_write: Option<Vec<u8>>,
    pub at_refresh: Option<Vec<u8>>,
    /// For each RAM, whether its last pixels came after a window, in the same command.
    pub with_pixels: [bool; 2],
    /// The width and height of the window that the refresh command itself has.
    pub with_refresh: Option<(u64, u64)>,
}

impl WindowUse {
    /// Where a command has a window of its own, as the IL91874's do, the driver may fill a RAM whole,
    /// once. One that sends only a window has to do so for both.
    pub fn carry_with_all_pixels(&mut self, panel: &Panel) {
        let has = |role: Role| panel.controller.command_for(role).is_some();
        if self.with_pixels.contains(&true) || self.with_refresh.is_some() {
            self.with_pixels = [has(Role::PartialRam1) && has(Role::PartialRam2); 2];
        }
    }
}

/// The window at each refresh, and at the last pixels before it.
pub fn at_refreshes(panel: &Panel, trace: &Trace, history: &History) -> Vec<WindowUse> {
    let mut registers = Registers::new(panel, 0);
    let (mut usage, mut found) = (WindowUse::default(), Vec::new());
    let mut refreshes = history.refreshes.iter().peekable();
    for (position, event) in trace.events().iter().enumerate() {
        let window = registers.written(Role::PartialWindow).filter(|_| registers.is_in_window());
        usage.at_refresh = window.map(|window| window.data.clone());
        let sent = items::command(&panel.controller, event);
        usage.with_refresh =
            sent.filter(|it| it.0.refreshes_window(it.1)).and_then(|it| own_size(it.0, it.1));
        while refreshes.next_if(|refresh| refresh.position <= position).is_some() {
            found.push(usage.clone());
        }
        let starts_over = sent.is_some_and(|(it, data)| it.resets(data) || it.sleeps(data));
        if starts_over || *event == Event::Reset(false) {
            registers.reset();
        } else if let Some((&Command { opcode, role: Some(role), .. }, data)) = sent {
            registers.take(opcode, data, ());
            if let Some(ram) = role.ram().filter(|_| !data.is_empty()) {
                usage.with_pixels[ram] = role.has_window_before_pixels();
                usage.at_write.clone_from(&usage.at_refresh);
            }
        }
    }
    found
}

/// The expression for a field that holds a corner of the update. `address` makes that of a column.
pub fn corner(field: &Field, address: impl Fn(WindowVariable) -> String) -> Option<String> {
    use FieldRole::{FirstX, FirstY, LastX, LastY, NextX, NextY};
    Some(match field.role? {
        FieldRole::WindowLeft | FirstX | NextX => address(WindowVariable::XStart),
        FieldRole::WindowRight | LastX => address(WindowVariable::XEnd),
        FieldRole::WindowTop | FirstY | NextY => WindowVariable::YStart.to_string(),
        FieldRole::WindowBottom | LastY => WindowVariable::YEnd.to_string(),
        _ => return None,
    })
}

/// Whether a window can be divided between the chips, if there are two.
pub fn has_whole_bytes(panel: &Panel) -> bool {
    panel.chips.iter().all(|chip| chip.columns.len() % 8 == 0)
}

/// A partial window that the trace sends.
pub struct Window<'a> {
    panel: &'a Panel,
    command: &'a Command,
    data: &'a [u8],
}

impl<'a> Window<'a> {
    pub fn new(panel: &'a Panel, data: Option<&'a Vec<u8>>) -> Option<Self> {
        let command = panel.controller.command_for(Role::PartialWindow)?;
        Some(Self { panel, command, data: data? })
    }

    /// Its corners, if it has the layout that the controller's file gives.
    fn corners(&self) -> Option<[u64; 4]> {
        let [x_start, x_end, y_start, y_end] =
            FieldRole::PARTIAL_WINDOW.map(|field| self.command.code(field, self.data));
        (self.data.len() == self.command.layout.rows.len())
            .then_some([x_start?, x_end?, y_start?, y_end?])
    }

    pub fn size(&self) -> Option<(u64, u64)> {
        let [left, right, top, bottom] = self.corners()?;
        Some((right.abs_diff(left) + 1, bottom.abs_diff(top) + 1))
    }

    /// Whether the driver can send it with other corners.
    pub fn can_move(&self) -> bool {
        self.corners().is_some() && has_whole_bytes(self.panel)
    }

    pub fn is_patch(&self) -> bool {
        self.size().is_some_and(|size| !covers_panel(self.panel, size))
    }

    /// Whether it is larger than the panel, lies off its origin, or cannot be read.
    pub fn is_odd(&self) -> bool {
        let [width, height] = [self.panel.ram_width, self.panel.height].map(u64::from);
        let is_whole = |[left, right, top, bottom]: [u64; 4]| {
            (left, top) == (0, 0) && right < width && bottom < height + u64::from(self.has_switch())
        };
        !self.is_patch() && !self.corners().is_some_and(is_whole)
    }

    /// It turns itself on with a bit, in place of `partial_in`.
    fn has_switch(&self) -> bool {
        self.command.layout.field_for(FieldRole::WindowOn).is_some()
    }

    /// Enters the update's window; or with `is_fixed`, the very one of the trace.
    pub fn enter(&self, is_fixed: bool) -> Vec<Step> {
        let for_chip = |(index, chip): (usize, &Chip)| Step {
            columns: Some(chip.columns.clone()),
            select: Some(index),
            ..self.following(*chip.columns.start())
        };
        let window = if is_fixed || !self.can_move() {
            vec![Step::send(self.command, hex(self.data))]
        } else if !self.panel.chips.is_empty() {
            self.panel.chips.iter().enumerate().map(for_chip).collect()
        } else if self.has_switch() {
            vec![Step::run("window")]
        } else {
            vec![self.following(0)]
        };
        self.bare(Role::PartialIn).into_iter().chain(window).collect()
    }

    /// The command with the update's corners, for a chip that starts at this column.
    fn following(&self, first_column: u16) -> Step {
        let column = |x: WindowVariable| match first_column {
            0 => x.to_string(),
            first => format!("{x} - {first}"),
        };
        let fields = self.command.layout.fields.iter().filter_map(|field| {
            let value = match (corner(field, column), field.extract(self.data)?) {
                (Some(corner), _) => corner.into(),
                (_, code) if field.bits == 1 => (code == 1).into(),
                (_, code) => hex_number(code),
            };
            Some((&field.name, value))
        });
        Step::send(self.command, InlineTable::from_iter(fields))
    }

    pub fn leave(&self) -> Vec<Step> {
        self.bare(Role::PartialOut).into_iter().collect()
    }

    fn bare(&self, role: Role) -> Option<Step> {
        Some(Step::send(self.panel.controller.command_for(role)?, InlineTable::new()))
    }
}
