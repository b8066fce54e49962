//! DSView's `.dsl`: numbered blocks for each channel, with eight samples in a byte from its lowest bit.

use std::io::{Read, Seek};

use inkspec_sim::Trace;
use inkspec_sim::capture::{Channels, Levels, Wires};

use super::archive::Archive;

/// DSView writes blocks of 2 MiB. One of each signal is held at a time.
const LARGEST_BLOCK: u64 = 16 << 20;

pub fn read(archive: &mut Archive<impl Read + Seek>, channels: &Channels) -> Result<Trace, String> {
    let settings = archive.settings("header")?;
    if settings.text("device mode").is_some_and(|mode| mode != "0") {
        return Err("the session is an oscilloscope's, and has no digital channels".into());
    } else if archive.size("data").is_some() {
        return Err(
            "the session is in DSView's first format: save it again, or export it as VCD".into()
        );
    }
    let probes = channels.find(&settings.channels(0))?;
    let (period, samples) = (settings.period()?, settings.number("total samples")?);
    let indices: Vec<usize> = probes.bits().map(|(_, index)| index).collect();
    let blocks = count_blocks(archive, &indices, samples)?;

    let mut wires = Wires::new(&probes);
    let (mut done, mut last) = (0, None);
    for block in 0..blocks {
        let mut signals = Vec::new();
        for (bit, index) in probes.bits() {
            signals.push((bit, archive.load(&name(index, block), LARGEST_BLOCK)?));
        }
        let count = (8 * signals[0].1.len() as u64).min(samples - done);
        for start in (0..count).step_by(64) {
            let at = start as usize / 8;
            let mut words = [(0, 0); Levels::BITS as usize];
            // A bit for each of these samples that differs from the one before.
            let mut edges = u64::from(last.is_none());
            for (word, (bit, bytes)) in words.iter_mut().zip(&signals) {
                *word = (*bit, word_at(bytes, at));
                edges |= word.1 ^ (word.1 << 1 | u64::from(last.unwrap_or(0) & bit != 0));
            }
            edges &= u64::MAX >> 64_u64.saturating_sub(count - start);
            while edges != 0 {
                let place = edges.trailing_zeros();
                let levels = words
                    .iter()
                    .fold(0, |levels, (bit, word)| levels | (bit * (word >> place & 1) as u8));
                wires.sample(levels, Some((done + start + u64::from(place)) as f64 * period), 0)?;
                (last, edges) = (Some(levels), edges & (edges - 1));
            }
        }
        done += count;
    }
    wires.finish()
}

fn name(channel: usize, block: u64) -> String {
    format!("L-{channel}/{block}")
}

fn word_at(bytes: &[u8], at: usize) -> u64 {
    match bytes[at..].first_chunk() {
        Some(word) => u64::from_le_bytes(*word),
        None => bytes[at..].iter().rev().fold(0, |word, byte| word << 8 | u64::from(*byte)),
    }
}

/// How many blocks hold the samples. Every channel must have each of them, and at one size.
fn count_blocks(
    archive: &Archive<impl Read + Seek>,
    channels: &[usize],
    samples: u64,
) -> Result<u64, String> {
    let (mut blocks, mut bytes) = (0, 0);
    // DSView leaves out the samples that do not fill a last byte.
    while bytes < samples / 8 {
        let size = archive.size(&name(channels[0], blocks));
        for name in channels.iter().map(|channel| name(*channel, blocks)) {
            match archive.size(&name) {
                None => {
                    return Err(format!(
                        "the archive is truncated: it states {samples} samples, and lacks `{name}`"
                    ));
                }
                own if own != size => {
                    return Err(format!(
                        "the archive is truncated: `{name}` differs in size from the other channels"
                    ));
                }
                _ => {}
            }
        }
        (blocks, bytes) = (blocks + 1, bytes + size.unwrap_or(0));
    }
    Ok(blocks)
}
