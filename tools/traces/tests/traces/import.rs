//! A description from a trace.

use std::path::Path;

use inkspec_codegen::literal::hex;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Action, Panel};
use inkspec_sim::{Ink, Trace};
use inkspec_traces::{Imported, Request};

use crate::support::{LUT, UC_SLEEP, UC_WAKE, diff, epa_program, plane};

pub fn import(text: &str, request: &Request) -> (Imported, Panel) {
    let (mut loader, trace) = (Loader::new(), Trace::parse(text).unwrap());
    let imported = inkspec_traces::import(&mut loader, &trace, request, "new.toml").unwrap();
    let panel = loader.panel_from_text("new.toml", &imported.text, Path::new("")).value.unwrap();
    assert_eq!(diff(&panel, text), [""; 0], "{}", imported.text);
    (imported, panel)
}

pub fn size(width: u16, height: u16, controller: &str) -> Request {
    Request {
        width: Some(width),
        height: Some(height),
        controller: Some(controller.into()),
        ..Request::default()
    }
}

#[test]
fn import_finds_the_orientation_and_writes_volts_and_phases() {
    let pixels = plane(128, 296, &[Ink::Black, Ink::White], |ink| ink == Ink::White);
    let (imported, panel) = import(&epa_program(&pixels), &size(128, 296, "IL3897"));
    assert_eq!(
        (panel.controller.id.as_str(), panel.mirror_x, panel.mirror_y),
        ("ssd1675a", false, true)
    );
    for expected in [
        r#"vcom = { level = "-0.95 V" }"#,
        r#"mux = "height - 1""#,
        "frames = [23, 4]",
        "waive = { dc-balance = ",
    ] {
        assert!(imported.text.contains(expected), "no `{expected}` in\n{}", imported.text);
    }
    assert_eq!(
        hex(&panel.waveforms[0].parts[0].1),
        hex(&inkspec_codegen::literal::bytes(LUT, Default::default()).unwrap())
    );
}

#[test]
fn import_says_when_it_has_to_guess() {
    let (imported, panel) = import(&epa_program("FF*4736"), &size(128, 296, "ssd16xx"));
    assert_eq!(panel.controller.id, "ssd1675a");
    for guess in
        ["black and white are assumed", "fits its commands best", "the controller's defaults"]
    {
        assert!(
            imported.notes.iter().any(|note| note.contains(guess)) && imported.text.contains(guess),
            "{guess}"
        );
    }
}

#[test]
fn import_mentions_what_it_waives_and_doubts_a_size_that_the_trace_contradicts() {
    let notes = |height| import(&epa_program("FF*4736"), &size(128, height, "ssd1675a")).0.notes;
    let (right, wrong) = (notes(296).join("\n"), notes(250).join("\n"));
    assert_eq!(right.matches("`dc-balance` is waived").count(), 1, "{right}");
    assert!(!right.contains("--height"), "{right}");
    assert!(wrong.contains("the panel has 250. Check --width and --height"), "{wrong}");
}

#[test]
fn import_works_out_plane_codes_and_keeps_unknown_commands() {
    let inks = [Ink::Black, Ink::White, Ink::Yellow];
    let (black, colour) = (
        plane(104, 212, &inks, |ink| ink != Ink::Black),
        plane(104, 212, &inks, |ink| ink != Ink::Yellow),
    );
    // The GDEW0213C38's sequence, with one command from nowhere.
    let trace = format!(
        "# panel: width=104 height=212 inks=black,white,yellow controller=IL0373\nrst 0\ndelay 10000\nrst 1\ndelay 10000\n\
         cmd 06 17 17 17\ncmd 04\nwait\ncmd 00 8F\ncmd 61 68 00 D4\ncmd 50 77\ncmd 4D 55\n\
         cmd 10 {black}\ncmd 13 {colour}\ncmd 12\nwait\ncmd 02\nwait\ncmd 07 A5\n"
    );
    let (imported, _) = import(&trace, &Request::default());
    assert!(
        imported.text.contains("codes = { black = 1, white = 1, yellow = 0 }"),
        "{}",
        imported.text
    );
    assert!(
        imported.text.contains(r#"{ raw = "4D 55" }"#)
            && imported.warnings.contains("unknown-opcode")
    );
}

#[test]
fn import_takes_the_refresh_that_follows_a_data_stop() {
    // The order of Waveshare's 2.7 inch B, which ends each plane with a data stop.
    let trace = format!(
        "{UC_WAKE}cmd 00 0F\ncmd 10 F0*64\ncmd 11\ncmd 13 0F*64\ncmd 11\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (imported, _) = import(&trace, &size(32, 16, "uc8151c"));
    assert!(imported.text.contains("refresh = [\n  { refresh = {} },"), "{}", imported.text);
    assert!(!imported.text.contains("waive"), "{}", imported.text);
}

#[test]
fn import_follows_pixels_and_refreshes_that_carry_their_own_window() {
    let whole = "00 00 00 00 00 20 00 10";
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\ncmd 14 {whole} FF*64\ncmd 15 {whole} F0*64\ncmd 12\nwait\ncmd 82 08\n\
         cmd 15 00 08 00 02 00 08 00 02 00 00\ncmd 16 80 08 00 02 00 08 00 02\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) = import(&trace, &size(32, 16, "il91874"));
    assert!(
        !imported.text.contains("{ partial_ram") && !imported.text.contains("waive"),
        "{}",
        imported.text
    );
    let refresh = &panel.mode("partial").unwrap().refresh[0].action;
    assert!(
        matches!(refresh, Action::Send(sent) if hex(&sent.data).ends_with("20 00 10")),
        "{}",
        imported.text
    );
}

#[test]
fn import_takes_a_refresh_after_a_small_write_for_a_partial_one() {
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\ncmd 10 FF*64\ncmd 13 F0*64\ncmd 12\nwait\ncmd 82 08\n\
         cmd 91\ncmd 90 08 0F 00 02 00 03 01\ncmd 13 00 00\ncmd 12\nwait\ncmd 92\n{UC_SLEEP}"
    );
    let (_, panel) = import(&trace, &size(32, 16, "uc8151c"));
    let names: Vec<&str> = panel.modes.iter().map(|mode| mode.name.as_str()).collect();
    assert_eq!(names, ["full", "partial"]);
}

