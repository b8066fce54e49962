//! What users have stored keeps working. Nothing in `archived/`, and no byte here, may be regenerated.

use inkspec::State;

use crate::support::{PARTIAL, Sheet, bench, refreshes};

/// `inkspec generate` output of release 0.1.
#[allow(clippy::all)]
mod release_0_1 {
    include!("archived/release_0_1.rs");
}

impl crate::support::Glass for release_0_1::Color {
    const PANEL: &str = "tests/driver/archived/release_0_1.toml";
    const INKS: &[(Self, inkspec_sim::Ink)] = &[(Self::Black, inkspec_sim::Ink::Black), (Self::White, inkspec_sim::Ink::White)];
}

#[test]
fn generated_source_of_release_0_1_still_drives_its_panel() {
    let sim = <release_0_1::Color as crate::support::Glass>::simulator();
    let display = release_0_1::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    let vcom = inkspec::checked!(release_0_1::commands::Vcom { level: inkspec::units::volts(-2) });
    let (mut display, mut sheet) = (display.with_settings(vcom), Sheet::new(release_0_1::Frame::new()));
    for seed in 0..3 {
        let area = sheet.touch(seed);
        display.update(release_0_1::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
        sheet.assert_on(&sim);
    }
    assert_eq!(refreshes(&sim), [0xC7, 0xCF, 0xCF]);
}

#[test]
fn state_saved_by_release_0_1_still_resumes() {
    let (sim, mut display, mut sheet) = bench!(winstar);
    display.show(&sheet.frame).unwrap();
    sim.take_trace();
    println!("{:?}", display.state());
    let mut display = crate::winstar::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    display.resume(State::from_bytes([0; 14]));
    let area = sheet.touch(1);
    display.update(crate::winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
    assert_eq!(refreshes(&sim), [PARTIAL]);
    sheet.assert_on(&sim);
}
