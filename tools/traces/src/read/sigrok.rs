//! sigrok's and PulseView's `.sr`: numbered chunks of samples, each sample with a bit for each channel.

use std::io::{Read, Seek};

use inkspec_sim::Trace;
use inkspec_sim::capture::{Channels, Levels, Wires};

use super::archive::Archive;

pub fn read(archive: &mut Archive<impl Read + Seek>, channels: &Channels) -> Result<Trace, String> {
    let settings = archive.settings("metadata")?;
    let stem = settings.text("capturefile").ok_or("the session has no digital channels")?;
    let probes = channels.find(&settings.channels(1))?;
    let (period, width) = (settings.period()?, settings.number("unitsize")?);
    if !(1..=32).contains(&width) || probes.bits().any(|(_, index)| index as u64 >= 8 * width) {
        return Err(format!(
            "the archive is damaged: its channels do not fit samples of {width} bytes"
        ));
    }
    // For each byte of a sample, the signals that each of its values holds.
    let mut tables = vec![[0; 256]; width as usize];
    for (bit, index) in probes.bits() {
        let entries = tables[index / 8].iter_mut().enumerate();
        entries
            .filter(|(byte, _)| byte >> (index % 8) & 1 == 1)
            .for_each(|(_, levels)| *levels |= bit);
    }

    let mut wires = Wires::new(&probes);
    // A sample may lie across two pieces.
    let (mut count, mut place, mut levels, mut last) = (0_u64, 0, 0, None::<Levels>);
    for chunk in chunks(archive, stem)? {
        archive.stream(&chunk, |piece| {
            for byte in piece {
                levels |= tables[place][usize::from(*byte)];
                place += 1;
                if place == tables.len() {
                    if last != Some(levels) {
                        wires.sample(levels, Some(count as f64 * period), 0)?;
                    }
                    (count, place, last, levels) = (count + 1, 0, Some(levels), 0);
                }
            }
            Ok(())
        })?;
    }
    if place != 0 {
        return Err("the archive is truncated: it ends inside a sample".into());
    }
    wires.finish()
}

/// The files of samples, in order. The first version of the format has one, with no number.
fn chunks(archive: &Archive<impl Read + Seek>, stem: &str) -> Result<Vec<String>, String> {
    let number = |name: &str| name.strip_prefix(stem)?.strip_prefix('-')?.parse::<usize>().ok();
    let count = archive.names().filter_map(number).count();
    if count == 0 && archive.size(stem).is_some() {
        return Ok(vec![stem.into()]);
    }
    let names: Vec<String> = (1..=count.max(1)).map(|number| format!("{stem}-{number}")).collect();
    match names.iter().find(|name| archive.size(name).is_none()) {
        Some(name) => Err(format!("the archive is truncated: it lacks `{}`", name.escape_debug())),
        None => Ok(names),
    }
}
