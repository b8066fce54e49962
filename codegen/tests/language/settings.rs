//! Settings that are missing, lost or harmful, though each command by itself is well formed.

use std::path::{Path, PathBuf};

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;

use crate::{after_init, assert_found, assert_sound, heir, sent};

const SSD: &str = "waa0213a2aaa6nxxx000";
const SSD_LUT: &str = "epa128296a101a";
const UC: &str = "gdew0213c38";
const UC_LARGE: &str = "mt-depg0583rwu790f2";

fn init(steps: &str) -> String {
    format!("[sequences]\ninit = [{{ run = 'wake' }}, {steps}]\n")
}

/// A LUT from the host for a three-colour UC81xx: black, white and the colour, in `length` bytes.
fn uc_lut(length: usize, vcom: &str) -> String {
    let row = |name: &str, group: &str| format!("{{ {name} = '{group} 00*{}' }}, ", length - 6);
    let rows = [
        row("lut_vcom", "00 0A 0A 00 00 01"),
        row("lut_bw", "B0 0A 1E 00 00 01"),
        row("lut_wb", "60 0A 0A 00 00 01"),
        row("lut_bb", "90 0A 0A 00 00 01"),
    ];
    after_init(&format!(
        "{}{vcom}{{ set.panel_setting = {{ lut_from_register = 1 }} }}",
        rows.concat()
    ))
}

#[test]
fn a_setting_that_nothing_sends_is_found_unless_otp_supplies_it() {
    let (gates, sensor) =
        ("{ driver_output = { mux = 249 } }", "{ sensor_select = { sensor = 'internal' } }");
    let fixed = after_init("{ cascade = { fixed_temperature = true } }");
    let no_sensor =
        "[modes.full]\nrefresh = [{ raw = '22 D7' }, { raw = '20' }, { run = 'wait_full' }]\n";
    let lut = |step: &str| init(&format!("{gates}, {{ run = 'sources' }}, {step}"));
    let vcom = "{ vcom = { level = '-1.35 V' } }";
    for (parent, text, command, words) in [
        (SSD, init(sensor), "driver_output", "scans 296 gates for 250 rows"),
        (SSD, init(gates), "sensor_select", "the external sensor"),
        (SSD, no_sensor.into(), "write_temperature", "no temperature"),
        (
            UC,
            "[sequences]\nsize = []\n".into(),
            "resolution",
            "stays at 128 x 296 while 212 rows of 104",
        ),
        (UC, after_init("{ partial_in = {} }"), "partial_window", "no window is set"),
        (UC, fixed, "force_temperature", "fixed temperature"),
        ("waveshare-2in13-v3", lut(vcom), "end_option", "the end option"),
        ("waveshare-2in13-v3", lut("{ raw = '3F 22' }"), "vcom", "VCOM"),
    ] {
        let supplied = format!("otp_supplies = [\"{command}\"]");
        assert_found(parent, &text, Rule::MissingSetting, &[words, &supplied]);
        assert_sound(parent, &format!("{text}[glass]\n{supplied}"));
    }
}

#[test]
fn a_reset_value_that_fits_the_panel_need_not_be_sent() {
    assert_sound(
        "gdey029t94",
        &init("{ run = 'sources' }, { sensor_select = { sensor = 'external' } }"),
    );
    assert_sound(UC, "width = 128\nheight = 296\n[sequences]\nsize = []");
}

#[test]
fn a_lut_needs_every_register_in_the_length_of_its_colour_mode() {
    let one = after_init(
        "{ set.panel_setting = { lut_from_register = 1 } }, { raw = '21 60 0A 0A 00 00 01 00*36' }",
    );
    assert_found(UC, &one, Rule::NoWaveform, &["`lut_vcom`, `lut_bw`, `lut_wb`, `lut_bb`"]);

    let words = "takes 60 data bytes in three-colour mode, and has 42";
    assert_found(UC_LARGE, &uc_lut(42, ""), Rule::DataLength, &[words]);
    assert!(!heir(2, UC_LARGE, &uc_lut(60, "")).1.contains("data-length"));
    let long =
        "[modes.full]\nsetup = [{ run = 'super' }, { lut_bb = '00*42 00 01 00 00 00 01 00*12' }]";
    assert_found(
        "waveshare-7in5-v2-old",
        long,
        Rule::DataLength,
        &["42 data bytes in black-and-white mode"],
    );
}

