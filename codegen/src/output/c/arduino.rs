//! The C driver as an Arduino library, with a class over `SPI` and an example sketch.

use super::name::{Name, identifier};
use super::tables;
use super::text::{Files, HEADER, PROPERTIES_HEADER, comment, copies};
use crate::choice;
use crate::lower::FrameLayout;
use crate::model::{Board, Gpio, Ink, Keyword, Mounting, Panel, PinLevel};
use crate::text::joined;

/// A quarter of an ATmega328P's RAM.
const PAGE_BYTES: usize = 512;

/// The board that a sketch is for, and how the panel sits on it.
#[derive(Clone, Copy)]
pub struct Product<'a> {
    pub board: &'a Board,
    pub mounting: Mounting,
}

/// Every file of the library. With no product, the sketch is wired for an Arduino Uno.
pub fn library(panel: &Panel, name: &Name, product: Option<Product>) -> Files {
    let sources = tables::files(panel, name).into_iter().chain(copies(inkspec_c::ARDUINO));
    let mut files: Files = sources.map(|(path, text)| (format!("src/{path}"), text)).collect();
    files.push(("library.properties".into(), properties(panel, name)));
    files.push(("examples/TestCard/TestCard.ino".into(), sketch(panel, name, product)));
    files
}

/// As an archive, the runtime is linked once even if two such libraries hold it.
fn properties(panel: &Panel, name: &Name) -> String {
    format!(
        "{PROPERTIES_HEADER}\nname={name}\nversion={}\nauthor=inkspec\nmaintainer=inkspec\n\
         sentence=A driver for the e-paper panel {}.\n\
         paragraph=It is generated from a checked description, and has not been tried on hardware.\n\
         category=Display\nurl=\narchitectures=*\nincludes={name}.h,InkspecDisplay.h\n\
         dot_a_linkage=true\n",
        env!("CARGO_PKG_VERSION"),
        panel.id
    )
}

fn sketch(panel: &Panel, name: &Name, product: Option<Product>) -> String {
    let rows = PAGE_BYTES / FrameLayout::new(panel, &panel.modes[0]).page_row_bytes();
    let inks = panel.inks.iter().filter(|ink| **ink != Ink::White);
    let inks = inks.map(|ink| format!("INKSPEC_{}", ink.name().to_uppercase()));
    // The panel may have the name that the sketch would give its object.
    let object = if name.to_string() == "display" { "screen" } else { "display" };
    let board = product.map(|product| product.board);
    let SketchWiring { pins, mut set_up } = match board {
        Some(board) => board_wiring(board, panel, object),
        None => uno_wiring(panel, object),
    };
    if choice::needs_reading(panel, &panel.modes[0]) {
        set_up.push(
            "// This panel reads from its chip, which the class cannot do. If that is the".into(),
        );
        set_up.push("// temperature, give it in degrees Celsius. Until then `show` fails.".into());
        set_up.push(format!("// {object}.useReading(20);"));
    }
    let Mounting { rotation, is_mirrored } =
        product.map(|product| product.mounting).unwrap_or_default();
    [
        ("@HEADER@", format!("{HEADER} from `{}`. Save a copy to change it.", panel.id)),
        ("@NAME@", name.upper()),
        ("@ROWS@", rows.clamp(1, panel.height.into()).to_string()),
        ("@INKS@", joined(inks, ", ")),
        ("@ROTATION@", rotation.to_string()),
        ("@MIRRORED@", is_mirrored.to_string()),
        ("@SPI_HZ@", choice::spi_hz(panel, board).to_string()),
        ("@SET_UP@", set_up.iter().map(|line| format!("    {line}\n")).collect()),
        ("@PINS@", pins),
        ("@OBJECT@", object.into()),
        ("@name@", name.to_string()),
    ]
    .iter()
    .fold(inkspec_c::TEST_CARD.into(), |text: String, (mark, value)| text.replace(mark, value))
}

/// The parts of a sketch that depend on the board.
struct SketchWiring {
    pins: String,
    set_up: Vec<String>,
}

fn constant(name: &str, value: &str) -> String {
    format!("const int {name}_PIN = {value};\n")
}

fn uno_wiring(panel: &Panel, object: &str) -> SketchWiring {
    let mut pins = comment([
        "On an Uno, the clock is pin 13 and the data pin 11. The panel takes 3.3 V, \
        so a 5 V board needs a level shifter. Write -1 for a reset or BUSY line that is not wired.",
    ]);
    let usual = [("CS", "10"), ("DC", "9"), ("RESET", "8"), ("BUSY", "7")];
    pins.extend(usual.map(|(name, pin)| constant(name, pin)));
    let mut set_up = Vec::new();
    if panel.has_two_selects {
        pins += &constant("CS2", "6");
        set_up.push(format!("{object}.useSecondSelect(CS2_PIN);"));
    }
    SketchWiring { pins, set_up }
}

fn board_wiring(board: &Board, panel: &Panel, object: &str) -> SketchWiring {
    let pin = |gpio: &Gpio| gpio.number.map_or_else(|| identifier(&gpio.label), |n| n.to_string());
    let level = |level: PinLevel| level.name().to_uppercase();
    let wires = &board.wires;
    let mut pins = comment([format!(
        "The pins of the {}. Numbers are the {}'s own GPIO numbers: check that your Arduino core uses those.",
        board.title(),
        if board.mcu.is_empty() { "MCU" } else { &board.mcu }
    )]);
    for (name, gpio) in [
        ("CLOCK", Some(&wires.clock)),
        ("DATA", Some(&wires.data)),
        ("CS", Some(&wires.cs)),
        ("DC", Some(&wires.dc)),
        ("RESET", wires.reset.as_ref()),
        ("BUSY", wires.busy.as_ref()),
    ] {
        pins += &constant(name, &gpio.map_or("-1".into(), pin));
    }

    let mut set_up = Vec::new();
    for held in &board.held {
        set_up.extend(comment([&held.doc]).lines().map(String::from));
        let (pin, level) = (pin(&held.pin), level(held.level));
        set_up.push(format!("InkspecDisplay::hold({pin}, {level});"));
    }
    set_up.extend([
        "// This works on any pins of any core. For hardware SPI, which is quicker and can be shared,".into(),
        "// replace it with your core's way to route `SPI` to these two pins.".into(),
        format!("{object}.useSoftwareSpi(CLOCK_PIN, DATA_PIN);"),
    ]);
    if let Some(second) = board.second_select(panel) {
        pins += &constant("CS2", &pin(second));
        set_up.push(format!("{object}.useSecondSelect(CS2_PIN);"));
    }
    if let Some(power) = &board.power {
        pins += &constant("POWER", &pin(&power.pin));
        let (rise, cut) = (power.rise.as_micros(), power.off_delay.as_micros());
        set_up
            .push(format!("{object}.usePowerPin(POWER_PIN, {}, {rise}, {cut});", level(power.on)));
    }
    if let Some(pulse) = board.reset_pulse {
        set_up.push(format!("{object}.useResetPulse({});", pulse.as_micros()));
    }
    if wires.busy_pull_up {
        set_up.push(format!("{object}.useBusyPullUp();"));
    }
    SketchWiring { pins, set_up }
}
