//! C and Rust put the same events on the wire: bytes, pauses, looks at BUSY, pins and results.

use std::fs::{self, File};
use std::path::Path;

use fastrand::Rng;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Ink, ModeKind, Panel};
use inkspec_codegen::output::c;

use crate::script::*;
use crate::{compiler, rust_side};

/// Descriptions that use what no catalogue panel does.
const ODD_PANELS: [&str; 7] =
    ["branching", "bytewise", "carried", "cascade", "crooked", "halves", "wide"];
/// Random runs leave out the panels with more pixels, to stay quick.
const MOST_PIXELS: u32 = 130_000;

/// The log of each script from `player.c`.
fn play_in_c(panels: &[Panel], scripts: &[Script]) -> Vec<String> {
    let folder = compiler::folder("same-wire");
    let (mut includes, mut entries) = (String::new(), String::new());
    for (index, panel) in panels.iter().enumerate() {
        let mut files = c::files(panel, &format!("p{index}").parse().unwrap());
        // As one file the tables compile many times quicker.
        let source = files.iter_mut().find(|file| file.0 == format!("p{index}.c")).unwrap();
        source.0 += ".part";
        includes += &format!("#include \"{}\"\n", source.0);
        let modes =
            panel.modes.iter().map(|mode| format!("&p{index}_{}", mode.name.replace('-', "_")));
        let (modes, each_byte) =
            (modes.collect::<Vec<_>>().join(", "), panel.controller.select_each_byte);
        entries += &format!("{{&p{index}, {each_byte}, {{{modes}}}}},\n");
        compiler::write(&folder, files);
    }
    let list = format!("{includes}static const struct entry entries[] = {{\n{entries}}};\n");
    fs::write(folder.join("entries.h"), list).unwrap();
    fs::write(folder.join("scripts"), scripts.iter().map(Script::text).collect::<String>())
        .unwrap();
    let mut player = compiler::build(&folder, &compiler::program("player.c"));
    let log = compiler::run(player.stdin(File::open(folder.join("scripts")).unwrap()));
    log.split("board\n").skip(1).map(String::from).collect()
}

/// Somewhere on the panel or over its edge, and now and then empty or off it.
fn place(rng: &mut Rng, panel: &Panel) -> Place {
    let quarter_turns = rng.u8(..4);
    let sides = [panel.width, panel.height].map(i32::from);
    let (across, down) = (sides[quarter_turns as usize % 2], sides[1 - quarter_turns as usize % 2]);
    Place {
        quarter_turns,
        is_mirrored: rng.bool(),
        x: rng.i32(-30..across + 2),
        y: rng.i32(-30..down + 2),
        width: rng.i32(0..48),
        height: rng.i32(0..48),
    }
}

/// Something new in each of these inks, and then an update. `area` covers the last of it.
fn change(rng: &mut Rng, panel: &Panel, mode: usize, inks: &[Ink], by_area: bool) -> Vec<Step> {
    let mut last = Place::default();
    let mut draw = |ink: &Ink| {
        last = place(rng, panel);
        let brush = [Brush::Rectangle, Brush::Pixels, Brush::Bitmap][rng.usize(..3)];
        Step::Draw { mode, place: last, brush, ink: *ink }
    };
    let mut steps: Vec<Step> = inks.iter().map(&mut draw).collect();
    let request = match panel.modes[mode].kind {
        ModeKind::Partial if by_area => Request::Area(last),
        ModeKind::Partial => Request::Changes,
        _ => Request::Whole,
    };
    steps.push(Step::Update { mode, request, page_rows: 0, fault: Fault::None, reading: 20 });
    steps
}

fn every_mode(index: usize, panel: &Panel) -> Script {
    let rng = &mut Rng::with_seed(index as u64);
    let mut steps = Vec::new();
    for (number, mode) in panel.modes.iter().enumerate() {
        if mode.kind == ModeKind::Partial {
            // From a known picture, so that the mode itself runs.
            steps.extend(change(rng, panel, 0, &[], false));
            steps.extend(change(rng, panel, number, &mode.inks, false));
        }
        steps.extend(change(rng, panel, number, &mode.inks, true));
    }
    Script { panel: index, board: Board::default(), steps }
}

