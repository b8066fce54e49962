//! `generate --lang c` and `--lang arduino`: the files, and what is refused.

use crate::sandbox::*;

#[test]
fn two_panels_share_a_folder_and_a_persons_file_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("generate {WINSTAR} --lang c --name left -o out/epaper"));
    sandbox.ok(&format!("generate {SEENGREAT} --lang c -o out/epaper"));
    assert!(sandbox.text("out/epaper/left.h").contains("#define LEFT_FRAME_BYTES 4000\n"));
    let header = sandbox.text("out/epaper/seengreat_2in13_rbw.h");
    assert!(header.contains("#define SEENGREAT_2IN13_RBW_FRAME_BYTES 8000\n"));

    sandbox.write("out/epaper/mine.c", "int mine;\n");
    sandbox.fails(&format!("generate {WINSTAR} --lang c --name mine -o out/epaper"), 1, "mine.c");
    assert_eq!(sandbox.text("out/epaper/mine.c"), "int mine;\n");
    assert!(!sandbox.path("out/epaper/mine.h").exists());
}

#[test]
fn arguments_that_cannot_work_are_named() {
    for (arguments, words) in [
        ("--lang c", "-o"),
        ("--lang c -o -", "-o"),
        ("--name panel", "--lang c"),
        ("--lang c -o out --name 2in13", "starts with a letter"),
        ("--lang c -o out --name ../up", "starts with a letter"),
        ("--lang c -o out --name class", "has a use for"),
        ("--lang c -o out --name InkSpec", "the runtime's"),
        ("--lang arduino -o out --board waveshare-hat", "Linux"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.fails(&format!("generate {WINSTAR} {arguments}"), 2, words);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn a_sketch_does_not_use_the_panels_name_for_its_object() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("generate {WINSTAR} --lang arduino --name display -o out"));
    let sketch = sandbox.text("out/examples/TestCard/TestCard.ino");
    assert!(sketch.contains("InkspecDisplay screen(display,") && sketch.contains("screen.show("));
}

/// The pins are those of LilyGo's `boards.h`.
#[test]
fn a_boards_sketch_has_its_pins() {
    let sandbox = Sandbox::new();
    for board in ["--board lilygo-t5-2in13", "lilygo-t5-2in13"] {
        sandbox.ok(&format!("generate {board} --lang arduino --name t5 -o t5"));
        let sketch = sandbox.text("t5/examples/TestCard/TestCard.ino");
        for pin in ["CLOCK_PIN = 18", "DATA_PIN = 23", "CS_PIN = 5", "DC_PIN = 17", "BUSY_PIN = 4"]
        {
            assert!(sketch.contains(&format!(" {pin};")), "{sketch}");
        }
        assert!(sandbox.text("t5/library.properties").contains("\nname=t5\n"));
        assert!(sandbox.text("t5/src/t5.h").contains("depg0213bn"));
    }
}
