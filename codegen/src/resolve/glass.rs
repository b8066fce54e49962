//! What the checker and the simulator need to know of the glass.

use super::layers::{Layer, latest};
use super::names::find_command;
use super::plane;
use crate::compat::format_1;
use crate::diagnostic::{Diagnostic, Rule};
use crate::literal;
use crate::model::{Controller, Glass, Ink, OtpWaveform, Scan};
use crate::syntax::{At, File, GlassSection, Int, OtpEntry};

pub fn glass(
    files: &[&File],
    layers: &[Layer],
    controller: &Controller,
) -> Result<Glass, Diagnostic> {
    let sections: &[&GlassSection] = &Vec::from_iter(layers.iter().filter_map(|it| it.glass));
    let panel_files = layers.iter().filter(|layer| layer.of_panel).map(|layer| files[layer.file]);
    let flag = |key: fn(&GlassSection) -> &Option<bool>| *latest(sections, key).unwrap_or(&false);
    let otp = latest(sections, |s| &s.otp).into_iter().flatten();
    let first =
        |key: fn(&GlassSection) -> &Option<Int<u16>>| latest(sections, key).map_or(0, |n| n.0);
    let states_scan = sections.iter().any(|s| {
        s.interlaced_gates.or(s.swapped_gates).is_some()
            || s.first_gate.or(s.first_source).is_some()
    });
    Ok(Glass {
        scan: (states_scan || !format_1::suits_any_scan(panel_files)).then(|| Scan {
            interlaced_gates: flag(|s| &s.interlaced_gates),
            swapped_gates: flag(|s| &s.swapped_gates),
            first_gate: first(|s| &s.first_gate),
            first_source: first(|s| &s.first_source),
        }),
        bits: latest(sections, |s| &s.bits).map(plane::pixel_bits).transpose()?,
        codes: latest(sections, |s| &s.codes).map(plane::ink_codes).unwrap_or_default(),
        reverse_sources: flag(|s| &s.reverse_sources),
        reverse_gates: flag(|s| &s.reverse_gates),
        alternates: flag(|s| &s.alternates),
        defaults: commands(latest(sections, |s| &s.defaults).map_or(&[], Vec::as_slice))?,
        otp_supplies: otp_supplies(files, layers, controller)?,
        otp: otp.map(otp_waveform).collect::<Result<_, _>>()?,
    })
}

fn otp_supplies(
    files: &[&File],
    layers: &[Layer],
    controller: &Controller,
) -> Result<Vec<u8>, Diagnostic> {
    let listed =
        layers.iter().rev().find_map(|layer| Some((layer, layer.glass?.otp_supplies.as_ref()?)));
    let Some((home, names)) = listed else { return Ok(Vec::new()) };
    let may_lack =
        files.last().is_some_and(|top| format_1::is_newer(files[home.file], top.format()));
    let commands = names.iter().map(|name| find_command(controller, name));
    commands.filter(|found| found.is_ok() || !may_lack).map(|found| Ok(found?.opcode)).collect()
}

fn otp_waveform(entry: &OtpEntry) -> Result<OtpWaveform, Diagnostic> {
    let codes = entry.codes.as_ref().map(plane::ink_codes).unwrap_or_default();
    if let Some(given) = &entry.codes {
        let fail = |message: &str| Rule::BadValue.at(given.span, message);
        if entry.differential {
            return Err(fail("a differential waveform has no `codes`")
                .help("it shows black and white; drop one of the two keys"));
        }
        let in_use = (0..4).filter(|code| codes.values().any(|given| given == code)).count();
        let is_black_and_white = codes.keys().eq(&[Ink::Black, Ink::White]);
        if in_use != codes.len() || !(in_use == 4 || is_black_and_white) {
            return Err(fail("these are not the four codes of two RAMs")
                .help("give each of 0, 1, 2 and 3 to one ink, or two of them to black and white"));
        }
    }
    Ok(OtpWaveform { when: commands(&entry.when)?, codes, differential: entry.differential })
}

/// Splits each text into an opcode and its data.
fn commands(texts: &[At<String>]) -> Result<Vec<(u8, Vec<u8>)>, Diagnostic> {
    let command = |text: &At<String>| match literal::bytes(text, text.span)?.as_slice() {
        [opcode, data @ ..] if !data.is_empty() => Ok((*opcode, data.to_vec())),
        _ => Err(Rule::BadValue
            .at(text.span, "this is not a command with data")
            .help("write the opcode and then its bytes, as in \"50 77\"")),
    };
    texts.iter().map(command).collect()
}
