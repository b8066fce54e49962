//! What a command or a field means comes from its role, and not from its name.

use std::fs;
use std::path::Path;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{FieldRole, Keyword, RowRole};

use crate::{after_init, assert_found, assert_sound, folder, heir};

/// The usual names that are also keys or variables of the language, so text cannot rename them.
const SHARED_WORDS: &str = "mode chips busy ram1 ram2 source code x y width height \
    x_start x_end y_start y_end vsh1 vsl vsh2 analog_off end";

fn renamed(text: &str) -> String {
    let is_renamed = |word: &str| {
        let is_usual = FieldRole::ALL.iter().any(|role| role.usual_name() == word);
        let is_lut = word.starts_with("lut_");
        (is_usual || is_lut) && !SHARED_WORDS.split_whitespace().any(|shared| shared == word)
    };
    let mut new = String::new();
    for piece in
        text.split_inclusive(|letter: char| !letter.is_alphanumeric() && !"_-".contains(letter))
    {
        let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        // Reversed, so that no part of a name is left to go by.
        let name: String = word.chars().rev().collect();
        new += &if is_renamed(word) {
            format!("n{name}{}", &piece[word.len()..])
        } else {
            piece.into()
        };
    }
    new
}

#[test]
fn renaming_fields_and_lut_commands_changes_no_verdict() {
    let copy = tempfile::tempdir().unwrap();
    for maker in fs::read_dir(folder("../../../panels")).unwrap() {
        let maker = maker.unwrap().path();
        let files = fs::read_dir(&maker).into_iter().flatten().map(|file| file.unwrap().path());
        for file in files.filter(|file| file.extension() == Some("toml".as_ref())) {
            let home = copy.path().join(maker.file_name().unwrap());
            fs::create_dir_all(&home).unwrap();
            let text = renamed(&fs::read_to_string(&file).unwrap());
            fs::write(home.join(file.file_name().unwrap()), text).unwrap();
        }
    }
    let mut loader = Loader::with_catalogue(copy.path()).unwrap();

    for (parent, step, rules) in [
        // Its colour has a LUT of its own, which runs in black-and-white mode too.
        ("waveshare-1in54b", "set.panel_setting = { black_white = 1 }", &[][..]),
        ("gdew0213c38", "set.panel_setting = { black_white = 1 }", &[Rule::ColourMode]),
        ("gdew0213c38", "set.panel_setting = { shd_n = 0 }", &[Rule::NoPower]),
        ("gdew0213c38", "set.panel_setting = { rst_n = 0 }", &[Rule::NoPower]),
        ("gdew0213c38", "set.data_interval = { ddx = 0 }", &[Rule::WrongPicture]),
        ("waveshare-2in13", "ram_options = { bypass_new = 1 }", &[Rule::WrongPicture]),
        ("waveshare-2in13", "ram_options = { invert_new = 1 }", &[Rule::WrongPicture]),
        ("waa0213a2aaa6nxxx000", "set.driver_output = { tb = 1 }", &[Rule::WrongPicture]),
        ("waa0213a2aaa6nxxx000", "set.driver_output = { mux = 99 }", &[Rule::GateCount]),
    ] {
        let rest = after_init(&format!("{{ {step} }}"));
        let (before, text) = heir(2, parent, &rest);
        let before: Vec<Rule> = before.diagnostics.iter().map(|found| found.rule).collect();
        assert!(rules.iter().all(|rule| before.contains(rule)), "{step}\n{text}");
        assert_eq!(rules.is_empty(), before.is_empty(), "{step}\n{text}");

        let file = format!("format = 2\nextends = '{parent}'\n[panel]\nid = 'heir'\n{rest}");
        let after = loader.panel_from_text("heir.toml", &renamed(&file), Path::new("")).diagnostics;
        let text = loader.render(&after);
        assert_eq!(after.iter().map(|found| found.rule).collect::<Vec<_>>(), before, "{text}");
    }
    for id in loader.panel_ids() {
        let found = loader.panel(&id, Path::new("")).diagnostics;
        assert!(found.is_empty(), "{}", loader.render(&found));
    }
}

#[test]
fn the_catalogue_leaves_no_role_to_a_name() {
    let mut loader = Loader::new();
    for id in loader.controller_ids() {
        for command in &loader.controller(&id, Path::new("")).value.unwrap().commands {
            let (_, text, place) = loader.sources().find(command.span).unwrap();
            let entry = text[place.start..].split("\n[").next().unwrap();
            let fields = command.layout.fields.iter().chain(&command.reply.fields);
            let of_fields =
                fields.filter_map(|field| field.role).map(|it| format!("role = \"{it}\""));
            let of_row = command.waveform_row.map(|row| format!("waveform_row = \"{row}\""));
            let purpose = command.purpose.map(|purpose| format!("purpose = \"{purpose}\""));
            for declaration in of_fields.chain(of_row).chain(purpose) {
                assert!(entry.contains(&declaration), "{id}: {} lacks {declaration}", command.name);
            }
        }
    }
}

#[test]
fn a_field_with_no_role_has_the_one_that_its_name_usually_has() {
    let command = |layout: &str, roles: &str| {
        let steps = after_init("{ raw = '00 0D' }");
        format!(
            "[commands.panel_setting]\nopcode = 0\nrole = 'panel_setting'\nlayout = ['res[1:0] lut_from_register black_white ud shl {layout} rst_n']\n{roles}\n{steps}"
        )
    };
    let defaults = "fields = { res = { default = 0, table = 'preset' }, lut_from_register.default = 0, black_white.default = 0, ud.default = 1, shl.default = 1, rst_n.default = 1";
    let usual = command("shd_n", &format!("{defaults}, shd_n.default = 1 }}"));
    assert_found("gdew0213c38", &usual, Rule::NoPower, &["`panel_setting.shd_n` is 0"]);
    let declared =
        command("pump", &format!("{defaults}, pump = {{ default = 1, role = 'booster_on' }} }}"));
    assert_found("gdew0213c38", &declared, Rule::NoPower, &["`panel_setting.pump` is 0"]);

    let lut = "[commands.lut_red0]\nopcode = 0x26\nrole = 'waveform'\n";
    let panel = heir(1, "gdew0213c38", lut).0.value.unwrap();
    assert_eq!(panel.controller.command(0x26).unwrap().waveform_row, Some(RowRole::Colour));
}

#[test]
fn a_role_in_the_wrong_place_is_refused() {
    let command = |keys: &str| format!("[commands.extra]\nopcode = 0xF1\n{keys}\n");
    let layout = "layout = ['a b 000000']\n";
    assert_sound("gdew0213c38", &command(&format!("{layout}fields.a.role = 'skips_colour'")));
    for (keys, words) in [
        ("fields.a.role = 'last_gate'", "it belongs in one with the role `gate_scan`"),
        ("fields.a.role = 'skips_colour'\nfields.b.role = 'skips_colour'", "two fields"),
        ("waveform_row = 'vcom'", "is for a `waveform` command"),
    ] {
        let (loaded, text) = heir(2, "gdew0213c38", &command(&format!("{layout}{keys}")));
        assert!(loaded.value.is_none() && text.contains(words), "{text}");
    }
}
