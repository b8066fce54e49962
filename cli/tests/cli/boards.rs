//! A user's own board under `check`, and what `init` writes. `.ci/boards` builds those crates.

use crate::sandbox::*;

const OWN_BOARD: &str = r#"format = 2

[board]
id = "own"
mcu = "RP2040"
power = { pin = 4, on = "high", off_delay = "2 s" }
pins = { clock = 10, data = 11, cs = 9, dc = 8, reset = 12, busy = 13 }

[[board.revisions]]
id = "a"
panel = "gdey029t94"
basis = "named"
mounting = { rotation = 90 }
"#;

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

#[test]
fn check_finds_each_kind_of_mistake_in_a_board() {
    let sandbox = Sandbox::new();
    sandbox.write("own.toml", OWN_BOARD);
    sandbox.ok("check own.toml --deny-warnings");
    let cases = [
        ("dc = 8", "dc = \"GP9\"", "pin GP9 is both `cs` and `dc`"),
        ("pin = 4", "pin = 13", "is both `busy` and `power`"),
        ("busy = 13", "busy = 30", "RP2040 has no free pin 30"),
        ("reset = 12", "reset = -1", "leave `reset` or `busy` out"),
        // The RP2040's datasheet has GPIO 19 on SPI0, and GPIO 10 on SPI1.
        ("data = 11", "data = 19", "cannot have its `data` on pin 19"),
        ("RP2040", "ESP32-C3", "ESP32-C3 has no free pin 11"),
        ("RP2040", "Raspberry Pi", "has its `clock` on GPIO 11"),
        ("cs = 9, ", "", "`cs` is missing"),
        ("clock", "sck", "unknown key `sck`"),
        ("gdey029t94", "gdey029t49", "did you mean `gdey029t94` (128x296, ssd1680)"),
        ("basis = \"named\"", "", "`basis` is missing"),
        ("\"named\"", "\"similar\"", "`doc` is missing"),
        ("90", "45", "a rotation is 0, 90, 180 or 270"),
        ("\"2 s\"", "2", "unit"),
        (
            "mounting",
            "[[board.revisions]]\nid = \"A\"\ndoc = \"Again.\"\nmounting",
            "the same `id`",
        ),
        ("format = 2", "format = 2\nextends = \"magtag\"", "cannot have `extends`"),
    ];
    for (right, wrong, message) in cases {
        sandbox.write("bad.toml", OWN_BOARD.replace(right, wrong));
        assert_has(&sandbox.fails("check bad.toml", 1, message).err, &["bad.toml:"]);
    }
}

/// The pins are from each product's own firmware, which its board's file names.
#[test]
fn init_gives_each_mcu_its_hal_pins_and_runner() {
    let sandbox = Sandbox::new();
    let crate_of = |board: &str, folder: &str| {
        sandbox.ok(&format!("init {board} {folder}"));
        let files = ["Cargo.toml", ".cargo/config.toml", "memory.x", "src/firmware.rs"];
        let files = files.iter().chain(&["src/main.rs", "src/lib.rs"]);
        let read = |name| std::fs::read_to_string(sandbox.path(folder).join(name));
        files.filter_map(|name| read(name).ok()).collect::<String>()
    };
    let badger = ["embassy-rp", "picotool", "(chip.PIN_18, chip.PIN_19)", "chip.SPI0", "Deg270"];
    let text = crate_of("Badger2040", "a");
    assert_has(&text, &badger);
    assert_has(&text, &["PIN_10, Level::High", "PIN_26, Pull::Up", "= \"badger-2040\""]);
    let echo = ["nrf52840-hal", "uf2deploy", "ORIGIN = 0x26000", "sck: Some(port0.p0_31", "ViaRam"];
    assert_has(&crate_of("t-echo", "b"), &echo);
    let trmnl = ["esp-hal", "espflash", "with_sck(chip.GPIO7).with_mosi(chip.GPIO8)"];
    assert_has(&crate_of("trmnl", "c"), &trmnl);
    let inky = ["linux-embedded-hal", "dc = pin(22,", "busy = pin(17,", "FULL.paged"];
    assert_has(&crate_of("inky-impression-5.7", "d"), &inky);
}

#[test]
fn init_takes_a_board_and_a_panel_of_the_users_own() {
    let sandbox = Sandbox::new();
    sandbox.write("hardware/glass.toml", OWN_PANEL);
    sandbox.write("hardware/own.toml", OWN_BOARD.replace("gdey029t94", "glass.toml"));
    sandbox.ok("init hardware/own.toml apps/2nd");
    assert_has(&sandbox.text("apps/2nd/src/lib.rs"), &["\"../../hardware/glass.toml\"", "Deg90"]);
    assert_has(&sandbox.text("apps/2nd/src/firmware.rs"), &["chip.SPI1", ".cut_after(2000000)"]);
    assert_has(&sandbox.text("apps/2nd/Cargo.toml"), &["name = \"firmware-own\""]);
}

#[test]
fn init_never_guesses_the_panel() {
    let sandbox = Sandbox::new();
    sandbox.fails("init inky-phat new", 2, "ssd1608-red: inky-phat-ssd1608-red (122x250");
    sandbox.fails("init inky-phat new --revision blue", 2, "has no revision `blue`");
    sandbox.fails("init waveshare-hat new", 2, "name yours with --panel");
    sandbox.write("own.toml", OWN_BOARD.replace("\"named\"", "\"similar\"\ndoc = \"Unnamed.\""));
    sandbox.fails("init own.toml new", 2, "is only similar");
    assert_eq!(sandbox.names(), ["own.toml"]);
}

#[test]
fn init_leaves_a_users_files_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/src/lib.rs", "// Mine.");
    sandbox.fails("init badger-2040 mine", 1, "--force");
    assert_eq!(sandbox.text("mine/src/lib.rs"), "// Mine.");
    assert_eq!(std::fs::read_dir(sandbox.path("mine")).unwrap().count(), 1);
}

#[test]
fn init_prints_the_pins_and_the_driver_for_another_mcu() {
    let sandbox = Sandbox::new();
    let printed = sandbox.fails("init watchy new", 1, "no template for the ESP32");
    let lines = ["DC    10", "BUSY  19", "panel!(mod panel = \"gdeh0154d67\")", "display.show("];
    assert_has(&printed.out, &lines);
    assert!(sandbox.names().is_empty());
}
