//! Descriptions that were written for the first release, on today's catalogue.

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
