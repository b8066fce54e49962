//! Tables that users generated with a release, beside today's runtime.
//!
//! That is what a folder holds once a second panel has been generated into it.

use std::fs;

use inkspec_codegen::output::c;
use inkspec_sim::{Ink, Picture, Simulator, Trace};

use crate::compiler::{self, run};
use crate::programs::MONO;

const ARCHIVE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/driver/archived");
/// Each panel's name and description, and the step that starts its partial refresh.
const PANELS: [(&str, &str, Option<&str>); 2] =
    [("archived", "v0_1.toml", Some("cmd 22 FF")), ("halves", "c_tables_1/halves.toml", None)];

fn commands(trace: &str) -> Vec<&str> {
    trace.lines().filter(|line| line.starts_with("cmd")).collect()
}

#[test]
fn tables_1_show_their_picture_on_every_kind_of_board() {
    let folder = compiler::generated("archive", &[("newer", MONO)]);
    for file in ["archived.c", "archived.h", "halves.c", "halves.h"] {
        fs::copy(format!("{ARCHIVE}/c_tables_1/{file}"), folder.join(file)).unwrap();
    }
    let mut program = compiler::build(&folder, &compiler::program("archived.c"));

    for (name, description, partial) in PANELS {
        for board in ["0", "1", "2", "3"] {
            let trace = run(program.env("PANEL", name).env("BOARD", board));
            let sim = Simulator::new(&format!("{ARCHIVE}/{description}")).unwrap();
            sim.replay(&Trace::parse(&trace).unwrap());

            let is_black = |x, y| (5..27).contains(&x) && (3..9).contains(&y);
            let ink = |x, y| if is_black(x, y) { Ink::Black } else { Ink::White };
            let patched = Picture::from_fn(sim.picture().width(), sim.picture().height(), ink);
            assert_eq!((sim.picture(), sim.finish()), (patched, vec![]), "{name} on {board}");
            assert!(partial.is_none_or(|line| trace.contains(line)), "{name} on {board}");
        }

        // The trace is from the same program, built with that release's own runtime.
        let released = fs::read_to_string(format!("{ARCHIVE}/c_tables_1/{name}.trace")).unwrap();
        let today = run(program.env("PANEL", name).env("BOARD", "0"));
        assert_eq!(commands(&today), commands(&released), "{name}");
    }
}

#[test]
fn a_releases_files_and_todays_are_known_as_ours_and_so_may_be_replaced() {
    assert!(c::is_generated(&fs::read(format!("{ARCHIVE}/c_tables_1/archived.c")).unwrap()));
    for (path, text) in c::library(&crate::panel(MONO), &"panel".parse().unwrap(), None) {
        assert!(c::is_generated(text.as_bytes()), "{path}");
    }
}
