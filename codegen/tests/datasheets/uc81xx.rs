//! The UC81xx controllers and the two panels whose datasheets use them.
//!
//! Expected bytes come from the datasheets and from the drivers that each description cites.

use std::path::Path;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Action, Ink, Need, Panel, Role, Window};

use crate::support::*;

const MICROTIPS: &str = "mt-depg0583rwu790f2";
const C38: &str = "gdew0213c38";

const RED: &str = "'red'";
const FOUR: &str = "'yellow', 'red'";
const SIX: &str = "'yellow', 'red', 'blue', 'green'";
const SEVEN: &str = "'yellow', 'red', 'blue', 'green', 'orange'";
const WINDOW: Window = Window { x_start: 16, x_end: 47, y_start: 48, y_end: 63 };

fn description(chip: &str, (width, height): (u16, u16), inks: &str, rest: &str) -> String {
    format!(
        "format = 1\n[panel]\nid = 'test'\ncontroller = '{chip}'\nwidth = {width}\n\
         height = {height}\ninks = ['black', 'white', {inks}]\n{rest}"
    )
}

fn broken_rules(text: &str) -> Vec<Rule> {
    let loaded = Loader::new().panel_from_text("test.toml", text, Path::new("."));
    loaded.diagnostics.iter().map(|diagnostic| diagnostic.rule).collect()
}

/// The code of an ink in each plane that a full refresh writes.
fn codes(panel: &Panel, ink: Ink) -> Vec<u8> {
    let planes = panel.modes[0].write.iter().filter_map(|step| match &step.action {
        Action::Write(plane) => Some(plane.codes[&ink]),
        _ => None,
    });
    planes.collect()
}

