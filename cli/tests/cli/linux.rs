//! `show` on a mock Raspberry Pi: what reaches the panel, signals, and advice.

use std::time::Duration;

use crate::mock::{Pi, Pins, WAVESHARE};
use crate::sandbox::*;

const ON_THE_HAT: &str = "show waa0213a2aaa6nxxx000 --board waveshare-hat";

fn hat() -> Pi {
    Pi::new(WINSTAR, WAVESHARE)
}

#[test]
fn the_hat_gets_the_picture_as_waveshares_programs_send_it() {
    for (panel, flags) in [(WINSTAR, ""), (WINSTAR, "--mode partial"), ("gdew0213c38", "")] {
        let mut pi = Pi::new(panel, WAVESHARE);
        pi.shows(&format!("{panel} --board waveshare-hat {flags}"));
        for wanted in ["spi-mode 0", "spi-bits 8", "spi-hz 4000000", "input 24"] {
            assert!(pi.log.contains(&wanted.into()), "{wanted}: {:?}", pi.log);
        }
        let resets: Vec<_> = pi.levels.iter().filter(|change| change.1 == 17).collect();
        let pulse = resets.windows(3).find(|it| [it[0].2, it[1].2, it[2].2] == [true, false, true]);
        assert_eq!(pulse.map(|it| it[2].0 - it[1].0), Some(Duration::from_millis(2)));

        let cut = pi.levels.iter().rposition(|change| change.1 == 18).unwrap();
        assert!(pi.levels[cut].0 - pi.last_write >= Duration::from_secs(2));
        let dc_at_cut = pi.levels[..cut].iter().rfind(|change| change.1 == 25).unwrap();
        assert!(!dc_at_cut.2, "D/C feeds the chip");
        assert_eq!([25, 17, 18].map(|line| pi.level(line)), [Some(false); 3]);
    }
}

#[test]
fn flags_alone_give_a_whole_wiring() {
    let mut pi =
        Pi::new(SEENGREAT, Pins { selects: &[5], dc: 6, reset: 13, busy: 19, power: Some(4) });
    let lines = "--cs 5 --dc 6 --reset 13 --busy 19 --power 4 --power-off-delay 300";
    pi.shows(&format!("{SEENGREAT} --spi /dev/spidev0.0 {lines}"));
    let cut = pi.levels.iter().rfind(|change| change.1 == 4).unwrap();
    assert!((300..400).contains(&(cut.0 - pi.last_write).as_millis()));
}

#[test]
fn the_header_is_found_by_its_label() {
    let pi_5 = || {
        let mut pi = hat();
        pi.chips =
            vec![("/dev/gpiochip0", "gpio-brcmstb@107d508500"), ("/dev/gpiochip4", "pinctrl-rp1")];
        pi.header = "/dev/gpiochip4";
        pi
    };
    pi_5().run(ON_THE_HAT, 0, "refreshing");
    let mut pi = pi_5();
    pi.forbidden.push("/dev/gpiochip4");
    pi.run(ON_THE_HAT, 1, "it is not the header");

    for (flags, header) in [("", "/dev/gpiochip0"), ("--gpio-chip second", "/dev/gpiochip1")] {
        let mut pi = hat();
        (pi.chips, pi.header) =
            (vec![("/dev/gpiochip0", "first"), ("/dev/gpiochip1", "second")], header);
        pi.run(&format!("{ON_THE_HAT} {flags}"), 0, "refreshing");
    }
}

#[test]
fn a_signal_is_announced_and_the_panel_is_shut_down() {
    for (number, name) in
        [(1, "SIGHUP"), (2, "SIGINT"), (3, "SIGQUIT"), (15, "SIGTERM"), (20, "SIGTSTP")]
    {
        // One run is stopped in its only picture, and the others before their second.
        let mode = if number == 3 { "full" } else { "partial" };
        let mut pi = hat();
        pi.signal = Some(number);
        let line = format!("{ON_THE_HAT} --mode {mode} --out glass.png");
        let printed = pi.run(&line, 1, &format!("error: interrupted by {name}"));
        assert!(printed.contains(&format!("{name}: waiting for the refresh to end")), "{printed}");
        assert_eq!((pi.sim.totals().refreshes, pi.sim.finish()), (1, vec![]), "{name}");
        assert_eq!(pi.level(18), Some(false));
        assert!(!pi.sandbox.path("glass.png").exists());
    }
}

#[test]
fn transfers_keep_within_a_small_bufsiz() {
    let mut pi = hat();
    pi.bufsiz = 1000;
    pi.shows(&format!("{WINSTAR} --board waveshare-hat"));
}

#[test]
fn each_fault_gets_advice_and_leaves_the_supplies_off() {
    type Fault = fn(&mut Pi);
    let cases: [(Fault, &str, &str); 11] = [
        (|pi| pi.missing.push("/dev/spidev0.0"), "", "turn SPI on"),
        (|pi| pi.forbidden.push("/dev/spidev0.0"), "", "usermod -aG spi"),
        (|pi| pi.forbidden.push("/dev/gpiochip0"), "", "usermod -aG gpio"),
        (|_| (), "--spi /dev/gpiochip0", "it does not answer as an SPI device"),
        (|_| (), "--gpio-chip /dev/spidev0.0", "it does not answer as a GPIO chip"),
        (|_| (), "--gpio-chip pinctrl-none", "`gpiodetect` lists the chips"),
        (|_| (), "--dc 54", "has only 54 lines"),
        (
            |pi| pi.owners.extend([(17, "onewire@11")]),
            "",
            "(--reset) of `/dev/gpiochip0`: `onewire@11` has it",
        ),
        (|_| (), "--busy 23", "BUSY was read on line 23"),
        (|pi| pi.spi_breaks = true, "--mode partial", "`dmesg` may say why"),
        (
            |pi| (pi.bufsiz, pi.missing) = (256, vec!["/sys/module/spidev/parameters/bufsiz"]),
            "",
            "spidev.bufsiz=4096",
        ),
    ];
    for (fault, flags, advice) in cases {
        // This chip's supplies come on well before its refresh.
        let mut pi = Pi::new("waveshare-2in13d", WAVESHARE);
        fault(&mut pi);
        pi.run(&format!("show waveshare-2in13d --board waveshare-hat {flags}"), 1, advice);
        assert!(!pi.sim.supplies_on() && pi.level(18) != Some(true), "{advice}");
    }
}