#[test]
fn a_tail_is_held_to_its_table() {
    let (panel, _) = heir(2, "waveshare-2in13-v3", "");
    let mut lut = panel.value.unwrap().waveforms.remove(0).parts.remove(0).1;
    // The SSD1680's frame rates run from 0 to 7, and the first two are in byte 144.
    lut[144] = 0x28;
    let text = format!("[waveforms.full]\nbytes = '{}'", inkspec_codegen::literal::hex(&lut));
    assert_found(
        "waveshare-2in13-v3",
        &text,
        Rule::OffTable,
        &["0x08 is not a value of `frame_rate`"],
    );
}

#[test]
fn a_setting_that_stops_the_drive_is_found() {
    for (parent, step, words) in [
        (UC, "set.panel_setting = { shd_n = 0 }", "turns the booster off"),
        (UC_LARGE, "set.power_setting = { internal_gate = 0 }", "gate supplies off"),
        (UC_LARGE, "set.power_setting = { internal_colour = 0 }", "colour supply off"),
    ] {
        assert_found(parent, &after_init(&format!("{{ {step} }}")), Rule::NoPower, &[words]);
    }
    let no_colour = after_init("{ black_white_options = { no_colour = true } }");
    assert_found(UC_LARGE, &no_colour, Rule::ColourMode, &["`no_colour`"]);
}

#[test]
fn each_of_two_chips_has_settings_of_its_own() {
    let only = |chip: &str, step: &str| {
        format!(
            "{{ chip_select = {{ chips = '{chip}' }} }}, {{ {step} }}, {{ chip_select = {{ chips = 'both' }} }}"
        )
    };
    let steps = only("first", "panel_setting = '05 29'")
        + ", "
        + &only("second", "panel_setting = '03 29'");
    assert_found("gdey0579f51", &after_init(&steps), Rule::NoPower, &["booster off"]);

    // One `set` for both would give the second chip the first's source direction, or the reverse.
    let both = after_init("{ set.panel_setting = { options = 0x09 } }");
    assert_found("gdey0579f51", &both, Rule::Overwritten, &["`panel_setting.shl`"]);
}

#[test]
fn pixels_must_fit_their_window_though_no_refresh_reads_them() {
    let write = "[modes.full]\nwrite = [{ run = 'write_new' }, { run = 'counters' }, { raw = '26 00*4001' }]";
    assert_found(SSD, write, Rule::Window, &["4001 bytes of pixels are sent to a window of 4000"]);
}

#[test]
fn a_wait_for_busy_to_assert_does_not_outlast_a_power_off() {
    let sleep = |delay: &str| {
        format!(
            "[sequences]\npower_off = [{{ power_off = {{}} }}, {{ wait = {{ timeout = '1 s', until = 'busy' }} }}, {{ delay = '{delay}' }}]"
        )
    };
    assert_found(UC, &sleep("1 ms"), Rule::WhileBusy, &["20 ms or more"]);
    assert_sound(UC, &sleep("20 ms"));
}

#[test]
fn a_start_past_the_chip_is_found() {
    let gate = after_init("{ gate_start = { gate = 400 } }");
    assert_found(SSD_LUT, &gate, Rule::OutOfRange, &["has 296", "at most 295"]);
    // 648 of the UC8179C's 800 sources are in use.
    let source = after_init("{ start_position = { source = 160 } }");
    assert_found(UC_LARGE, &source, Rule::OutOfRange, &["at most 152"]);
}

