//! Untidy traces: the importer keeps what matters, and says what it drops or guesses.

use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;
use inkspec_sim::{Ink, Picture, Simulator, Trace};
use inkspec_traces::{Imported, Request};

use crate::import::{import, size};
use crate::support::{UC_SLEEP, UC_WAKE};

const SSD_WAKE: &str =
    "rst 0\ndelay 2000\nrst 1\ndelay 10000\nwait\ncmd 12\nwait\ncmd 01 0F 00 00\ncmd 18 80\n";
const SSD_WINDOW: &str = "cmd 44 00 03\ncmd 45 00 00 0F 00\ncmd 4E 00\ncmd 4F 00 00\n";
/// Waveshare's four-grey waveform for the 2.9 inch V2 (MIT), in which code 0 is white.
const GREY_LUT: &str = "cmd 2C 24\ncmd 32 00 60 00*10 20 60 10 00*9 28 60 14 00*9 2A 60 15 00*10 90 00*11 \
    02 00 05 14 00 00 1E 1E 00*4 01 00 02 00 05 14 00*65 24 22 22 22 23 32 00 00 00\n";

pub fn with_inks(inks: &str, request: Request) -> Request {
    Request { inks: Some(inks.into()), ..request }
}

/// For a trace that `diff` has something to say about.
pub fn import_as_is(text: &str, request: &Request) -> Result<Imported, String> {
    inkspec_traces::import(&mut Loader::new(), &Trace::parse(text).unwrap(), request, "new.toml")
        .map_err(|error| error.to_string())
}

#[track_caller]
pub fn assert_notes(imported: &Imported, words: &str) {
    assert!(imported.notes.iter().any(|note| note.contains(words)), "{}", imported.text);
}

fn replayed(panel: &Panel, text: &str) -> Picture {
    let sim = Simulator::from_panel(panel);
    sim.replay(&Trace::parse(text).unwrap());
    sim.picture()
}

