//! A value change dump, as analysers and HDL simulators write it.

use std::io::{self, BufRead, Read};

use inkspec_codegen::text;
use inkspec_sim::capture::{Channels, Levels, Wires};
use inkspec_sim::{LineError, Trace};
use vcd::{Command, IdCode, ParseError, Parser, Value};

/// No header is longer, nor any one change or comment after it.
const LONGEST: u64 = 4 << 20;
/// A wider variable is no set of wires.
const WIDEST_BUS: u32 = 64;

pub fn is_dump(head: &str) -> bool {
    let keywords = ["$date", "$version", "$timescale", "$comment", "$scope", "$var"];
    let mut lines = head.lines().map(str::trim).filter(|line| !is_aside(line));
    lines.next().is_some_and(|line| keywords.iter().any(|keyword| line.starts_with(keyword)))
}

/// sigrok-cli prints its sample rate before the dump.
fn is_aside(line: &str) -> bool {
    line.trim().is_empty() || line.starts_with("META ")
}

pub fn read(mut input: impl BufRead, channels: &Channels) -> Result<Trace, LineError> {
    let header = header(&mut input).map_err(|cause| (1, cause.to_string()))?;
    let mut parser = Parser::new(header.as_bytes().chain(input).chain(&b"\n"[..]).take(LONGEST));
    read_changes(&mut parser, channels).map_err(|message| (parser.line() as usize, message))
}

/// The header, with the spaces that analysers leave in a channel's name made fit for the format.
fn header(input: impl BufRead) -> io::Result<String> {
    let (mut input, mut header, mut bytes) = (input.take(LONGEST), String::new(), Vec::new());
    while input.read_until(b'\n', &mut bytes)? > 0 {
        let line = text::decode(&std::mem::take(&mut bytes));
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            _ if is_aside(&line) => header.push('\n'),
            ["$var", kind, size, code, ref name @ .., "$end"] if !name.contains(&"$end") => {
                let name = name.join("_").replace("_[", "[");
                header += &format!("$var {kind} {size} {code} {name} $end\n");
            }
            _ => header += &line,
        }
        if line.contains("$enddefinitions") {
            return Ok(header);
        }
    }
    Err(io::Error::other("the dump is truncated: it has no `$enddefinitions`"))
}

fn next(parser: &mut Parser<io::Take<impl BufRead>>) -> Result<Option<Command>, String> {
    parser.reader().set_limit(LONGEST);
    parser.next().transpose().map_err(|cause| {
        match cause.get_ref().and_then(|inner| inner.downcast_ref::<ParseError>()) {
            Some(error) => format!("the dump is damaged: {}", error.kind()),
            None if cause.kind() == io::ErrorKind::UnexpectedEof => "the dump is truncated".into(),
            None => cause.to_string(),
        }
    })
}

#[derive(Default)]
struct Definitions {
    names: Vec<String>,
    /// Each channel's variable, and its bit in that.
    sources: Vec<(IdCode, usize)>,
    /// The seconds in a unit of time.
    unit: Option<f64>,
}

fn definitions(parser: &mut Parser<io::Take<impl BufRead>>) -> Result<Definitions, String> {
    let mut found = Definitions::default();
    loop {
        match next(parser)?.ok_or("the dump is truncated")? {
            Command::Timescale(count, unit) => {
                found.unit = Some(f64::from(count) * unit.fraction())
            }
            Command::VarDef(.., name, _) if found.names.len() as u64 > LONGEST / 64 => {
                return Err(format!(
                    "the dump has too many variables, from `{name}` on: dump only the panel's wires"
                ));
            }
            Command::VarDef(_, size @ 1..=WIDEST_BUS, code, name, index) => {
                let stem = name.split('[').next().unwrap_or(&name);
                for bit in 0..size as usize {
                    found.names.push(match (size, &index) {
                        (1, Some(index)) => format!("{name}{index}"),
                        (1, None) => name.clone(),
                        _ => format!("{stem}[{bit}]"),
                    });
                    found.sources.push((code, bit));
                }
            }
            Command::Enddefinitions => return Ok(found),
            _ => {}
        }
    }
}

fn read_changes(
    parser: &mut Parser<io::Take<impl BufRead>>,
    channels: &Channels,
) -> Result<Trace, String> {
    let Definitions { names, sources, unit } = definitions(parser)?;
    let probes = channels.find(&names)?;
    let signals: Vec<(Levels, (IdCode, usize))> =
        probes.bits().map(|(bit, index)| (bit, sources[index])).collect();
    let mut wires = Wires::new(&probes);
    let (mut levels, mut time) = (Wires::AT_REST, 0);
    // The line of the last change, until the changes of one time are all in.
    let mut changed_at = None;
    loop {
        let command = next(parser)?;
        let mut change = |code: IdCode, value: &dyn Fn(usize) -> Value| {
            for (bit, (_, place)) in signals.iter().filter(|(_, source)| source.0 == code) {
                match value(*place) {
                    Value::V0 => levels &= !bit,
                    Value::V1 => levels |= bit,
                    Value::X | Value::Z => continue,
                }
                changed_at = Some(parser.line() as usize);
            }
        };
        match command {
            Some(Command::ChangeScalar(code, value)) => change(code, &|_| value),
            Some(Command::ChangeVector(code, values)) => change(code, &|place| {
                let index = values.len().checked_sub(place + 1);
                index.and_then(|index| values.get(index)).unwrap_or(Value::V0)
            }),
            Some(Command::Timestamp(now)) if now < time => {
                return Err(format!(
                    "the time goes back from {time} to {now}: the dump is truncated or damaged"
                ));
            }
            Some(Command::Timestamp(now)) if now == time => {}
            Some(Command::Timestamp(_)) | None => {
                if let Some(line) = changed_at.take() {
                    wires.sample(levels, unit.map(|unit| time as f64 * unit), line)?;
                }
                let Some(Command::Timestamp(now)) = command else { return wires.finish() };
                time = now;
            }
            Some(_) => {}
        }
    }
}
