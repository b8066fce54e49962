//! A trace from a serial monitor's log, which has a line for each byte among other prints.

mod message;
mod style;
mod words;

use self::message::LineKind;
use self::style::Style;
use self::words::{bus_event, is_trace_line, plain_text};
use super::lines::Reader;
use super::{Event, Trace};
use crate::LineError;

/// An error quotes no more of a line than this.
const LONGEST_QUOTE: usize = 96;

/// Whether text is a log: it has `cmd` lines and `data` lines. A trace has none of the second.
pub fn is_log(text: &str) -> bool {
    let has = |wanted: &str| {
        text.lines().any(|line| {
            let line = plain_text(line).to_lowercase();
            bus_event(&line)
                .is_some_and(|(before, word, _)| word == wanted && !is_trace_line(before))
        })
    };
    has("data") && has("cmd")
}

pub fn read(text: &str) -> Result<Trace, LineError> {
    let (style, mut reader, mut passed_over) = (Style::of(text), Reader::default(), Vec::new());
    for (text, line) in text.lines().map(str::trim).zip(1..) {
        let outcome = match style.classify(text) {
            LineKind::Event(event) => reader.line(&event, line),
            LineKind::Damaged(why) => Err(format!(
                "`{}` looks like a damaged event, since {why}: record the log again, or delete the line if it is some other print",
                text.chars().take(LONGEST_QUOTE).collect::<String>().escape_debug()
            )),
            LineKind::Other if text.is_empty() || text.starts_with('#') => reader.line(text, line),
            LineKind::Other => {
                passed_over.push(line);
                Ok(())
            }
        };
        outcome.map_err(|message| (line, message))?;
    }
    let mut trace = reader.trace;
    trace.notes.extend(passed_over.first().map(|first| match passed_over.len() {
        1 => format!("Passed over 1 line that is no event: line {first}."),
        count => {
            format!("Passed over {count} lines that are no events. The first is line {first}.")
        }
    }));
    if let count @ 1.. = reader.early_data {
        trace.notes.push(format!(
            "The log starts late. `data` lines that follow no `cmd` are left out: {count}."
        ));
    }
    note_omissions(&mut trace);
    Ok(trace)
}

/// A log may have only the bytes, and none of what lies between them.
fn note_omissions(trace: &mut Trace) {
    let has = |is_kind: fn(&Event) -> bool| trace.events.iter().any(is_kind);
    let kinds = [
        (has(|event| matches!(event, Event::Reset(_))), "reset pulses"),
        (has(|event| *event == Event::Wait), "waits"),
        (has(|event| matches!(event, Event::Delay(_))), "delays"),
    ];
    (trace.omits_resets, trace.omits_waits) = (!kinds[0].0, !(kinds[1].0 && kinds[2].0));
    let missing: Vec<&str> = kinds.iter().filter(|kind| !kind.0).map(|kind| kind.1).collect();
    if !missing.is_empty() {
        trace.notes.push(format!(
                "The log shows no {}. The driver is taken to wake the chip, and to wait for it, wherever it has to.",
                missing.join(" or ")
            ));
    }
}
