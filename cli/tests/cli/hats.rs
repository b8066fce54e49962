//! `show --board` for each Raspberry Pi HAT, on the mock.

use image::{Rgb, RgbImage};
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Platform;

use crate::mock::{INKY, Pi, Pins, WAVESHARE};
use crate::sandbox::*;

/// A Raspberry Pi as Pimoroni's installer leaves it, with `dtoverlay=spi0-0cs`.
fn inky(panel: &str, variant: u8, ink: u8) -> Pi {
    let selects: &[u32] = if variant == 21 { &[26, 16] } else { &[8] };
    let mut pi = Pi::new(panel, Pins { selects, ..INKY });
    pi.owners.clear();
    // The stored width and height play no part in Pimoroni's choice of driver.
    pi.eeprom = Some(vec![0, 0, 0, 0, ink, 12, variant]);
    pi
}

#[test]
fn an_inky_is_known_by_its_eeprom() {
    // The variants and ink bytes of `eeprom.py` in Pimoroni's library.
    for (panel, variant, ink) in [
        ("inky-phat-red-ht", 1, 2),
        ("inky-phat-black", 4, 1),
        ("inky-phat-ssd1608-yellow", 12, 3),
        ("inky-what-ssd1683-red", 18, 2),
        ("inky-phat-jd79661", 23, 7),
    ] {
        let mut pi = inky(panel, variant, ink);
        pi.shows("--board inky");
        assert!(pi.sandbox.text("stderr").contains(&format!("{panel}: ")));
        assert_eq!(pi.log[..3], ["i2c-address 80", "i2c-write 0 0", "i2c-read 0 29"]);
        assert!(pi.log.contains(&"pulled-up 17".into()) && pi.log.contains(&"output 8".into()));
    }
}

#[test]
fn an_image_needs_no_panel_before_it_and_comes_out_upright() {
    let mut pi = inky("inky-phat-black", 4, 1);
    // Without Pimoroni's overlay, the kernel keeps chip select.
    pi.owners.insert(8, "spi0 CS0");
    let image =
        RgbImage::from_fn(212, 104, |x, y| Rgb(if (x, y) == (3, 1) { BLACK } else { WHITE }));
    image.save(pi.sandbox.path("in.png")).unwrap();
    let glass = pi.shows("--board pimoroni-inky-phat in.png");
    assert!(glass == image::imageops::rotate90(&image));

    let card = pi.shows("--board pimoroni-inky-phat");
    assert_eq!([card[(4, 7)].0, card[(97, 7)].0], [WHITE, BLACK], "the wedge is not turned");
}

#[test]
fn the_wrong_inky_is_never_driven() {
    for (variant, ink, arguments, fault) in [
        (22, 6, "--board pimoroni-inky-phat", "use `--board pimoroni-inky-impression-7in3`"),
        (
            4,
            1,
            "inky-phat-red --board pimoroni-inky-phat",
            "this board has the panel `inky-phat-black`",
        ),
        (99, 1, "--board inky", "begins 00 00 00 00 01 0C 63"),
        (4, 255, "--board pimoroni-inky-phat", "no Inky that this release knows"),
        (4, 1, "--board inky missing.jpg", "missing.jpg: No such file"),
        (4, 1, "--board inky inky-phat-blak", "unknown panel"),
    ] {
        let mut pi = inky("inky-phat-black", variant, ink);
        pi.run(&format!("show {arguments}"), 1, fault);
        assert_eq!(pi.sim.totals().bytes, 0);
    }
}

#[test]
fn a_board_that_cannot_tell_asks_for_its_revision() {
    let mut pi = inky("inky-phat-red", 0, 0);
    pi.eeprom = None;
    pi.run("show --board pimoroni-inky-phat", 1, "or give --revision\n  black: ");
    pi.missing.push("/dev/i2c-1");
    pi.run("show --board inky", 1, "turn I2C on");
    pi.run("show --board pimoroni-inky-phat --revision blue", 2, "no revision `blue`");
    pi.run("show --board adafruit-bonnet-2in13", 2, "give --revision");
    pi.run("show --board waveshare-hat", 2, "takes any panel");
    pi.run("show --board magtag", 2, "does not run Linux");
    pi.shows("--board pimoroni-inky-phat --revision red");
}

#[test]
fn an_own_board_holds_its_pins_and_switches_power_with_a_low() {
    let mut pi = Pi::new(WINSTAR, Pins { power: None, ..WAVESHARE });
    let board = r#"format = 2
        [board]
        id = "own"
        mcu = "Raspberry Pi"
        power = { pin = 5, on = "low" }
        held = [{ pin = 6, level = "high", doc = "A memory card's chip select." }]
        pins = { clock = 11, data = 10, cs = 8, dc = 25, reset = 17, busy = 24 }"#;
    pi.sandbox.write("own.toml", board);
    pi.run(&format!("show {WINSTAR} --board own.toml"), 0, "refreshing");
    let levels =
        |line| pi.levels.iter().filter(move |it| it.1 == line).map(|it| it.2).collect::<Vec<_>>();
    assert_eq!((levels(5), levels(6)), (vec![true, false, true], vec![true]));
}

#[test]
fn two_chip_selects_need_their_lines() {
    let mut pi = Pi::new("waveshare-10in85", Pins { selects: &[8, 7], ..WAVESHARE });
    pi.run("show waveshare-10in85 --board waveshare-hat", 2, "give --cs and --cs2");
    pi.run(&format!("show {WINSTAR} --board waveshare-10in85-hat"), 2, "has one chip select");
    pi.run("show waveshare-10in85 --board waveshare-10in85-hat", 1, "add `dtoverlay=spi0-0cs`");
    pi.owners.clear();
    pi.shows("waveshare-10in85 --board waveshare-10in85-hat");
}

#[test]
#[ignore = "slow"]
fn every_revision_of_every_hat_shows_the_test_card() {
    let mut loader = Loader::new();
    let mut count = 0;
    for id in loader.board_ids() {
        let board = loader.board(&id, "".as_ref()).value.unwrap();
        for revision in
            board.revisions.iter().filter(|_| board.platform == Some(Platform::RaspberryPi))
        {
            let panel =
                revision.panel().unwrap_or_else(|| panic!("{id}, {} has no panel", revision.id));
            let (mut pi, flags) = match (&revision.eeprom, id.as_str()) {
                (Some(it), _) => {
                    (inky(&panel.id, it.variants[0], it.ink.unwrap_or(0)), String::new())
                }
                (None, id) => {
                    let pins = match (id.starts_with("waveshare"), panel.has_two_selects) {
                        (true, true) => Pins { selects: &[8, 7], ..WAVESHARE },
                        (true, false) => WAVESHARE,
                        // Adafruit's bonnet is wired as an Inky is.
                        (false, _) => INKY,
                    };
                    (Pi::new(&panel.id, pins), format!("--revision {}", revision.id))
                }
            };
            pi.owners.clear();
            pi.shows(&format!("--board {id} {flags}"));
            count += 1;
        }
    }
    assert!(count >= 25, "only {count} revisions were tried");
}
