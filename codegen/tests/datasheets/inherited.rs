//! What a panel takes over from the catalogue's files: docs, names and limits.

use std::path::Path;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;

use crate::support::{checked, panel, wire};

fn heir_text(format: u8, id: &str, rest: &str) -> String {
    format!("format = {format}\nextends = '{id}'\n[panel]\nid = 'test'\n{rest}")
}

fn heir(format: u8, id: &str, rest: &str) -> Panel {
    let mut loader = Loader::new();
    let loaded = loader.panel_from_text("test.toml", &heir_text(format, id, rest), Path::new("."));
    loaded.value.unwrap_or_else(|| panic!("{}", loader.render(&loaded.diagnostics)))
}

#[test]
fn an_inherited_doc_stays_only_with_the_waveform_that_it_describes() {
    let doc = |id: &str, mode: &str, rest: &str| heir(1, id, rest).mode(mode).unwrap().doc.clone();
    let vcom = "[sequences]\ninit = [{ run = 'super' }, { raw = '82 12' }]";
    assert!(doc("gdey075t7", "fast", vcom).contains("90 °C, for which the glass's maker"));
    // Its controller leaves the temperature to the panel.
    assert!(doc("gdem075f52", "fast", "").contains("shorter waveform"));

    let hotter =
        "[modes.fast]\nsetup = [{ run = 'super' }, { force_temperature = { degrees = 95 } }]";
    assert!(doc("gdey075t7", "fast", hotter).starts_with("Claims a temperature of 95 °C"));
    assert_eq!(doc("gdey075t7", "fast", "[modes.fast]\nsetup = []"), "");
    let by_sequence = "[sequences]\nfast_temperature = [{ write_temperature = { degrees = 0 } }]";
    assert!(doc("gdey0213b74", "fast", by_sequence).starts_with("Claims a temperature of 0 °C"));
    assert!(doc("gdey042t81", "fast", by_sequence).starts_with("Claims a temperature of 0 °C"));
    let colder = by_sequence.replace("write_", "force_");
    assert!(doc("gdem075f52", "fast", &colder).starts_with("Claims a temperature of 0 °C"));

    let lut = "[waveforms.partial]\nbytes = '00*12 80 00*11 40 00*35 0A 00*83 22*6 00*3'";
    let from_host = format!(
        "[modes.fast]\nsetup = [{{ run = 'load_otp' }}, {{ write_lut = 'partial' }}]\n{lut}"
    );
    assert_eq!(doc("gdey0213b74", "fast", &from_host), "Sends a LUT of its own.");
    let partial_doc = |rest: &str| heir(2, "depg0290bs", rest).mode("partial").unwrap().doc.clone();
    assert!(partial_doc("").starts_with("Changes a window"));
    assert_eq!(partial_doc(lut), "Sends a LUT of its own.");
    assert_eq!(partial_doc(&format!("[modes.partial]\ndoc = 'Mine.'\n{lut}")), "Mine.");
}

/// The datasheets' strength 1 is code 000, and their strength 8 is 111.
#[test]
fn a_booster_strength_is_named_as_its_datasheet_counts_and_numbers_stay_codes() {
    for (id, fields, sent) in [
        (
            "gdew0213c38",
            "a_strength = 'strength_1', b_strength = 'strength_8', c_strength = 3",
            "06 07 3F 1F",
        ),
        ("mt-depg0583rwu790f2", "a_strength = 'strength_5', b_strength = 4", "06 27 27 17 17"),
        // The UC8159c reserves its first two codes.
        ("gdew075t8", "a_strength = 'strength_1', b_strength = 'strength_6'", "06 17 3F 17"),
        (
            "waa0213a2aaa6nxxx000",
            "strength1 = 'strength_3', strength2 = 3, strength3 = 'width / 61'",
            "0C AB BC A6 0F",
        ),
    ] {
        let rest = format!("[modes.full]\nsetup = [{{ booster = {{ {fields} }} }}]");
        let panel = heir(1, id, &rest);
        assert_eq!(wire(&panel.modes[0].setup, panel.whole_window()), sent);
    }
}

#[test]
fn each_datasheet_panel_limits_its_gate_source_and_common_voltages() {
    for id in
        "epa128296a101a gdew0213c38 mt-depg0583rwu790f2 seengreat-2in13-rbw waa0213a2aaa6nxxx000"
            .split(' ')
    {
        let panel = panel(id);
        let plain = panel.ratings.iter().flat_map(|rating| &rating.limits).map(|limit| &limit.1);
        let sums =
            panel.ratings.iter().flat_map(|rating| &rating.derived).flat_map(|sum| &sum.terms);
        let limited: Vec<&str> =
            plain.chain(sums.map(|term| &term.2)).map(String::as_str).collect();
        assert!(
            ["vgh", "vsh1", "vsl", "level"].iter().all(|field| limited.contains(field)),
            "{id}"
        );
    }
}

/// The bytes of weact-studio-epd's and Waveshare's drivers.
#[test]
fn partial_modes_send_the_waveforms_of_their_sources() {
    let weact =
        "00 40 00*10 80 80 00*10 40 40 00*11 80 00*22 0A 00*5 02 00*7 01 00*69 22*6 00 00 00";
    let rows = |levels: &str, rest: usize| format!("{levels} 01 20 01 00 01 00*{rest}");
    for (id, expected) in [
        ("depg0213bn", vec![weact.to_owned()]),
        ("depg0290bs", vec![weact.to_owned()]),
        (
            "waveshare-4in2",
            vec![rows("00", 38), rows("00", 36), rows("20", 36), rows("10", 36), rows("00", 36)],
        ),
    ] {
        let panel = checked(&heir_text(2, id, ""));
        let waveform = panel.waveforms.iter().find(|one| one.name == "partial").unwrap();
        let sent: Vec<&Vec<u8>> = waveform.parts.iter().map(|part| &part.1).collect();
        let parse =
            |text: &String| inkspec_codegen::literal::bytes(text, Default::default()).unwrap();
        assert_eq!(
            sent,
            expected.iter().map(parse).collect::<Vec<_>>().iter().collect::<Vec<_>>(),
            "{id}"
        );
    }
}

#[test]
fn a_value_past_a_datasheets_limit_is_found_and_one_at_the_limit_is_not() {
    let rules = |id: &str, step: &str| -> Vec<Rule> {
        let text = heir_text(1, id, &format!("[sequences]\ninit = [{{ run = 'super' }}, {step}]"));
        let loaded = Loader::new().panel_from_text("test.toml", &text, Path::new("."));
        loaded.diagnostics.iter().map(|diagnostic| diagnostic.rule).collect()
    };
    for (id, within, past, rule) in [
        // VGL may be -21 to -19 V.
        (
            "epa128296a101a",
            "{ gate_voltage = { vgh = '19 V' } }",
            "{ gate_voltage = { vgh = '18.5 V' } }",
            Rule::PastRating,
        ),
        // The end bank must lie past the start bank.
        (
            "gdew0213c38",
            "{ raw = '90 08 17 00 00 00 10 01' }",
            "{ raw = '90 08 0F 00 00 00 10 01' }",
            Rule::Relation,
        ),
        (
            "mt-depg0583rwu790f2",
            "{ raw = '90 00 08 00 17 00 00 00 10 01' }",
            "{ raw = '90 00 08 00 0F 00 00 00 10 01' }",
            Rule::Relation,
        ),
    ] {
        assert!(!rules(id, within).contains(&rule), "{id}: {within}");
        assert!(rules(id, past).contains(&rule), "{id}: {past}");
    }
}
