//! A trace in command names and volts.

use inkspec_codegen::model::{Controller, Quantity, Role};
use inkspec_codegen::{explain, literal};
use inkspec_sim::{Event, Trace};

/// More bytes than this are summed up, not listed.
const MOST_BYTES: usize = 10;

/// A line for each event: where it stands in the trace, its bytes, and their meaning.
pub fn decode(controller: &Controller, trace: &Trace) -> String {
    let mut text = String::new();
    for (position, event) in trace.events().iter().enumerate() {
        let (wire, meaning) = match event {
            Event::Command { opcode, data } => {
                (bytes(*opcode, data), command(controller, *opcode, data))
            }
            Event::Read { opcode, count, reply } => {
                (bytes(*opcode, reply), read(controller, *opcode, *count, reply))
            }
            Event::Delay(time) => (String::new(), format!("delay {}", Quantity::from(*time))),
            Event::Reset(high) => {
                (String::new(), format!("reset {}", if *high { "high" } else { "low" }))
            }
            Event::Power(on) => {
                (String::new(), format!("power {}", if *on { "on" } else { "off" }))
            }
            Event::Select(0b01) => (String::new(), "select the first chip".into()),
            Event::Select(0b10) => (String::new(), "select the second chip".into()),
            Event::Select(_) => (String::new(), "select both chips".into()),
            Event::Wait => (String::new(), "wait until idle".into()),
            Event::WaitBusy => (String::new(), "wait until busy".into()),
            Event::Mark(name) => (format!("-- {name}"), String::new()),
            other => (format!("{other:?}"), String::new()),
        };
        let line = trace.line(position).unwrap_or(position + 1);
        text += format!("{line:>5}  {wire:<20}  {meaning}").trim_end();
        text.push('\n');
    }
    text
}

fn bytes(opcode: u8, data: &[u8]) -> String {
    let shown = if data.len() > MOST_BYTES { &data[..4] } else { data };
    let more = if shown.len() < data.len() { " ..." } else { "" };
    format!("{opcode:02X} {}{more}", literal::hex(shown))
}

fn command(controller: &Controller, opcode: u8, data: &[u8]) -> String {
    let warning = if controller.programs_otp(opcode) { " (programs OTP)" } else { "" };
    let Some(command) = controller.command(opcode) else {
        return format!("not a command of the {}{warning}", controller.name);
    };
    let meaning = explain::data(command, data);
    let fits = command.takes_length(data);
    let length = match command.max_length {
        _ if fits || matches!(command.role, Some(Role::Ram1 | Role::Ram2)) => String::new(),
        Some(most) if data.len() > most => {
            format!(" ({} bytes, and it takes at most {most})", data.len())
        }
        _ => format!(" ({} bytes, and it takes at least {})", data.len(), command.min_length),
    };
    format!(
        "{}{}{meaning}{length}{warning}",
        command.name,
        if meaning.is_empty() { "" } else { ": " }
    )
}

fn read(controller: &Controller, opcode: u8, count: usize, reply: &[u8]) -> String {
    let Some(command) = controller.command(opcode) else {
        return format!("read {count} bytes, by no command of the {}", controller.name);
    };
    let meaning = explain::settings(&command.reply, reply);
    format!("read {}{}{meaning}", command.name, if meaning.is_empty() { "" } else { ": " })
}
