//! Board files, and a frame from `inkspec convert`, as users of release b227ec2 stored them.

use std::time::Duration;

use inkspec::Rotation;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Basis, Board, Mounting, PinLevel};
use inkspec_sim::Simulator;

use crate::archive::patched_on;

inkspec::board!(mod product = "tests/driver/archived/board_nrf52840.toml");

fn board(name: &str) -> Board {
    let loaded = Loader::new().board(&format!("tests/driver/archived/{name}.toml"), "".as_ref());
    assert_eq!(loaded.diagnostics, []);
    loaded.value.unwrap()
}

fn pins(board: &Board) -> String {
    let pins = board.pins().into_iter();
    Vec::from_iter(pins.map(|(usage, pin)| format!("{usage} {}", pin.number.unwrap()))).join(", ")
}

#[test]
fn a_linux_board_keeps_its_wiring() {
    let board = board("board_linux");
    let wiring = "clock 11, data 10, cs 8, cs2 7, dc 25, reset 17, busy 24, power 18, held 22";
    assert_eq!(pins(&board), wiring);
    assert!(board.wires.busy_pull_up);
    assert_eq!(board.held[0].level, PinLevel::High);
    assert_eq!(board.reset_pulse, Some(Duration::from_millis(3)));
    assert_eq!(board.spi_clock.unwrap().to_string(), "2 MHz");
    let (spidev, power) = (board.spidev.unwrap(), board.power.unwrap());
    assert_eq!([spidev.device, spidev.gpio_chip], ["/dev/spidev1.2", "/dev/gpiochip3"]);
    assert_eq!(power.on, PinLevel::Low);
    assert_eq!([power.rise, power.off_delay], [20, 2_000].map(Duration::from_millis));
}

#[test]
fn it_keeps_its_words_and_its_revisions() {
    let board = board("board_linux");
    assert_eq!([&board.title(), &board.aliases[0]], ["Example Shelf label", "SL-2"]);
    assert_eq!(board.doc, "A board with two chip selects.");
    assert_eq!(board.conflicts, ["The silkscreen swaps the two chip selects."]);
    assert_eq!(board.sources[0].url, "https://example.com/schematic.pdf");

    let [first, second, third] = &board.revisions[..] else { panic!("{:?}", board.revisions) };
    assert_eq!([&first.glass, &first.markings[0]], ["XY-1", "FPC-1 rev.a"]);
    assert_eq!(first.mounting, Some(Mounting { rotation: 90, is_mirrored: true }));
    assert_eq!(second.mounting, Some(Mounting { rotation: 180, is_mirrored: false }));
    let eeprom = first.eeprom.as_ref().unwrap();
    assert!(eeprom.matches(4, 1) && !eeprom.matches(4, 2) && !eeprom.matches(2, 1));
    assert_eq!(first.panel().unwrap().id, "two-selects");
    assert_eq!(second.panel().unwrap().id, "gdew0213c38");
    assert_eq!(third.fitted.as_ref().unwrap().basis, Basis::Similar);
}

#[test]
fn an_nrf52840_board_keeps_its_pins_and_its_load_address() {
    let board = board("board_nrf52840");
    assert_eq!(pins(&board), "clock 31, data 29, cs 30, dc 28, reset 34");
    assert_eq!(board.uf2_start, Some(0x26000));
}

#[test]
fn its_probe_finds_the_driver_which_shows_a_stored_frame() {
    use product::{PROBE, Revision, red};
    let sim = Simulator::new("tests/driver/archived/converted_pixels.toml").unwrap();
    for (reply, revision) in [([0xFF; 3], Revision::Unknown), ([1, 2, 3], Revision::Red)] {
        sim.set_reply(0x70, &reply);
        let found = PROBE.identify(&mut sim.read_bus(), &mut sim.reset(), &mut sim.delay());
        assert_eq!(found.unwrap(), revision);
    }
    assert_eq!(Revision::Red.rotation(), Rotation::Deg270);

    let frame = red::Image::from_bytes(include_bytes!("archived/converted_pixels.bin"));
    let mut display = red::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    display.show(&frame).unwrap();
    assert_eq!(sim.picture(), patched_on(24));
}
