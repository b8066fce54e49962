//! One controller: where the pixels that it is sent land in its RAM.

use super::area::{Area, number};
use super::ram::{Axis, Cell, Data, FillOrder, Ram};
use crate::model::{self, Command, Family, FieldRole, OtpWaveform, Panel, Role, Step};

pub type Registers<'a> = model::Registers<'a, &'a Step>;

/// A field that is held at a code whatever is sent, to see whether that mends the picture.
#[derive(Clone, Copy)]
pub struct Trial {
    pub field: FieldRole,
    pub code: u64,
    /// A bit for each chip.
    pub chips: u8,
}

/// The waveform that an SSD16xx has taken from OTP.
#[derive(Clone, Copy)]
pub struct Load<'a> {
    pub entry: Option<&'a OtpWaveform>,
    pub in_mode2: bool,
}

/// How some pixels and their window disagree.
#[derive(Clone, Copy)]
pub enum Misfit {
    Counters,
    TooMany { count: i32, room: i32 },
    PastPanel,
}

pub struct Chip<'a> {
    pub panel: &'a Panel,
    pub registers: Registers<'a>,
    pub rams: [Ram<'a>; 2],
    /// An SSD16xx's byte and row. No datasheet says where they stand after an unfinished window.
    counters: [Option<i32>; 2],
    pub load: Option<Load<'a>>,
    /// Which RAMs have been filled since the last refresh.
    pub is_complete: [bool; 2],
    /// It has done an odd number of refreshes since its reset.
    pub is_odd: bool,
}

impl<'a> Chip<'a> {
    pub fn new(panel: &'a Panel, index: u8, trials: &[Trial]) -> Self {
        let mut registers = Registers::new(panel, index);
        for trial in trials.iter().filter(|trial| trial.chips >> index & 1 == 1) {
            registers.hold(trial.field, trial.code);
        }
        Self {
            panel,
            registers,
            rams: [Ram::new(panel.glass.bits.unwrap_or(1)), Ram::new(1)],
            counters: [Some(0); 2],
            load: None,
            is_complete: [false; 2],
            is_odd: false,
        }
    }

    pub fn is_ssd(&self) -> bool {
        self.panel.controller.family == Family::Ssd16xx
    }

    /// Puts everything but RAM back to its reset value.
    pub fn reset(&mut self) {
        self.registers.reset();
        (self.counters, self.load) = ([Some(0); 2], None);
        (self.is_complete, self.is_odd) = ([false; 2], false);
    }

    pub fn has_frame(&self) -> bool {
        self.registers.is_whole_frame(self.is_complete)
    }

    pub fn lose_ram(&mut self) {
        self.rams.iter_mut().for_each(|ram| ram.fill(Cell::Unwritten));
    }

    /// A field that counts pixels or addresses, where its value is known.
    fn known(&self, field: FieldRole) -> Option<i32> {
        self.registers.known(field).map(number)
    }

    pub fn set_counter(&mut self, role: Role) {
        let address = |field| self.known(field).unwrap_or(0);
        match role {
            Role::XCounter => self.counters[0] = Some(self.byte_of(address(FieldRole::NextX))),
            _ => self.counters[1] = Some(address(FieldRole::NextY)),
        }
    }

    /// A chequered fill is of use only where its first square covers the glass.
    pub fn fill(&mut self, ram: usize, command: &Command, data: &[u8]) {
        let code = |field| command.code(field, data).unwrap_or(0);
        let side = |field| 8 << code(field).min(12);
        let square = Area::sized((0, 0), side(FieldRole::FillWidth), side(FieldRole::FillHeight));
        let used = self.used_area();
        let is_even = square.holds((used.right, used.bottom));
        let cell =
            if is_even { Cell::Constant(code(FieldRole::FillBit) as u8) } else { Cell::Garbled };
        self.rams[ram].fill(cell);
    }

    /// RAM from its origin to the last column and row that the panel has a use for.
    fn used_area(&self) -> Area {
        let panel = self.panel;
        let columns = match panel.chips.get(usize::from(self.registers.chip)) {
            Some(half) => i32::from(panel.x_offset) + half.columns.len() as i32,
            None => i32::from(panel.whole_window().x_end) + 1,
        };
        Area::sized((0, 0), columns, (panel.y_offset + panel.height).into())
    }

