//! How many bytes go out under one chip select.

use embedded_hal::spi::SpiDevice;
use inkspec::bus::{FourWire, ThreeWire, ViaRam};
use inkspec::{checked, units::millivolts};
use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::load::Loader;
use inkspec_sim::{Ink, MisuseKind, Picture, Simulator, block_on};

use crate::bytewise::{self, modes::PARTIAL};
use crate::support::{Glass, Sheet, bench};

inkspec::panel!(mod seven_inks = "waveshare-7in3f");

/// embassy-stm32 asserts that a DMA transfer is at most 65,535 bytes.
#[test]
fn a_plane_of_192_000_bytes_goes_out_in_writes_that_dma_can_count() {
    let sim = Simulator::new("waveshare-7in3f").unwrap();
    // Each band of 60 rows is in another ink: code 0 is black, and 1 is white.
    let bytes: Vec<u8> = (0..192_000).map(|index| 0x11 * (index / 24_000 % 2) as u8).collect();
    let image = seven_inks::Image::from_bytes(bytes.as_slice().try_into().unwrap());
    seven_inks::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay())
        .show(&image)
        .unwrap();
    let bands = |_, y: u32| [Ink::Black, Ink::White][y as usize / 60 % 2];
    assert!(sim.picture() == Picture::from_fn(800, 480, bands));
    assert!((4_096..65_535).contains(&sim.totals().largest_transfer));
}

#[test]
fn chip_select_rises_after_each_byte_on_every_bus_where_the_controller_needs_it() {
    let (sim, mut sheet) = (bytewise::Color::simulator(), Sheet::new(bytewise::Frame::new()));
    let vcom = checked!(bytewise::commands::Vcom { level: millivolts(-2000) });
    let booster = checked!(bytewise::commands::Booster { ..bytewise::commands::Booster::RESET });
    macro_rules! run {
        ($display:ident, $bus:expr, $settle:expr) => {
            let display = bytewise::$display::with_bus($bus, sim.reset(), sim.busy(), sim.delay());
            let mut display = display.with_settings((vcom, booster));
            for _ in 0..2 {
                let old = sheet.frame.clone();
                sheet.touch(sim.totals().refreshes);
                $settle(display.update(PARTIAL.changes(&old, &sheet.frame))).unwrap();
            }
            let mut chip = $settle(display.wake()).unwrap();
            $settle(chip.send(&booster)).unwrap();
            $settle(chip.finish()).unwrap();
            sheet.assert_on(&sim);
            assert_eq!(sim.totals().transactions, sim.totals().bytes);
        };
    }
    run!(Display, ViaRam::new(FourWire::new(sim.spi(), sim.dc())), std::convert::identity);
    run!(Display, ThreeWire::new(sim.spi_3wire()), std::convert::identity);
    run!(AsyncDisplay, sim.read_bus(), block_on);
}

#[test]
fn it_does_so_without_a_compiled_driver_too() {
    let sim = bytewise::Color::simulator();
    let panel = Loader::new().panel(bytewise::Color::PANEL, "".as_ref()).value.unwrap();
    let mut driver = Interpreter::new(&panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    driver.show(&panel.modes[0], |_, _| Ink::Black).unwrap();
    assert_eq!((sim.totals().largest_transfer, sim.finish()), (1, vec![]));
}

#[test]
fn the_simulator_reports_chip_select_held_over_two_bytes() {
    let (sim, ..) = bench!(bytewise);
    sim.spi().write(&[0x7F, 0x7F]).unwrap();
    let kinds: Vec<MisuseKind> = sim.misuse().iter().map(|misuse| misuse.kind).collect();
    assert_eq!(kinds, [MisuseKind::ChipSelectHeld]);
}
