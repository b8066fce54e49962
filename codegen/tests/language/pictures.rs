//! The proof of the picture. What each setting does is from the controllers' datasheets.

use inkspec_codegen::diagnostic::Rule;

use crate::{after_init, assert_found, assert_sound, heir};

const SSD: &str = "waa0213a2aaa6nxxx000";
const SSD_RED: &str = "seengreat-2in13-rbw";
const UC_YELLOW: &str = "gdew0213c38";
const UC_RED: &str = "mt-depg0583rwu790f2";

#[track_caller]
fn assert_wrong(parent: &str, rest: &str, words: &[&str]) {
    assert_found(parent, rest, Rule::WrongPicture, words);
}

#[test]
fn a_wrong_scan_is_named_and_describing_the_glass_mends_it() {
    for (parent, step, words, glass) in [
        (
            SSD,
            "driver_output = { mux = 249, tb = 1 }",
            "flipped top to bottom: `driver_output.tb`",
            "reverse_gates = true",
        ),
        (SSD, "raw = '01 F9 00 02'", "scrambled: `driver_output.sm`", "interlaced_gates = true"),
        (SSD, "raw = '01 F9 00 04'", "scrambled: `driver_output.gd`", "swapped_gates = true"),
        (SSD, "gate_start = { gate = 5 }", "5 pixels too low: `gate_start.gate`", "first_gate = 5"),
        (
            UC_YELLOW,
            "set.panel_setting = { ud = 0 }",
            "flipped top to bottom: `panel_setting.ud`",
            "reverse_gates = true",
        ),
        (
            UC_YELLOW,
            "set.panel_setting = { shl = 0 }",
            "flipped left to right: `panel_setting.shl`",
            "reverse_sources = true",
        ),
        (UC_RED, "start_position = { source = 8 }", "8 pixels to the right", "first_source = 8"),
    ] {
        let steps = after_init(&format!("{{ {step} }}"));
        assert_wrong(parent, &steps, &[words, glass, "heir.toml:6"]);
        assert_sound(parent, &format!("{steps}[glass]\n{glass}"));
    }
}

#[test]
fn a_wrong_ink_or_offset_names_its_field_and_the_value_that_mends_it() {
    for (parent, step, words, fix) in [
        (
            SSD,
            "set.ram_options = { ram1 = 'inverse' }",
            "a negative: `ram_options.ram1`",
            "`ram1 = \"normal\"`",
        ),
        (SSD, "set.ram_options = { ram1 = 'zero' }", "never shown", "`ram1 = \"normal\"`"),
        (SSD_RED, "set.ram_options = { ram2 = 'zero' }", "red as white", "`ram2 = \"normal\"`"),
        (
            SSD_RED,
            "set.ram_options = { source_shift = 0 }",
            "8 pixels to the left",
            "`source_shift = 1`",
        ),
        (
            UC_YELLOW,
            "data_interval = { border = 1 }",
            "yellow as white: `data_interval.ddx`",
            "`ddx = 3`",
        ),
        (UC_RED, "dual_spi = { dual = true }", "scrambled: `dual_spi.dual`", "one data line"),
        ("gdey029f51h", "set.data_interval = { ddx = 0 }", "black as red", "`ddx = 1`"),
    ] {
        assert_wrong(parent, &after_init(&format!("{{ {step} }}")), &[words, fix]);
    }
}

#[test]
fn each_of_two_faults_is_traced_to_its_own_field() {
    // As Pimoroni sets up the Badger 2040: it scans back, and takes a 1 for black.
    let badger = "controller = 'uc8151c'\ninks = ['black', 'white']\nwidth = 128\nheight = 296\n\
                  [modes.partial]\nenabled = false\n[sequences]\n\
                  init = [{ run = 'wake' }, { raw = '00 97' }, { raw = '50 4C' }, { run = 'power_on' }]\n";
    let words = ["a negative: `data_interval.ddx`", "flipped top to bottom: `panel_setting.ud`"];
    assert_wrong("waveshare-2in9b-v3", badger, &words);
    let described = "[planes]\nold.codes = { black = 1, white = 0 }\nnew.codes = { black = 1, white = 0 }\n\
                     [glass]\nreverse_gates = true";
    assert_sound("waveshare-2in9b-v3", &format!("{badger}{described}"));
}

#[test]
fn an_inherited_setting_is_pointed_at_when_the_planes_do_not_suit_it() {
    let planes = "[planes.colour]\ncodes = { black = 0, white = 0, yellow = 1 }";
    assert_wrong(UC_YELLOW, planes, &["heir.toml:5", "gdew0213c38.toml", "`ddx` is set here"]);

    let crossed = "[planes]\nblack.codes = { black = 1, white = 1, red = 0 }\n\
                   colour.codes = { black = 1, white = 0, red = 0 }";
    assert_wrong(SSD_RED, crossed, &["with red and black exchanged", "plane `black` or `colour`"]);
}

#[test]
fn a_full_or_a_fast_refresh_may_not_be_differential() {
    for mode in ["full", "fast"] {
        let refresh = format!(
            "[modes.{mode}]\nsetup = []\nrefresh = [{{ raw = '22 FF' }}, {{ raw = '20' }}, {{ run = 'wait_full' }}]"
        );
        assert_wrong(
            SSD,
            &refresh,
            &[&format!("a {mode} refresh that is differential"), "`mode2 = 0`"],
        );
    }
}

