//! The manual's way from a vendor's demo to a partial update, with its snippets as they are printed.

use std::fs;
use std::process::Command;

use crate::sandbox::{Sandbox, expect_status};

/// A full refresh, a partial one and sleep on an SSD1680 of 32 x 16: each command, and then its data.
fn commands() -> Vec<Vec<u8>> {
    let window = |x: [u8; 2], y: [u8; 2]| {
        [
            vec![0x44, x[0], x[1]],
            vec![0x45, y[0], 0, y[1], 0],
            vec![0x4E, x[0]],
            vec![0x4F, y[0], 0],
        ]
    };
    let plane = |opcode: u8| [vec![opcode], vec![0xFF; 64]].concat();
    let mut commands = vec![vec![0x12], vec![0x01, 15, 0, 0], vec![0x18, 0x80]];
    commands.extend(window([0, 3], [0, 15]));
    commands.extend([plane(0x24), plane(0x26), vec![0x22, 0xF7], vec![0x20]]);
    commands.extend(window([1, 1], [2, 3]));
    commands.extend([vec![0x24, 0, 0], vec![0x22, 0xFF], vec![0x20], vec![0x10, 1]]);
    commands
}

/// A program's statements for those commands, from a function for each kind of byte.
fn calls(command: impl Fn(u8) -> String, data: impl Fn(u8) -> String, after: &str) -> String {
    let statements = commands().into_iter().map(|bytes| {
        command(bytes[0]) + &bytes[1..].iter().map(|byte| data(*byte)).collect::<String>() + after
    });
    statements.collect()
}

/// The page's blocks in one language.
fn snippets(language: &str) -> Vec<String> {
    let page = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/from-a-demo.md"));
    let page = page.unwrap().replace("\r\n", "\n");
    let blocks =
        page.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    blocks.map(String::from).collect()
}

fn run_c(sandbox: &Sandbox, source: &str) -> String {
    sandbox.write("demo.c", source);
    let mut compiler = Command::new("cc");
    compiler.args(["-Wall", "-Wextra", "-Werror", "-DDEMO=demo", "-o"]);
    expect_status(compiler.args(["demo", "demo.c"].map(|name| sandbox.path(name))), 0);
    expect_status(&mut Command::new(sandbox.path("demo")), 0).out
}

fn assert_leads_to_a_partial_update(sandbox: &Sandbox, log: &str) {
    sandbox.write("demo.log", format!("e-Paper demo, built today\n{log}"));
    let import = "import demo.log --controller ssd1680 --width 32 --height 16 -o new.toml --force";
    let notes = sandbox.ok(import).err;
    assert!(notes.contains("Passed over 1 line"), "{notes}");
    sandbox.ok("replay new.toml demo.log --out demo.png --strict");
    let black = sandbox.image("demo.png").pixels().filter(|pixel| pixel.0 == [0; 3]).count();
    assert_eq!(black, 16);
    let shown = sandbox.ok("show new.toml --mode partial --out partial.png --trace partial.trace");
    assert!(!shown.err.contains("warning"), "{}", shown.err);
    assert!(sandbox.text("partial.trace").contains("cmd 22 FF"));
    assert!(sandbox.text("new.toml").contains("windowed = true"));
}

#[test]
fn two_print_statements_in_c_or_for_arduino_are_enough() {
    let sandbox = Sandbox::new();
    let serial = "#include <stdio.h>\n#define HEX 16\n\
        void print(const char *text) { fputs(text, stdout); }\n\
        void println(int value, int base) { printf(base == 16 ? \"%X\\r\\n\" : \"%d\\r\\n\", value); }\n\
        struct { void (*print)(const char *); void (*println)(int, int); } Serial = {print, println};\n";
    for language in ["c", "cpp"] {
        let snippet = &snippets(language)[0];
        let (command, data) = snippet.split_once('\n').unwrap();
        let body = calls(|byte| format!("c({byte});"), |byte| format!("d({byte});"), "\n");
        let source = format!(
            "{serial}void c(int command) {{ {command} }}\nvoid d(int data) {{ {data} }}\nint main(void) {{ {body} }}"
        );
        assert_leads_to_a_partial_update(&sandbox, &run_c(&sandbox, &source));
    }
}

#[test]
fn a_c_demo_runs_with_no_panel() {
    let sandbox = Sandbox::new();
    let send = |level: u8| {
        move |byte| format!("DEV_Digital_Write(EPD_DC_PIN, {level}); DEV_SPI_WriteByte({byte});")
    };
    let pulse = [0, 1]
        .map(|level| format!("DEV_Digital_Write(EPD_RST_PIN, {level}); DEV_Delay_ms(2);"))
        .concat();
    let body = calls(send(0), send(1), "while (DEV_Digital_Read(EPD_BUSY_PIN)) {}\n");
    let body = body.trim_end().rsplit_once("while").unwrap().0;
    let log = run_c(
        &sandbox,
        &format!("{}int demo(void) {{ {pulse}{body} return 0; }}", snippets("c")[1]),
    );
    assert!(log.starts_with("rst 0\ndelay 2000\nrst 1\ndelay 2000\ncmd 12\nwait\n"), "{log}");
    assert_leads_to_a_partial_update(&sandbox, &log);
}

#[test]
#[ignore = "needs Python"]
fn python_demos_run_with_print_statements_or_with_no_panel() {
    let sandbox = Sandbox::new();
    let [prints, host] = &snippets("python")[..] else { panic!("the page has other snippets") };
    let (command, data) = prints.split_once('\n').unwrap();
    let body = calls(|byte| format!("c({byte})\n"), |byte| format!("d({byte})\n"), "");
    for functions in [
        format!("def c(command): {command}\ndef d(data): {data}"),
        format!(
            "{host}def c(byte): digital_write(DC_PIN, 0); spi_writebyte([byte])\n\
             def d(byte): digital_write(DC_PIN, 1); SPI.writebytes2([byte])\n"
        ),
    ] {
        sandbox.write("demo.py", functions + &body);
        let log = expect_status(Command::new("python3").arg(sandbox.path("demo.py")), 0).out;
        assert_leads_to_a_partial_update(&sandbox, &log);
    }
}

#[test]
fn a_recording_in_parts_becomes_one_trace_and_misuse_names_its_part() {
    let sandbox = Sandbox::new();
    sandbox.write("start.log", "boot\ncmd 2c\ndata 26\n");
    sandbox.write("end.trace", "cmd 10 01\ncmd 12\n");
    let printed = sandbox.ok("trace start.log end.trace");
    assert!(printed.out.ends_with("cmd 2C 26\ncmd 10 01\ncmd 12\n"), "{}", printed.out);
    assert!(printed.err.contains("start.log: Passed over 1 line"), "{}", printed.err);
    sandbox.write("end.trace", "cmd 2C 26\ncmd EE\n");
    let misuse = sandbox.ok("replay waa0213a2aaa6nxxx000 start.log end.trace -o glass.png").err;
    assert!(misuse.contains("end.trace:2: misuse[unknown-command]"), "{misuse}");
    sandbox.fails("trace start.log --channels led=D0", 2, "SIGNAL=CHANNEL");
    sandbox.fails("trace start.log -o start.log --force", 1, "one of this command's inputs");
}
