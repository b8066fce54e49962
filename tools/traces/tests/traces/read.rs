//! Captures in each format. The layouts are those of files that sigrok-cli 0.7.2 and DSView saved.

use std::io::{Cursor, Write};
use std::path::Path;

use inkspec_sim::{Event, Trace};
use zip::write::SimpleFileOptions;

const UPDATE: &str = "rst 0\ndelay 2000\nrst 1\ndelay 5000\ncmd 12\nwait\ncmd 24 A5 0F 3C\ndelay 3000\ncmd 20\nwait\ncmd 10 01\n";
const NAMED: [&str; 7] = ["SPI CLK", "SDA", "nCS", "D/nC", "nReset", "Busy", "nEnable"];
const NUMBERED: [&str; 7] = ["D0", "D1", "D2", "D3", "D4", "D5", "D6"];
const CLK: u8 = 1;
const CS: u8 = 4;
const DC: u8 = 8;
const RST: u8 = 16;
const BUSY: u8 = 32;

/// A sample for each microsecond of a trace, with a bit for each channel.
fn samples(text: &str) -> Vec<u8> {
    let (mut samples, mut rest) = (vec![CS | RST; 3], CS | RST);
    for event in Trace::parse(text).unwrap().events() {
        match event {
            Event::Reset(high) => rest = CS | (RST * u8::from(*high)),
            Event::Delay(time) => samples.extend(vec![rest; time.as_micros() as usize]),
            Event::Wait => samples.extend([vec![rest | BUSY; 1500], vec![rest]].concat()),
            Event::Command { opcode, data } => {
                for (index, byte) in [opcode].into_iter().chain(data).enumerate() {
                    let dc = if index > 0 { DC } else { 0 };
                    let bits = (0..8).rev().map(|bit| RST | dc | (byte >> bit & 1) << 1);
                    samples.extend(bits.flat_map(|levels| [levels, levels | CLK]));
                }
                samples.push(rest);
            }
            other => panic!("{other}"),
        }
    }
    samples.resize(samples.len().next_multiple_of(8), rest);
    samples
}

type Files = Vec<(String, Vec<u8>)>;

