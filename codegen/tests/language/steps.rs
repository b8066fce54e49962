//! What sequences turn into, and what the checker lets through.

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::model::{Action, Window};

use crate::{broken_rules, clean, load, sent};

#[test]
fn named_steps_give_the_bytes_of_the_epa128296a101a_program() {
    let panel = clean(
        "ssd",
        r#"[modes.full]
        after_load = [
          { driver_output = { mux = "height - 1" } },
          { source_voltage = { vsh1 = "15 V", vsh2 = "off", vsl = "-15 V" } },
        ]"#,
    );
    assert_eq!(sent(&panel.modes[0].refresh)[2..4], ["01 27 01 00", "04 41 00 32"]);
}

#[test]
fn after_load_splits_f7_into_the_datasheets_b1_and_c7() {
    let panel = clean("ssd", "[modes.full]\nafter_load = [{ raw = \"2C 50\" }]");
    assert_eq!(sent(&panel.modes[0].refresh), ["22 B1", "20", "2C 50", "22 C7", "20"]);
}

#[test]
fn after_load_comes_straight_before_a_uc81xx_refresh() {
    let panel =
        clean("uc", "[modes.full]\nafter_load = [{ resolution = { hres = 128, vres = 296 } }]");
    assert_eq!(sent(&panel.modes[0].refresh), ["61 80 01 28", "12"]);
}

#[test]
fn super_runs_the_inherited_list_and_a_mode_falls_back_on_full() {
    let panel = clean(
        "ssd",
        r#"[sequences]
        init = [{ run = "super" }, { raw = "11 03" }]
        [modes.fast]
        init = [{ run = "super" }, { raw = "0F 00 00" }]"#,
    );
    let [full, fast] = &panel.modes[..] else { panic!("expected two modes") };
    assert_eq!(sent(&full.init), ["12", "11 03"]);
    assert_eq!(sent(&fast.init), ["12", "11 03", "0F 00 00"]);
    assert_eq!(sent(&fast.refresh), ["22 F7", "20"]);
}

#[test]
fn a_partial_mode_follows_the_window_past_one_byte() {
    let loaded = load(
        "ssd",
        r#"y_decrement = true
        [sequences]
        init = [{ run = "super" }, { raw = "11 01" }]
        [modes.partial]"#,
    );
    let panel = loaded.value.unwrap();
    let Action::Send(window) = &panel.mode("partial").unwrap().write[0].action else { panic!() };
    assert_eq!(window.data, [0x27, 0x01, 0x00, 0x00]);
    assert_eq!(
        window.data_for(Window { x_start: 0, x_end: 7, y_start: 257, y_end: 255 }),
        [0x01, 0x01, 0xFF, 0x00]
    );
}

#[test]
fn a_windowed_mode_that_never_sends_its_window_is_refused() {
    assert_eq!(broken_rules("uc", "[modes.partial]"), [Rule::BadValue]);
    clean("uc", "[modes.partial]\nwindowed = false");
}

#[test]
fn a_waiver_lifts_one_rule_at_one_step() {
    let waived = r#"{ raw = "2C 28", waive = { past-rating = "The vendor's value." } }"#;
    clean("ssd", &format!("[modes.full]\nafter_load = [{waived}]"));
    let twice = format!("[modes.full]\nafter_load = [{waived}, {{ raw = \"2C 28\" }}]");
    assert_eq!(broken_rules("ssd", &twice), [Rule::PastRating]);
    let in_init = format!("[sequences]\ninit = [{{ run = \"super\" }}, {waived}]");
    assert_eq!(broken_rules("ssd", &in_init), [Rule::Discarded]);
}

#[test]
fn otp_opcodes_are_refused_though_no_file_describes_them() {
    for (family, opcodes) in
        [("ssd", &["08", "2A", "30", "36", "39", "B0"][..]), ("uc", &["A0", "A1"])]
    {
        for opcode in opcodes {
            let rest = format!(
                "[modes.full]\nsetup = [{{ alternate = [[], [{{ raw = \"{opcode}\" }}]] }}]"
            );
            assert_eq!(broken_rules(family, &rest), [Rule::OtpProgramming], "{opcode}");
        }
    }
}

#[test]
fn a_burst_that_has_lost_its_power_by_the_second_update_is_caught() {
    let rest = r#"[modes.partial]
        windowed = false
        refresh = [{ refresh = {} }, { wait = "1 s" }, { power_off = {} }, { wait = "1 s" }]"#;
    assert_eq!(broken_rules("uc", rest), [Rule::NoPower]);
}

#[test]
fn an_auto_sequence_powers_itself_and_a7_also_sleeps() {
    let rest = |code: &str| {
        format!(
            r#"[sequences]
            init = [{{ reset = {{ low = "1 ms" }} }}]
            sleep = []
            [modes.full]
            refresh = [{{ raw = "17 {code}" }}, {{ wait = "9 s" }}]"#
        )
    };
    clean("uc", &rest("A7"));
    assert_eq!(broken_rules("uc", &rest("A5")), [Rule::NeverSleeps]);
}

#[test]
fn ten_milliseconds_may_stand_for_the_wait_after_a_software_reset() {
    let rest = |delay: &str| {
        format!("[modes.full]\nsetup = [{{ raw = \"12\" }}, {{ delay = \"{delay}\" }}]")
    };
    clean("ssd", &rest("10 ms"));
    assert_eq!(broken_rules("ssd", &rest("9 ms")), [Rule::WhileBusy]);
}

#[test]
fn a_wait_for_busy_to_assert_does_not_end_the_work() {
    let after = |opcode: &str| {
        let wait = "{ wait = { timeout = '1 s', until = 'busy' } }, { delay = '500 ms' }";
        format!("[sequences]\nsleep = [{{ raw = '{opcode}' }}, {wait}, {{ run = 'super' }}]")
    };
    assert_eq!(broken_rules("uc", &after("04")), [Rule::WhileBusy]);
    // Waveshare's 5.65 inch driver waits for this level after power-off, pauses and goes on.
    clean("uc", &after("02"));
}