/// The wire under a panel's own driver while it shows these pictures, the last of which must appear.
pub fn driven(panel: &Panel, mode: &str, pictures: &[&Picture]) -> String {
    let sim = Simulator::from_panel(panel);
    let mut driver = Interpreter::new(panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    for picture in pictures {
        driver.show(panel.mode(mode).unwrap(), |x, y| picture.ink(x, y)).unwrap();
    }
    assert_eq!(Some(&&sim.picture()), pictures.last());
    sim.trace().to_string()
}

/// Shows white, and then changes one byte's worth of pixels, in rows 2 and 3.
pub fn patched(panel: &Panel) -> String {
    let draw = |ink| {
        Picture::from_fn(32, 16, |x, y| if x / 8 == 1 && y / 2 == 1 { ink } else { Ink::White })
    };
    driven(panel, "partial", &[&draw(Ink::White), &draw(Ink::Black)])
}

#[test]
fn a_window_that_is_the_chips_only_size_is_kept() {
    let window = "cmd 91\ncmd 90 00 00 00 1F 00 00 00 0F 01\n";
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\n{window}cmd 10 FF*64\ncmd 13 00*32 FF*32\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (_, panel) = import(&trace, &size(32, 16, "uc8179c"));
    let own = driven(&panel, "full", &[&replayed(&panel, &trace)]);
    assert!(own.contains(&format!("{window}cmd 10 FF*64\ncmd 13 00*32 FF*32\ncmd 12\n")), "{own}");
}

#[test]
fn a_reversed_scan_flips_the_replay_as_it_does_any_glass_and_is_mentioned() {
    for (setting, key, black) in [("17", "mirror_y", (0, 15)), ("1B", "mirror_x", (31, 0))] {
        let pixels = "cmd 13 7F FF*63\n";
        let trace = format!(
            "{UC_WAKE}cmd 00 {setting}\ncmd 61 20 00 10\ncmd 10 FF*64\n{pixels}cmd 12\nwait\n{UC_SLEEP}"
        );
        let (imported, panel) = import(&trace, &size(32, 16, "uc8151c"));
        let shown = replayed(&panel, &trace);
        assert_eq!(shown.ink(black.0, black.1), Ink::Black);
        assert!(driven(&panel, "full", &[&shown]).contains(pixels));
        assert_notes(&imported, key);
    }
}

#[test]
fn an_ssd16xxs_offsets_come_from_its_widest_window() {
    let window = SSD_WINDOW.replace("44 00 03", "44 01 04").replace("4E 00", "4E 01");
    let trace = format!(
        "{SSD_WAKE}{window}cmd 24 F0*64\n{window}cmd 26 F0*64\ncmd 22 F7\ncmd 20\nwait\n\
         cmd 44 02 02\ncmd 45 02 00 03 00\ncmd 4E 02\ncmd 4F 02 00\ncmd 24 00 00\ncmd 22 FF\ncmd 20\nwait\ncmd 10 01\n"
    );
    let (imported, panel) = import(&trace, &size(32, 16, "ssd1680"));
    assert_eq!(panel.x_offset, 8);
    assert_notes(&imported, "x_offset");
    assert!(
        patched(&panel)
            .contains("cmd 44 02 02\ncmd 45 02 00 03 00\ncmd 4E 02\ncmd 4F 02 00\ncmd 24 00 00\n")
    );
}

#[test]
fn a_uc81xxs_partial_mode_uses_its_window_where_the_trace_does() {
    let window = "cmd 91\ncmd 90 08 0F 00 02 00 03 00\n";
    for (inks, setting, pixels, before, after) in [
        ("black,white", "1F", "cmd 13 00 00\n", "", "cmd 92\n"),
        ("black,white", "1F", "cmd 13 00 00\n", "cmd 92\n", ""),
        ("black,white,red", "0F", "cmd 10 00 00\ncmd 13 FF FF\n", "", "cmd 92\n"),
    ] {
        let trace = format!(
            "{UC_WAKE}cmd 00 {setting}\ncmd 61 20 00 10\ncmd 50 77\ncmd 10 FF*64\ncmd 13 FF*64\ncmd 12\nwait\n\
             {window}{pixels}{before}cmd 12\nwait\n{after}{UC_SLEEP}"
        );
        let own = patched(&import(&trace, &with_inks(inks, size(32, 16, "uc8151c"))).1);
        assert!(own.contains(&format!("{window}{pixels}")), "{own}");
        assert_eq!(own.contains(&format!("{window}cmd 12\n")), before.is_empty(), "{own}");
    }
}

#[test]
fn four_greys_become_a_mode_of_a_black_and_white_panel() {
    let trace = format!(
        "{SSD_WAKE}{GREY_LUT}{SSD_WINDOW}cmd 24 00*32 FF*32\n{SSD_WINDOW}cmd 26 00*16 FF*16 00*16 FF*16\ncmd 22 C7\ncmd 20\nwait\ncmd 10 01\n"
    );
    for inks in ["black,white,dark,light", "black,white"] {
        let (imported, panel) = import(&trace, &with_inks(inks, size(32, 16, "ssd1680")));
        assert_eq!(panel.inks, [Ink::Black, Ink::White]);
        let bands = Picture::from_fn(32, 16, |_, y| {
            [Ink::White, Ink::Dark, Ink::Light, Ink::Black][y as usize / 4]
        });
        assert!(driven(&panel, "gray4", &[&bands]).contains("cmd 26 00*16 FF*16 00*16 FF*16"));
        assert_notes(&imported, "no black-and-white refresh");
    }
}

#[test]
fn four_greys_from_otp_are_told_from_black_and_white_by_the_forced_temperature() {
    let start = format!("{UC_WAKE}cmd 00 1F\ncmd 61 00 20 00 10\n");
    let trace = format!(
        "{start}cmd 10 FF*64\ncmd 13 FF*64\ncmd 12\nwait\n{UC_SLEEP}\
         {start}cmd E0 02\ncmd E5 5F\ncmd 10 00*48 FF*16\ncmd 13 00*40 FF*16 00*8\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) =
        import(&trace, &with_inks("black,white,dark,light", size(32, 16, "uc8179c")));
    let white = Picture::from_fn(32, 16, |_, _| Ink::White);
    assert!(driven(&panel, "gray4", &[&white]).contains("cmd E5 5F\ncmd 10 00*64\ncmd 13 00*64"));
    assert!(!driven(&panel, "full", &[&white]).contains("cmd E5"));
    assert_notes(&imported, "dark and light may be exchanged");
}

#[test]
fn a_size_that_is_only_inferred_is_a_warning() {
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\ncmd 61 01 00 00 10\ncmd 10 FF*512\ncmd 13 0F*512\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) = import(&trace, &size(256, 16, "uc8253"));
    assert!(imported.warnings.contains("warning[panel-too-large]"), "{}", imported.warnings);
    assert!(driven(&panel, "full", &[&replayed(&panel, &trace)]).contains("cmd 61 01 00 00 10"));
    let error = import_as_is(&trace, &size(256, 16, "uc8151c")).err().unwrap();
    assert!(error.contains("leave out --controller"), "{error}");
}

#[test]
fn a_failure_names_the_misuse_behind_it() {
    let update = "cmd 10 FF*64\ncmd 13 FF*64\ncmd 12\nwait\n";
    for (start, expected) in [
        ("cmd 00 1F\n", "line 4: misuse[refresh-without-power]"),
        ("cmd 07 A5\ncmd 04\n", "line 2: misuse[while-asleep]"),
        ("rst 0\ncmd 04\n", "is sent while reset is low"),
    ] {
        let error =
            import_as_is(&format!("{start}{update}"), &size(32, 16, "uc8151c")).err().unwrap();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_command_is_lost_only_if_the_chip_knows_it_and_ignores_it() {
    let loses = |start: &str, end: &str| {
        let trace =
            format!("{start}cmd 00 1F\ncmd 10 FF*64\ncmd 13 FF*64\ncmd 12\n{end}wait\n{UC_SLEEP}");
        let notes = import_as_is(&trace, &size(32, 16, "uc8151c")).unwrap().notes;
        notes.iter().any(|note| note.contains("misuses the chip"))
    };
    assert!(loses(UC_WAKE, "cmd 82 08\n"));
    assert!(!loses(UC_WAKE, "cmd 4D 55\n"));
    // The chip listens while its supplies start.
    assert!(!loses(&UC_WAKE.replace("cmd 04\n", "cmd 04\ncmd 82 08\n"), ""));
}

#[test]
fn all_that_is_left_out_is_named() {
    let trace = format!(
        "power 1\n{SSD_WAKE}cmd 3C 01\ncmd 3C 05\ncmd 47 F7\nwait\n{SSD_WINDOW}cmd 24 F0*64\ncmd 22 F7\ncmd 20\nwait\ncmd 10 01\n"
    );
    let imported = import_as_is(&trace, &size(32, 16, "ssd1680")).unwrap();
    for words in ["border (3C 01)", "fill_ram1 (47)", "switches the panel's supply"] {
        assert_notes(&imported, words);
    }
}

#[test]
fn a_recording_may_start_and_stop_inside_an_update() {
    let refresh = format!("{SSD_WINDOW}cmd 24 F0*64\ncmd 22 F7\ncmd 20\nwait\n");
    let whole = format!("{SSD_WAKE}cmd 3C 05\n{refresh}");
    let trace = format!("{refresh}cmd 10 01\n{whole}cmd 10 03\n{whole}");
    let imported = import_as_is(&trace, &size(32, 16, "ssd1680")).unwrap();
    assert!(
        imported.text.contains("lose_ram") && !imported.text.contains("full_2"),
        "{}",
        imported.text
    );
    assert_notes(&imported, "start partway");
    assert_notes(&imported, "stops before its last update ends");
}

#[test]
fn a_log_of_two_print_statements_gets_its_pulse_and_its_waits() {
    let plane = "data ff\n".repeat(64);
    let update = format!(
        "cmd 04\ncmd 71\ncmd 71\ncmd 00\ndata 1f\ncmd 61\ndata 20\ndata 00\ndata 10\n\
         cmd 10\n{plane}cmd 13\n{plane}cmd 12\ncmd 71\ncmd 02\ncmd 71\ncmd 07\ndata a5\n"
    );
    let (imported, panel) = import(&update.repeat(2), &size(32, 16, "uc8151c"));
    let own = driven(&panel, "full", &[&Picture::from_fn(32, 16, |_, _| Ink::White)]);
    assert!(own.contains("rst 0\n") && own.contains("cmd 04\n"), "{own}");
    assert_eq!(imported.text.matches("poll = \"status\"").count(), 3, "{}", imported.text);
    assert_notes(&imported, "no reset pulse");
}

#[test]
fn a_polarity_that_is_left_to_otp_makes_the_background_white() {
    let trace = format!(
        "{UC_WAKE}cmd 00 0F\ncmd 61 00 20 00 10\ncmd 10 00*8 FF*56\ncmd 13 FF*64\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) = import(&trace, &with_inks("black,white,red", size(32, 16, "uc8176c")));
    let shown = replayed(&panel, &trace);
    assert_eq!([shown.ink(0, 0), shown.ink(0, 2)], [Ink::Black, Ink::White]);
    assert_notes(&imported, "leaves the polarity to OTP");
}

#[test]
fn two_chip_selects_get_a_half_each() {
    let halves = "cs 1\ncmd 13 00*32\ncs 2\ncmd 13 FF*32\n";
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\ncmd 61 10 00 10\ncmd 10 FF*32\n{halves}cs 1\ncmd E0 01\ncs 1 2\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) = import(&trace, &size(32, 16, "uc8151c"));
    let shown = replayed(&panel, &trace);
    assert_eq!([shown.ink(15, 0), shown.ink(16, 0)], [Ink::Black, Ink::White]);
    assert!(imported.text.contains("select = \"first\" }"), "{}", imported.text);
    assert_notes(&imported, "the left and the right half");
}

#[test]
fn a_pretended_temperature_makes_a_fast_mode() {
    let pixels = format!("{SSD_WINDOW}cmd 24 F0*64\n");
    let trace = format!(
        "{SSD_WAKE}cmd 1A 64 00\ncmd 22 91\ncmd 20\nwait\n{pixels}cmd 22 C7\ncmd 20\nwait\n\
         {SSD_WAKE}{pixels}cmd 22 F7\ncmd 20\nwait\ncmd 10 01\n"
    );
    let (_, panel) = import(&trace, &size(32, 16, "ssd1680"));
    let white = Picture::from_fn(32, 16, |_, _| Ink::White);
    let forces =
        ["full", "fast"].map(|mode| driven(&panel, mode, &[&white]).contains("cmd 1A 64 00"));
    assert_eq!(forces, [false, true]);
}

#[test]
fn a_log_that_lacks_its_buffers_is_told_why() {
    let log = "cmd 04\ncmd 00\ndata 1f\ncmd 10\ncmd 13\ncmd 12\ncmd 02\ncmd 07\ndata a5\n";
    let imported = import_as_is(log, &size(32, 16, "uc8151c")).unwrap();
    assert_notes(&imported, "no data for write_ram1, write_ram2");
}

/// The settings are those of a Chroma 29's own firmware, which cuts the supply in place of power-off.
#[test]
fn a_shelf_label_gets_its_red_and_is_turned_off() {
    let luts =
        ["20", "21", "22", "24", "25", "26", "27"].map(|lut| format!("cmd {lut} 01 01 01 00*12\n"));
    let trace = format!(
        "rst 0\ndelay 251\nrst 1\ndelay 289\ncmd 01 07 00 09 00\ncmd 04\nwait\ncmd 00 93\ncmd 61 20 00 10\ncmd 50 17\ncmd 82 08\n{}\
         cmd 10 FF*64 AA*64\ncmd 13 FF*32 00*32\ncmd 12\nwait\ncmd 82 00\ncmd 01 02 00 00 00\n",
        luts.concat()
    );
    let imported =
        import_as_is(&trace, &with_inks("black,white,red", size(32, 16, "il0376f"))).unwrap();
    assert!(!imported.text.contains("waive"), "{}", imported.text);
    let panel =
        Loader::new().panel_from_text("new.toml", &imported.text, "".as_ref()).value.unwrap();
    let shown = replayed(&panel, &trace);
    assert_eq!([shown.ink(0, 0), shown.ink(0, 15)], [Ink::Red, Ink::White]);
    let own = driven(&panel, "full", &[&shown]);
    assert!(
        own.contains("cmd 10 FF*64 AA*64\n") && own.contains("cmd 01 02 00 00 00\ncmd 02\n"),
        "{own}"
    );
}

/// A trace of a working driver, from those that the catalogue is held to.
pub fn recorded(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/catalogue/traces");
    std::fs::read_to_string(format!("{folder}/{name}.trace")).unwrap()
}

#[test]
fn seven_inks_choose_a_controller_with_a_code_for_each() {
    let (imported, panel) = import(&recorded("inky/InkyUC8159_640x400.full"), &Request::default());
    assert_eq!(panel.controller.id, "acep-5in65");
    assert!(!imported.text.contains("picture comes out"), "{}", imported.text);
}

#[test]
fn a_differential_refresh_behind_two_chip_selects_is_a_partial_mode() {
    let (imported, panel) = import(&recorded("waveshare/epd10in85.partial"), &Request::default());
    assert!(!panel.mode("partial").unwrap().windowed);
    assert_notes(&imported, "sends the whole panel");
    assert!(!imported.text.contains("wrong-picture"), "{}", imported.text);
}

#[test]
fn a_chip_with_one_ram_gets_its_old_picture_from_the_full_waveform() {
    let known = crate::support::panel("waveshare-1in54");
    let [full, partial] = ["full", "partial"].map(|name| {
        let waveform = known.waveforms.iter().find(|it| it.name == name).unwrap();
        format!("cmd 32 {}\n", inkspec_codegen::literal::hex(&waveform.parts[0].1))
    });
    let update = format!("{SSD_WINDOW}cmd 24 F0*64\ncmd 22 C4\ncmd 20\nwait\n");
    let trace = format!(
        "rst 0\ndelay 5000\nrst 1\ndelay 10000\ncmd 01 0F 00 00\ncmd 2C A8\n\
         {full}{update}{partial}{update}cmd 22 C3\ncmd 20\nwait\ncmd 10 01\n"
    );
    let (imported, panel) = import(&trace, &size(32, 16, "il3829"));
    assert!(!imported.text.contains("wrong-picture"), "{}", imported.text);
    assert!(patched(&panel).contains("cmd 24 00 00\n"));
}
