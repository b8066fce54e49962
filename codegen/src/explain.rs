//! A command's bytes in words, for reference pages and decoded traces.

use crate::model::{Command, Field, Layout, Meaning, Role, WaveformLayout};
use crate::waveform;

/// Each field that the bytes hold whole, with what it is set to.
pub fn fields<'a>(layout: &'a Layout, data: &[u8]) -> Vec<(&'a Field, Meaning<'a>)> {
    let setting = |field: &'a Field| Some((field, field.meaning(field.extract(data)?)));
    layout.fields.iter().filter_map(setting).collect()
}

/// The fields of a layout on one line, such as `vsh1 = 15 V, vsh2 = off`.
pub fn settings(layout: &Layout, data: &[u8]) -> String {
    let settings = fields(layout, data).into_iter().map(|(field, meaning)| match meaning {
        Meaning::OffTable(_) => format!("{} = {meaning} (not in its table)", field.name),
        _ => format!("{} = {meaning}", field.name),
    });
    settings.collect::<Vec<_>>().join(", ")
}

/// What a command's data means, on one line. It is empty when there is nothing to say.
pub fn data(command: &Command, data: &[u8]) -> String {
    match (command.role, &command.waveform) {
        (Some(Role::UpdateOptions), _) => {
            let chosen = fields(&command.layout, data)
                .into_iter()
                .filter(|(field, _)| field.extract(data) != Some(0));
            chosen.map(|(field, _)| field.name.as_str()).collect::<Vec<_>>().join(", ")
        }
        (Some(Role::Ram1 | Role::Ram2), _) => format!("{} bytes of pixels", data.len()),
        // Which of two layouts applies is up to the refresh, so no duration can be given.
        (_, Some(layout)) if command.waveform_mode2.is_none() => {
            format!("a waveform of {} bytes, lasting {} frames", data.len(), frames(layout, data))
        }
        (Some(Role::Waveform), _) => format!("a waveform of {} bytes", data.len()),
        _ => settings(&command.layout, data),
    }
}

/// The length of a waveform's longest row.
pub fn frames(layout: &WaveformLayout, data: &[u8]) -> u64 {
    let rows = waveform::decode(layout, data).rows;
    rows.iter().map(|row| row.duration(layout.zero_repeat)).max().unwrap_or(0)
}
