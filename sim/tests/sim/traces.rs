//! The text form of a trace.

use std::time::Duration;

use inkspec_sim::{Event, Trace};

const TEXT: &str = "\
# panel: width=122 height=250 inks=black,white busy=high controller=SSD1680
mark init
power 1
rst 0
delay 2000
wait
wait busy
cmd 12
cmd 24 01 FF*4000 02
read 2F 1
read 1B 2 = 19 00
";

fn complaint(text: impl AsRef<[u8]>) -> String {
    Trace::parse(text).unwrap_err().to_string()
}

#[test]
fn reads_each_event_and_writes_it_back() {
    let trace = Trace::parse(TEXT).unwrap();
    let expected = [
        Event::Mark("init".into()),
        Event::Power(true),
        Event::Reset(false),
        Event::Delay(Duration::from_millis(2)),
        Event::Wait,
        Event::WaitBusy,
        Event::Command { opcode: 0x12, data: vec![] },
        Event::Command { opcode: 0x24, data: [&[1][..], &[0xFF; 4000], &[2]].concat() },
        Event::Read { opcode: 0x2F, count: 1, reply: vec![] },
        Event::Read { opcode: 0x1B, count: 2, reply: vec![0x19, 0] },
    ];
    assert_eq!(trace.events(), expected);
    assert_eq!((trace.header("inks"), trace.line(2)), (Some("black,white"), Some(4)));
    assert_eq!(trace.to_string(), TEXT);
}

#[test]
fn reads_what_editors_make_of_a_trace() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let variants = [
        format!("\u{FEFF}{TEXT}").into_bytes(),
        TEXT.replace('\n', "\r\n").into_bytes(),
        TEXT.replace('\n', "\r").into_bytes(),
        utf16(&format!("\u{FEFF}{TEXT}")),
        utf16(TEXT),
        [b"# 25 \xB0C\n", TEXT.as_bytes(), b"\x1A"].concat(),
        TEXT.replace(' ', "\t\u{A0}").into_bytes(),
        TEXT.replace("cmd 24", "CMD 0x24").replace("FF", "ff").into_bytes(),
        format!("format 1\n\n{}", TEXT.replace('\n', " # a note\n\n")).into_bytes(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        let trace = Trace::parse(variant).unwrap();
        assert_eq!(trace, Trace::parse(TEXT).unwrap(), "variant {index}");
        assert_eq!(trace.header("width"), Some("122"), "variant {index}");
    }
}

#[test]
fn names_the_line_and_the_mistake() {
    let cases = [
        ("cmd 3C 5", "`5` is not a byte"),
        ("cmd 3C +5", "`+5` is not a byte"),
        ("cmd 24 FF*x", "`x` is not a whole number of bytes"),
        ("cmd", "`cmd` takes an opcode"),
        ("rst 2", "`rst` takes 0 or 1"),
        ("delay 2 ms", "whole microseconds"),
        ("delay -1", "`-1` is not a whole number of microseconds"),
        ("wait idle", "`wait` or `wait busy`"),
        ("read 2F 1 = 01 02", "the count is 1, but 2 bytes"),
        ("send 12", "`send` is not an event"),
        ("format 2", "in format 2, and this release reads format 1"),
        ("format one", "`format 1`"),
    ];
    for (line, expected) in cases {
        let message = complaint(format!("# note\n{line}\n"));
        assert!(message.starts_with("line 2: ") && message.contains(expected), "{message}");
    }
}

#[test]
fn refuses_an_empty_trace_and_a_binary_file() {
    assert!(complaint("# nothing\n").contains("no events"));
    assert!(complaint([0x89; 100_000]).len() < 200);
}

#[test]
fn limits_what_runs_expand_to() {
    assert!(complaint("cmd 24 FF*18446744073709551615").contains("a command has over 16 MiB"));
    assert!(complaint("read 27 99999999999").contains("a command has over 16 MiB"));
    let message = complaint("read 27 16000000\n".repeat(20));
    assert_eq!(message, "line 17: the trace has over 256 MiB");
}

#[test]
fn a_mistake_in_a_file_names_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("demo.trace");
    assert!(Trace::read(&path).unwrap_err().to_string().contains("demo.trace: "));
    std::fs::write(&path, "wait\noops\n").unwrap();
    assert!(Trace::read(&path).unwrap_err().to_string().contains("demo.trace:2: `oops`"));
}
