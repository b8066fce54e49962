//! Files as people save and type them give the same bytes as a clean file.

use std::fs;

use inkspec_codegen::diagnostic::{Rule, Span};
use inkspec_codegen::literal::{self, Term};
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Unit, Window};

use crate::{broken_rules, clean, folder, sent, text_over};

fn after_load(step: &str) -> String {
    format!("[modes.full]\nafter_load = [{step}]")
}

fn assert_all_send(steps: &[String], expected: &str) {
    for step in steps {
        assert_eq!(sent(&clean("ssd", &after_load(step)).modes[0].refresh)[2], expected, "{step}");
    }
}

#[test]
fn a_voltage_has_many_spellings() {
    let high = [
        "'15 V'",
        "'15V'",
        "'15 v'",
        "'15.0 V'",
        "'15000 mV'",
        "'+15\u{A0}V'",
        "0x41",
        "'41h'",
        "'0X41'",
    ];
    assert_all_send(
        &high.map(|text| format!("{{ source_voltage = {{ vsh1 = {text} }} }}")),
        "04 41 A8 32",
    );
    let low = ["'-15 V'", "'\u{2212}15 V'", "'\u{2013}15V'", "'- 15 V'"];
    assert_all_send(
        &low.map(|text| format!("{{ Source_Voltage = {{ VSL = {text} }} }}")),
        "04 41 A8 32",
    );
}

#[test]
fn bytes_may_be_pasted_from_c() {
    let lists = [
        "'2C 50'",
        "'2c 50'",
        "'0x2C 0X50'",
        "'2Ch, 50h'",
        "'{ 0x2C, 0x50, }'",
        "'''const uint8_t vcom[2] = {\n0x2C, // command, 10\n/* -2 V, 11 */ 0x50 };'''",
        "[0x2C, 0x50]",
    ];
    assert_all_send(&lists.map(|list| format!("{{ raw = {list} }}")), "2C 50");
}

#[test]
fn what_is_ambiguous_is_refused() {
    for list in ["'0x2C, 50'", "'{0x2C 50}'", "[0x2C, 50]", "50", "'2C 050'", "'2C 0x150'"] {
        assert_eq!(
            broken_rules("ssd", &after_load(&format!("{{ raw = {list} }}"))),
            [Rule::BadValue],
            "{list}"
        );
    }
    for level in ["-2", "-2.0", "'-2'", "80"] {
        let step = format!("{{ vcom = {{ level = {level} }} }}");
        assert_eq!(broken_rules("ssd", &after_load(&step)), [Rule::WrongUnit], "{level}");
    }
}

#[test]
fn a_character_that_toml_refuses_is_named() {
    for (line, cause) in [
        ("name = “Tag”", "straight quotes"),
        ("name =\u{A0}\"Tag\"", "no-break"),
        (r#"controller = "chips\ssd.toml""#, "backslash"),
    ] {
        let found = format!("{:?}", crate::load("ssd", line).diagnostics);
        assert!(found.contains(cause), "{found}");
    }
}

#[test]
fn times_are_exact() {
    for text in ["200 us", "200µs", "200 μs", "0.2 ms", "0.0002 S", "200000 ns"] {
        let time = literal::quantity(text, Some(Unit::Second), Span::default()).unwrap();
        assert_eq!((time.nanos, time.to_string().as_str()), (200_000, "200 us"), "{text}");
    }
    assert!(literal::quantity("0.1 ns", None, Span::default()).is_err());
}

#[test]
fn window_expressions_agree_with_plain_arithmetic() {
    type Plain = fn(i64) -> i64;
    let cases: [(&str, Plain); 4] = [
        ("x_end / 8 + 1", |x| x / 8 + 1),
        ("(x_end + 8) / 2 / 4", |x| (x + 8) / 8),
        ("49 - x_end / 8", |x| 49 - x / 8),
        ("-(x_end - 2 * width) - 1", |x| 800 - x - 1),
    ];
    for (text, plain) in cases {
        let Ok(Term::Window(term)) = literal::expression(text, &[("width", 400)], Span::default())
        else {
            panic!("{text}")
        };
        for x_end in 0..400 {
            let window = Window { x_start: 0, x_end, y_start: 0, y_end: 0 };
            assert_eq!(term.value(window), plain(x_end.into()), "{text} at {x_end}");
        }
    }
}

#[test]
fn any_editors_encoding_gives_the_same_panel() {
    let text = text_over(
        "ssd",
        &format!("doc = '''0 °C – 50 °C\n200 µs'''\n{}", after_load("{ raw = '2C 50' }")),
    );
    let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{text}").encode_utf16().flat_map(unit).collect()
    };
    let saved = [
        format!("\u{FEFF}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        utf16("\u{FEFF}", u16::to_le_bytes),
        utf16("\u{FEFF}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect(),
    ];

    let scratch = tempfile::tempdir().unwrap();
    for name in ["ssd.toml", "ssd-panel.toml"] {
        fs::copy(folder("chips").join(name), scratch.path().join(name)).unwrap();
    }
    for (index, bytes) in saved.iter().enumerate() {
        fs::write(scratch.path().join("case.toml"), bytes).unwrap();
        let loaded = Loader::new().panel("case.toml", scratch.path());
        assert_eq!(loaded.files.len(), 3);
        let panel = loaded.value.unwrap_or_else(|| panic!("{index}: {:?}", loaded.diagnostics));
        assert_eq!(panel.doc, "0 °C – 50 °C\n200 µs", "{index}");
        assert_eq!(sent(&panel.modes[0].refresh)[2], "2C 50", "{index}");
    }
}

#[test]
fn a_number_that_no_type_holds_is_refused_where_it_stands() {
    for number in ["9223372036854775808", "1e999"] {
        let (loaded, text) = crate::heir(2, "gdey0213b74", &format!("x_offset = {number}"));
        assert!(loaded.value.is_none() && text.contains("this number is too large"), "{text}");
        assert!(text.contains("heir.toml:5:12"), "{text}");
    }
}
