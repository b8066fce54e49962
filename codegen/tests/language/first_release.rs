//! Descriptions that were written for the first release, on today's catalogue.

use std::path::{Path, PathBuf};

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Action, Panel, Step};

use crate::{after_init, heir, sent};

const LATE_POWER: [&str; 5] =
    ["gdeq031t10", "gdey037t03", "gdeq0583t31", "gdey075t7", "gdey075z08"];

#[track_caller]
fn built(format: u8, parent: &str, rest: &str) -> Panel {
    let (loaded, text) = heir(format, parent, rest);
    loaded.value.unwrap_or_else(|| panic!("{parent}\n{rest}\n{text}"))
}

fn has(steps: &[Step], command: &str) -> bool {
    sent(steps).iter().any(|one| one == command)
}

#[test]
fn a_new_mode_and_a_replaced_refresh_have_power_and_the_files_own_init() {
    let modes = "[modes.slow]\nkind = 'full'\n\
                 [modes.fast]\nrefresh = [{ refresh = {} }, { run = 'wait_fast' }]";
    for parent in LATE_POWER {
        let panel = built(1, parent, &(after_init("{ raw = '82 12' }") + modes));
        for name in ["full", "fast", "partial", "slow"] {
            let mode = panel.mode(name).unwrap();
            assert!(has(&mode.init, "04") && has(&mode.init, "82 12"), "{parent} {name}");
            assert!(!has(&mode.sync, "02"), "a restart would lose the file's settings");
        }
    }
}

#[test]
fn format_2_inherits_the_vendors_order() {
    for parent in LATE_POWER {
        let panel = built(2, parent, "");
        let fast = panel.mode("fast").unwrap();
        assert!(!has(&fast.init, "04") && has(&fast.refresh, "04"), "{parent}");
    }
}

#[test]
fn a_mode_of_the_files_own_takes_nothing_from_a_newer_one_of_that_name() {
    for parent in ["depg0213bn", "depg0290bs", "waveshare-4in2"] {
        assert!(built(1, parent, "").mode("partial").is_none(), "{parent}");
        assert!(built(2, parent, "").mode("partial").is_some(), "{parent}");
    }
    let panel = built(1, "depg0290bs", "[modes.partial]");
    assert!(has(&panel.mode("partial").unwrap().refresh, "22 FF"), "the waveform from OTP");
}

#[test]
fn a_sequence_of_the_files_own_may_have_a_name_that_the_catalogue_has_since_taken() {
    let rest = "[sequences]\nslow_wake = [{ run = 'wake' }, { raw = '82 12' }]\n\
                [modes.slow]\nkind = 'full'\n\
                init = [{ run = 'slow_wake' }, { run = 'settings' }, { run = 'power_on' }]";
    let panel = built(1, "waveshare-2in9b-v3", rest);
    assert!(has(&panel.mode("slow").unwrap().init, "82 12"));
    assert!(!has(&panel.mode("full").unwrap().init, "82 12"));
}

#[test]
fn so_may_a_sequence_of_a_controller_file_that_runs_it() {
    let folder = tempfile::tempdir().unwrap();
    let chip = folder.path().join("chip.toml");
    let sends_it = |rest: &str| {
        let text = "format = 1\nextends = 'uc8151d'\ncontroller.id = 'chip'\n\
                    sequences.window_own_gates = [{ run = 'window_of_chip' }, { raw = '82 12' }]\n\
                    sequences.window_of_chip = [{ partial_window = { x_start = 'x_start', \
                    x_end = 'x_end', y_start = 'y_start', y_end = 'y_end' } }]\n";
        std::fs::write(&chip, format!("{text}{rest}")).unwrap();
        let text =
            "format = 1\nextends = 'gdeh029z13'\npanel = { id = 'a', controller = 'chip.toml' }";
        let panel = Loader::new().panel_from_text("a.toml", text, folder.path()).value.unwrap();
        has(&panel.mode("partial").unwrap().write, "82 12")
    };
    assert!(!sends_it("sequences.unused = [{ run = 'window_own_gates' }]"));
    assert!(sends_it(""), "one that it does not run is an override");
}

#[test]
fn a_change_of_the_built_in_catalogue_is_undone_for_a_file_that_needs_it() {
    let (loaded, text) = heir(1, "waveshare-5in83", "controller = 'ssd1677'");
    assert!(loaded.value.is_some() && text.contains("built without this change"), "{text}");
    assert!(heir(2, "waveshare-5in83", "controller = 'ssd1677'").0.value.is_none());
}

#[test]
fn a_controllers_step_resets_the_other_fields_in_a_mode_with_planes_of_its_own() {
    let mode = "[modes.slow]\nkind = 'full'\nplanes.black.codes = { black = 1, white = 0, red = 0 }\n\
                setup = [{ data_interval = { interval = 'lines_6' } }, { run = 'float_border' }]";
    let setup = sent(&built(1, "gdew075z08", mode).mode("slow").unwrap().setup);
    assert_eq!(setup, ["50 31 0B", "50 91"], "as release b227ec2 sent it");
}

#[test]
fn a_replaced_sequence_keeps_the_settings_that_stood_around_it() {
    let init = "[sequences]\ninit = [{ run = 'wake' }, { run = 'settings' }, { run = 'power_on' }]";
    assert!(has(&built(1, "waveshare-5in83", init).modes[0].init, "06 C7 CC 28"));
    let pick = "[sequences]\npick_waveform = [{ force_temperature = { degrees = 241 } }]";
    assert!(has(&built(1, "gdeh0576t81", pick).modes[0].init, "E0 02"));
}

