//! Traces and helpers that the tests of several tools share.

use std::path::Path;

use inkspec_codegen::literal::hex;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;
use inkspec_sim::{Ink, Trace};

/// The DKE waveform from krzychb/esp-epaper-29-dke (Apache-2.0, copyright Espressif Systems).
pub const LUT: &str = "90 50 A0 50 50 00 00 00 00 10 A0 A0 80 00 90 50 A0 50 50 00 00 00 00 10 A0 A0 80 00 00*7 \
    17 04 00*3 0B 04 00*3 06 05 00*3 04 05 00*3 01 0E 00*3 01 00*9";

pub const UC_WAKE: &str = "rst 0\ndelay 10000\nrst 1\ndelay 10000\ncmd 04\nwait\n";
pub const UC_SLEEP: &str = "cmd 02\nwait\ncmd 07 A5\n";

/// The EPA128296A101A datasheet's program, which fills RAM from the bottom up.
pub fn epa_program(pixels: &str) -> String {
    let commands =
        |list: &str| list.split(", ").map(|bytes| format!("cmd {bytes}\n")).collect::<String>();
    let geometry = commands("74 54, 7E 3B, 01 27 01 00, 11 01, 44 00 0F, 45 27 01 00 00, 3C 01");
    let voltages = commands("2C 26, 03 17, 04 41 00 32, 3A 30, 3B 0A");
    let update = commands(&format!("32 {LUT}, 4E 00, 4F 27 01, 24 {pixels}, 22 C7, 20"));
    format!(
        "rst 0\ndelay 10000\nrst 1\ndelay 10000\nwait\ncmd 12\nwait\n{geometry}{voltages}{update}wait\ncmd 10 01\n"
    )
}

/// One bit for each pixel of picture A.
pub fn plane(width: u32, height: u32, inks: &[Ink], is_one: impl Fn(Ink) -> bool) -> String {
    let picture = inkspec_traces::picture_a(width, height, inks);
    let byte =
        |x: u32, y: u32| (x..x + 8).fold(0, |byte, x| byte << 1 | u8::from(is_one(picture(x, y))));
    hex(&(0..height)
        .flat_map(|y| (0..width).step_by(8).map(move |x| (x, y)))
        .map(|(x, y)| byte(x, y))
        .collect::<Vec<_>>())
}

pub fn panel(id: &str) -> Panel {
    Loader::new().panel(id, Path::new("")).value.unwrap()
}

pub fn diff(panel: &Panel, text: &str) -> Vec<String> {
    inkspec_traces::diff(panel, &Trace::parse(text).unwrap())
        .unwrap()
        .iter()
        .map(|difference| difference.words(&panel.controller))
        .collect()
}
