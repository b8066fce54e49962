//! Published grey and colour LUTs leave the inks that their authors say.

use inkspec_sim::Ink::{self, *};
use inkspec_sim::Simulator;

use crate::bench::*;

/// What a LUT makes of the codes 0 to 3, and what the simulator says that it cannot tell.
fn shown(controller: &str, inks: &str, setup: &str) -> ([Ink; 4], Vec<String>) {
    let simulator = small(controller, inks, "");
    let window = if controller == "ssd1677" {
        "cmd 44 00 00 1F 00; cmd 45 00 00 0F 00; cmd 4E 00 00; cmd 4F 00 00"
    } else {
        SSD_WINDOW
    };
    play(&simulator, &[window, "cmd 24 55*64; cmd 26 33*64", setup, "cmd 22 C7; cmd 20; wait"]);
    assert_eq!(kinds(&simulator), []);
    (first_inks(&simulator), Simulator::doubts(&simulator))
}

/// From M5GFX's `Panel_SSD1677.cpp` (FreeBSD licence, copyright lovyan03 and M5Stack), which gives
/// the rows as white, light, dark and black.
#[test]
fn m5gfx_has_four_greys_in_each_of_its_luts() {
    let luts = [
        "55*5 5A AA AA 00 00 AA 95 55*3 5A 82 AC 00 00 AA A5 55*3 5A AC 00*3 AA*4 55*3 50 00*12 \
         01*4 00 01*4 00 01*4 00 01*4 00 02*4 00 02*4 00 02*4 00 02*4 00*11 8F*5",
        "55*5 5A AA AA 00 00 AA 95 55*3 5A 82 A0 00 00 AA A5 55*3 5A A0 00*3 AA*4 55*3 50 00*12 \
         02*4 00 02*4 00 02*4 00 02*4 00 02*4 00 02*4 00 02*4 00 02*4 00*11 8F*5",
        "55 AA 55 AA AA AA A0 00*3 55 AA 55 AA AA A8 00*4 55 AA 55 AA A0 00*5 55 AA 55 00*17 \
         0E*4 00 0A*4 00 0E*4 00 01*4 00 01*4 00 01*4 00 01*4 00*16 FF*5",
        "66 66 00 4A 88 00*5 66 66 80 62 00*6 66 66 88 60 00*6 66 66 A8 44 04 00*15 \
         05*4 00 05*4 01 08 0B 02 03 01 0C 02 07 02 01 01 00 02 00 01 00*25 22*5",
    ];
    for lut in luts {
        let shown = shown("ssd1677", BLACK_WHITE, &format!("cmd 32 {lut}"));
        assert_eq!(shown, ([White, Light, Dark, Black], vec![]), "{lut}");
    }
}

/// From Pimoroni's `inky.py` (MIT, copyright Pimoroni Ltd), which sends the codes 0, 1 and 3.
#[test]
fn an_inky_phat_has_its_three_inks() {
    let red = "cmd 04 41 AC 32; cmd 32 48 A0 10 10 13 00 00 48 A0 80 00 03 00*9 48 A5 00 BB 00*10 \
        40 0C 20 0C 06 10 08 04 04 06 04 08 08 10 10 02 02 02 40 20 02*5 00*10";
    // Here VSH1 is the low voltage, with a code that the datasheet does not list.
    let yellow = "cmd 04 07 AC 32; cmd 32 FA 94 8C C0 D0 00 00 FA 94 2C 80 E0 00 00 FA 00*6 \
        FA 94 F8 80 50 00 CC BF 58 FC 80 D0 00 11 \
        40 10 40 10 08 08 10 04 04 10 08 08 03 08 20 08 04 00 00 10 10 08 08 00 20 00*10";
    for (colour, setup) in [(Red, red), (Yellow, yellow)] {
        let inks = format!(r#"["black", "white", "{colour}"]"#);
        let ([black, white, _, coloured], doubts) = shown("ssd1675a", &inks, setup);
        assert_eq!(([black, white, coloured], doubts), ([Black, White, colour], vec![]));
    }
}

#[test]
fn a_lut_that_cannot_be_judged_is_a_doubt_and_no_misuse() {
    let three_levels = "cmd 32 60 00*6 64 00*6 64 00*6 90 00*13 1E 1E 06 00*32";
    let cases = [("ssd1675a", three_levels, "between"), ("ssd1685", "cmd 32 11*20", "no layout")];
    for (controller, lut, words) in cases {
        let (_, doubts) = shown(controller, BLACK_WHITE, lut);
        assert!(matches!(&doubts[..], [doubt] if doubt.contains(words)), "{doubts:?}");
    }
}