#[test]
fn commands_tables_and_controllers_that_the_release_took_still_build() {
    built(1, "waveshare-2in13", &after_init("{ y_window = '00 F9' }"));
    built(1, "gdey0213b74", "[tables.strength]\nnamed = { weak = 0, strong = 200 }");
    built(1, "depg0290bs", "controller = 'ssd1675b'");
    let renamed = "[commands.vcom]\nopcode = 0x82\nlayout = ['code[7:0]']";
    built(1, "gdew0213c38", renamed);
}

#[test]
fn a_rating_that_the_released_reset_met_is_still_met() {
    let rated = |time: &str| format!("[ratings]\nreset_settle = {{ min = '{time}' }}");
    let panel = built(1, "gdeh0213z19", &rated("15 ms"));
    let Action::Reset { settle, .. } = panel.modes[0].init[0].action else { panic!("no reset") };
    assert_eq!(settle.as_millis(), 20);
    assert!(heir(1, "gdeh0213z19", &rated("21 ms")).1.contains("error[short-reset]"));
    assert!(heir(2, "gdeh0213z19", &rated("15 ms")).1.contains("error[short-reset]"));
}

#[test]
fn a_rating_that_the_released_pulse_met_gets_that_pulse() {
    let rated = |ms: u128| format!("[ratings]\nreset_low = {{ min = '{ms} ms' }}");
    let low = |panel: Panel| match panel.modes[0].init[0].action {
        Action::Reset { low, .. } => low.as_millis(),
        _ => panic!("no reset"),
    };
    let pulses = [
        ("gdeh0154z90", 10, 5),
        ("gdem0397f81", 10, 2),
        ("gdew0583z83", 2, 1),
        ("gdey0579t93", 2, 1),
        ("gdey0579z93", 2, 1),
        ("waveshare-1in54c", 2, 1),
    ];
    for (parent, released, waveshares) in pulses {
        assert_eq!(low(built(1, parent, &rated(released))), released, "{parent}");
        assert_eq!(low(built(1, parent, "")), waveshares, "{parent}");
        assert!(heir(1, parent, &rated(released + 1)).1.contains("error[short-reset]"));
        assert!(heir(2, parent, &rated(released)).1.contains("error[short-reset]"));
    }
    assert!(heir(1, "gdey0213b74", &rated(5)).1.contains("error[short-reset]"));
}

#[test]
fn a_command_that_no_released_step_used_may_be_removed_or_renamed() {
    let polls = |panel: Panel| -> Vec<Option<u8>> {
        let waits = panel.modes[0].refresh.iter().filter_map(|step| match &step.action {
            Action::Wait(wait) => Some(wait.poll),
            _ => None,
        });
        waits.collect()
    };
    let without = "[controller]\nwithout = ['status']\n";
    let renamed = format!("{without}[commands.flags]\nopcode = 0x71\nrole = 'status'");
    assert_eq!(polls(built(1, "gdew0583z83", without)), [None]);
    assert_eq!(polls(built(1, "gdew0583z83", &renamed)), [Some(0x71)]);
    assert!(heir(2, "gdew0583z83", without).1.contains("error[unknown-command]"));

    let own_slip = after_init("{ wait = { timeout = '1 s', poll = 'statsu' } }");
    assert!(heir(1, "gdew0583z83", &own_slip).1.contains("error[unknown-command]"));

    let without = "[controller]\nwithout = ['end_option']";
    built(1, "waveshare-2in66", without);
    assert!(heir(2, "waveshare-2in66", without).1.contains("error[unknown-command]"));
}

/// Saves a controller and its ancestors as the first release had them, as far as sequences go.
fn older_copy(controller: &str, folder: &Path) -> PathBuf {
    let newer = ["redraw_old", "refresh_unwindowed", "slow_wake", "window_own_gates"];
    let text = Loader::new().source(controller, folder).value.unwrap();
    let mut text = text.replacen("format = 2", "format = 1", 1);
    for name in newer {
        text = text.replace(&format!("\n{name} = ["), &format!("\nno_{name} = ["));
    }
    if let Some(parent) = text.lines().find_map(|line| line.strip_prefix("extends = ")) {
        let copy = older_copy(parent.trim_matches('"'), folder);
        text = text.replacen(parent, &format!("'{}'", copy.display()), 1);
    }
    let path = folder.join(format!("{controller}.toml"));
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn a_catalogue_panel_sends_the_same_over_an_older_copy_of_its_controller() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("older-copies");
    std::fs::create_dir_all(&folder).unwrap();
    for parent in ["waveshare-2in9", "waveshare-2in7b", "gdeh029z13", "gdeh0213z19"] {
        let usual = built(1, parent, "");
        let copy = older_copy(&usual.controller.id, &folder);
        let panel = built(1, parent, &format!("controller = '{}'", copy.display()));
        for (mode, usual) in panel.modes.iter().zip(&usual.modes) {
            assert_eq!(mode.init.len(), usual.init.len(), "{parent}");
            assert_eq!(sent(&mode.restore), sent(&usual.restore), "{parent}");
            assert_eq!(sent(&mode.refresh), sent(&usual.refresh), "{parent}");
        }
    }
}

#[test]
fn other_chips_inks_and_table_names_that_the_release_took_still_build() {
    let panel = built(1, "gdew0583z21", "controller = 'jd79665'");
    assert!(sent(&panel.mode("partial").unwrap().write).iter().any(|it| it.starts_with("83 ")));
    built(1, "gdep073e01", "inks = ['black', 'white']");
    built(1, "gdey0213b74", "[tables.strength_names]\nnamed = { weak = 0, strong = 200 }");
}