#[test]
fn import_drops_a_waveform_that_a_refresh_from_otp_ignores() {
    let trace = format!(
        "{UC_WAKE}cmd 00 3F\ncmd 22 80 14 00 00 00 01 00*36\ncmd 00 1F\n\
         cmd 10 FF*64\ncmd 13 F0*64\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) = import(&trace, &size(32, 16, "uc8151c"));
    assert!(panel.waveforms.is_empty() && !imported.text.contains("waive"), "{}", imported.text);
}

#[test]
fn import_never_carries_otp_programming_over() {
    let trace =
        Trace::parse(epa_program("FF*4736").replace("cmd 3A", "cmd 2A\nwait\ncmd 3A")).unwrap();
    let mut loader = Loader::new();
    let imported =
        inkspec_traces::import(&mut loader, &trace, &size(128, 296, "ssd1675a"), "new.toml")
            .unwrap();
    let panel = loader.panel_from_text("new.toml", &imported.text, Path::new("")).value.unwrap();
    assert!(
        !panel.modes[0]
            .all_steps()
            .iter()
            .any(|step| matches!(&step.action, Action::Send(sent) if sent.opcode == 0x2A))
    );
    assert!(imported.notes.iter().any(|note| note.contains("programs OTP")));
}

#[test]
fn import_names_what_it_lacks() {
    let program = epa_program("FF*4736");
    for (text, request, expected) in [
        (program.as_str(), Request::default(), "give --width"),
        (&program, size(128, 296, "ssd1765a"), "did you mean `ssd1675a`?"),
        (&program, size(0, 296, "ssd1675a"), "0 pixels is out of range"),
        (
            &program,
            Request { inks: Some("black,wite".into()), ..size(128, 296, "ssd1675a") },
            "unknown ink `wite`",
        ),
        ("cmd 12\nwait\n", size(128, 296, "ssd1675a"), "never refreshes"),
    ] {
        let Err(error) = inkspec_traces::import(
            &mut Loader::new(),
            &Trace::parse(text).unwrap(),
            &request,
            "new.toml",
        ) else {
            panic!("{expected}")
        };
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn a_spoilt_trace_imports_to_a_valid_file_or_an_error() {
    let program = epa_program("FF*4736");
    let (lines, mut loader): (Vec<&str>, _) = (program.lines().collect(), Loader::new());
    let strays = [
        "",
        "rst 0",
        "wait busy",
        "cmd 20",
        "cmd 22",
        "cmd 12 01",
        "cmd 32",
        "cmd 01 FF*9",
        "delay 18446744073709551615",
        "read 24 9",
    ];
    let mut imports = 0;
    for (index, stray) in (0..lines.len())
        .flat_map(|index| strays.iter().skip(index % 2).step_by(2).map(move |stray| (index, stray)))
    {
        let text = [&lines[..index], &[*stray], &lines[index + 1..]].concat().join("\n");
        let Ok(trace) = Trace::parse(&text) else { continue };
        if let Ok(imported) =
            inkspec_traces::import(&mut loader, &trace, &size(128, 296, "ssd1675a"), "new.toml")
        {
            assert!(
                loader.panel_from_text("new.toml", &imported.text, Path::new("")).value.is_some(),
                "{text}"
            );
            imports += 1;
        }
    }
    assert!(imports > 60, "{imports}");
}