#[test]
fn tables_hold_the_datasheets_values() {
    assert_tables(
        "
        uc8151c vgh 00=16V 01=15V 03=13V
        uc8151c vsh 00=2.4V 07=3.8V 26=10V 2B=11V 3F=11V
        uc8151c vsl 00=-2.4V 07=-3.8V 26=-10V 2B=-11V 2C=-11V
        uc8151c vsh2 03=3V 2A=10.8V 3F=11V
        uc8151c vcom 00=-0.1V 02=-0.2V 3A=-3V 3B=-
        uc8151c frame_rate 09=29Hz 0F=4Hz 11=57Hz 1A=43Hz 21=114Hz 29=150Hz 2A=72Hz 31=171Hz
        uc8151c frame_rate 39=200Hz 3A=100Hz 3C=50Hz 3F=29Hz 00=- 38=-
        uc8151c soft_start_time 00=10ms 03=40ms
        uc8151c off_time 00=0.27us 02=0.4us 04=0.8us 05=1.54us 07=6.58us
        uc8151c sensor_offset 00=0°C 07=7°C 08=-8°C 0F=-1°C
        uc8151c non_overlap 02=7.92us 0F=42.24us
        uc8151c sense_time 00=3s 01=5s 02=8s 03=10s
        uc8179c vgh 00=9V 03=12V 04=17V 07=20V
        uc8179c vsh 00=2.4V 11=5.8V 22=9.2V 3A=14V 3F=15V
        uc8179c vsl 00=-2.4V 33=-12.6V 3A=-14V 3F=-15V
        uc8179c vcom 00=-0.1V 1B=-1.45V 36=-2.8V 4F=-4.05V 50=-
        uc8179c frame_rate 00=5Hz 03=20Hz 04=30Hz 06=50Hz 0B=100Hz 0C=110Hz 0D=130Hz 0F=200Hz
        uc8179c non_overlap 02=8.004us
        uc8179c low_supply 00=2.2V 03=2.5V
        uc8151d vgh 00=20V 03=17V
        uc8151d vsh 00=6.4V 26=14V 2B=15V 3F=15V
        uc8151d vsl 00=-6.4V 2B=-15V
        uc8151d vsh2 00=2.4V 2B=11V
        uc8151d vcom 14=-1.1V 3F=-3V
        uc8176c vsh 2B=11V
        uc8276c vgh 00=20V 0A=10V 0B=-
        uc8276c vsh 10=5.6V 3F=15V
        uc8276c vsl 10=-5.6V 3F=-15V
        uc8276c vsh2 0D=5V 3F=15V 40=- 80=2.4V A0=5.6V FE=15V FF=-
        uc8276c vcom 00=-0.1V 2B=-4.4V 7E=-12.7V 7F=-
        uc8276c frame_rate 09=50Hz 17=120Hz 18=130Hz 1F=200Hz
        uc8175c vgh 00=16V 05=11V 07=11V
        uc8175c frame_rate 00=2.5Hz 13=50Hz 27=100Hz 3F=100Hz
        uc8175c pump_time 00=20ms 03=50ms
        uc8175c pump_rate 00=1kHz 03=8kHz
        uc8159c vgh 00=20V 01=19V
        uc8159c vsh2 00=3V 05=4V 3C=15V 3D=-
        uc8159c vsl2 05=-4V 3C=-15V
        uc8159c vcom 01=- 02=-0.1V 04=-0.2V 50=-4V 7F=-4V
        uc8159c frame_rate 22=59Hz 29=143Hz 3A=100Hz 3C=50Hz
        uc8159c off_time 00=0.26us 07=6.77us
        uc8159c sensor_offset 07=3.5°C 08=-4°C 0F=-0.5°C
        il0376f vsh2 08=4V 1C=8V 1D=4V
        il0376f vsl2 03=-3V 1C=-8V
        il0376f vcom 00=0V 03=-0.3V 1E=-3V 3F=-3V
        il0376f frame_rate 09=20Hz 2A=50Hz 39=137Hz
        il91874 vsh 17=7V 2B=11V 2C=-
        il91874 vsh2 03=3V 43=-3V
        il91874 vcom 3A=-3V 4E=-4V 4F=-
        il91874 frame_rate 00=156.25Hz 10=- 3A=81.8Hz 50=100.18Hz 90=50.09Hz C2=20.22Hz FF=-
        il91874 soft_start_time 03=100ms
        il91874 sensor_offset 07=7°C 0C=-4°C
        jd79661 vgh 00=20V 01=17V 03=10V",
    );
}

#[test]
fn registers_reset_to_the_datasheets_bytes() {
    assert_reset_values(&[
        ("uc8151c", "01 03 00 26 26 03, 03 00, 06 17 17 17, 07 A5, 30 3C, 41 00, 42 00 00 00"),
        ("uc8151c", "50 D7, 60 22, 61 00 00 00, 80 10, 82 00, 90 00 07 00*4 01, E3 00"),
        ("uc8179c", "00 0F, 01 07 17 3A 3A 03, 06 17*4, 15 00, 2A 00 00, 30 06, 50 31 07"),
        ("uc8179c", "52 02, 61 03 20 02 58, 90 00 00 03 1F 00 00 02 57 01, E4 03"),
        ("uc8276c", "00 0F 0D, 01 03 10 3F 3F 0D, 2A 00 00 00 FF 00, 30 09"),
        ("uc8175c", "00 0F, 01 03 00 26 26, 06 0F, 30 13, 50 D2, 90 00 07 00 00 01, E3 33"),
        ("uc8159c", "00 07 00, 01 08 01 05 05, 06 17 17 17, 30 3C, 50 F7, 82 02"),
        ("il0376f", "00 0F, 01 03 00 08 08, 06 0F 0E 0D, 30 2A, 50 17"),
        ("il91874", "00 07, 01 03 00 26 26 03, 30 3C, 50 D7"),
        ("jd79661", "00 0F 09, 50 97"),
    ]);
}

