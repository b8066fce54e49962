//! Where the picture lies in RAM and how it is coded, worked out from picture A.

use std::ops::Range;

use inkspec_codegen::model::{Family, Panel, Role};
use inkspec_sim::history::{ChipState, History, Origin};
use inkspec_sim::{Event, Ink, Trace};

use super::codes::{self, Codes};
use super::placement::{Placement, picture_codes, placements};
use super::windows::{self, Window};

/// Counting the inks of more refreshes than this is not worth its time.
const MOST_COUNTED: usize = 16;
/// Picture A, as the trace has it.
pub struct Seen {
    pub refresh: usize,
    pub codes: Codes,
}

pub struct Layout {
    pub placement: Placement,
    /// Pixels in each row that is sent, where that is not the default.
    pub ram_width: Option<usize>,
    /// The columns of RAM that lie under the first chip's glass.
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// Whether the trace fills RAM 1, and RAM 2.
    pub written: [bool; 2],
    pub seen: Option<Seen>,
    /// The refresh that says most about the panel: the one with picture A, or else with the most inks.
    pub refresh: usize,
    /// The vendor scans the sources, and the gates, backwards.
    pub reversed: [bool; 2],
    pub notes: Vec<String>,
}

impl Layout {
    pub fn find(probe: &Panel, trace: &Trace, history: &History, inks: &[Ink]) -> Self {
        let chips: Vec<&ChipState> =
            history.refreshes.iter().map(|refresh| &refresh.chips[0]).collect();
        let is_written = |ram: usize| {
            let fills = |event: &Event| matches!(event, Event::Command { opcode, data } if probe.controller.role(*opcode).and_then(Role::ram) == Some(ram) && !data.is_empty());
            trace.events().iter().any(fills)
        };
        let width = probe.chips.first().map_or(probe.width.into(), |chip| chip.columns.len());
        let mut layout = Self {
            placement: Placement::default(),
            ram_width: None,
            columns: 0..width,
            rows: 0..probe.height.into(),
            written: [is_written(0), is_written(1)],
            seen: None,
            refresh: 0,
            reversed: [false; 2],
            notes: Vec::new(),
        };
        // A refresh that redraws everything says most about the full mode, so those come first.
        let mut order: Vec<usize> = (0..chips.len()).collect();
        order.sort_by_key(|index| chips[*index].differential);
        let found = order.iter().filter(|_| probe.chips.is_empty()).find_map(|index| {
            let codes = |at| picture_codes(probe, inks, chips[*index], at, layout.written);
            placements(probe).find_map(|at| Some((at, Seen { refresh: *index, codes: codes(at)? })))
        });
        layout.refresh = match &found {
            Some((_, seen)) => seen.refresh,
            None => {
                let variety = |index: &usize| {
                    codes::census(chips[*index], &layout.columns, &layout.rows).len()
                };
                let rank = |index: &&usize| {
                    (chips[**index].differential, std::cmp::Reverse(variety(index)))
                };
                order.iter().take(MOST_COUNTED).min_by_key(rank).copied().unwrap_or(0)
            }
        };
        if !probe.chips.is_empty() {
            return layout;
        }

        let chip = chips[layout.refresh];
        let code = |role, field| code_in_force(probe, chip, role, field);
        let reverses_gates =
            code(Role::GateScan, "tb") == Some(1) || code(Role::PanelSetting, "ud") == Some(0);
        layout.reversed = [code(Role::PanelSetting, "shl") == Some(0), reverses_gates];
        match found {
            Some((placement, seen)) => layout.follow_picture(placement, seen),
            None => layout.follow_settings(probe, trace),
        }
        let Placement { x_offset, y_offset, .. } = layout.placement;
        (layout.columns, layout.rows) =
            (x_offset..x_offset + width, y_offset..y_offset + layout.rows.end);
        if probe.controller.family == Family::Uc81xx {
            let usage = windows::usage(probe, trace, history.refreshes[layout.refresh].position);
            let is_sent =
                |opcode| chip.registers.get(&opcode).is_some_and(|it| it.origin == Origin::Host);
            let columns = match Window::new(probe, usage.at_write.as_ref()) {
                Some(window) => window.width(),
                None => probe
                    .controller
                    .command_for(Role::Resolution)
                    .filter(|it| is_sent(it.opcode))
                    .and(code(Role::Resolution, "hres")),
            };
            let sent =
                columns.map(|columns| (columns as usize).next_multiple_of(8 / chip.rams[0].bits()));
            layout.ram_width =
                sent.filter(|sent| *sent >= width && *sent != width.next_multiple_of(8));
        }
        layout
    }

