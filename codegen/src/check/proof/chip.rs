//! One controller: where the pixels that it is sent land in its RAM.

use super::area::Area;
use super::ram::{Axis, Cell, Course, Data, Ram};
use super::registers::{Registers, Trial, number};
use crate::model::{Family, OtpWaveform, Panel, Role};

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
    /// A UC81xx is between partial in and partial out.
    pub is_partial: bool,
    /// Which RAMs have been filled since the last refresh.
    pub is_complete: [bool; 2],
    /// It has done an odd number of refreshes since its reset.
    pub is_odd: bool,
}

impl<'a> Chip<'a> {
    pub fn new(panel: &'a Panel, index: u8, trials: &[Trial]) -> Self {
        Self {
            panel,
            registers: Registers::new(panel, index, trials),
            rams: [Ram::new(panel.glass.bits.unwrap_or(1)), Ram::new(1)],
            counters: [Some(0); 2],
            load: None,
            is_partial: false,
            is_complete: [false; 2],
            is_odd: false,
        }
    }

    pub fn is_ssd(&self) -> bool {
        self.panel.controller.family == Family::Ssd16xx
    }

    /// Puts everything but RAM back to its reset value.
    pub fn reset(&mut self) {
        self.registers.forget(|_| true);
        (self.counters, self.load) = ([Some(0); 2], None);
        (self.is_partial, self.is_complete, self.is_odd) = (false, [false; 2], false);
    }

    pub fn lose_ram(&mut self) {
        self.rams.iter_mut().for_each(|ram| ram.fill(Cell::Unwritten));
    }

    /// The options' reset value has that bit too, yet drivers that leave it get a full refresh.
    pub fn is_in_mode2(&self) -> bool {
        self.registers.given(Role::UpdateOptions, "mode2") == Some(1)
    }

    pub fn set_counter(&mut self, role: Role) {
        let address = self.registers.known(role, "address").unwrap_or(0);
        match role {
            Role::XCounter => self.counters[0] = Some(self.byte_of(address)),
            _ => self.counters[1] = Some(address),
        }
    }

    /// A chequered fill is of use only where its first square covers the glass.
    pub fn fill(&mut self, ram: usize, role: Role) {
        let code = |field| self.registers.known(role, field).unwrap_or(0);
        let square =
            Area::sized((0, 0), 8 << code("step_width").min(12), 8 << code("step_height").min(12));
        let used = self.used_area();
        let is_even = square.holds((used.right, used.bottom));
        let cell = if is_even { Cell::Constant(code("first_value") as u8) } else { Cell::Garbled };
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
        let given = |role, field| self.registers.given(role, field).map(number);
        let (columns, rows) = match self.is_ssd() {
            true => (Some(i32::MAX), given(Role::GateScan, "mux").map(|last| last + 1)),
            false => (given(Role::Resolution, "hres"), given(Role::Resolution, "vres")),
        };
        let used = self.used_area();
        Area::sized((0, 0), columns.unwrap_or(used.width()), rows.unwrap_or(used.height()))
    }

    /// A UC81xx's partial window while that is in use, and otherwise the frame.
    pub fn active_area(&self) -> Area {
        let given = |field| self.registers.given(Role::PartialWindow, field).map(number);
        let is_in_use = given("enable").map_or(self.is_partial, |enable| enable == 1);
        match ["x_start", "x_end", "y_start", "y_end"].map(given) {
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
        let (course, first) = if self.is_ssd() {
            let course = self.course();
            (course, self.advance(course, count))
        } else {
            let area = window.unwrap_or_else(|| self.active_area());
            let per_byte = i32::from(8 / self.rams[ram].bits);
            let x = Axis::rising(area.left / per_byte, area.right.div_euclid(per_byte));
            let course = Course { x, y: Axis::rising(area.top, area.bottom), is_y_first: false };
            self.is_complete[ram] = count >= course.bytes();
            // What becomes of bytes past the window's end is not known.
            (course, (count <= course.bytes()).then_some(0))
        };
        match first.filter(|_| !self.registers.is_set(Role::DualSpi, "dual")) {
            Some(first) => self.rams[ram].write(course, first, count, data),
            None => self.rams[ram].fill(Cell::Garbled),
        }
        match first {
            None if self.is_ssd() => Some(Misfit::Counters),
            _ if count > course.bytes() => Some(Misfit::TooMany { count, room: course.bytes() }),
            _ => self.leaves_panel(course).then_some(Misfit::PastPanel),
        }
    }

    /// Moves the counters past some bytes, and gives the index in the course that they stood at.
    fn advance(&mut self, course: Course, count: i32) -> Option<i32> {
        let [x, y] = self.counters;
        let first = course.index(x.zip(y)?)?;
        if count % course.bytes() != 0 {
            let has_whole_rows = !course.is_y_first && count % course.x.length() == 0;
            self.counters = [x.filter(|_| has_whole_rows), None];
        }
        Some(first)
    }

    /// Whether an SSD16xx's window, as the host set it, reaches past the panel.
    fn leaves_panel(&self, course: Course) -> bool {
        let used = self.used_area();
        let sides =
            [(Role::XWindow, course.x, used.right / 8), (Role::YWindow, course.y, used.bottom)];
        sides.into_iter().any(|(role, axis, last)| {
            self.registers.written(role).is_some() && axis.start.max(axis.end) > last
        })
    }

    /// An SSD16xx's window and entry mode. An end that is not known is the panel's.
    fn course(&self) -> Course {
        let whole = self.panel.whole_window();
        let known = |role, field| self.registers.known(role, field);
        let x = |field, or: u16| {
            known(Role::XWindow, field).map_or(i32::from(or / 8), |at| self.byte_of(at))
        };
        let y = |field, or: u16| known(Role::YWindow, field).unwrap_or(or.into());
        let entry = |field, or: bool| known(Role::EntryMode, field).map_or(or, |bit| bit == 1);
        Course {
            x: Axis {
                start: x("start", whole.x_start),
                end: x("end", whole.x_end),
                increments: entry("x_increment", true),
            },
            y: Axis {
                start: y("start", whole.y_start),
                end: y("end", whole.y_end),
                increments: entry("y_increment", !self.panel.y_decrement),
            },
            is_y_first: entry("am", false),
        }
    }

    fn byte_of(&self, x_address: i32) -> i32 {
        x_address * i32::from(self.panel.controller.x_unit) / 8
    }
}
