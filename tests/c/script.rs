//! What both drivers are asked to do, and its text for `programs/player.c`.

use std::fmt::Write;

use inkspec_codegen::model::Ink;

/// By their numbers in C.
pub const INKS: [Ink; 9] = {
    use Ink::*;
    [Black, White, Red, Yellow, Blue, Green, Orange, Dark, Light]
};
pub const POWER_RISE_US: u32 = 10_000;
pub const POWER_CUT_US: u32 = 2_000_000;
pub const RESET_PULSE_US: u32 = 1_234;

pub struct Script {
    /// An index into the panels that the player is built with.
    pub panel: usize,
    pub board: Board,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Board {
    pub lacks_busy: bool,
    pub lacks_read: bool,
    pub reset: Reset,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Reset {
    #[default]
    Pin,
    Missing,
    Pulse,
    PinAndPower,
    OnlyPower,
}

/// A rectangle, as it is given to a frame that is turned and mirrored so.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub quarter_turns: u8,
    pub is_mirrored: bool,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Draws on the frame of a mode.
    Draw { mode: usize, place: Place, brush: Brush, ink: Ink },
    /// With `page_rows`, C draws the picture in bands. The wire must not show that.
    Update { mode: usize, request: Request, page_rows: u16, fault: Fault, reading: u8 },
    /// C saves its state, starts again and resumes.
    Sleep,
    /// Logs the saved state, and then tells the driver that the panel has lost power.
    Outage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Brush {
    Rectangle,
    Pixels,
    /// The ink where [`is_set`] holds, and white elsewhere.
    Bitmap,
}

/// The pattern of [`Brush::Bitmap`], which no turn or flip leaves as it is.
pub fn is_set(x: i32, y: i32) -> bool {
    (x * x + 3 * y) % 7 < 3
}

#[derive(Clone, Copy, Debug)]
pub enum Request {
    Whole,
    Area(Place),
    /// Since the last update.
    Changes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Fault {
    #[default]
    None,
    /// The bus fails once, after so many bytes.
    Bus(u32),
    /// BUSY sticks after so many looks.
    Stuck { looks: u32, is_high: bool },
}

impl Place {
    fn text(self) -> String {
        let Self { quarter_turns, is_mirrored, x, y, width, height } = self;
        format!("{quarter_turns} {} {x} {y} {width} {height}", u8::from(is_mirrored))
    }
}

impl Script {
    pub fn text(&self) -> String {
        let Board { lacks_busy, lacks_read, reset } = self.board;
        let (has_busy, can_read) = (u8::from(!lacks_busy), u8::from(!lacks_read));
        let has_reset = u8::from(!matches!(reset, Reset::Missing | Reset::OnlyPower));
        let (rise, cut) = match reset {
            Reset::PinAndPower | Reset::OnlyPower => (POWER_RISE_US, POWER_CUT_US),
            _ => (0, 0),
        };
        let pulse = if reset == Reset::Pulse { RESET_PULSE_US } else { 0 };
        let mut text =
            format!("B {} {has_busy} {can_read} {has_reset} {rise} {cut} {pulse}\n", self.panel);
        for step in &self.steps {
            match *step {
                Step::Draw { mode, place, brush, ink } => {
                    let ink = INKS.iter().position(|other| *other == ink).unwrap();
                    writeln!(text, "D {mode} {} {ink} {}", brush as u8, place.text())
                }
                Step::Update { mode, request, page_rows, fault, reading } => {
                    let (request, place) = match request {
                        Request::Whole => (0, Place::default()),
                        Request::Area(place) => (1, place),
                        Request::Changes => (2, Place::default()),
                    };
                    let (bytes, looks, level) = match fault {
                        Fault::None => (-1, -1, 0),
                        Fault::Bus(bytes) => (bytes.into(), -1, 0),
                        Fault::Stuck { looks, is_high } => {
                            (-1_i64, i64::from(looks), is_high as u8)
                        }
                    };
                    let place = place.text();
                    writeln!(
                        text,
                        "U {mode} {request} {page_rows} {bytes} {looks} {level} {reading} {place}"
                    )
                }
                Step::Sleep => writeln!(text, "S"),
                Step::Outage => writeln!(text, "O"),
            }
            .unwrap();
        }
        text
    }
}