    fn follow_picture(&mut self, placement: Placement, seen: Seen) {
        (self.placement, self.seen) = (placement, Some(seen));
        if placement.roll != 0 {
            self.notes.push("The traced driver starts on the wrong row, which rolls its picture. This description does not.".into());
        }
        if placement.mirror_x || placement.mirror_y {
            self.notes.push(
                "Picture A lies flipped in RAM, so the description mirrors its picture too.".into(),
            );
        }
    }

    /// With no known picture, the glass is taken to be wired as the chip scans by default.
    fn follow_settings(&mut self, probe: &Panel, trace: &Trace) {
        self.notes.push("The trace does not show picture A, so the plane codes and the orientation are the controller's defaults, under the settings that the trace sends.".into());
        [self.placement.mirror_x, self.placement.mirror_y] = self.reversed;
        for (key, _) in
            ["mirror_x", "mirror_y"].into_iter().zip(self.reversed).filter(|flip| flip.1)
        {
            self.notes.push(format!("The trace reverses a scan, which flips the picture. `{key}` flips it back: remove that key if the panel shows a mirror image."));
        }
        let unit = usize::from(probe.controller.x_unit);
        let columns = widest_window(probe, trace, Role::XWindow)
            .map(|window| window.start * unit..window.end * unit);
        let sides = [
            (columns, probe.width, "x_offset", "columns", &mut self.placement.x_offset),
            (
                widest_window(probe, trace, Role::YWindow),
                probe.height,
                "y_offset",
                "rows",
                &mut self.placement.y_offset,
            ),
        ];
        for (window, size, key, what, offset) in sides {
            let Some(window) = window else { continue };
            let (first, last) = (window.start, window.end - 1);
            if !(size.into()..usize::from(size) + 8).contains(&window.len()) {
                self.notes.push(format!("The trace's widest window spans {what} {first} to {last}, and the panel has {size}. The driver sends the panel's: check --width and --height."));
            } else if first > 0 {
                *offset = first;
                self.notes.push(format!(
                    "The trace's window starts at {first}, which is taken for the `{key}`."
                ));
            }
        }
    }
}

/// A field's code during a refresh.
pub fn code_in_force(probe: &Panel, chip: &ChipState, role: Role, field: &str) -> Option<u64> {
    let command = probe.controller.command_for(role)?;
    command.code(field, &chip.registers.get(&command.opcode)?.data)
}

/// The addresses of the widest window that the trace sets along one side of an SSD16xx's RAM.
fn widest_window(probe: &Panel, trace: &Trace, role: Role) -> Option<Range<usize>> {
    let command = probe.controller.command_for(role)?;
    let windows = trace.events().iter().filter_map(|event| {
        let Event::Command { opcode, data } = event else { return None };
        let code = |field| command.code(field, data).filter(|_| *opcode == command.opcode);
        let (start, end) = (code("start")? as usize, code("end")? as usize);
        Some(start.min(end)..start.max(end) + 1)
    });
    windows.max_by_key(|window| window.len())
}

/// How many more gates the trace scans than the panel has. The glass may be on the last of them.
pub fn spare_gates(probe: &Panel, trace: &Trace) -> usize {
    let gates = trace.events().iter().rev().find_map(|event| {
        let Event::Command { opcode, data } = event else { return None };
        probe
            .controller
            .command(*opcode)
            .filter(|command| command.role == Some(Role::GateScan))?
            .code("mux", data)
    });
    gates.map_or(0, |mux| (mux as usize + 1).saturating_sub(probe.height.into()))
}