fn zipped(files: &Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Samples of two bytes, with the channels in the second, in more than nine chunks.
fn sigrok(samples: &[u8], names: [&str; 7]) -> Files {
    let probes: String = (9..).zip(names).map(|(at, name)| format!("probe{at}={name}\n")).collect();
    let metadata =
        format!("[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\n{probes}unitsize=2\n");
    let bytes: Vec<u8> = samples.iter().flat_map(|sample| [0x5A, *sample]).collect();
    let chunks =
        (1..).zip(bytes.chunks(1001)).map(|(at, chunk)| (format!("logic-1-{at}"), chunk.into()));
    [("metadata".into(), metadata.into())].into_iter().chain(chunks).collect()
}

fn dsview(samples: &[u8], names: [&str; 7]) -> Files {
    let probes: String =
        (0..).zip(names).map(|(at, name)| format!("probe{at} = {name}\n")).collect();
    let header =
        format!("[header]\ntotal samples = {}\nsamplerate = 1 MHz\n{probes}", samples.len());
    let mut files = vec![("header".into(), header.into())];
    for channel in 0..names.len() {
        let byte = |eight: &[u8]| {
            eight.iter().rev().fold(0, |byte, sample| byte << 1 | sample >> channel & 1)
        };
        let bytes: Vec<u8> = samples.chunks(8).map(byte).collect();
        files.extend(
            (0..)
                .zip(bytes.chunks(877))
                .map(|(at, block)| (format!("L-{channel}/{at}"), block.into())),
        );
    }
    files
}

fn dump(samples: &[u8], names: [&str; 7]) -> String {
    let mut text =
        "META samplerate: 1000000\n$timescale 100 ns $end\n$scope module top $end\n".to_owned();
    text.extend(('!'..).zip(names).map(|(code, name)| format!("$var wire 1 {code} {name} $end\n")));
    text += "$upscope $end\n$enddefinitions $end\n$dumpvars x! z# $end";
    for (time, sample) in samples.iter().enumerate() {
        let changed = time.checked_sub(1).map_or(0x7F, |before| samples[before] ^ sample);
        text.extend((changed != 0).then(|| format!("\n#{}", 10 * time)));
        let changes = ('!'..).zip(0..7).filter(|(_, bit)| changed >> bit & 1 == 1);
        text.extend(changes.map(|(code, bit)| format!(" {}{code}", sample >> bit & 1)));
    }
    text
}

fn table(samples: &[u8], names: [&str; 7]) -> String {
    let row = |sample: &u8| {
        [0, 1, 2, 3, 4, 5, 6].map(|bit| (sample >> bit & 1).to_string()).join(",") + "\n"
    };
    format!(
        "; Samplerate: 1 MHz\n{}\n{}",
        names.join(","),
        samples.iter().map(row).collect::<String>()
    )
}

fn every_format(samples: &[u8], names: [&str; 7]) -> [Vec<u8>; 4] {
    let (dump, table) = (dump(samples, names).into(), table(samples, names).into());
    [zipped(&sigrok(samples, names)), zipped(&dsview(samples, names)), dump, table]
}

fn read(bytes: &[u8], channels: &str) -> Result<Trace, String> {
    inkspec_traces::read(Cursor::new(bytes), Path::new("capture"), &channels.parse()?)
        .map_err(|error| error.to_string())
}

/// The events after the level that reset starts at, with each delay to the millisecond.
fn outline(trace: &Trace) -> String {
    let events = trace.events().iter().filter_map(|event| match event {
        Event::Delay(time) if time.as_millis() == 0 => None,
        Event::Delay(time) => Some(format!("delay {}000\n", time.as_millis())),
        other => Some(format!("{other}\n")),
    });
    events.skip(1).collect()
}

#[test]
fn each_format_gives_several_updates_back() {
    for capture in every_format(&samples(&UPDATE.repeat(2)), NAMED) {
        let trace = read(&capture, "").unwrap();
        assert_eq!((outline(&trace), trace.notes()), (UPDATE.repeat(2), &[][..]));
    }
}

#[test]
fn numbered_channels_are_listed_and_then_named_by_the_user() {
    for capture in every_format(&samples(UPDATE), NUMBERED) {
        let error = read(&capture, "").unwrap_err();
        assert!(error.contains("`D0`, `D1`, `D2`, `D3`, `D4`, `D5`, `D6`: say which"), "{error}");
        for channels in
            ["clk=D0,mosi=d1,cs=2,D/C=3,rst=4,busy=5", "D0=SCK,D1=DIN,D2=CS,D3=DC,D4=RES,D5=BUSY"]
        {
            assert_eq!(outline(&read(&capture, channels).unwrap()), UPDATE);
        }
        for (channels, expected) in [
            ("clk=D9", "no channel `D9`: it has `D0`"),
            ("clk=0,mosi=0", "given for two signals"),
            ("clk=0,sck=1", "given twice"),
            ("led=D0", "not SIGNAL=CHANNEL"),
        ] {
            assert!(read(&capture, channels).unwrap_err().contains(expected), "{expected}");
        }
    }
}

#[test]
fn a_capture_may_start_at_any_sample_of_a_command() {
    let whole = samples("cmd 24 A5 0F 3C\ncmd 22 F7\ncmd 20\nwait\ncmd 10 01\n");
    for (start, channels) in (5..65).flat_map(|start| [(start, ""), (start, "cs=none")]) {
        let trace = read(dump(&whole[start..], NAMED).as_bytes(), channels).unwrap();
        assert_eq!(outline(&trace), "cmd 22 F7\ncmd 20\nwait\ncmd 10 01\n", "{start} {channels}");
        assert!(trace.notes()[0].starts_with("The capture starts"), "{start} {:?}", trace.notes());
    }
}

#[test]
fn a_wait_counts_though_busy_asserts_again_with_the_next_commands_last_bit() {
    let mut samples = samples("cmd 01 07 00\ncmd 04\nwait\ncmd 12\nwait\ncmd 02\n");
    let second = samples.windows(2).rposition(|pair| pair[1] & !pair[0] & BUSY != 0).unwrap();
    samples[second - 1..=second].iter_mut().for_each(|sample| *sample |= BUSY);
    let trace = read(dump(&samples, NAMED).as_bytes(), "").unwrap();
    assert_eq!(outline(&trace), "cmd 01 07 00\ncmd 04\nwait\ncmd 12\nwait\ncmd 02\n");
}

#[test]
fn status_polls_and_their_replies_become_a_wait() {
    let samples = samples("cmd 12 00\ncmd 71 02\ncmd 71 02\ncmd 71 03\ncmd 02\n");
    assert_eq!(
        outline(&read(dump(&samples, NAMED).as_bytes(), "").unwrap()),
        "cmd 12 00\nwait\ncmd 02\n"
    );
}

#[test]
fn a_second_chip_select_is_followed_or_its_bytes_are_counted() {
    let first = samples("cmd 10 11\n").into_iter().map(|sample| sample | 64);
    let second = samples("cmd 10 22\n").into_iter().map(|sample| sample | CS | (sample & CS) << 4);
    let capture = dump(&first.chain(second).collect::<Vec<_>>(), NAMED);
    let both = read(capture.as_bytes(), "cs2=nEnable").unwrap();
    assert_eq!(outline(&both), "cs 1\ncmd 10 11\ncs 2\ncmd 10 22\n");
    let one = read(capture.as_bytes(), "").unwrap();
    assert!(one.notes()[0].contains("CS was high are left out: 2."), "{:?}", one.notes());
}

#[test]
fn a_truncated_or_oversized_archive_is_refused() {
    let samples = samples(UPDATE);
    for (files, part) in
        [(sigrok(&samples, NAMED), "logic-1-2"), (dsview(&samples, NAMED), "L-3/1")]
    {
        let whole = zipped(&files);
        let refusal = |bytes: &[u8]| read(bytes, "").unwrap_err();
        for length in [2, 30, whole.len() / 2, whole.len() - 5] {
            assert!(refusal(&whole[..length]).contains("truncated or damaged"), "{length}");
        }
        let without = zipped(&files.iter().filter(|file| file.0 != part).cloned().collect());
        assert!(refusal(&without).contains(&format!("lacks `{part}`")), "{}", refusal(&without));

        // A directory entry has the unpacked size 22 bytes before the name.
        let name =
            whole.windows(part.len()).enumerate().filter(|(_, text)| *text == part.as_bytes());
        let entry =
            name.map(|(at, _)| at).find(|at| whole[at - 46..].starts_with(b"PK\x01\x02")).unwrap();
        for (size, expected) in
            [(0xF000_0000_u32, "too large: it unpacks to 3840 MiB"), (5, "the archive is ")]
        {
            let mut forged = whole.clone();
            forged[entry - 22..entry - 18].copy_from_slice(&size.to_le_bytes());
            assert!(refusal(&forged).contains(expected), "{}", refusal(&forged));
        }
    }
}

#[test]
fn other_files_are_refused_with_the_cause() {
    let dump = dump(&samples(UPDATE), NAMED);
    for (bytes, expected) in [
        (zipped(&vec![("meta.json".into(), b"{}".into())]), "a Saleae session"),
        (zipped(&vec![("notes.txt".into(), vec![])]), "neither sigrok's .sr nor DSView's .dsl"),
        (b"\x1F\x8B\x08".into(), "gzip"),
        (dump[..90].into(), "the dump is truncated"),
        (format!("{dump}\n#12 1!").into(), "the time goes back"),
        (format!("{dump}\n?").into(), "the dump is damaged"),
    ] {
        let error = read(&bytes, "").unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}
