//! What decides how a refresh treats the glass, with order, timing and addressing left out.

use std::collections::BTreeMap;
use std::time::Duration;

use inkspec_codegen::model::{
    Command, Controller, Family, FieldRole, Panel, Quantity, Rating, Role, WaveformLayout,
};
use inkspec_codegen::waveform::{self, Group};
use inkspec_sim::history::{ChipState, History, Origin, Refresh, Register};

use crate::difference::{Part, Subject, Value};

/// Scan directions only flip the picture.
const FLIPS: [FieldRole; 3] =
    [FieldRole::GatesBackward, FieldRole::GatesForward, FieldRole::SourcesForward];

/// Each value by its subject, its part of that, and whether it is the second chip's.
pub type Settings = BTreeMap<(Subject, Part, bool), Value>;

/// Whether a command only says where pixels go.
pub fn is_addressing(role: Option<Role>) -> bool {
    let of_ssd = [Role::EntryMode, Role::XWindow, Role::YWindow, Role::XCounter, Role::YCounter];
    let of_uc = [Role::PartialIn, Role::PartialOut, Role::PartialWindow];
    role.is_some_and(|role| of_ssd.contains(&role) || of_uc.contains(&role))
}

pub fn writes_pixels(role: Option<Role>) -> bool {
    role.and_then(Role::ram).is_some()
}

/// The least time that a rating allows, or zero if the panel has no such rating.
pub fn least_time(panel: &Panel, rating: &str) -> Duration {
    panel.rating(rating).and_then(Rating::least).and_then(Quantity::duration).unwrap_or_default()
}

/// Whether a window of this size holds all of a chip's share of the panel.
pub fn covers_panel(panel: &Panel, (width, height): (u64, u64)) -> bool {
    width >= panel.chip_width() as u64 && height >= panel.height.into()
}

/// The width and height of the window that a command carries with its pixels or its refresh.
pub fn own_size(command: &Command, data: &[u8]) -> Option<(u64, u64)> {
    command.code(FieldRole::OwnWidth, data).zip(command.code(FieldRole::OwnHeight, data))
}

/// A field's code in a chip's registers, as the simulator had them.
pub fn code_in(
    controller: &Controller,
    registers: &BTreeMap<u8, Register>,
    field: FieldRole,
) -> Option<u64> {
    let (command, field) = controller.field_of_chip(field, 0)?;
    field.extract(&registers.get(&command.opcode)?.data)
}

pub fn at_refresh(controller: &Controller, refresh: &Refresh) -> Settings {
    let mut settings = Settings::new();
    for (index, chip) in refresh.chips.iter().enumerate() {
        let mut set = |subject, (part, value)| settings.insert((subject, part, index > 0), value);
        set(Subject::Waveform, (Part::Whole, waveform_source(chip)));
        // The one update option that is a setting. The others only say when things happen.
        let mode2 = code_in(controller, &chip.registers, FieldRole::SecondMode);
        if let Some(code) = mode2
            && let Some((command, field)) = controller.field_of_chip(FieldRole::SecondMode, 0)
        {
            set(
                Subject::Command(command.opcode),
                (Part::Field(field.name.clone()), Value::Code(code)),
            );
        }
        for (opcode, register) in &chip.registers {
            let parts = match controller.command(*opcode) {
                _ if register.origin == Origin::Loaded => continue,
                Some(command) if !bears_on_refresh(controller, command, chip) => continue,
                Some(command) => parts(command, register, mode2 == Some(1)),
                None => opaque(register),
            };
            parts.into_iter().for_each(|part| _ = set(Subject::Command(*opcode), part));
        }
    }
    settings
}

/// How the panel is left.
pub fn at_end(controller: &Controller, history: &History) -> Settings {
    let registers = history.last_registers.first();
    let mode = registers.and_then(|it| code_in(controller, it, FieldRole::SleepDepth));
    let sleep = if history.asleep { Value::Asleep(mode) } else { Value::Awake };
    let supplies = match (history.supplies_on, history.slept_with_supplies_on) {
        (true, _) => Value::LeftOn,
        (_, true) => Value::OnAtSleep,
        _ => Value::TurnedOff,
    };
    [(Subject::Sleep, sleep), (Subject::Supplies, supplies)]
        .map(|(subject, value)| ((subject, Part::Whole, false), value))
        .into()
}

