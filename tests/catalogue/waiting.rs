//! What working drivers do that no trace shows, or that holds for panels with no trace too.

use std::path::Path;
use std::time::Duration;

use inkspec_codegen::model::{Action, Mode, Panel, Role, Step};

use crate::{assert_faultless, loader, panels};

fn panel(name: &str) -> Panel {
    loader().panel(name, Path::new("")).value.unwrap()
}

/// The pause from the last reset pulse of `init` to its first command, and whether BUSY is waited for.
fn after_reset(init: &[Step]) -> (Duration, bool) {
    let (mut pause, mut waits) = (Duration::ZERO, false);
    let last = init.iter().rposition(|step| matches!(step.action, Action::Reset { .. }));
    for step in &init[last.unwrap_or(0)..] {
        match step.action {
            Action::Reset { settle: time, .. } | Action::Delay(time) => pause += time,
            Action::Wait(_) => waits = true,
            _ => break,
        }
    }
    (pause, waits)
}

#[test]
fn each_reset_is_followed_by_10_ms_and_a_wait_for_busy() {
    assert_faultless(&panels(), |panel| {
        let fault = |mode: &Mode| {
            let (pause, waits) = after_reset(&mode.init);
            (pause < Duration::from_millis(10) || !waits)
                .then(|| format!("{}, mode {}: {pause:?}, waits: {waits}", panel.id, mode.name))
        };
        panel.modes.iter().filter_map(fault).collect()
    });
}

/// A trace folds the polls into its waits, so these names come from the drivers' source.
#[test]
fn panels_poll_for_status_where_waveshares_drivers_do() {
    let python = "epd1in02 epd2in13b_V3 epd2in13d epd2in9b_V3 epd2in9d epd4in2 epd5in83b_V2 \
        epd7in5_V2 epd7in5_V2_old epd7in5b_V2 epd7in5b_V2_old";
    let only_c = "epd1in54c epd2in7 epd5in83bc epd7in5bc gdeq042z21";
    for name in python.split_whitespace().chain(only_c.split_whitespace()) {
        let panel = panel(name);
        assert_eq!(panel.controller.role(0x71), Some(Role::Status));
        for step in panel.modes.iter().flat_map(Mode::all_steps) {
            if let Action::Wait(wait) = &step.action {
                assert_eq!(wait.poll, Some(0x71), "{name}");
            }
        }
    }
}

/// These are the longest times that GxEPD2 records for power-on and power-off.
#[test]
fn a_board_with_no_busy_line_outlasts_the_measured_switching_of_the_supplies() {
    for (name, measured_ms) in
        [("waveshare-3in0g", 574), ("waveshare-1in02", 211), ("epd2in7b", 102)]
    {
        let panel = panel(name);
        let steps = panel.modes[0].all_steps();
        let powers_on =
            |step: &&Step| matches!(&step.action, Action::Send(sent) if sent.opcode == 0x04);
        let next = &steps[steps.iter().position(powers_on).unwrap() + 1].action;
        let is_enough = matches!(next, Action::Wait(wait) if wait.pause.as_millis() > measured_ms);
        assert!(is_enough, "{name}: {next:?}");
    }
}

/// GxEPD2 pauses for 1.5 s before `02`, and notes that a wait after it times out.
#[test]
fn the_il0376f_is_not_waited_for_once_its_supplies_are_off() {
    let sleep = panel("waveshare-1in54b").modes.remove(0).sleep;
    let actions: Vec<&Action> = sleep.iter().map(|step| &step.action).collect();
    let [.., Action::Delay(before), Action::Send(last), Action::Delay(_)] = actions[..] else {
        panic!("{actions:#?}");
    };
    assert_eq!((*before, last.opcode), (Duration::from_millis(1500), 0x02));
}

/// Waveshare's C and Python drivers and GxEPD2 all raise it after every byte.
#[test]
fn the_il91874_gets_chip_select_raised_after_each_byte() {
    assert!(["epd2in7", "epd2in7b"].iter().all(|name| panel(name).controller.select_each_byte));
}
