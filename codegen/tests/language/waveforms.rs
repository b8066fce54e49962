//! Published waveforms decode to their published lengths, and encode to the same bytes.
//!
//! The DKE tables are from krzychb/esp-epaper-29-dke (Apache-2.0, copyright Espressif Systems).
//! The others are from waveshareteam/e-Paper (MIT, Waveshare team).

use inkspec_codegen::diagnostic::{Rule, Span};
use inkspec_codegen::literal;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::WaveformLayout;
use inkspec_codegen::waveform::{Level, decode, encode};

use crate::hostile::Random;
use crate::{broken_rules, clean, folder, sent};

const DKE_FULL: &str =
    "90 50 A0 50 50 00 00  00 00 10 A0 A0 80 00  90 50 A0 50 50 00 00  00 00 10 A0 A0 80 00  00*7
    17 04 00*3  0B 04 00*3  06 05 00*3  04 05 00*3  01 0E 00*3  01 00*4  00*5";
const DKE_PARTIAL: &str =
    "00*7  20 A0 80 00*4  50 10 00*5  00*14  03 05 00*3  01 08 00*3  02 00*4  00*20";
const V2_FULL: &str = "80 60 40 00*4  10 60 20 00*4  80 60 40 00*4  10 60 20 00*4  00*7
    03 03 00 00 02  09 09 00 00 02  03 03 00 00 02  00*20";
const V2_PARTIAL: &str = "00*7  80 00*6  40 00*6  00*14  0A 00*34";
const V3_FULL: &str = "80 4A 40 00*9  40 4A 80 00*9  80 4A 40 00*9  40 4A 80 00*9  00*12
    0F 00*6  0F 00 00 0F 00 00 02  0F 00*6  01 00*6  00*56  22*6  00*3";
const V3_PARTIAL: &str = "00 40 00*10  80 80 00*10  40 40 00*10  00 80 00*10  00*12
    14 00*6  01 00*6  01 00*6  00*63  22*6  00*3";
const GREYS_4IN2: &str = "
    01 0A 1B 0F 03 01 01 05 0A 01 0A 01 01 01 05 08 03 02 04 01 01 01 04 04 02 00 01 01 01 00*4 01 01 01 00*4 01 01
    01 0A 1B 0F 03 01 01 05 4A 01 8A 01 01 01 05 48 03 82 84 01 01 01 84 84 82 00 01 01 01 00*4 01 01 01 00*4 01 01
    01 0A 1B 8F 03 01 01 05 4A 01 8A 01 01 01 05 48 83 82 04 01 01 01 04 04 02 00 01 01 01 00*4 01 01 01 00*4 01 01
    01 8A 1B 8F 03 01 01 05 4A 01 8A 01 01 01 05 48 83 02 04 01 01 01 04 04 02 00 01 01 01 00*4 01 01 01 00*4 01 01
    01 8A 9B 8F 03 01 01 05 4A 01 8A 01 01 01 05 48 03 42 04 01 01 01 04 04 42 00 01 01 01 00*4 01 01 01 00*4 01 01
    00*14  02 00 00";

fn bytes(text: &str) -> Vec<u8> {
    literal::bytes(text, Span::default()).unwrap()
}

/// The layouts that a catalogue controller states, in order of opcode, with mode 2 after mode 1.
fn layouts(loader: &mut Loader, controller: &str) -> Vec<WaveformLayout> {
    let controller = loader.controller(controller, &folder("")).value.unwrap();
    let of_each = controller
        .commands
        .iter()
        .flat_map(|command| command.waveform.iter().chain(&command.waveform_mode2));
    of_each.cloned().collect()
}

#[test]
fn published_tables_last_their_published_frames_and_survive_a_round_trip() {
    let mut loader = Loader::new();
    for (controller, table, frames) in [
        ("ssd1675a", DKE_FULL, 78),
        ("ssd1675a", DKE_PARTIAL, 19),
        ("ssd1675a", V2_FULL, 90),
        ("ssd1675a", V2_PARTIAL, 10),
        ("ssd1680", V3_FULL, 121),
        ("ssd1680", V3_PARTIAL, 22),
        ("ssd1680a", GREYS_4IN2, 260),
    ] {
        let layout = layouts(&mut loader, controller).pop().unwrap();
        let phases = decode(&layout, &bytes(table));
        assert_eq!(phases.rows.len(), 5);
        for row in &phases.rows {
            assert_eq!(row.duration(layout.zero_repeat), frames, "{table}");
            assert_eq!(
                row.timeline(layout.zero_repeat).map(|(_, frames)| u64::from(frames)).sum::<u64>(),
                frames
            );
        }
        assert_eq!(encode(&layout, &phases), Ok(bytes(table)));
    }
}

