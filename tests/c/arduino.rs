//! Sketches, built with Arduino's AVR core and run on a simulated Uno.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Ink, Mounting, Panel};
use inkspec_codegen::output::c::{self, Product};
use inkspec_sim::{Simulator, Trace};

use crate::compiler::{self, STRICT, files_in, run};
use crate::programs::{MONO, snippets};

/// Where Debian's `arduino-core-avr` puts it.
const CORE: &str = "/usr/share/arduino/hardware/arduino/avr";
const SKETCH: &str = "examples/TestCard/TestCard.ino";

/// With the flags of the Arduino IDE.
fn avr(compiler: &str, folder: &Path) -> Command {
    let mut command = Command::new(compiler);
    command.current_dir(folder).args(["-mmcu=atmega328p", "-Os", "-DF_CPU=16000000L"]);
    command.args(["-DARDUINO=10807", "-DDECIMAL_DIG=__DECIMAL_DIG__", "-flto"]);
    command.args(["-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"]);
    if compiler.ends_with("++") {
        command.args(["-std=gnu++11", "-fno-exceptions", "-fno-threadsafe-statics"]);
    }
    for part in ["cores/arduino", "variants/standard", "libraries/SPI/src"] {
        command.arg("-I").arg(Path::new(CORE).join(part));
    }
    command
}

/// The folder with the core's archive, and the simulated board.
fn tools() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let (folder, core) = (compiler::folder("avr-core"), Path::new(CORE).join("cores/arduino"));
        run(avr("avr-gcc", &folder).arg("-c").args(files_in(&core, "c")));
        let classes = ["cores/arduino/main.cpp", "libraries/SPI/src/SPI.cpp"];
        run(avr("avr-g++", &folder).arg("-c").args(classes.map(|path| Path::new(CORE).join(path))));
        run(Command::new("avr-gcc-ar")
            .arg("rcs")
            .arg(folder.join("core.a"))
            .args(files_in(&folder, "o")));
        let mut gcc = Command::new("gcc");
        gcc.current_dir(&folder).arg("-O2").args(STRICT).arg(compiler::program("uno.c"));
        run(gcc.args(["-lsimavr", "-lelf", "-ouno"]));
        folder
    })
}

/// Builds a sketch against the library in a folder.
fn build(folder: &Path, sketch: &Path) -> PathBuf {
    run(avr("avr-gcc", folder).args(STRICT).arg("-c").args(files_in(&folder.join("src"), "c")));
    let mut link = avr("avr-g++", folder);
    link.args(["-Wall", "-Wextra", "-Werror", "-Isrc", "-I"]).arg(compiler::program(""));
    link.args(files_in(folder, "o")).arg("-xc++").arg(sketch).arg("-xnone");
    run(link.arg(tools().join("core.a")).arg("-osketch.elf"));
    folder.join("sketch.elf")
}

fn library(test: &str, panel: &Panel, product: Option<Product>) -> PathBuf {
    let folder = compiler::folder(test);
    compiler::write(&folder, c::library(panel, &"panel".parse().unwrap(), product));
    folder
}

/// What the sketch's first lines say that it shows.
fn card(panel: &Panel, (x, y): (u32, u32), (width, height): (u32, u32)) -> Ink {
    let within = |left, top, across, down| {
        (left..left + across).contains(&x) && (top..top + down).contains(&y)
    };
    let is_letter = within(8, 8, 4, 24) || within(8, 8, 16, 4) || within(8, 18, 12, 4);
    let inks = panel.inks.iter().filter(|ink| **ink != Ink::White);
    match (0..).zip(inks).find(|(index, _)| within(8 + 16 * index, 40, 12, 12)) {
        Some((_, ink)) => *ink,
        None if is_letter || !within(2, 2, width - 4, height - 4) => Ink::Black,
        None => Ink::White,
    }
}

/// Runs the example, and replays what came out of its pins.
fn assert_shows_the_card(panel: &Panel, folder: &Path, is_turned: bool) {
    let firmware = build(folder, &folder.join(SKETCH));
    let sizes = run(Command::new("avr-size").arg(&firmware));
    let sizes: Vec<u32> = sizes.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert!(sizes[1] + sizes[2] < 1024, "the sketch leaves less than half the RAM: {sizes:?}");

    let controller = &panel.controller;
    let busy = controller.commands.iter().filter(|command| command.busy);
    let mut uno = Command::new(tools().join("uno"));
    uno.arg(firmware).arg(u8::from(controller.family.busy_is_high()).to_string());
    let printed = run(uno.args(busy.map(|command| command.opcode.to_string())));
    let simulator = Simulator::new(&panel.id).unwrap();
    simulator.replay(&Trace::parse(printed.split_once("mark sketch").unwrap().1).unwrap());
    assert_eq!(simulator.finish(), [], "{}", panel.id);
    assert!(simulator.is_asleep());

    let (picture, width, height) = (simulator.picture(), panel.width.into(), panel.height.into());
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let wanted = match is_turned {
            true => card(panel, (y, width - 1 - x), (height, width)),
            false => card(panel, (x, y), (width, height)),
        };
        assert_eq!(picture.ink(x, y), wanted, "{} at {x}, {y}", panel.id);
    }
}

/// The last has a frame that a 16-bit `size_t` cannot count.
#[test]
#[ignore = "needs Arduino's AVR core and simavr"]
fn cross_the_example_shows_its_card_on_an_uno() {
    for id in [MONO, "gdew0213c38", "mt-depg0583rwu790f2"] {
        let panel = crate::panel(id);
        assert_shows_the_card(&panel, &library(id, &panel, None), false);
    }
}

#[test]
#[ignore = "needs Arduino's AVR core and simavr"]
fn cross_a_boards_example_uses_its_pins_and_its_mounting() {
    let folder = compiler::folder("own-board");
    let text = "format = 2\n[board]\nid = \"mine\"\nname = \"Mine\"\nmcu = \"ATmega328P\"\n\
        [board.pins]\nclock = 3\ndata = 2\ncs = 10\ndc = 9\nreset = 8\nbusy = 7\n";
    fs::write(folder.join("mine.toml"), text).unwrap();
    let (board, panel) =
        (Loader::new().board("mine.toml", &folder).value.unwrap(), crate::panel(MONO));
    let product =
        Product { board: &board, mounting: Mounting { rotation: 90, is_mirrored: false } };
    assert_shows_the_card(&panel, &library("software-spi", &panel, Some(product)), true);
}

#[test]
#[ignore = "needs Arduino's AVR core and simavr"]
fn cross_the_adapter_for_adafruit_gfx_draws_and_the_manuals_sketch_builds() {
    let folder = library("gfx", &crate::panel(MONO), None);
    let mut host = Command::new("g++");
    host.current_dir(&folder)
        .args(STRICT)
        .args(["-Isrc", "-xc++"])
        .arg(compiler::program("gfx.cpp"));
    run(host.args(files_in(&folder.join("src"), "c")).arg("-ogfx"));
    run(&mut Command::new(folder.join("gfx")));

    fs::write(folder.join("manual.ino"), snippets("cpp")).unwrap();
    build(&folder, &folder.join("manual.ino"));
}
