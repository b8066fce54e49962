//! What decides how a refresh treats the glass, with order, timing and addressing left out.

use std::collections::BTreeMap;

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{
    Command, Controller, Family, Meaning, OWN_WINDOW, Panel, Role, WaveformLayout,
};
use inkspec_codegen::waveform;

use inkspec_sim::history::{ChipState, History, Origin, Refresh, Register};

/// Scan directions only flip the picture.
const FLIPS: [&str; 3] = ["tb", "ud", "shl"];

/// Each setting in words, by its subject (a command's name, mostly) and the part of that.
pub type Settings = BTreeMap<(String, String), String>;

/// Whether a command only says where pixels go.
pub fn is_addressing(role: Option<Role>) -> bool {
    use Role::{
        EntryMode, PartialIn, PartialOut, PartialWindow, XCounter, XWindow, YCounter, YWindow,
    };
    matches!(
        role,
        Some(
            EntryMode
                | XWindow
                | YWindow
                | XCounter
                | YCounter
                | PartialIn
                | PartialOut
                | PartialWindow
        )
    )
}

pub fn writes_pixels(role: Option<Role>) -> bool {
    role.and_then(Role::ram).is_some()
}

/// Whether a window of this size holds all of a chip's share of the panel.
pub fn covers_panel(panel: &Panel, (width, height): (u64, u64)) -> bool {
    let columns = panel.chips.first().map_or(panel.width.into(), |chip| chip.columns.len() as u64);
    width >= columns && height >= panel.height.into()
}

pub fn at_refresh(controller: &Controller, refresh: &Refresh) -> Settings {
    let mut settings = Settings::new();
    for (index, chip) in refresh.chips.iter().enumerate() {
        let whose = if index == 0 { "" } else { " of the second chip" };
        let mut set = |subject: &str, part: &str, value: String| {
            settings.insert((subject.into(), format!("{part}{whose}")), value)
        };
        set("waveform", "", waveform_source(controller, chip));
        let in_mode2 = mode2(controller, chip);
        if let Some(mode2) = in_mode2 {
            set("update_options", ".mode2", u8::from(mode2).to_string());
        }
        for (opcode, register) in
            chip.registers.iter().filter(|(_, register)| register.origin != Origin::Loaded)
        {
            match controller.command(*opcode) {
                Some(command) if bears_on_refresh(controller, command, chip) => {
                    for (part, value) in parts(command, register, in_mode2 == Some(true)) {
                        set(&command.name, &part, value);
                    }
                }
                None if register.written > 0 => {
                    _ = set(&format!("0x{opcode:02X}"), "", opaque(register))
                }
                _ => {}
            }
        }
    }
    settings
}

/// How the panel is left.
pub fn at_end(controller: &Controller, history: &History) -> Settings {
    let sleep = controller.command_for(Role::DeepSleep);
    let mode = sleep.and_then(|command| {
        command.meaning("mode", &history.last_registers.first()?.get(&command.opcode)?.data)
    });
    let state = match mode {
        _ if !history.asleep => "awake".into(),
        Some(mode) => format!("in deep sleep ({mode})"),
        None => "in deep sleep".into(),
    };
    let supplies = match (history.supplies_on, history.slept_with_supplies_on) {
        (true, _) => "left on",
        (_, true) => "still on at deep sleep",
        _ => "turned off",
    };
    [("sleep", state), ("supplies", supplies.into())]
        .map(|(subject, value)| ((subject.into(), String::new()), value))
        .into()
}

fn mode2(controller: &Controller, chip: &ChipState) -> Option<bool> {
    let command = controller.command_for(Role::UpdateOptions)?;
    Some(command.code("mode2", &chip.registers.get(&command.opcode)?.data)? == 1)
}

fn waveform_source(controller: &Controller, chip: &ChipState) -> String {
    let Some(load) = chip.otp_load.as_ref().filter(|_| !chip.host_waveform) else {
        return if chip.host_waveform { "sent by the host" } else { "from OTP" }.into();
    };
    let mode = if load.mode2 { " in mode 2" } else { "" };
    match load.forced_temperature.as_ref().and_then(|bytes| bytes.first()) {
        Some(degrees) if controller.command_for(Role::WriteTemperature).is_some() => {
            format!("from OTP{mode}, for a forced {} °C", *degrees as i8)
        }
        _ => format!("from OTP{mode}, for the sensor's temperature"),
    }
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
fn parts(command: &Command, register: &Register, in_mode2: bool) -> Vec<(String, String)> {
    if let Some(layout) =
        command.waveform_mode2.as_ref().filter(|_| in_mode2).or(command.waveform.as_ref())
    {
        return if register.written == 0 { Vec::new() } else { phases(layout, &register.data) };
    }
    if command.layout.rows.is_empty() {
        return Vec::from_iter((register.written > 0).then(|| (String::new(), opaque(register))));
    }
    let mut parts = Vec::new();
    let window = OWN_WINDOW.map(|(field, _)| field.usual_name());
    let ignored: &[&str] =
        if command.role == Some(Role::PartialRefresh) { &window } else { &FLIPS };
    for field in command.layout.fields.iter().filter(|field| !ignored.contains(&&*field.name)) {
        let is_known = field.default.is_some()
            || field.pieces.iter().any(|piece| piece.byte < register.written);
        let Some(code) = field.extract(&register.data).filter(|_| is_known) else { continue };
        let value = match field.meaning(code) {
            // Two codes may have one voltage, and they are still not the same bytes.
            meaning @ Meaning::Quantity(_) => format!("{meaning} (0x{code:02X})"),
            meaning => meaning.to_string(),
        };
        parts.push((format!(".{}", field.name), value));
    }
    for (number, (row, byte)) in (1..).zip(command.layout.rows.iter().zip(&register.data)) {
        if row.fixed_mask != 0 {
            parts.push((
                format!(", fixed bits of byte {number}"),
                format!("0x{:02X}", byte & row.fixed_mask),
            ));
        }
    }
    parts
}

fn opaque(register: &Register) -> String {
    let mut values: Vec<String> = register.writes.iter().map(|data| hex(data)).collect();
    values.sort();
    if values.is_empty() { hex(&register.data) } else { values.join(", ") }
}

fn phases(layout: &WaveformLayout, data: &[u8]) -> Vec<(String, String)> {
    let phases = waveform::decode(layout, data);
    let mut parts: Vec<_> =
        phases.tail.iter().map(|(name, bytes)| (format!(", {name}"), hex(bytes))).collect();
    for row in &phases.rows {
        for (index, group) in row.groups.iter().enumerate() {
            let levels = group.levels.map(|level| level.to_string()).join(" ");
            parts.push((format!(", levels of {} in group {index}", row.name), levels));
            let whose =
                if layout.shares_timing() { String::new() } else { format!(" of {}", row.name) };
            let pairs = if group.pair_runs == [1, 1] {
                String::new()
            } else {
                format!(", pairs {:?}", group.pair_runs)
            };
            parts.push((
                format!(", timing{whose} in group {index}"),
                format!("frames {:?}{pairs}, runs {}", group.frames, group.runs),
            ));
        }
    }
    parts
}
