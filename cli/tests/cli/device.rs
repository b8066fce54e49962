//! The flags for a real panel. Every path is in the sandbox, so no test can reach a device.

use crate::sandbox::*;

const SHOW: &str = "show waa0213a2aaa6nxxx000 --spi spi --gpio-chip gpio";

#[test]
fn wiring_must_be_whole_and_consistent() {
    let sandbox = Sandbox::new();
    for (flags, fault) in [
        ("--dc 1 --reset 2", "needs --dc, --reset and --busy"),
        ("--dc 1 --reset 2 --busy 1", "--dc and --busy are both line 1"),
        ("--board waveshare-hat --spi-hz 0", "--spi-hz"),
        ("--board waveshare-hat --reading 256", "--reading"),
        ("--board other", "waveshare-hat"),
    ] {
        sandbox.fails(&format!("{SHOW} {flags}"), 2, fault);
    }
    sandbox.fails(&format!("show {WINSTAR} --dc 25"), 2, "--spi");
}

#[test]
fn the_hat_has_waveshares_pins() {
    for (flags, clash) in [
        ("--power 25", "--dc and --power"),
        ("--power 17", "--reset and --power"),
        ("--power 24", "--busy and --power"),
        ("--dc 18", "--dc and --power"),
    ] {
        Sandbox::new().fails(&format!("{SHOW} --board waveshare-hat {flags}"), 2, clash);
    }
}

#[test]
fn a_clock_past_the_rating_is_refused() {
    let line = format!("{SHOW} --board waveshare-hat --spi-hz 20000001");
    Sandbox::new().fails(&line, 1, "past the 20000000 Hz");
}

#[test]
fn a_path_that_is_no_device_is_named_and_left_alone() {
    let sandbox = Sandbox::new();
    let line = format!("{SHOW} --board waveshare-hat --out glass.png");
    sandbox.fails(&line, 1, "`spi`: it does not exist; turn SPI on");
    sandbox.write("spi", "notes");
    sandbox.fails(&line, 1, "`spi`: it is not a device");
    assert_eq!(sandbox.text("spi"), "notes");
    assert_eq!(sandbox.names(), ["spi"]);
}

#[test]
fn a_description_that_reads_needs_the_reading() {
    let sandbox = Sandbox::new();
    let read = r#"{ read = { command = "status", cases = [{ steps = [] }] } }"#;
    sandbox.write(
        "own.toml",
        format!("{OWN_PANEL}[sequences]\ninit = [{{ run = \"super\" }}, {read}]"),
    );
    assert!(sandbox.ok("show own.toml --trace -").out.contains("read 2F 1"));

    let line = "show own.toml --board waveshare-hat --spi spi --gpio-chip gpio";
    sandbox.fails(line, 2, "--reading");
    sandbox.fails(&format!("{line} --reading -5"), 1, "`spi`: it does not exist");
}
