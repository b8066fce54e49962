//! Items as the steps that a person would write.

use std::collections::BTreeMap;
use std::time::Duration;

use inkspec_codegen::explain;
use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{Command, Field, Ink, Meaning, Panel, Quantity, Rating, Role};

use super::script::{Editor, Item};
use super::waveforms::Waveforms;

/// The longest time that a step may have.
const LONGEST: Duration = Duration::from_secs(600);
/// For a reset whose timing the capture does not show. It is what the SSD16xx datasheets allow one.
const RESET_TIME: Duration = Duration::from_millis(10);
/// Longer than any power-off that GxEPD2 has measured.
const POWER_OFF_TIME: Duration = Duration::from_millis(300);

/// One step.
#[derive(Clone)]
pub struct Line {
    /// What stands between the braces.
    pub action: String,
    pub comment: String,
    /// Reasons, by rule.
    pub waivers: BTreeMap<String, String>,
}

impl Line {
    pub fn new(action: String) -> Self {
        Self { action, comment: String::new(), waivers: BTreeMap::new() }
    }

    /// Whether it can share a line: no rule is about it, and it has nothing to explain.
    pub fn is_plain(&self) -> bool {
        self.waivers.is_empty()
            && ["run ", "write "].iter().any(|word| self.action.starts_with(word))
    }

    pub fn run(sequence: &str) -> Self {
        Self::new(format!("run = \"{sequence}\""))
    }
}

pub struct Writer<'a> {
    panel: &'a Panel,
    pub waveforms: Waveforms,
    /// What to call the waveform that is sent next, and whether it runs in display mode 2.
    pub waveform: (String, bool),
    /// Whether the steps so far have had a wait for BUSY from the trace.
    sees_busy: bool,
}

fn time(time: Duration) -> String {
    format!("\"{}\"", Quantity::from(time.min(LONGEST)))
}