    /// The part of RAM that the chip scans. Another rule reports a size that nothing sets.
    pub fn frame(&self) -> Area {
        let given = |field| self.registers.given(field).map(number);
        let (columns, rows) = match self.is_ssd() {
            true => (Some(i32::MAX), given(FieldRole::LastGate).map(|last| last + 1)),
            false => (given(FieldRole::SourceCount), given(FieldRole::GateCount)),
        };
        let used = self.used_area();
        Area::sized((0, 0), columns.unwrap_or(used.width()), rows.unwrap_or(used.height()))
    }

    /// A UC81xx's partial window while that is in use, and otherwise the frame.
    pub fn active_area(&self) -> Area {
        let given = |field| self.registers.given(field).map(number);
        let is_in_use = self.registers.is_in_window();
        match FieldRole::PARTIAL_WINDOW.map(given) {
            [Some(left), Some(right), Some(top), Some(bottom)] if is_in_use => {
                Area { left, right, top, bottom }
            }
            _ => self.frame(),
        }
    }

    /// Takes the data of a RAM command. A UC81xx's may come with a window of its own.
    pub fn take(&mut self, ram: usize, data: Data<'a>, window: Option<Area>) -> Option<Misfit> {
        let count = data.bytes();
        if count == 0 {
            return None;
        }
        let (order, first) = if self.is_ssd() {
            let order = self.order();
            (order, self.advance(order, count))
        } else {
            let area = window.unwrap_or_else(|| self.active_area());
            let per_byte = i32::from(8 / self.rams[ram].bits);
            let x = Axis::rising(area.left / per_byte, area.right.div_euclid(per_byte));
            let order = FillOrder { x, y: Axis::rising(area.top, area.bottom), is_y_first: false };
            self.is_complete[ram] = count >= order.bytes();
            // What becomes of bytes past the window's end is not known.
            (order, (count <= order.bytes()).then_some(0))
        };
        match first.filter(|_| !self.registers.is_set(FieldRole::TwoDataLines)) {
            Some(first) => self.rams[ram].write(order, first, count, data),
            None => self.rams[ram].fill(Cell::Garbled),
        }
        match first {
            None if self.is_ssd() => Some(Misfit::Counters),
            _ if count > order.bytes() => Some(Misfit::TooMany { count, room: order.bytes() }),
            _ => self.leaves_panel(order).then_some(Misfit::PastPanel),
        }
    }

    /// Moves the counters past some bytes, and gives the index in the order that they stood at.
    fn advance(&mut self, order: FillOrder, count: i32) -> Option<i32> {
        let [x, y] = self.counters;
        let first = order.index(x.zip(y)?)?;
        if count % order.bytes() != 0 {
            let has_whole_rows = !order.is_y_first && count % order.x.length() == 0;
            self.counters = [x.filter(|_| has_whole_rows), None];
        }
        Some(first)
    }

    /// Whether an SSD16xx's window, as the host set it, reaches past the panel.
    fn leaves_panel(&self, order: FillOrder) -> bool {
        let used = self.used_area();
        let sides =
            [(Role::XWindow, order.x, used.right / 8), (Role::YWindow, order.y, used.bottom)];
        sides.into_iter().any(|(role, axis, last)| {
            self.registers.written(role).is_some() && axis.start.max(axis.end) > last
        })
    }

    /// An SSD16xx's window and entry mode. An end that is not known is the panel's.
    fn order(&self) -> FillOrder {
        let whole = self.panel.whole_window();
        let x = |field, or: u16| self.known(field).map_or(i32::from(or / 8), |at| self.byte_of(at));
        let y = |field, or: u16| self.known(field).unwrap_or(or.into());
        let entry = |field, or: bool| self.known(field).map_or(or, |bit| bit == 1);
        FillOrder {
            x: Axis {
                start: x(FieldRole::FirstX, whole.x_start),
                end: x(FieldRole::LastX, whole.x_end),
                increments: entry(FieldRole::XRises, true),
            },
            y: Axis {
                start: y(FieldRole::FirstY, whole.y_start),
                end: y(FieldRole::LastY, whole.y_end),
                increments: entry(FieldRole::YRises, !self.panel.y_decrement),
            },
            is_y_first: entry(FieldRole::YFirst, false),
        }
    }

    fn byte_of(&self, x_address: i32) -> i32 {
        x_address * i32::from(self.panel.controller.x_unit) / 8
    }
}
