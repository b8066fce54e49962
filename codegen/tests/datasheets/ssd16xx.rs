//! The SSD16xx controllers and the three panels whose datasheets use them.
//!
//! Expected bytes come from the datasheets and from the drivers that each description cites.

use std::time::Duration;

use inkspec_codegen::model::{Action, Need, Role, Window};

use crate::support::*;

const WINSTAR: &str = "waa0213a2aaa6nxxx000";
const SEENGREAT: &str = "seengreat-2in13-rbw";
const EPA: &str = "epa128296a101a";

#[test]
fn tables_hold_the_datasheets_values() {
    let listed = "
        ssd1680 vsh 8E=2.4V A0=4.2V A8=5V AD=5.5V CE=8.8V 23=9V 41=15V 4B=17V 22=- 4C=- CF=-
        ssd1680 vsl 0A=-5V 1A=-9V 32=-15V 3A=-17V 33=- 3C=-
        ssd1680 vgh 00=20V 03=10V 07=12V 0D=15V 17=20V 01=- 18=-
        ssd1680 vcom 08=-0.2V 28=-1V 50=-2V 70=-2.8V 78=-3V 07=- 79=-
        ssd1680 vci_threshold 03=2.2V 07=2.6V 02=-
        ssd1680 sense_time 09=10s
        ssd1680 soft_start_time 00=10ms 03=40ms
        ssd1680a frame_rate 01=25Hz 02=50Hz 08=200Hz 09=37.5Hz 0F=187.5Hz 00=-
        ssd1675a vgh 03=10V 17=20V 19=21V 00=- 1A=-
        ssd1675a vsh A8=5V 41=15V 50=18V 51=-
        ssd1675a vsl 1A=-9V 32=-15V 3E=-18V 18=-
        ssd1675a vcom 08=-0.2V 0B=-0.3V 17=-0.6V 1B=-0.7V 2F=-1.2V 37=-1.4V 4B=-1.9V 50=-2V
        ssd1675a vcom 5B=-2.3V 5F=-2.4V 6F=-2.8V 73=-2.9V 78=-3V 79=-
        ssd1675b vgh 07=12V 17=20V 06=-
        ssd1675b vsl 1A=-9V 3A=-17V 18=-
        ssd1677 vgh 00=20V 07=12V 06=-
        ssd1677 vcom 08=-0.2V 7C=-3.1V A0=-4V A1=-
        ssd1683 vsh 21=8.6V 41=15V 8E=2.4V CC=8.6V CD=-
        ssd1683 vci_threshold 04=2.3V 03=-
        ssd1683 frame_rate 05=125Hz 0C=112.5Hz 06=-
        ssd1608 vgh 00=15V 0E=22V 0F=-
        ssd1608 vgl 00=-15V 0A=-20V 0B=-
        ssd1608 vsh 00=10V 0A=15V 0E=17V
        ssd1608 line_time 00=30us 08=62us 0F=208us
        il3829 off_time 00=0.27us 07=6.58us
        il3895 vcom 0F=-0.2V 37=-1V 69=-2V 9B=-3V 9C=-";
    assert_tables(listed);
}

#[test]
fn registers_reset_to_the_datasheets_bytes() {
    let listed = [
        ("ssd1680", "01 27 01 00, 03 00, 04 41 A8 32, 0C 8B 9C 96 0F, 10 00, 11 03, 14 00, 15 04"),
        ("ssd1680", "18 48, 1A 7F F0, 1C 00 00 00, 21 00 00, 22 FF, 29 49, 2B 04 63, 2C 00, 3C C0"),
        ("ssd1680", "3F 02, 41 00, 44 00 15, 45 00 00 27 01, 46 00, 47 00, 4E 00, 4F 00 00"),
        // Its second byte is only tolerated, and has no bits that matter.
        ("ssd1680a", "1A 7F 00"),
        ("ssd1675a", "03 19, 21 00, 3A 30, 3B 0A, 3C C0, 44 00 13, 45 00 00 27 01, 74 54, 7E 3B"),
        ("ssd1675b", "03 00, 3A 30, 3B 0A, 44 00 13"),
        ("ssd1677", "01 A7 02 00, 44 00 00 BF 03, 45 00 00 A7 02"),
        ("ssd1681", "01 C7 00 00, 21 00"),
        ("ssd1683", "01 2B 01 00, 41 00 08 16, 44 00 31, 45 00 00 2B 01"),
        ("ssd1608", "01 3F 01 00, 03 EA, 04 0A, 0B 05, 0C CF CE 8D, 3A 02, 3B 08, 3C 71, 44 00 1D"),
        ("il3829", "01 2B 01 00, 0C 87 86 85, 3A 16, 44 00 18"),
        ("il3895", "01 F9 00, 03 10 0A, 04 19, 3A 06, 3B 0B, 44 00 12, 45 00 F9"),
    ];
    assert_reset_values(&listed);
}