#[test]
fn command_tables_have_every_opcode_of_their_datasheets() {
    assert_eq!(
        opcodes("IL0373", |_| true),
        "00 01 02 03 04 05 06 07 10 11 12 13 20 21 22 23 24 30 40 41 42 43 50 51 60 61 70 71 80 \
         81 82 90 91 92 A0 A1 A2 E0 E3 E5"
    );
    assert_eq!(
        opcodes("GD7965", |_| true),
        "00 01 02 03 04 05 06 07 10 11 12 13 15 17 20 21 22 23 24 25 2A 2B 30 40 41 42 43 44 50 \
         51 52 60 61 65 70 71 80 81 82 90 91 92 A0 A1 A2 E0 E3 E4 E5 E7"
    );
    assert_eq!(
        opcodes("il0376f", |_| true),
        "00 01 02 03 04 05 06 10 11 12 13 20 21 22 23 24 25 26 27 30 40 41 42 43 50 51 60 61 70 \
         71 80 81 82"
    );
}

#[test]
fn waveform_commands_have_the_datasheets_lengths() {
    for (chip, expected) in [
        ("uc8151c", &[44, 42, 42, 42, 42][..]),
        ("uc8179c", &[60, 42, 60, 60, 60, 42]),
        ("uc8276c", &[56, 42, 56, 56, 56]),
        ("uc8175c", &[42, 42]),
    ] {
        let commands = &controller(chip).commands;
        let layouts = commands.iter().filter_map(|command| command.waveform.as_ref());
        assert_eq!(layouts.map(|layout| layout.length()).collect::<Vec<_>>(), expected, "{chip}");
    }
}

#[test]
fn busy_and_preconditions_follow_the_datasheet() {
    assert_eq!(opcodes("uc8179c", |c| c.busy), "02 04 07 12 17 42 A1");
    assert_eq!(opcodes("uc8179c", |c| c.needs.contains(&Need::Analog)), "12");
    assert_eq!(opcodes("uc8179c", |c| c.needs.contains(&Need::AnalogOff)), "07");
    assert_eq!(opcodes("uc8179c", |c| c.role == Some(Role::OtpProgram)), "A0 A1");
}

#[test]
fn the_microtips_sends_the_explicit_sequence_of_its_twins() {
    let init =
        "reset, wait, 01 07 07 3F 3F, 04, wait, 00 0F, 61 02 88 01 E0, 15 00, 50 11 07, 60 22";
    assert_update(MICROTIPS, "full", &[init, "10 black, 13 colour, 12, wait, 02, wait, 07 A5"]);
    let panel = panel(MICROTIPS);
    let planes = [Ink::Black, Ink::White, Ink::Red].map(|ink| codes(&panel, ink));
    assert_eq!(planes, [[0, 0], [1, 0], [1, 1]]);
}

#[test]
fn the_c38_sends_yellow_as_zero_and_floats_its_border_before_sleep() {
    let init = "reset, wait, 06 17 17 17, 04, wait, 00 8F, 61 68 00 D4, 50 77";
    assert_update(C38, "full", &[init, "10 black, 13 colour, 12, wait, 50 F7, 02, wait, 07 A5"]);
    let panel = panel(C38);
    let planes = [Ink::Black, Ink::White, Ink::Yellow].map(|ink| codes(&panel, ink));
    assert_eq!(planes, [[0, 1], [1, 1], [1, 0]]);
}

#[test]
fn the_two_panels_map_24_pins() {
    for (id, names) in [
        (MICROTIPS, ["BUSY_N", "RST_N", "DC", "CSB", "SCL", "SDA"]),
        (C38, ["BUSY", "RES#", "D/C#", "CS#", "D0", "D1"]),
    ] {
        let pins = panel(id).connector.pins;
        assert!(pins.iter().map(|pin| pin.number).eq(1..=24), "{id}");
        let to_mcu = pins.iter().filter(|pin| pin.mcu.is_some());
        assert!(to_mcu.map(|pin| (pin.number, &*pin.name)).eq((9..).zip(names)), "{id}");
    }
}