fn random_steps(rng: &mut Rng, panel: &Panel, modes: &[usize], count: usize) -> Vec<Step> {
    let mut steps = Vec::new();
    for _ in 0..count {
        let partials = modes.iter().filter(|mode| panel.modes[**mode].kind == ModeKind::Partial);
        let mode = *rng.choice(modes.iter().chain(partials).collect::<Vec<_>>()).unwrap();
        let own = &panel.modes[mode];
        let inks =
            if own.kind == ModeKind::Full || rng.u8(..4) > 0 { &own.inks } else { &panel.inks };
        let (ink, by_area) = (*rng.choice(inks).unwrap(), rng.bool());
        steps.extend(change(rng, panel, mode, &[ink], by_area));
        if let Some(Step::Update { page_rows, fault, reading, .. }) = steps.last_mut() {
            *page_rows = [0, 0, 1, 7][rng.usize(..4)];
            *reading = if rng.bool() { rng.u8(..) } else { rng.u8(..40) };
            *fault = match rng.u8(..16) {
                0 => Fault::Bus(rng.u32(..60)),
                1 => Fault::Bus(rng.u32(..9_000)),
                2 => Fault::Stuck { looks: rng.u32(..12), is_high: rng.bool() },
                _ => Fault::None,
            };
        }
        steps.extend(rng.bool().then_some(Step::Sleep));
    }
    steps
}

fn random_run(seed: u64, index: usize, panel: &Panel) -> Script {
    let rng = &mut Rng::with_seed(seed);
    let resets = [Reset::Missing, Reset::Pulse, Reset::PinAndPower, Reset::OnlyPower];
    let board = Board {
        lacks_busy: rng.u8(..4) == 0,
        lacks_read: rng.u8(..4) == 0,
        reset: resets.get(rng.usize(..7)).copied().unwrap_or_default(),
    };
    let modes: Vec<usize> = (0..panel.modes.len()).collect();
    Script { panel: index, board, steps: random_steps(rng, panel, &modes, 4 * modes.len()) }
}

fn with_outages(index: usize, panel: &Panel) -> Script {
    let rng = &mut Rng::with_seed(1);
    let modes = [0, panel.modes.iter().position(|mode| mode.name == "partial_bw").unwrap()];
    let burst = |_| random_steps(rng, panel, &modes, 7).into_iter().chain([Step::Outage]);
    Script { panel: index, board: Board::default(), steps: (0..12).flat_map(burst).collect() }
}

fn assert_same(panel: &Panel, script: &Script, c: &str, rust: &str) {
    let Some(line) = c.lines().chain([""]).zip(rust.lines().chain([""])).position(|(a, b)| a != b)
    else {
        return;
    };
    let around = |log: &str| {
        log.lines().take(line + 2).skip(line.saturating_sub(6)).collect::<Vec<_>>().join("; ")
    };
    let updates = rust.lines().take(line).filter(|event| event.starts_with("result")).count();
    let (id, text) = (&panel.id, script.text());
    panic!("{id}, after {updates} updates:\nC:    {}\nRust: {}\n{text}", around(c), around(rust));
}

/// `INKSPEC_C_ROUNDS=20` makes 20 times the random runs, on the large panels too.
#[test]
fn every_panel_and_mode_and_random_runs_with_faults() {
    let mut loader = Loader::new();
    let odd = ODD_PANELS.map(|name| format!("tests/driver/panels/{name}.toml"));
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let names = loader.panel_ids().into_iter().chain(odd);
    let panels: Vec<Panel> = names.map(|name| loader.panel(&name, here).value.unwrap()).collect();

    let rounds = std::env::var("INKSPEC_C_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut scripts = Vec::new();
    for (index, panel) in panels.iter().enumerate() {
        scripts.push(every_mode(index, panel));
        let runs = match u32::from(panel.width) * u32::from(panel.height) {
            _ if ODD_PANELS.contains(&panel.id.as_str()) => 24 * rounds,
            ..=MOST_PIXELS => rounds,
            _ => rounds - 1,
        };
        // Seeds go by name, so that a new panel changes no other's runs.
        let own = panel.id.bytes().fold(0_u64, |seed, byte| seed.rotate_left(5) ^ u64::from(byte));
        scripts.extend((0..runs).map(|run| random_run(own.wrapping_add(run), index, panel)));
    }
    let typed = panels.iter().position(|panel| panel.id == rust_side::TYPED_PANEL).unwrap();
    scripts.push(with_outages(typed, &panels[typed]));

    let logs = play_in_c(&panels, &scripts);
    assert_eq!(logs.len(), scripts.len());
    for (number, (script, log)) in scripts.iter().zip(&logs).enumerate() {
        let is_last = number + 1 == scripts.len();
        let play = if is_last { rust_side::generated } else { rust_side::interpreted };
        assert_same(&panels[script.panel], script, log, &play(&panels[script.panel], script));
    }
    let count = |event: &str| logs.iter().map(|log| log.matches(event).count()).sum::<usize>();
    for status in [0, 5, 6, 7, 8, 9] {
        assert!(count(&format!("result {status} ")) > 0, "no update ends with status {status}");
    }
    println!("{} panels, {} updates", panels.len(), count("result "));
}