#[test]
fn a_level_may_be_off_only_while_nothing_drives_with_it() {
    let swapped = after_init("{ raw = '04 00 41 32' }");
    assert_found(SSD_LUT, &swapped, Rule::VoltageOff, &["`vsh1`, which is off"]);
    assert_found(SSD_LUT, &swapped, Rule::Relation, &["vsh1 >= vsh2"]);
    assert_sound(SSD_LUT, &after_init("{ source_voltage = { vsh2 = '0 V' } }"));

    let colour_off = "[modes.full]\nafter_load = [{ source_voltage = { vsh2 = 'off' } }]";
    assert_found("seengreat-2in13-rbw", colour_off, Rule::VoltageOff, &["`vsh2` is off"]);
}

#[test]
fn a_net_charge_in_a_grey_waveform_is_found() {
    let lut = |rows: &str, frames: &str| {
        format!(
            "[waveforms.gray4]\nbytes = '{rows} 00*10 {frames} FF*5'\n[modes.gray4]\nsetup = [{{ write_lut = 'gray4' }}, {{ raw = '2C 30' }}]"
        )
    };
    // Each row ends with a push to white, which is longest for white.
    let frames = "04 04 04 04 00 04 04 04 04 00 00*40";
    let balanced = lut("55 AA 00*8 5A 00*9 60 00*9 90 00*9", frames);
    assert!(!heir(2, "gdeq0426t82", &balanced).1.contains("dc-balance"));
    let charged = lut("55 AA 00*8 56 00*9 60 00*9 90 00*9", frames);
    assert_found("gdeq0426t82", &charged, Rule::DcBalance, &["row `lut1`", "a net of +8"]);
}

#[test]
fn a_derived_voltage_is_held_to_its_rating() {
    let rated = |limit: &str, step: &str| {
        let rating = format!(
            "[ratings]\nlow = {{ min = '-21 V', max = '-19 V', limits = ['{limit}'], doc = 'A.' }}"
        );
        after_init(step) + &rating
    };
    let (low, usual) =
        ("{ gate_voltage = { vgh = '18 V' } }", "{ gate_voltage = { vgh = '19.5 V' } }");
    assert_found(
        "waveshare-2in13-v2",
        &rated("-gate_voltage.vgh", low),
        Rule::PastRating,
        &["becomes -18 V"],
    );
    assert_sound("waveshare-2in13-v2", &rated("-gate_voltage.vgh", usual));

    // VSL is -15 V, and VCOM -2.125 V in the full mode and -0.95 V in the partial one.
    let sum = |constant| rated(&format!("source_voltage.vsl + vcom.level - {constant}"), usual);
    assert_found("waveshare-2in13-v2", &sum("3 V"), Rule::PastRating, &["becomes -18.95 V"]);
    assert_sound("waveshare-2in13-v2", &sum("3.5 V"));
}

#[test]
fn a_value_that_no_mode_uses_is_found_unless_it_is_inherited() {
    let twice = after_init("{ raw = '3C 01' }, { raw = '3C 05' }");
    assert_found(SSD, &twice, Rule::Overwritten, &["`border.follow_lut` has no effect"]);
    let before_super = "[sequences]\nwake = [{ run = 'super' }, { border = { source = 'vcom' } }]";
    assert_found(SSD, before_super, Rule::Overwritten, &["`border.source`", "replaced here"]);

    // The partial mode replaces it, and the full mode uses it.
    assert_sound(SSD, &after_init("{ raw = '3C 01' }"));
    assert_sound(SSD, &after_init("{ raw = '3C 01' }, { set.border = { lut = 'lut0' } }"));
}

#[test]
fn a_set_step_keeps_the_other_fields_and_is_found_where_it_cannot() {
    let (loaded, text) = heir(2, UC, "[modes.partial]\nsetup = [{ run = 'float_border' }]");
    assert_eq!(text, "");
    assert_eq!(sent(&loaded.value.unwrap().mode("partial").unwrap().setup), ["50 F7"]);

    let branches = after_init(
        "{ alternate = [[{ raw = '3C 00' }], [{ raw = '3C 01' }]] }, { set.border = { follow_lut = 1 } }",
    );
    assert_found(SSD, &branches, Rule::Overwritten, &["on some path"]);
}