#[test]
fn command_tables_have_every_opcode_of_their_datasheets() {
    assert_eq!(
        opcodes("ssd1680", |_| true),
        "01 03 04 08 09 0A 0C 0F 10 11 12 14 15 18 1A 1B 1C 20 21 22 24 26 27 28 29 2A 2B 2C 2D \
         2E 2F 30 31 32 34 35 36 37 38 39 3C 3F 41 44 45 46 47 4E 4F 7F"
    );
    assert_eq!(
        opcodes("ssd1680a", |_| true),
        "01 03 04 08 09 0A 0C 0F 10 11 12 14 15 18 1A 1B 1C 1F 20 21 22 24 26 27 28 29 2A 2C 2D \
         2E 2F 30 31 32 34 35 36 37 38 39 3C 3F 41 44 45 46 47 4E 4F 7F"
    );
    assert_eq!(
        opcodes("IL3897", |_| true),
        "01 03 04 0C 0F 10 11 12 14 15 18 1A 1B 1C 20 21 22 24 26 27 28 29 2A 2C 2D 2F 30 31 32 \
         36 37 3A 3B 3C 41 44 45 46 47 4E 4F 74 7E 7F"
    );
}

#[test]
fn busy_and_preconditions_follow_the_datasheet() {
    assert_eq!(opcodes("ssd1680", |c| c.busy), "08 12 14 15 1C 20 28 2A 30 31 34 36 46 47");
    assert_eq!(
        opcodes("ssd1680", |c| c.needs.contains(&Need::Clock)),
        "08 14 15 1C 28 2A 30 31 36"
    );
    assert_eq!(opcodes("ssd1680", |c| c.needs.contains(&Need::Analog)), "14 15 28");
    assert_eq!(opcodes("ssd1680", |c| c.otp_loads), "03 04 2C 32 3F");
    assert_eq!(opcodes("ssd1683", |c| c.role == Some(Role::OtpProgram)), "08 16 17 2A 30 36 39");
}

const INIT_2IN13: &str = "reset, wait, 12, wait, 01 F9 00 00, 11 03, 3C 05, 21 00 80, 18 80";
const WINDOW_2IN13: &str = "44 00 0F, 45 00 00 F9 00, 4E 00, 4F 00 00";
const BOTH_RAMS: &str = "24 new, 4E 00, 4F 00 00, 26 old";
const COLOURS: &str = "24 black, 4E 00, 4F 00 00, 26 colour";
const CLAIM_100_DEGREES: &str = "22 B1, 20, wait, 1A 64 00, 22 91, 20, wait";

#[test]
fn the_2in13_panels_send_their_makers_full_and_fast_sequences() {
    for (id, planes) in [(WINSTAR, BOTH_RAMS), (SEENGREAT, COLOURS)] {
        assert_update(id, "full", &[INIT_2IN13, WINDOW_2IN13, planes, "22 F7, 20, wait, 10 01"]);
        let fast = [INIT_2IN13, CLAIM_100_DEGREES, WINDOW_2IN13, planes, "22 C7, 20, wait, 10 01"];
        assert_update(id, "fast", &fast);
    }
}

#[test]
fn a_partial_update_sends_its_window_and_then_fills_both_rams() {
    let window = Window { x_start: 16, x_end: 47, y_start: 48, y_end: 63 };
    for id in [WINSTAR, SEENGREAT] {
        let panel = panel(id);
        let mode = panel.mode("partial").unwrap();
        let place = "44 02 05, 45 30 00 3F 00, 4E 02, 4F 30 00";
        let expected = format!(
            "{INIT_2IN13}, 3C 80, {place}, 24 new, 22 FF, 20, wait, \
             {place}, 24 new, 4E 02, 4F 30 00, 26 old, 10 01"
        );
        assert_eq!(wire(&update(mode), window), expected);
        assert_eq!(wire(&mode.restore, window), format!("{WINDOW_2IN13}, {BOTH_RAMS}"));
    }
}

