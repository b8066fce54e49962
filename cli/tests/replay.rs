//! `inkspec replay`, run as a user would.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// All black, on the 122 x 250 Winstar panel.
const GOOD: &str = "cmd 44 00 0F\ncmd 45 00 00 F9 00\ncmd 24 00*4000\ncmd 22 F7\ncmd 20\nwait\n";

struct Run {
    folder: TempDir,
    status: Option<i32>,
    messages: String,
}

impl Run {
    /// The size of `glass.png` and the colour of its last pixel, if it was written.
    fn glass(&self) -> Option<((u32, u32), [u8; 3])> {
        let image = image::open(self.folder.path().join("glass.png")).ok()?.into_rgb8();
        Some((image.dimensions(), image.pixels().next_back()?.0))
    }
}

fn replay(trace: &str, flags: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bus.trace"), trace).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_inkspec"))
        .args(["replay", "waa0213a2aaa6nxxx000", "bus.trace"])
        .args(flags.split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    Run {
        folder,
        status: output.status.code(),
        messages: String::from_utf8(output.stderr).unwrap(),
    }
}

#[test]
fn a_good_trace_gives_its_picture_in_silence() {
    let run = replay(GOOD, "--out glass.png --strict");
    assert_eq!((run.status, run.messages.as_str()), (Some(0), ""));
    assert_eq!(run.glass(), Some(((122, 250), [0, 0, 0])));
    assert_ne!(replay(GOOD, "--out glass.png --paper").glass().unwrap(), run.glass().unwrap());
}

#[test]
fn misuse_is_listed_with_its_line_and_fails_only_when_strict() {
    for (flags, status) in [("--out glass.png", 0), ("--out glass.png --strict", 1)] {
        let run = replay(&GOOD.replace("22 F7", "22 F4"), flags);
        assert_eq!(run.status, Some(status));
        assert!(run.messages.starts_with("bus.trace:6: misuse[supplies-left-on]"));
        assert!(run.glass().is_some());
    }
}

#[test]
fn a_trace_for_other_glass_or_with_no_refresh_gets_a_warning() {
    let run = replay("# panel: width=128 height=250\ncmd 12\nwait\n", "--out glass.png");
    assert!(run.messages.contains("width=128") && !run.messages.contains("height"));
    assert!(run.messages.contains("nothing in the trace drives the glass"));
}

#[test]
fn a_broken_trace_writes_nothing() {
    let run = replay("cmd 12\ncmd 3C 5\n", "--out glass.png");
    assert_eq!((run.status, run.glass()), (Some(1), None));
    assert!(run.messages.starts_with("error: bus.trace:2: "));
}

#[test]
fn the_trace_is_never_overwritten() {
    let run = replay(GOOD, "--out bus.trace --force");
    assert_eq!(run.status, Some(1));
    assert_eq!(fs::read_to_string(run.folder.path().join("bus.trace")).unwrap(), GOOD);
}