impl<'a> Writer<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        Self {
            panel,
            waveforms: Waveforms::default(),
            waveform: Default::default(),
            sees_busy: false,
        }
    }

    /// The steps of an `init`, which has to begin with a reset.
    pub fn wake(&mut self, items: &[Item]) -> Vec<Line> {
        if matches!(items.first(), Some(Item::Reset { .. })) {
            return self.lines(items);
        }
        let pulse = Item::Reset { high: RESET_TIME, low: Duration::ZERO, settle: Duration::ZERO };
        self.lines(&[&[pulse], items].concat())
    }

    pub fn lines(&mut self, items: &[Item]) -> Vec<Line> {
        let editor = Editor(&self.panel.controller);
        let mut lines = Vec::new();
        self.sees_busy |= items.contains(&Item::Wait);
        let waveform = self.waveforms.add(&self.waveform, &self.panel.controller, items);
        // The deadline of the wait that is owed, since a capture may lack BUSY and a vendor may use a delay.
        let mut owed: Option<&str> = None;
        for (index, item) in items.iter().enumerate() {
            let is_aside = matches!(editor.role(item), Some(Role::Status | Role::Nop));
            let is_stray = matches!(item, Item::Send(opcode, data) if data.is_empty() && self.panel.controller.command(*opcode).is_none());
            let waits_next = is_stray && items[index + 1..].first() == Some(&Item::Wait);
            if !matches!(item, Item::Delay(_) | Item::Wait | Item::WaitBusy)
                && !is_aside
                && !waits_next
            {
                lines.extend(owed.take().map(|timeout| self.unseen_wait(timeout, &items[..index])));
            }
            match item {
                Item::Reset { high, low, settle } => lines.push(self.reset(*high, *low, *settle)),
                // It is there because BUSY asserts late, which the driver allows for anyway.
                Item::Delay(pause)
                    if *pause <= Duration::from_millis(1)
                        && items.get(index + 1) == Some(&Item::Wait) => {}
                Item::Delay(pause) => lines.push(Line::new(format!("delay = {}", time(*pause)))),
                Item::Wait => lines.push(wait(owed.take().unwrap_or("5 s"))),
                Item::WaitBusy => {
                    owed = None;
                    lines.push(Line::new("wait = { timeout = \"5 s\", until = \"busy\" }".into()));
                }
                Item::Read(opcode) => lines.extend(self.read(*opcode)),
                Item::Send(opcode, data) => lines.push(self.send(
                    *opcode,
                    data,
                    waveform.as_ref().and_then(|names| names.get(&index)),
                )),
                Item::Activate(options) => {
                    let command = |role: Role| self.panel.controller.command_for(role);
                    let chosen = command(Role::UpdateOptions).filter(|_| !options.is_empty());
                    lines.extend(chosen.map(|command| self.send(command.opcode, options, None)));
                    lines.extend(
                        command(Role::Activate).map(|command| self.send(command.opcode, &[], None)),
                    );
                }
                Item::Pixels => {}
            }
            if editor.asserts_busy(item) {
                let has_colour = self.panel.inks.len() > 2 && !self.panel.inks.contains(&Ink::Dark);
                owed = Some(match (editor.refreshes(item), has_colour) {
                    (false, _) => "5 s",
                    (true, false) => "30 s",
                    (true, true) => "120 s",
                });
            }
        }
        lines.extend(owed.map(|timeout| self.unseen_wait(timeout, items)));
        lines
    }

    /// A wait that the trace lacks after these items. After power-off it is a pause where the driver
    /// is seen to wait elsewhere, since on some chips BUSY then stays low and a wait times out.
    fn unseen_wait(&self, timeout: &str, before: &[Item]) -> Line {
        let editor = Editor(&self.panel.controller);
        let work = before.iter().rfind(|item| editor.asserts_busy(item));
        if self.sees_busy && work.is_some_and(|item| editor.role(item) == Some(Role::PowerOff)) {
            let comment = "the traced driver does not wait for BUSY here".into();
            return Line { comment, ..Line::new(format!("delay = {}", time(POWER_OFF_TIME))) };
        }
        wait(timeout)
    }

    fn reset(&self, high: Duration, low: Duration, settle: Duration) -> Line {
        let at_least = |traced: Duration, rating: &str| {
            let rated =
                self.panel.rating(rating).and_then(Rating::least).and_then(Quantity::duration);
            time(if traced.is_zero() { RESET_TIME } else { traced }.max(rated.unwrap_or_default()))
        };
        let high = if high.is_zero() { String::new() } else { format!("high = {}, ", time(high)) };
        Line::new(format!(
            "reset = {{ {high}low = {}, settle = {} }}",
            at_least(low, "reset_low"),
            at_least(settle, "reset_settle")
        ))
    }

    fn read(&self, opcode: u8) -> Option<Line> {
        let command = self
            .panel
            .controller
            .command(opcode)
            .filter(|command| !command.reply.rows.is_empty())?;
        let comment =
            "the traced driver may choose its next steps by this: add `cases` if so".into();
        Some(Line { comment, ..Line::new(format!("read = {{ command = \"{}\" }}", command.name)) })
    }

    fn send(&self, opcode: u8, data: &[u8], waveform: Option<&String>) -> Line {
        let Some(command) = self.panel.controller.command(opcode) else {
            return Line::new(format!("raw = \"{}\"", hex(&[&[opcode], data].concat())));
        };
        let name = &command.name;
        match (waveform, self.fields(command, data)) {
            (Some(waveform), _) => Line::new(format!("{name} = \"{waveform}\"")),
            (_, Some(fields)) if fields.is_empty() => Line::new(format!("{name} = {{}}")),
            (_, Some(fields)) => Line::new(format!("{name} = {{ {} }}", fields.join(", "))),
            (_, None) => Line {
                comment: explain::data(command, data),
                ..Line::new(format!("{name} = \"{}\"", hex(data)))
            },
        }
    }

    /// The fields by name, where that gives these very bytes and reads better than they do.
    fn fields(&self, command: &Command, data: &[u8]) -> Option<Vec<String>> {
        let layout = &command.layout;
        let last_byte =
            |field: &Field| field.pieces.iter().map(|piece| piece.byte + 1).max().unwrap_or(0);
        let (mut bytes, mut length) =
            (layout.reset_bytes(), command.min_length.min(layout.rows.len()));
        let mut fields = Vec::new();
        for field in layout.fields.iter().filter(|field| last_byte(field) <= data.len()) {
            let code = field.extract(data)?;
            let sets_length = last_byte(field) == data.len() && length < data.len();
            let has_unit =
                matches!(field.meaning(code), Meaning::Quantity(_)) && layout.fields.len() <= 4;
            let is_size = matches!(field.name.as_str(), "mux" | "hres" | "vres");
            if field.default != Some(code)
                || is_size
                || sets_length
                || has_unit
                || layout.fields.len() == 1
            {
                field.insert(code, &mut bytes);
                length = length.max(last_byte(field));
                fields.push(format!("{} = {}", field.name, self.value(command, field, code)));
            }
        }
        let lacks_a_field = layout.fields.iter().any(|field| {
            field.default.is_none()
                && last_byte(field) > data.len()
                && field.pieces.iter().any(|piece| piece.byte < length)
        });
        (bytes[..length] == *data && !lacks_a_field && command.role != Some(Role::UpdateOptions))
            .then_some(fields)
    }

    fn value(&self, command: &Command, field: &Field, code: u64) -> String {
        let panel = self.panel;
        let sizes = [
            (Role::GateScan, "mux", panel.height - 1, "height - 1"),
            (Role::Resolution, "hres", panel.width, "width"),
            (Role::Resolution, "vres", panel.height, "height"),
        ];
        let size = sizes.iter().find(|size| {
            (Some(size.0), size.1, u64::from(size.2)) == (command.role, &field.name, code)
        });
        match (field.meaning(code), size) {
            (_, Some(size)) => format!("\"{}\"", size.3),
            (Meaning::Number(_), _) if field.bits == 1 && !field.signed => (code == 1).to_string(),
            (Meaning::Number(number), _) => number.to_string(),
            (Meaning::Quantity(value), _)
                if field.table.as_ref().and_then(|table| table.code_of(value)) == Some(code) =>
            {
                format!("\"{value}\"")
            }
            (Meaning::Named(name), _) => format!("\"{name}\""),
            _ => format!("0x{code:02X}"),
        }
    }
}

fn wait(timeout: &str) -> Line {
    Line::new(format!("wait = \"{timeout}\""))
}
