//! A panel, from its controller's files and its own.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::layers::{Layer, Stack, latest, latest_text};
use super::names::section_id;
use super::{evidence, glass, measured, mode, plane, rating};
use crate::compat::Compat;
use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::limits;
use crate::model::{Chip, Controller, Panel};
use crate::syntax::{At, ChipEntry, File, Int, PanelSection, required};

/// The interval that the Seengreat and Winstar datasheets both state.
const DEFAULT_PARTIALS_BETWEEN_FULL: u8 = 5;

/// The panel, and whether it has every step. A step with a mistake is left out.
pub fn panel(
    controller: Arc<Controller>,
    chip_files: &[&File],
    own_files: &[&File],
    compat: &Compat,
    report: &mut Report,
) -> Option<(Panel, bool)> {
    let files = [chip_files, own_files].concat();
    let sections: Vec<&PanelSection> =
        own_files.iter().filter_map(|file| file.panel.as_deref()).collect();
    let top = own_files.last()?.panel.as_ref()?;

    let id = report.keep(section_id(&top.id, top.span)).unwrap_or_default();
    let width = required(latest(&sections, |s| &s.width), "width", top.span).and_then(side);
    let height = required(latest(&sections, |s| &s.height), "height", top.span).and_then(side);
    let inks = required(latest(&sections, |s| &s.inks), "inks", top.span).and_then(plane::inks);
    let (width, height, inks) = (report.keep(width), report.keep(height), report.keep(inks));
    let mut offset = |offset: Option<&At<Int<u16>>>| report.keep(within(offset?, 0..=limits::SIDE));
    let x_offset = offset(latest(&sections, |s| &s.x_offset)).unwrap_or(0);
    let y_offset = offset(latest(&sections, |s| &s.y_offset)).unwrap_or(0);
    let x_offset_without_shift = offset(latest(&sections, |s| &s.x_offset_without_shift));
    let (width, height, inks) = (width?, height?, inks?);
    let least_ram_width = x_offset % 8 + width.0;
    let ram_width = match latest(&sections, |s| &s.ram_width) {
        Some(given) => report.keep(within(given, least_ram_width..=limits::SIDE + 8))?,
        None => least_ram_width.next_multiple_of(8),
    };

    let layers = Layer::all(&files, chip_files.len(), inks.len(), report);
    let flag = |key: fn(&PanelSection) -> &Option<bool>| *latest(&sections, key).unwrap_or(&false);
    let chips = latest(&files, |file| &file.chips)
        .and_then(|list| report.keep(chips(list, width.0)))
        .unwrap_or_default();
    let mut panel = Panel {
        format: own_files.last()?.format(),
        name: top.name.clone().unwrap_or_else(|| id.clone()),
        id,
        aliases: top.aliases.clone(),
        maker: latest_text(&sections, |s| &s.maker),
        diagonal: latest_text(&sections, |s| &s.diagonal),
        doc: latest_text(&sections, |s| &s.doc),
        width: width.0,
        height: height.0,
        inks,
        x_offset,
        y_offset,
        x_offset_without_shift,
        ram_width,
        mirror_x: flag(|s| &s.mirror_x),
        mirror_y: flag(|s| &s.mirror_y),
        y_decrement: flag(|s| &s.y_decrement),
        keeps_ram_in_sleep: flag(|s| &s.keeps_ram_in_sleep),
        partials_between_full: latest(&sections, |s| &s.partials_between_full)
            .map_or(DEFAULT_PARTIALS_BETWEEN_FULL, |n| n.0),
        glass: report.keep(glass::glass(&files, &layers, &controller)).unwrap_or_default(),
        has_two_selects: latest(&sections, |s| &s.chip_selects)
            .is_some_and(|count| report.keep(has_two_selects(count, &chips)).unwrap_or(true)),
        chips,
        modes: Vec::new(),
        waveforms: Vec::new(),
        ratings: rating::ratings(&files, &controller, report),
        connector: evidence::connector(&files, report),
        sources: evidence::sources(own_files),
        errata: evidence::errata(own_files),
        measured: None,
        span: top.id.as_ref().map_or(top.span, |id| id.span),
        width_span: width.span,
        height_span: height.span,
        controller,
    };
    panel.measured = latest(&files, |file| &file.measured)
        .and_then(|section| report.keep(measured::measured(section, &panel)));
    let stack = Stack { files: &files, layers: &layers, compat };
    let has_every_step = mode::add_modes(&mut panel, stack, report);
    Some((panel, has_every_step))
}

fn within(number: &At<Int<u16>>, range: RangeInclusive<u16>) -> Result<u16, Diagnostic> {
    if range.contains(&number.0) {
        return Ok(number.0);
    }
    let error = Rule::BadValue.at(number.span, format!("{} pixels is out of range", number.0));
    Err(error.help(format!("give {} to {}", range.start(), range.end())))
}

fn side(pixels: &At<Int<u16>>) -> Result<&At<Int<u16>>, Diagnostic> {
    within(pixels, 1..=limits::SIDE).map(|_| pixels)
}

fn has_two_selects(count: &At<Int<u8>>, chips: &[Chip]) -> Result<bool, Diagnostic> {
    let error = |message: &str| Rule::BadValue.at(count.span, message);
    match count.0 {
        1 => Ok(false),
        2 if chips.is_empty() => Err(error("two chip selects need two `[[chips]]`")
            .help("list each chip with the `columns` that it drives")),
        2 => Ok(true),
        _ => Err(error("`chip_selects` is 1 or 2")),
    }
}

fn chips(list: &At<Vec<ChipEntry>>, width: u16) -> Result<Vec<Chip>, Diagnostic> {
    if !matches!(list.len(), 0 | 2) {
        return Err(Rule::BadValue.at(list.span, "`chips` lists exactly two controllers"));
    }
    let chip = |entry: &ChipEntry| {
        Ok(Chip {
            columns: plane::columns(&entry.columns, width)?,
            mirror_x: entry.mirror_x,
            mirror_y: entry.mirror_y,
            interleave: entry.interleave,
        })
    };
    list.iter().map(chip).collect()
}
