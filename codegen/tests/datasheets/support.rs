//! Loads descriptions, and prints them as the bytes that a datasheet would list.

use std::path::Path;
use std::sync::Arc;

use inkspec_codegen::diagnostic::Span;
use inkspec_codegen::literal::{hex, quantity};
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Action, Command, Controller, Mode, Panel, Step, Window};

pub fn controller(name: &str) -> Arc<Controller> {
    Loader::new().controller(name, Path::new(".")).value.expect(name)
}

/// A panel that passes every check, with no warning.
pub fn checked(text: &str) -> Panel {
    let mut loader = Loader::new();
    let loaded = loader.panel_from_text("test.toml", text, Path::new("."));
    assert!(loaded.diagnostics.is_empty(), "{text}\n{}", loader.render(&loaded.diagnostics));
    loaded.value.unwrap()
}

pub fn panel(id: &str) -> Panel {
    checked(&format!("format = 1\nextends = '{id}'\n[panel]\nid = 'test'"))
}

pub fn bare_panel(chip: &str, width: u16, inks: &str, rest: &str) -> Panel {
    checked(&format!(
        "format = 1\n[panel]\nid = 'test'\ncontroller = '{chip}'\nwidth = {width}\nheight = 200\n\
         inks = ['black', 'white', {inks}]\n{rest}"
    ))
}

/// What steps put on the wire, with a plane or a waveform as its name.
pub fn wire(steps: &[Step], window: Window) -> String {
    let event = |step: &Step| match &step.action {
        Action::Reset { .. } => Some("reset".to_owned()),
        Action::Wait(_) => Some("wait".to_owned()),
        Action::Write(plane) => Some(format!("{:02X} {}", plane.opcode, plane.name)),
        Action::Send(sent) => Some(match &sent.waveform {
            Some(name) => format!("{:02X} {name}", sent.opcode),
            None => hex(&[vec![sent.opcode], sent.data_for(window)].concat()),
        }),
        _ => None,
    };
    steps.iter().filter_map(event).collect::<Vec<_>>().join(", ")
}

/// One update from waking to sleeping, when RAM already holds the old picture.
pub fn update(mode: &Mode) -> Vec<Step> {
    let stages = mode.stages().into_iter().filter(|(name, _)| *name != "restore");
    stages.flat_map(|(_, steps)| steps.to_vec()).collect()
}

pub fn assert_update(id: &str, mode: &str, parts: &[&str]) {
    let panel = panel(id);
    assert_eq!(wire(&update(panel.mode(mode).unwrap()), panel.whole_window()), parts.join(", "));
}

pub fn opcodes(id: &str, keep: impl Fn(&Command) -> bool) -> String {
    let chip = controller(id);
    hex(&chip.commands.iter().filter(|c| keep(c)).map(|c| c.opcode).collect::<Vec<_>>())
}

/// A line is a chip, a table, then `code=value`, where `-` marks a code that is not allowed.
pub fn assert_tables(listed: &str) {
    for line in listed.trim().lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let chip = controller(words[0]);
        let table = chip.tables.iter().find(|table| table.name == words[1]).expect(line);
        for (code, value) in words[2..].iter().map(|pair| pair.split_once('=').unwrap()) {
            let expected = (value != "-").then(|| quantity(value, None, Span::default()).unwrap());
            let found = table.quantity(u64::from_str_radix(code, 16).unwrap());
            assert_eq!(found, expected, "{} {} {code}", words[0], words[1]);
        }
    }
}

/// Each entry is a chip, and its commands with the bytes that they reset to.
pub fn assert_reset_values(listed: &[(&str, &str)]) {
    for (name, registers) in listed {
        let chip = controller(name);
        for register in registers.split(", ") {
            let command = chip.command(u8::from_str_radix(&register[..2], 16).unwrap()).unwrap();
            assert_eq!(hex(&command.layout.reset_bytes()), register[3..], "{name} {register}");
        }
    }
}