#[test]
fn random_bytes_survive_a_round_trip_in_every_layout_of_the_catalogue() {
    let (mut loader, mut random) = (Loader::new(), Random(1));
    for controller in loader.controller_ids() {
        for layout in layouts(&mut loader, &controller) {
            let table: Vec<u8> = (0..layout.length()).map(|_| random.below(256) as u8).collect();
            assert_eq!(encode(&layout, &decode(&layout, &table)), Ok(table), "{controller}");
        }
    }
}

#[test]
fn a_repeat_count_of_zero_differs_by_chip() {
    let mut loader = Loader::new();
    // In each, the first group has 5 frames and a count of 0, and the second 7 and a count of 1.
    for (controller, table, frames) in [
        ("ssd1675a", "00*35  05 00*4  07 00*3 01", 5 + 2 * 7),
        ("ssd1680a", "00 05 00*3 01 01  01 07 00*3 01 01", 7),
        ("uc8151c", "00 05 00*4  00 07 00*3 01", 7),
        ("uc8179c", "00 05 00*4  00 07 00*3 01", 0),
    ] {
        let layout = layouts(&mut loader, controller).remove(0);
        assert_eq!(
            decode(&layout, &bytes(table)).rows[0].duration(layout.zero_repeat),
            frames,
            "{controller}"
        );
    }
}

#[test]
fn the_ssd1608_keeps_its_even_phase_in_the_low_nibble() {
    let layout = layouts(&mut Loader::new(), "ssd1608").remove(0);
    // Old 1 to new 1 is in the top bits, and old 0 to new 0 in the bottom ones.
    let phases = decode(&layout, &bytes("42 81 00*18  53"));
    let timeline =
        |row: &str| phases.row(row).unwrap().timeline(layout.zero_repeat).collect::<Vec<_>>();
    assert_eq!(timeline("white_to_white"), [(Level::Vsh1, 3), (Level::Vsl, 5)]);
    assert_eq!(timeline("black_to_black"), [(Level::Vsl, 3), (Level::Vsh1, 5)]);
}

fn with_waveform(waveform: &str) -> String {
    format!("[modes.full]\nafter_load = [{{ write_lut = 'full' }}]\n[waveforms.full]\n{waveform}")
}

#[test]
fn phases_give_the_same_bytes_as_the_published_table() {
    let groups = "groups = [
      { frames = [3, 3], runs = 3, levels = { lut0 = 'vsl', lut1 = 'vss vsh1', lut2 = 'vsl', lut3 = 'vss vsh1' } },
      { frames = [9, 9], runs = 3, levels = { lut0 = 'vsh1 vsl', lut1 = 'vsh1 vsl', lut2 = 'vsh1 vsl', lut3 = 'vsh1 vsl' } },
      { frames = [3, 3], runs = 3, levels = { lut0 = 'vsh1', lut1 = 'vss vsl', lut2 = 'vsh1', lut3 = 'vss vsl' } },
    ]";
    let panel = clean("ssd", &with_waveform(groups));
    assert_eq!(bytes(&sent(&panel.modes[0].refresh)[2])[1..], bytes(V2_FULL));
}

#[test]
fn phases_that_the_chip_cannot_hold_are_refused() {
    for phases in [
        "groups = [{ frames = [3], runs = 0, levels = { lut0 = 'vsl' } }]",
        "groups = [{ frames = [3], pair_runs = [2, 1], levels = { lut0 = 'vsl' } }]",
        "rows = { lut0 = [{ frames = [3], levels = 'vsl' }], lut1 = [{ frames = [4], levels = 'vsl' }] }",
    ] {
        assert_eq!(broken_rules("ssd", &with_waveform(phases)), [Rule::TooWide], "{phases}");
    }
}

#[test]
fn one_frame_more_unbalances_a_balanced_waveform() {
    let longer = V2_FULL.replace("09 09", "09 0A");
    assert_eq!(
        broken_rules("ssd", &with_waveform(&format!("bytes = '''{longer}'''"))),
        [Rule::DcBalance; 4]
    );
}

#[test]
fn opposite_transitions_may_balance_each_other() {
    // It is differential, which a full refresh may not be.
    let rules = crate::broken_rules("ssd", &with_waveform(&format!("bytes = '{V2_PARTIAL}'")));
    assert_eq!(rules, [inkspec_codegen::diagnostic::Rule::WrongPicture]);
}