#[test]
fn a_partial_mode_is_proved_in_a_window_and_over_a_burst() {
    let write = |x: &str| {
        format!(
            "[modes.partial]\nwrite = [{{ x_window = {{ start = 'x_start / 8', end = 'x_end / 8' }} }}, \
             {{ y_window = {{ start = 'y_start', end = 'y_end' }} }}, {{ x_counter = {{ address = '{x}' }} }}, \
             {{ y_counter = {{ address = 'y_start' }} }}, {{ write = 'new' }}]"
        )
    };
    assert_sound(SSD, &write("x_start / 8"));
    assert_wrong(SSD, &write("0"), &["scrambled", "the window and the counters"]);

    assert_wrong(
        SSD,
        "[modes.partial]\nsync = []",
        &["mixed with an older one", "both RAMs in `sync`"],
    );
    let only_old = "[modes.partial]\nsync = [{ run = 'window' }, { write = 'old' }]";
    assert_wrong(SSD, only_old, &["swaps its RAMs"]);
    assert_wrong(
        SSD,
        "[modes.partial]\nrestore = [{ run = 'write_new' }]",
        &["unwritten", "`write_ram2`"],
    );
}

#[test]
fn a_refresh_before_any_picture_is_found_though_a_later_one_hides_it() {
    let early = "[modes.full]\nsetup = [{ raw = '22 F7' }, { raw = '20' }, { run = 'wait_full' }]";
    assert_wrong(SSD, early, &["unwritten or lost", "heir.toml:6"]);
}

#[test]
fn one_cause_is_one_finding_and_a_field_that_only_hides_it_is_not_blamed() {
    for (parent, text, words) in [
        (SSD_RED, after_init("{ set.ram_options = { ram2 = 'inverse' } }"), "`ram_options.ram2`"),
        (SSD, "[modes.partial]\nwrite = [{ run = 'write_both' }]".into(), "keep the old picture"),
        (SSD, "[modes.partial]\nsetup = []\nwrite = [{ run = 'write_new' }, { raw = '47 E5' }, { wait = '1 s' }]".into(), "the waveform in OTP"),
        ("gdey075t7", "[modes.full]\nsetup = [{ raw = 'E0 02' }, { raw = 'E5 6E' }]".into(), "this selects the waveform"),
    ] {
        let (loaded, text) = heir(2, parent, &text);
        assert!(loaded.diagnostics.len() == 1 && text.contains(words), "{text}");
    }
}

#[test]
fn a_refresh_that_reaches_past_its_window_needs_the_old_picture_there() {
    // This controller's window ends one row after the pixels do.
    assert_wrong("gdep073e01", "[modes.partial]\nrestore = []", &["unwritten or lost"]);
}

#[test]
fn every_case_of_a_read_and_both_lists_of_an_alternation_are_proved() {
    let flip = "[{ raw = '01 F9 00 01' }]";
    let read = format!(
        "{{ read = {{ command = 'read_temperature', cases = [{{ max = 9, steps = [] }}, {{ steps = {flip} }}] }} }}"
    );
    for step in [read, format!("{{ alternate = [[], {flip}] }}")] {
        assert_wrong(SSD, &after_init(&step), &["flipped top to bottom"]);
    }
}

#[test]
fn greys_and_the_halves_of_two_chips_are_proved() {
    let greys = "[modes.gray4]\nplanes.new.codes = { black = 1, dark = 1, light = 0, white = 0 }\n\
                 planes.old.codes = { black = 1, dark = 0, light = 1, white = 0 }";
    assert_wrong("gdem0397t81", greys, &["light and dark exchanged"]);

    let half = "{ chip_select = { chips = 'second' } }, { panel_setting = '07 29' }, { chip_select = { chips = 'both' } }";
    assert_wrong("gdey0579f51", &after_init(half), &["`panel_setting.shl`", "`shl = 0`"]);
}

#[test]
fn an_error_in_the_addressing_says_what_becomes_of_the_picture() {
    let (_, text) = heir(1, SSD, &after_init("{ entry_mode = { am = true } }"));
    assert!(text.contains("they need 0, so the picture comes out scrambled"), "{text}");
}

#[test]
fn the_file_that_is_named_decides_the_format_and_a_step_may_waive_the_proof() {
    // The parent has format 2.
    let (loaded, text) = heir(1, SSD, &after_init("{ raw = '01 F9 00 01' }"));
    assert!(
        loaded.value.is_some() && text.contains("with `format = 2` this is an error"),
        "{text}"
    );
    assert_sound(
        SSD,
        &after_init("{ raw = '01 F9 00 01', waive = { wrong-picture = 'Seen right.' } }"),
    );
}

#[test]
fn noise_from_an_earlier_refresh_is_put_down_to_the_unwritten_ram() {
    let restore = "[modes.partial]\nrestore = [{ run = 'write_new' }, { run = 'drive' }, \
                   { run = 'wait_partial' }, { run = 'write_new' }]";
    assert_wrong("waveshare-1in54", restore, &["before the update reads RAM that is unwritten"]);

    let waived = "{ entry_mode = {}, waive = { wrong-picture = 'Where `import` has put it.' } }";
    assert_sound("waveshare-1in54", &format!("{restore}\ninit = [{{ run = 'super' }}, {waived}]"));
}
