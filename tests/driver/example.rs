//! The example in a driver's documentation compiles, and shows its picture.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

use inkspec_codegen::load::Loader;
use inkspec_codegen::output::rust;
use inkspec_sim::{Ink, Simulator};

type Outcome = Result<(), Box<dyn Error>>;

fn source(id: &str) -> String {
    rust::source(&Loader::new().panel(id, "".as_ref()).value.unwrap())
}

/// The code block of a driver's documentation, without its comments and its spaces.
fn documented_example(id: &str) -> String {
    let source = source(id);
    let (before, rest) = source.split_once("#[cfg_attr(not(doctest), doc = \" ```\")]\n").unwrap();
    assert!(!before.contains("# Evidence") && !before.contains("# Errata"));
    let lines = rest.lines().map(|line| line.strip_prefix("///").unwrap());
    let code = lines.take_while(|line| *line != " ```").flat_map(|line| line.split("//").next());
    code.flat_map(str::split_whitespace).collect()
}

/// Runs some code, which has to be the panel's example and to leave a disc of this ink.
macro_rules! assert_example {
    ($sim:ident, $id:ident, $ink:ident, { $($code:tt)* }) => {{
        let code: String = stringify!($($code)*).split_whitespace().collect();
        assert_eq!(documented_example($id), code);
        $($code)*
        let picture = $sim.picture();
        assert_eq!(picture.ink(picture.width() / 2, picture.height() / 2), Ink::$ink);
        assert_eq!(picture.ink(0, 0), Ink::White);
        assert_eq!($sim.finish(), []);
        Ok(())
    }};
}

#[test]
fn a_small_panel_draws_on_a_frame() -> Outcome {
    use crate::winstar as panel;
    let id = "waa0213a2aaa6nxxx000";
    let sim = Simulator::new(id)?;
    let (spi, dc, reset, busy, delay) = (sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    assert_example!(sim, id, Black, {
        use embedded_graphics::prelude::*;
        use embedded_graphics::primitives::{Circle, PrimitiveStyle};
        use panel::{Color, Display, Frame};

        let mut display = Display::new(spi, dc, reset, busy, delay);

        let style = PrimitiveStyle::with_fill(Color::Black);
        let disc = Circle::with_center(Point::new(61, 125), 61).into_styled(style);
        let mut frame = Frame::new();
        disc.draw(&mut frame)?;
        display.show(&frame)?;
    })
}

#[test]
fn a_large_panel_draws_in_pages_and_in_its_colour() -> Outcome {
    use crate::microtips as panel;
    let id = "mt-depg0583rwu790f2";
    let sim = Simulator::new(id)?;
    let (spi, dc, reset, busy, delay) = (sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    assert_example!(sim, id, Red, {
        use embedded_graphics::prelude::*;
        use embedded_graphics::primitives::{Circle, PrimitiveStyle};
        use panel::{Color, Display, ROW_BYTES, modes};

        let mut display = Display::new(spi, dc, reset, busy, delay);

        let style = PrimitiveStyle::with_fill(Color::Red);
        let disc = Circle::with_center(Point::new(324, 240), 240).into_styled(style);
        let mut rows = [0; 8 * ROW_BYTES];
        display.update(modes::FULL.paged(&mut rows, |page| _ = disc.draw(page)))?;
    })
}

#[test]
fn a_panel_with_two_chip_selects_gets_their_bus() -> Outcome {
    use crate::halves as panel;
    let id = "tests/driver/panels/halves.toml";
    let sim = Simulator::new(id)?;
    let (spi_bus, [cs1, cs2], dc) = (sim.spi_bus(), sim.chip_selects(), sim.dc());
    let (reset, busy, delay) = (sim.reset(), sim.busy(), sim.delay());
    assert_example!(sim, id, Black, {
        use embedded_graphics::prelude::*;
        use embedded_graphics::primitives::{Circle, PrimitiveStyle};
        use panel::{Color, Display, Frame};

        let bus = inkspec::bus::TwoSelects::new(spi_bus, cs1, cs2, dc);
        let mut display = Display::with_bus(bus, reset, busy, delay);

        let style = PrimitiveStyle::with_fill(Color::Black);
        let disc = Circle::with_center(Point::new(24, 8), 8).into_styled(style);
        let mut frame = Frame::new();
        disc.draw(&mut frame)?;
        display.show(&frame)?;
    })
}

#[test]
fn a_panel_that_reads_is_given_its_reading() -> Outcome {
    use crate::branching as panel;
    let id = "tests/driver/panels/branching.toml";
    let (sim, reading) = (Simulator::new(id)?, 25);
    let (spi, dc, reset, busy, delay) = (sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    assert_example!(sim, id, Black, {
        use embedded_graphics::prelude::*;
        use embedded_graphics::primitives::{Circle, PrimitiveStyle};
        use panel::{Color, Display, Frame};

        let bus = inkspec::bus::FourWire::new(spi, dc);
        let bus = inkspec::bus::Assumed::new(bus, reading);
        let mut display = Display::with_bus(bus, reset, busy, delay);

        let style = PrimitiveStyle::with_fill(Color::Black);
        let disc = Circle::with_center(Point::new(8, 8), 8).into_styled(style);
        let mut frame = Frame::new();
        disc.draw(&mut frame)?;
        display.show(&frame)?;
    })
}

#[test]
#[ignore = "runs cargo"]
fn the_users_crate_gains_no_doctest_and_documents_without_a_warning() -> Outcome {
    let inkspec = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("example");
    fs::create_dir_all(root.join("src"))?;
    let manifest = format!(
        "[package]\nname = \"firmware\"\nedition = \"2021\"\n[workspace]\n[dependencies]\n\
        inkspec = {{ path = {inkspec:?}, default-features = false }}\n"
    );
    fs::write(root.join("Cargo.toml"), manifest)?;
    fs::copy(inkspec.join("Cargo.lock"), root.join("Cargo.lock"))?;
    fs::write(root.join("src/lib.rs"), "#![no_std]\npub mod screen;\n")?;
    fs::write(root.join("src/screen.rs"), source("tests/driver/panels/branching.toml"))?;

    let cargo = |arguments: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).args(["--target-dir", "target"]).current_dir(&root);
        let output = cargo.env("RUSTDOCFLAGS", "-D warnings").output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(cargo(&["test", "--doc"]).contains("running 0 tests"));
    cargo(&["doc", "--no-deps"]);
    let page = fs::read_to_string(root.join("target/doc/firmware/screen/enum.Panel.html"))?;
    assert!(page.contains("rust-example-rendered"));
    Ok(())
}
