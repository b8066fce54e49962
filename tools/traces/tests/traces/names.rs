//! The simulator, `diff` and `import` go by roles, so a controller's file may use any names.

use std::fs;
use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{FieldRole, Keyword};
use inkspec_sim::{Ink, Simulator, Trace};

use crate::import::size;
use crate::support::{UC_SLEEP, UC_WAKE, epa_program, plane};

/// Usual names that are also words of the language, so text cannot rename them.
const SHARED_WORDS: &str = "mode chips busy ram1 ram2 source code x y width height \
    x_start x_end y_start y_end vsh1 vsl vsh2 analog_off";

/// Spells each telling name backwards, so that no part of it is left.
fn renamed(text: &str) -> String {
    let fields = FieldRole::ALL.iter().map(|role| role.usual_name());
    let fields = fields.filter(|name| !SHARED_WORDS.split_whitespace().any(|word| word == *name));
    let commands = ["booster", "gate_voltage", "cascade", "vendor_4d", "lut_red0"];
    let names: Vec<&str> = fields.chain(commands).collect();
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    let pieces = text.split_inclusive(|letter| !is_letter(letter)).map(|piece| {
        let (word, end) = piece.split_at(piece.trim_end_matches(|it| !is_letter(it)).len());
        let backwards = String::from_iter(word.chars().rev());
        if names.contains(&word) { format!("n{backwards}{end}") } else { piece.into() }
    });
    pieces.collect()
}

/// The catalogue's controllers, renamed.
fn renamed_loader() -> Loader {
    let copy = tempfile::tempdir().unwrap();
    let home = copy.path().join("controllers");
    fs::create_dir(&home).unwrap();
    let mut loader = Loader::new();
    for id in loader.controller_ids() {
        let text = loader.source(&id, Path::new("")).value.unwrap();
        fs::write(home.join(format!("{id}.toml")), renamed(&text)).unwrap();
    }
    Loader::with_catalogue(copy.path()).unwrap()
}

#[test]
fn renaming_fields_and_commands_changes_no_import_picture_or_difference() {
    let pixels =
        |width, height| plane(width, height, &[Ink::Black, Ink::White], |ink| ink == Ink::White);
    let ssd = epa_program(&pixels(128, 296));
    let two_selects = ssd
        .replace("cmd 24", "cs 1\ncmd 24 FF*4736\ncs 2\ncmd 24")
        .replace("cmd 22", "cs 1 2\ncmd 22");
    let uc = format!(
        "{UC_WAKE}cmd 06 17 17 1F\ncmd 00 17\ncmd 61 40 00 50\ncmd 50 87\ncmd 10 FF*640\ncmd 13 {}\ncmd 12\nwait\n\
         cmd 91\ncmd 90 08 0F 00 02 00 03 01\ncmd 13 00 00\ncmd 12\nwait\ncmd 92\n{UC_SLEEP}",
        pixels(64, 80)
    );
    // Each is held against a trace that has the booster on the other side of power-on.
    let early = |trace: &str| trace.replacen("cmd 04\n", "cmd 06 17 17 1F\ncmd 04\n", 1);
    for (text, request, expected) in [
        (&ssd, size(128, 296, "ssd1675a"), "no differences"),
        (&two_selects, size(256, 296, "ssd1675a"), "no differences"),
        (&uc, size(64, 80, "uc8151c"), "\n  order of booster: before power-on"),
    ] {
        let [usual, other] = [Loader::new(), renamed_loader()].map(|mut loader| {
            let trace = Trace::parse(text).unwrap();
            let imported =
                inkspec_traces::import(&mut loader, &trace, &request, "new.toml").unwrap();
            let panel =
                loader.panel_from_text("new.toml", &imported.text, Path::new("")).value.unwrap();
            let sim = Simulator::from_panel(&panel);
            sim.replay(&trace);
            let found =
                inkspec_traces::compare(&panel, &Trace::parse(early(text)).unwrap()).unwrap();
            (imported.text, inkspec_traces::report(&panel, &found), sim.picture())
        });
        assert!(usual.1.contains(expected), "{}", usual.1);
        assert_ne!(usual.0, other.0);
        // Notes and reasons are prose, which has some of those words too.
        let steps = |text: &str| {
            text.lines()
                .filter(|line| !line.starts_with('#'))
                .map(|line| line.split(", waive").next().unwrap().to_owned())
                .collect::<Vec<_>>()
        };
        assert_eq!(steps(&renamed(&usual.0)), steps(&other.0));
        assert_eq!((renamed(&usual.1), usual.2), (other.1, other.2));
    }
}
