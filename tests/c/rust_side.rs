//! Plays a script on the Rust runtime.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::lines::{BusyLine, NoPin, PowerEnable, ResetLine, ResetPulse};
use inkspec::{Rotation, State};
use inkspec_codegen::interpret::{Interpreter, Scope};
use inkspec_codegen::lower::{self, FrameLayout};
use inkspec_codegen::model::{Ink, Panel};
use inkspec_runtime::__private::Area;

use crate::script::*;
use crate::wires::Wires;

pub const TYPED_PANEL: &str = "gdey042z98";
inkspec::panel!(mod typed = "gdey042z98");

/// The log of a script, for any panel.
pub fn interpreted(panel: &Panel, script: &Script) -> String {
    let wires = Wires::default();
    let power = |reset| PowerEnable::new(reset, wires.power(), POWER_RISE_US);
    let only_power = PowerEnable::new(NoPin, wires.power(), POWER_RISE_US);
    let player = Player { panel, script, wires: &wires };
    match script.board.reset {
        Reset::Pin => player.with(wires.reset()),
        Reset::Missing => player.with(NoPin),
        Reset::Pulse => player.with(ResetPulse::new(wires.reset(), RESET_PULSE_US)),
        Reset::PinAndPower => player.with(power(wires.reset()).cut_after(POWER_CUT_US)),
        Reset::OnlyPower => player.with(only_power.cut_after(POWER_CUT_US)),
    }
    wires.log()
}

struct Player<'a> {
    panel: &'a Panel,
    script: &'a Script,
    wires: &'a Wires,
}

impl Player<'_> {
    fn with(&self, reset: impl ResetLine) {
        match self.script.board.lacks_busy {
            true => self.play(reset, NoPin),
            false => self.play(reset, self.wires.clone()),
        }
    }

    fn play(&self, reset: impl ResetLine, busy: impl BusyLine) {
        let Self { panel, script, wires } = *self;
        let driver = lower::driver(panel);
        let mut display = Interpreter::new(panel, wires.clone(), reset, busy, wires.clone());
        let mut frames: Vec<Vec<u8>> = driver.frames.iter().map(white).collect();
        let mut old = frames[0].clone();
        for step in &script.steps {
            match *step {
                Step::Draw { mode, place, brush, ink } => {
                    let index = driver.modes[mode].frame;
                    let layout = &driver.frames[index];
                    for (at, ink) in pixels(place, brush, ink) {
                        if let Some(stored) = stored(layout, place, at) {
                            let (_, value) = layout.values.iter().find(|own| own.0 == ink).unwrap();
                            let plane_bytes = layout.format.plane_bytes();
                            layout.format.put(&mut frames[index], plane_bytes, stored, *value);
                        }
                    }
                }
                Step::Update { mode, request, fault, reading, .. } => {
                    wires.prepare(fault, Some(reading).filter(|_| !script.board.lacks_read));
                    let scope = match request {
                        Request::Whole | Request::Changes => Scope::Changes(&old),
                        Request::Area(place) => Scope::Area(area(&driver.frames[0], place)),
                    };
                    let frame = &frames[driver.modes[mode].frame];
                    wires.result(display.update(&panel.modes[mode], frame, scope));
                    old.clone_from(&frames[0]);
                }
                Step::Sleep => {}
                Step::Outage => unreachable!("only a generated driver has a state to save"),
            }
        }
    }
}

fn white(layout: &FrameLayout) -> Vec<u8> {
    let format = &layout.format;
    let plane = |plane| vec![format.pattern(plane, format.white); format.plane_bytes()];
    (0..format.planes).map(plane).collect::<Vec<_>>().concat()
}

fn pixels(place: Place, brush: Brush, ink: Ink) -> impl Iterator<Item = (Point, Ink)> {
    let all = (0..place.height).flat_map(move |y| (0..place.width).map(move |x| (x, y)));
    all.map(move |(x, y)| {
        let is_white = brush == Brush::Bitmap && !is_set(x, y);
        (Point::new(place.x + x, place.y + y), if is_white { Ink::White } else { ink })
    })
}

/// The column and row that hold a point, if it is on the panel.
fn stored(layout: &FrameLayout, place: Place, Point { x, y }: Point) -> Option<(usize, usize)> {
    let (right, bottom) = (i32::from(layout.format.width) - 1, i32::from(layout.format.height) - 1);
    let last_x = if place.quarter_turns % 2 == 1 { bottom } else { right };
    let x = if place.is_mirrored { last_x - x } else { x };
    let turned = [(x, y), (right - y, x), (right - x, bottom - y), (y, bottom - x)];
    let (x, y) = turned[usize::from(place.quarter_turns)];
    ((0..=right).contains(&x) && (0..=bottom).contains(&y))
        .then(|| layout.format.place(x as usize, y as usize))
}

fn area(layout: &FrameLayout, place: Place) -> Option<Area> {
    let points = pixels(place, Brush::Rectangle, Ink::White);
    let (columns, rows): (Vec<usize>, Vec<usize>) =
        points.filter_map(|(at, _)| stored(layout, place, at)).unzip();
    let (left, right) = (*columns.iter().min()?, *columns.iter().max()?);
    Some(Area { left, right, top: *rows.iter().min()?, bottom: *rows.iter().max()? })
}

/// The log of a script on [`TYPED_PANEL`]'s generated driver, with its own frames and saved state.
pub fn generated(panel: &Panel, script: &Script) -> String {
    use typed::{Color, modes};
    let wires = Wires::default();
    let start =
        || typed::Display::with_bus(wires.clone(), wires.reset(), wires.clone(), wires.clone());
    let (mut display, mut frame, mut old) = (start(), typed::Frame::new(), typed::Frame::new());
    let turn = |frame: &mut typed::Frame, place: Place| {
        use Rotation::*;
        frame.set_rotation([Deg0, Deg90, Deg180, Deg270][usize::from(place.quarter_turns)]);
        frame.set_mirrored(place.is_mirrored);
    };
    for step in &script.steps {
        match *step {
            Step::Draw { place, brush, ink, .. } => {
                turn(&mut frame, place);
                let colour = |ink| match ink {
                    Ink::Black => Color::Black,
                    Ink::White => Color::White,
                    _ => Color::Red,
                };
                let drawn = pixels(place, brush, ink).map(|(at, ink)| Pixel(at, colour(ink)));
                frame.draw_iter(drawn).unwrap();
            }
            Step::Update { mode, request, fault, reading, .. } => {
                wires.prepare(fault, Some(reading));
                wires.result(match (panel.modes[mode].name.as_str(), request) {
                    ("full", _) => display.show(&frame),
                    ("partial_bw", Request::Area(place)) => {
                        turn(&mut frame, place);
                        let size = Size::new(place.width as u32, place.height as u32);
                        let rectangle = Rectangle::new(Point::new(place.x, place.y), size);
                        display.update(modes::PARTIAL_BW.area(&frame, rectangle))
                    }
                    ("partial_bw", _) => display.update(modes::PARTIAL_BW.changes(&old, &frame)),
                    (other, _) => unreachable!("the script has no `{other}` refresh"),
                });
                old = frame.clone();
            }
            Step::Sleep => {
                let saved = display.state().to_bytes();
                display = start();
                display.resume(State::from_bytes(saved));
            }
            Step::Outage => {
                let bytes = display.state().to_bytes().map(|byte| format!(" {byte}"));
                wires.event(format_args!("state{}", bytes.concat()));
                display.note_power_loss();
            }
        }
    }
    wires.log()
}
