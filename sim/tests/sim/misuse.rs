//! A good trace of each family, spoilt in each way.

use inkspec_sim::MisuseKind::{self, *};
use inkspec_sim::{Ink, Simulator, Trace};

use crate::bench::pixels_of;

const SSD: (&str, &str) = (
    "waa0213a2aaa6nxxx000",
    "rst 0
     rst 1
     cmd 12
     wait
     cmd 44 00 0F
     cmd 45 00 00 F9 00
     cmd 4E 00
     cmd 24 00*4000
     cmd 22 F7
     cmd 20
     wait # refresh
     cmd 10 01",
);

const UC: (&str, &str) = (
    "gdew0213c38",
    "rst 0
     rst 1
     delay 10000
     cmd 04
     wait
     cmd 00 8F
     cmd 61 68 00 D4
     cmd 10 00*2756
     cmd 13 00*2756
     cmd 12
     wait # refresh
     cmd 02
     wait # off
     cmd 07 A5",
);

fn replay((panel, text): (&str, &str), from: &str, to: &str) -> Simulator {
    assert!(text.contains(from));
    let simulator = Simulator::new(panel).unwrap();
    simulator.replay(&Trace::parse(text.replacen(from, to, 1)).unwrap());
    simulator
}

/// Asserts the kind and line of the first misuse.
#[track_caller]
fn catches(good: (&str, &str), from: &str, to: &str, kind: MisuseKind, line: usize) -> Simulator {
    let simulator = replay(good, from, to);
    let found = simulator.finish();
    assert_eq!(found.first().map(|first| (first.kind, first.line)), Some((kind, Some(line))));
    simulator
}

fn is_all(simulator: &Simulator, ink: Ink) -> bool {
    let picture = simulator.picture();
    pixels_of(&picture, ink).len() as u32 == picture.width() * picture.height()
}

#[test]
fn the_good_traces_are_clean() {
    for good in [SSD, UC] {
        let simulator = replay(good, "", "");
        assert_eq!(simulator.finish(), []);
        assert!(is_all(&simulator, Ink::Black) && simulator.is_asleep());
    }
}

#[test]
fn a_command_while_busy() {
    catches(SSD, "wait", "", WhileBusy, 5);
    assert!(!catches(SSD, "wait # refresh", "", WhileBusy, 12).is_asleep());
    assert!(catches(UC, "wait # refresh", "delay 100", WhileBusy, 12).finish().len() > 1);
    catches(UC, "wait # off", "", WhileBusy, 14);
}

#[test]
fn a_long_enough_delay_serves_as_a_wait() {
    assert_eq!(replay(UC, "wait # refresh", "delay 60000000").finish(), []);
}

#[test]
fn a_command_while_asleep() {
    let simulator = catches(SSD, "cmd 4E 00", "cmd 10 01", WhileAsleep, 8);
    assert!(is_all(&simulator, Ink::White));
    catches(UC, "cmd 07 A5", "cmd 07 A5\ncmd 04", WhileAsleep, 15);
    catches(SSD, "rst 1", "", WhileAsleep, 3);
}

#[test]
fn a_refresh_without_power() {
    assert!(is_all(&catches(SSD, "22 F7", "22 B7", RefreshWithoutPower, 10), Ink::White));
    assert!(is_all(&catches(UC, "cmd 04", "", RefreshWithoutPower, 10), Ink::White));
}

#[test]
fn a_refresh_without_a_waveform() {
    catches(SSD, "22 F7", "22 C7", NoWaveform, 10);
    catches(UC, "00 8F", "00 AF", NoWaveform, 10);
}

#[test]
fn a_refresh_of_ram_never_written() {
    catches(SSD, "00*4000", "00*3999", UnwrittenRam, 10);
    catches(SSD, "22 F7", "22 FF", UnwrittenRam, 10);
    catches(UC, "cmd 13 00*2756", "", UnwrittenRam, 10);
}

#[test]
fn a_write_outside_the_window() {
    catches(SSD, "00*4000", "00*4001", OutsideWindow, 8);
    catches(SSD, "4E 00", "4E 10", OutsideWindow, 8);
    catches(SSD, "44 00 0F", "44 00 3F", OutsideWindow, 8);
    catches(UC, "00*2756", "00*2757", OutsideWindow, 8);
}

#[test]
fn supplies_left_on() {
    catches(SSD, "22 F7", "22 F4", SuppliesLeftOn, 12);
    catches(UC, "cmd 02", "", SuppliesLeftOn, 14);
    let simulator = catches(UC, "cmd 07 A5", "cmd 04", SuppliesLeftOn, 14);
    assert_eq!(simulator.misuse(), []);
}

#[test]
fn an_interrupted_refresh() {
    let simulator = catches(SSD, "wait # refresh", "rst 0\nrst 1", InterruptedRefresh, 11);
    assert!(is_all(&simulator, Ink::Dark) && !simulator.supplies_on());
    catches(UC, "wait # refresh", "power 0", InterruptedRefresh, 11);
}

#[test]
fn an_endless_wait() {
    catches(SSD, "cmd 10 01", "cmd 10 01\nwait", EndlessWait, 13);
    catches(UC, "cmd 00 8F", "wait busy", EndlessWait, 6);
}

#[test]
fn an_unknown_command() {
    assert!(is_all(&catches(SSD, "cmd 4E 00", "cmd 71", UnknownCommand, 7), Ink::Black));
}

#[test]
fn a_wrong_length() {
    catches(SSD, "44 00 0F", "44 00 0F 00", WrongLength, 5);
    catches(UC, "61 68 00 D4", "61 68 00", WrongLength, 7);
}

#[test]
fn programming_the_otp() {
    catches(SSD, "cmd 4E 00", "cmd 30", ProgramsOtp, 7);
    catches(UC, "cmd 00 8F", "cmd A0", ProgramsOtp, 6);
}

#[test]
fn going_on_from_an_unfinished_window() {
    catches(SSD, "cmd 24 00*4000", "cmd 24 00*1000\ncmd 24 00*3000", Unspecified, 9);
}

#[test]
fn a_repeated_mistake_does_not_bury_the_others() {
    let found = replay(SSD, "cmd 22 F7", &("cmd 71\n".repeat(500) + "cmd 22 F4")).finish();
    assert_eq!((found.len(), found[20].kind), (21, SuppliesLeftOn));
    assert_eq!(found[0].to_string(), "line 9: unknown-command: the SSD1680 has no command 71");
}
