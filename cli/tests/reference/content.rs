//! What the pages say. Bytes, volts and pins are the datasheets'; waveform sums are worked out beside them.

use crate::{Project, assert_has};

fn page_of(parent: &str, rest: &str) -> (Project, String) {
    let project = Project::new();
    project.extend("mine", parent, rest);
    project.run("docs mine.toml --out out").unwrap();
    let page = project.read("out/mine.md");
    (project, page)
}

#[test]
fn a_panel_page_gives_bytes_volts_pins_and_evidence() {
    let (_, page) = page_of("epa128296a101a", "");
    assert_has(
        &page,
        &[
            "Not tried on hardware",
            "128 × 296 pixels",
            "| Frame size | 4736 bytes |",
            "| `busy` | 9 | BUSY |",
            "| `04 41 00 32` | vsh1 = 15 V, vsh2 = off, vsl = -15 V",
            "| `2C 26` | level = -0.95 V",
            "| `supply` | 2.2 V | 3 V | 3.7 V |",
            "| `past-rating` | `vcom` |",
            "| Reset | The program drives the pin high, then low.",
            "Notice: Copyright 2015-2017 Espressif",
            "(images/mine/preview.png)",
            "pub mod epd = \"mine.toml\"",
        ],
    );
    assert_eq!(page.matches("`04 41 00 32`").count(), 1, "both modes share one init");
}

#[test]
fn a_controller_page_has_the_datasheet_shape() {
    let (project, _) = page_of("epa128296a101a", "");
    assert_has(
        &project.read("out/controllers/ssd1675a.md"),
        &[
            "| D7 | D6 | D5 | D4 | D3 | D2 | D1 | D0 | Default |",
            "**0x2C** | 0 | 0 | 1 | 0 | 1 | 1 | 0 | 0 |",
            "| write 2 | 0 | 0 | 0 | 0 | 0 | 0 | 0 | `mux[8]` | 0x01 |",
            "| write 1 | 0 | 0 | 0 | `vgh[4:0]` | ← | ← | ← | ← | 0x19 |",
            "| 0x41 | 15 V |",
            "| 0xA8 | 5 V |",
            "| 0x32 | -15 V |",
            "Programs OTP, which cannot be undone.",
        ],
    );
}

#[test]
fn every_kind_of_step_is_put_in_words() {
    let (_, page) = page_of(
        "gdew0213c38",
        r#"[sequences]
        init = [
          { reset = { high = "1 ms", low = "20 ms", settle = "30 ms" } },
          { run = "super" },
          { wait = { timeout = "2 s", poll = "status", pause = "7 ms" } },
          { raw = "EE 01", waive = { unknown-opcode = "A test." } },
          { each_row = [{ delay = "3 us" }] },
          { alternate = [[{ delay = "4 us" }], []] },
          { read = { command = "status", pause = "5 us", cases = [{ max = 9, steps = [{ delay = "6 us" }] }, {}] } },
        ]"#,
    );
    assert_has(
        &page,
        &[
            "high for 1 ms, low for 20 ms, then high; pause 30 ms.",
            "at most 2 s, sending `status` (71) each time. With no BUSY line, pause 7 ms.",
            "| `EE 01` | Not in the controller's table.",
            "For each row of the window: |\n| | ↳ `delay` |  | Pause 3 us.",
            "the third, and so on: |\n| | ↳ ↳ `delay` |  | Pause 4 us.",
            "On the others: nothing.",
            "| `71` | Read one byte after 5 us.",
            "If it is 0 to 9: |\n| | ↳ ↳ `delay` |  | Pause 6 us.",
            "13 bytes to a full row: black = 1, white = 1, yellow = 0",
        ],
    );
}

#[test]
fn a_waveform_has_its_duration_balance_and_plot() {
    let (project, page) = page_of(
        "epa128296a101a",
        r#"[waveforms.partial]
        groups = [{ frames = [10, 4], runs = 3, levels = { lut1 = "vsh1 vsl", lut2 = "vsl" } }]"#,
    );
    assert_has(
        &page,
        &[
            "### Waveform 2: partial\n\n- **Modes:** partial\n- **Duration:** 42 frames",
            // 3 x (10 - 4) x 15 V, and 3 x 10 x -15 V.
            "| `lut1` | 42 | +270 V·frames | (vsh1 10, vsl 4) × 3 |",
            "| `lut2` | 42 | -450 V·frames | (vsl 10, vss 4) × 3 |",
            "| `lut0` | 42 | balanced |",
        ],
    );
    let plot = project.read("out/images/mine/waveform-2.svg");
    let bars = |level: &str| plot.matches(&format!("<path class=\"{level}\"")).count();
    assert_eq!([bars("vsh1"), bars("vsl")], [3, 6]);
}

#[test]
fn a_waveform_runs_at_the_rate_and_volts_of_its_own_path() {
    let (_, page) = page_of(
        "gdew0213c38",
        r#"[sequences]
        init = [
          { run = "super" },
          { panel_setting = { res = "128x296", lut_from_register = true } },
          { raw = "21 60 14 0A 00 00 02 00*36", waive.dc-balance = "A test." },
          { alternate = [[{ raw = "30 3C" }], [{ raw = "30 3A" }]] },
        ]"#,
    );
    // 2 x (20 + 10) frames. The datasheet has 3C as 50 Hz, and 3A as 100 Hz.
    let durations = ["60 frames: 1.2 s at 50 Hz", "60 frames: 600 ms at 100 Hz"];
    assert_has(&page, &durations);
    assert_has(&page, &["| 60 | 20 frames more at vsh1 |"]);
}

#[test]
fn the_longest_waveform_makes_a_small_plot() {
    let group = "{ frames = [1, 1, 1, 1], runs = 256, pair_runs = [256, 256], levels.lut1 = 'vsh1 vsl vsh1 vsl' }";
    let (project, page) = page_of(
        "waa0213a2aaa6nxxx000",
        &format!(
            "[modes.partial]\nafter_load = [{{ write_lut = 'long' }}]
            [waveforms.long]\ngroups = [{}]\ntail = {{ frame_rate = '22*6', gates_on = '00*3' }}",
            [group; 12].join(", ")
        ),
    );
    assert_has(&page, &["3145728 frames"]); // 12 x 4 x 256 x 256
    assert!(project.read("out/images/mine/waveform-1.svg").len() < 20_000);
}