#[test]
fn a_size_and_inks_are_enough_on_every_chip_with_safe_defaults() {
    let two_planes = "uc81xx uc8151c uc8151d uc8176c uc8179c uc8253 uc8276c uc8159c il91874";
    for (chips, inks) in [
        (two_planes, ""),
        (two_planes, RED),
        (two_planes, "'yellow'"),
        ("uc8175c", ""),
        ("jd79660 jd79661 jd79665 jd79667 bwry-7in3", FOUR),
        ("spectra6", SIX),
        ("acep-5in65 acep-7in3", SEVEN),
    ] {
        for chip in chips.split(' ') {
            checked(&description(chip, (80, 128), inks, "[modes.partial]"));
        }
    }
}

#[test]
fn a_chip_with_no_safe_defaults_asks_for_the_vendors_settings() {
    for (chip, inks) in
        [("uc81xx-colour", FOUR), ("hx8717", FOUR), ("ssd2677", ""), ("il0376f", RED)]
    {
        assert_eq!(broken_rules(&description(chip, (80, 128), inks, "")), [Rule::UnknownName]);
    }
}

#[test]
fn default_settings_are_the_bytes_that_waveshare_sends() {
    for (chip, size, inks, expected) in [
        (
            "jd79661",
            (122, 250),
            FOUR,
            "4D 78, 00 0F 29, 01 07 00, 03 10 54 44, 06 05 00 3F 0A 25 12 1A, 50 37, 60 02 02, \
             61 00 80 00 FA, E7 1C, E3 22, B4 D0, B5 03, E9 01, 30 08",
        ),
        (
            "uc8159c",
            (640, 384),
            "",
            "01 37 00, 00 CF 08, 06 C7 CC 28, 30 3C, 41 00, 50 77, 60 22, 61 02 80 01 80, 82 1E, \
             E5 03",
        ),
        (
            "spectra6",
            (400, 600),
            SIX,
            "AA 49 55 20 08 09 18, 01 3F, 00 5F 69, 05 40 1F 1F 2C, 08 6F 1F 1F 22, \
             06 6F 1F 17 17, 03 00 54 00 44, 60 02 00, 30 08, 50 3F, 61 01 90 02 58, E3 2F, 84 01",
        ),
    ] {
        let panel = checked(&description(chip, size, inks, ""));
        let sent = wire(&panel.modes[0].init, panel.whole_window());
        assert!(sent.ends_with(&format!("{expected}, 04, wait")), "{chip}: {sent}");
    }
}

#[test]
fn each_chip_takes_a_window_in_the_form_that_its_drivers_send() {
    for (chip, inks, expected) in [
        ("uc8175c", "", "91, 90 10 2F 30 3F 01, 13 new, 92"),
        ("uc8151c", RED, "91, 90 10 2F 00 30 00 3F 01, 10 black, 13 colour, 92"),
        ("uc8179c", "", "91, 90 00 10 00 2F 00 30 00 3F 01, 13 new, 92"),
        ("uc8159c", "", "91, 90 00 10 00 2F 00 30 00 3F 01, 10 pixels, 92"),
        ("jd79661", FOUR, "83 00 10 00 2F 00 30 00 3F 01, 10 pixels"),
        ("spectra6", SIX, "83 00 10 00 2F 00 30 00 40 01, 10 pixels"),
    ] {
        let panel = checked(&description(chip, (80, 128), inks, "[modes.partial]"));
        assert_eq!(wire(&panel.mode("partial").unwrap().write, WINDOW), expected, "{chip}");
    }
}

#[test]
fn a_uc8151s_partial_commands_are_refused_on_a_colour_chip_where_they_program_it() {
    for pasted in ["90 00 67 00 00 00 D3 01", "91"] {
        let rest = format!("[sequences]\ninit = [{{ run = 'super' }}, {{ raw = '{pasted}' }}]");
        let rules = broken_rules(&description("jd79661", (104, 212), FOUR, &rest));
        assert!(rules.contains(&Rule::OtpProgramming), "{pasted}: {rules:?}");
    }
}