#[test]
fn the_steps_of_a_controllers_init_keep_a_panels_fields_from_format_2_on() {
    let panel = "controller = 'uc8151c'\n[planes.colour]\ncodes = { black = 1, white = 1, red = 0 }\n\
                 [sequences]\nsettings = [{ run = 'inks' }, { raw = '50 F7' }, { run = 'size' }, { run = 'white_border' }]";
    let last_sent = |format| {
        let (loaded, _) = heir(format, "gdew029z10", panel);
        sent(&loaded.value.unwrap().modes[0].init).into_iter().rfind(|step| step.starts_with("50"))
    };
    assert_eq!(last_sent(2).unwrap(), "50 77");
    assert_eq!(last_sent(1).unwrap(), "50 57", "as the first release sent it");
}

#[test]
fn a_data_stop_after_a_whole_frame_starts_the_refresh() {
    let refresh = |steps: &str| {
        format!("[modes.full]\nrefresh = [{{ data_stop = {{}} }}, {steps}{{ run = 'wait_full' }}]")
    };
    assert_sound(UC, &refresh(""));
    assert_sound(UC, &refresh("{ refresh = {} }, "));
    assert_found(UC, &refresh("{ raw = '60 22' }, { refresh = {} }, "), Rule::WhileBusy, &[]);
}

#[test]
fn a_relation_may_have_a_margin() {
    let span = |end: u8| {
        after_init(&format!("{{ span = {{ start = 8, end = {end} }} }}"))
            + "[commands.span]\nopcode = 0x60\nlayout = ['start[7:0]', 'end[7:0]']\nrequire = ['end >= start + 15']"
    };
    assert_sound(SSD, &span(23));
    assert_found(SSD, &span(22), Rule::Relation, &["end >= start + 15"]);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_each_case_of_settings_gets_its_result() {
    let default = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    let folder = std::env::var_os("INKSPEC_SHARED").map_or_else(default, PathBuf::from);
    for (case, words) in [
        ("booster-off", "no-power"),
        ("dual-spi", "one data line"),
        ("frame-rate-off-table", "off-table"),
        ("full-refresh-in-mode-2", "a full refresh that is differential"),
        ("gate-count-never-set", "296 gates for 250 rows"),
        ("gate-start-past-chip", "out-of-range"),
        ("gate-voltage-past-rating", "-10 V"),
        ("grey-net-charge", "a net of +72"),
        ("help-for-a-period", "7.92 us"),
        ("inherited-step-changes-polarity", ""),
        ("lut-rows-missing", "`lut_vcom`, `lut_bw`, `lut_wb`, `lut_bb`"),
        ("partial-in-without-window", "no window is set"),
        ("polarity-against-planes", "`data_interval.ddx`"),
        ("ram-bypassed", "never shown"),
        ("resolution-never-set", "128 x 296"),
        ("scan-reversed", "flipped top to bottom: `driver_output.tb`"),
        ("sensor-never-selected", "the external sensor"),
        ("sound-refresh-by-data-stop", ""),
        ("sound-zero-volts", ""),
        ("source-voltages-swapped", "vsh1 >= vsh2"),
    ] {
        let mut loader = Loader::new();
        let loaded = loader.panel(&format!("{case}.toml"), &folder.join("cases/settings"));
        let text = loader.render(&loaded.diagnostics);
        assert!(text.contains(words) && text.is_empty() == words.is_empty(), "{case}:\n{text}");
    }
}

#[test]
fn a_short_write_leaves_the_rest_of_its_register_in_force() {
    // The UC8276's panel setting has a second byte, whose bit 4 floats VCOM.
    let floats = after_init("{ raw = '00 0F 1D' }, { raw = '00 0F' }");
    let words = ["`panel_setting.vcom_floats` is 1", "heir.toml:6:28"];
    assert_found("gdeq042z21", &floats, Rule::NoPower, &words);
    assert_sound("gdeq042z21", &after_init("{ raw = '00 0F 0D' }, { raw = '00 0F' }"));
}
