//! Programs as users write them, and the compilers that they use.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::compiler::{self, STRICT, run};

pub const MONO: &str = "waa0213a2aaa6nxxx000";
const TWO_PANELS: [(&str, &str); 2] = [("mono", MONO), ("colour", "seengreat-2in13-rbw")];

/// The manual's blocks in one language, as one file.
pub fn snippets(language: &str) -> String {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/c.md")).unwrap();
    let blocks = page.split("```").skip(1).step_by(2);
    let code: String =
        blocks.filter_map(|block| block.strip_prefix(&format!("{language}\n"))).collect();
    assert!(!code.is_empty());
    code
}

#[test]
fn bad_input_is_an_error_and_two_panels_share_a_runtime() {
    let folder = compiler::generated("refusals", &TWO_PANELS);
    assert_eq!(run(&mut compiler::build(&folder, &compiler::program("refusals.c"))), "done\n");
}

#[test]
fn the_manuals_snippets_run() {
    let folder = compiler::generated("manual", &[("panel", MONO)]);
    fs::write(folder.join("snippets.h"), snippets("c")).unwrap();
    assert_eq!(run(&mut compiler::build(&folder, &compiler::program("manual.c"))), "done\n");
}

#[test]
#[ignore = "needs clang and the AVR's gcc"]
fn cross_every_compiler_takes_it_without_a_warning() {
    let folder = compiler::generated("compilers", &TWO_PANELS);
    let stricter = "-Wconversion -Wcast-qual";
    for line in [
        format!("gcc -std=c99 -O2 {stricter}"),
        format!("clang -std=c99 -O2 {stricter}"),
        format!("g++ -xc++ -std=c++11 {stricter}"),
        format!("clang++ -xc++ -std=c++20 {stricter}"),
        "avr-gcc -std=c99 -Os -mmcu=atmega328p".into(),
    ] {
        let words: Vec<&str> = line.split(' ').collect();
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).args(STRICT).arg("-c").args(compiler::files_in(&folder, "c"));
        run(command.current_dir(&folder));
    }
}

#[test]
#[ignore = "needs the AVR's gcc"]
fn cross_it_has_no_variables_and_links_only_the_modes_in_use() {
    let folder = compiler::generated("symbols", &TWO_PANELS);
    let main = "#include \"mono.h\"\ninkspec_display display;\ninkspec_frame frame;\ninkspec_hal hal;\n\
        int main(void) { return inkspec_init(&display, &mono, &hal) + inkspec_show(&display, &frame); }\n";
    let gcc = || {
        let mut command = Command::new("gcc");
        command.current_dir(&folder).args(["-Os", "-fno-pie", "-no-pie", "-fno-stack-protector"]);
        command.args(["-ffunction-sections", "-fdata-sections"]);
        command
    };
    run(gcc().arg("-c").args(compiler::files_in(&folder, "c")));
    let objects = compiler::files_in(&folder, "o");
    for line in run(Command::new("nm").args(&objects)).lines().filter(|line| line.contains(' ')) {
        let [name, kind, ..] = line.rsplit(' ').collect::<Vec<_>>()[..] else { unreachable!() };
        let is_ours = name.starts_with("inkspec_");
        assert!("tTrR".contains(kind) || kind == "U" && is_ours, "{line}");
    }

    fs::write(folder.join("main.txt"), main).unwrap();
    run(gcc().args(&objects).args(["-Wl,--gc-sections", "-xc", "main.txt", "-omain"]));
    let linked = run(Command::new("nm").arg(folder.join("main")));
    assert!(linked.contains("mono_sequence_full"));
    for unused in ["partial", "fast", "colour", "inkspec_extended"] {
        assert!(!linked.contains(unused), "{unused}");
    }
}