#[test]
fn the_epa_sends_its_datasheets_program_unmirrored() {
    let init = "reset, wait, 12, wait, 74 54, 7E 3B, 01 27 01 00, 11 03, 3C 01, 2C 26, 03 17, \
                04 41 00 32, 3A 30, 3B 0A, 32 full";
    let (window, drive) = ("44 00 0F, 45 00 00 27 01, 4E 00, 4F 00 00", "22 C7, 20, wait");
    assert_update(EPA, "full", &[init, window, BOTH_RAMS, drive, "10 01"]);
    let setup = "3A 1A, 3B 08, 32 partial";
    let partial = [init, setup, window, "24 new", drive, window, BOTH_RAMS, "10 01"];
    assert_update(EPA, "partial", &partial);
}

#[test]
fn another_batch_of_the_epa_keeps_its_own_vcom_in_every_mode() {
    let batch = checked(&format!(
        "format = 1\nextends = '{EPA}'\n[panel]\nid = 'my-batch'\n\
         [sequences]\ninit = [{{ run = 'super' }}, {{ raw = '2C 50' }}]"
    ));
    for mode in &batch.modes {
        let sent = wire(&update(mode), batch.whole_window());
        assert_eq!(sent.rsplit(", ").find(|event| event.starts_with("2C")), Some("2C 50"));
    }
}

#[test]
fn the_winstars_full_update_stays_within_its_budgets() {
    let (mut transactions, mut delay) = (0, Duration::ZERO);
    for step in update(&panel(WINSTAR).modes[0]) {
        match step.action {
            Action::Send(sent) => transactions += 1 + usize::from(!sent.data.is_empty()),
            Action::Write(_) => transactions += 2,
            Action::Reset { high, low, settle, .. } => delay += high + low + settle,
            Action::Delay(time) => delay += time,
            _ => {}
        }
    }
    assert!(transactions <= 40, "{transactions}");
    // The SSD1680 asks for 10 ms after its supply comes up, and 10 ms after a software reset.
    // GxEPD2 pauses for 10 ms after the pulse, which Waveshare makes 2 ms long.
    assert_eq!(delay, Duration::from_millis(32));
}

#[test]
fn the_three_panels_map_24_pins() {
    for id in [WINSTAR, SEENGREAT, EPA] {
        let pins = panel(id).connector.pins;
        assert!(pins.iter().map(|pin| pin.number).eq(1..=24), "{id}");
        let to_mcu =
            pins.iter().filter(|pin| pin.mcu.is_some()).map(|pin| (pin.number, &*pin.name));
        assert!(to_mcu.eq((9..).zip(["BUSY", "RES#", "D/C#", "CS#", "SCL", "SDA"])), "{id}");
    }
}

#[test]
fn a_size_and_inks_are_enough_on_every_chip() {
    for chip in ["ssd1608", "il3829", "il3895"] {
        bare_panel(chip, 128, "", "[modes.partial]");
    }
    for number in ["xx", "75a", "75b", "77", "80", "80a", "81", "82", "83", "85"] {
        for inks in ["", "'red'", "'yellow'"] {
            bare_panel(&format!("ssd16{number}"), 128, inks, "[modes.partial]");
        }
    }
}

#[test]
fn the_ssd1680_shifts_its_sources_only_for_narrow_glass_with_no_offset() {
    for (width, rest, sent) in
        [(152, "", "21 00 80"), (152, "x_offset = 8", "21 00 00"), (176, "", "21 00 00")]
    {
        let panel = bare_panel("ssd1680", width, "", rest);
        assert!(wire(&panel.modes[0].init, panel.whole_window()).contains(sent), "{width} {rest}");
    }
}

#[test]
fn a_panels_own_init_keeps_the_default_modes_working() {
    let init = |last: &str| {
        format!(
            "[sequences]\ninit = [{{ reset = {{ low = '2 ms', settle = '10 ms' }} }}, \
             {{ raw = '12' }}, {{ wait = '1 s' }}, {{ raw = '01 C7 00 00' }}, {last}]\n"
        )
    };
    for chip in ["ssd16xx", "ssd1677", "ssd1680", "ssd1681", "ssd1683"] {
        bare_panel(chip, 128, "", &init("{ raw = '18 80' }"));
    }
    // Waveshare's full waveform for its 2.13" V2, which an SSD1675A must not replace from OTP.
    let levels = "80 60 40 00*4 10 60 20 00*4 80 60 40 00*4 10 60 20 00*11";
    let timing = "03 03 00 00 02 09 09 00 00 02 03 03 00 00 02 00*20";
    bare_panel(
        "ssd1675a",
        128,
        "",
        &init(&format!("{{ raw = '2C 55' }}, {{ raw = '32 {levels} {timing}' }}")),
    );
}