fn waveform_source(chip: &ChipState) -> Value {
    let Some(load) = chip.otp_load.as_ref().filter(|_| !chip.host_waveform) else {
        return if chip.host_waveform { Value::HostWaveform } else { Value::OtpWaveform };
    };
    let forced = load.forced_temperature.as_ref().and_then(|bytes| bytes.first());
    Value::LoadedWaveform { mode2: load.mode2, forced_degrees: forced.map(|byte| *byte as i8) }
}

fn bears_on_refresh(controller: &Controller, command: &Command, chip: &ChipState) -> bool {
    use Role::{
        Activate, AutoSequence, ChipSelect, DeepSleep, PowerOff, PowerOn, Refresh, UpdateOptions,
    };
    match command.role {
        Some(Role::Waveform) => chip.host_waveform,
        // An SSD16xx uses it only in a load, where it counts as a part of the waveform.
        Some(Role::WriteTemperature) => controller.family == Family::Uc81xx,
        Some(Role::SensorSelect) => {
            !chip.host_waveform
                && chip.otp_load.as_ref().is_some_and(|load| load.forced_temperature.is_none())
        }
        Some(
            Activate | AutoSequence | ChipSelect | DeepSleep | PowerOff | PowerOn | Refresh
            | UpdateOptions,
        ) => false,
        role => !is_addressing(role) && !writes_pixels(role),
    }
}

/// A register, field by field or group by group.
fn parts(command: &Command, register: &Register, in_mode2: bool) -> Vec<(Part, Value)> {
    if let Some(layout) = command.waveform_layout(in_mode2) {
        return if register.written == 0 { Vec::new() } else { phases(layout, &register.data) };
    }
    if command.layout.rows.is_empty() {
        return opaque(register);
    }
    let mut parts = Vec::new();
    let is_ignored = |role| FLIPS.contains(&role) || FieldRole::OWN_WINDOW.contains(&role);
    for field in command.layout.fields.iter().filter(|field| !field.role.is_some_and(is_ignored)) {
        let is_known = field.default.is_some()
            || field.pieces.iter().any(|piece| piece.byte < register.written);
        let Some(code) = field.extract(&register.data).filter(|_| is_known) else { continue };
        parts.push((Part::Field(field.name.clone()), Value::Code(code)));
    }
    for (byte, (row, bits)) in command.layout.rows.iter().zip(&register.data).enumerate() {
        if row.fixed_mask != 0 {
            parts.push((Part::FixedBits { byte }, Value::Bits(bits & row.fixed_mask)));
        }
    }
    parts
}

fn opaque(register: &Register) -> Vec<(Part, Value)> {
    let mut runs = register.writes.clone();
    runs.extend(runs.is_empty().then(|| register.data.clone()));
    runs.sort();
    Vec::from_iter((register.written > 0).then_some((Part::Whole, Value::Bytes(runs))))
}

fn phases(layout: &WaveformLayout, data: &[u8]) -> Vec<(Part, Value)> {
    let phases = waveform::decode(layout, data);
    let tail = phases.tail.into_iter();
    let mut parts: Vec<_> =
        tail.map(|(name, bytes)| (Part::Tail(name), Value::Bytes(vec![bytes]))).collect();
    for row in &phases.rows {
        for (group, &Group { levels, frames, pair_runs, runs }) in row.groups.iter().enumerate() {
            parts.push((Part::Levels { row: row.name.clone(), group }, Value::Levels(levels)));
            let row = (!layout.shares_timing()).then(|| row.name.clone());
            parts.push((Part::Timing { row, group }, Value::Timing { frames, pair_runs, runs }));
        }
    }
    parts
}
