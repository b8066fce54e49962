//! Where the picture lies in RAM and how it is coded, worked out from picture A.

use std::cmp::Reverse;
use std::ops::Range;

use inkspec_codegen::model::{Family, FieldRole, Panel, Role};
use inkspec_sim::history::{ChipState, History, Origin};
use inkspec_sim::{Ink, Trace};

use super::codes::Codes;
use super::items::sent;
use super::placement::{Placement, picture_codes, placements};
use super::windows::{Window, WindowUse};
use crate::settings::code_in;

/// Counting the inks of more refreshes than this is not worth its time.
const MOST_COUNTED: usize = 16;

#[derive(Default)]
pub struct Layout {
    pub placement: Placement,
    /// Pixels in each row that is sent, where that is not the default.
    pub ram_width: Option<usize>,
    /// Whether the trace fills RAM 1, and RAM 2.
    pub written: [bool; 2],
    /// The codes of picture A, if the trace shows it.
    pub seen: Option<Codes>,
    /// The refresh that says most about the panel: the one with picture A, or else with the most inks.
    pub refresh: usize,
    /// The vendor scans the sources, and the gates, backwards.
    pub reversed: [bool; 2],
    pub notes: Vec<String>,
}

impl Layout {
    pub fn find(
        panel: &Panel,
        trace: &Trace,
        history: &History,
        windows: &[WindowUse],
        inks: &[Ink],
    ) -> Self {
        let chips: Vec<&ChipState> =
            history.refreshes.iter().map(|refresh| &refresh.chips[0]).collect();
        let is_written = |ram: usize| {
            let mut filled = sent(&panel.controller, trace).filter(|(_, data)| !data.is_empty());
            filled.any(|(command, _)| command.role.and_then(Role::ram) == Some(ram))
        };
        let mut layout = Self { written: [is_written(0), is_written(1)], ..Self::default() };
        // A refresh that redraws everything says most about the full mode, so those come first.
        let mut order: Vec<usize> = (0..chips.len()).collect();
        order.sort_by_key(|index| chips[*index].differential);
        let found = order.iter().filter(|_| panel.chips.is_empty()).find_map(|index| {
            let codes = |at| picture_codes(panel, inks, chips[*index], at, layout.written);
            placements(panel).find_map(|at| Some((*index, at, codes(at)?)))
        });
        let rank = |index: &usize| {
            let variety = Placement::default().census(panel, chips[*index]).len();
            (chips[*index].differential, Reverse(variety))
        };
        layout.refresh = match found {
            Some((refresh, ..)) => refresh,
            None => order.into_iter().take(MOST_COUNTED).min_by_key(rank).unwrap_or(0),
        };
        if !panel.chips.is_empty() {
            return layout;
        }

        let chip = chips[layout.refresh];
        let code = |field| code_in(&panel.controller, &chip.registers, field);
        let reverses_gates =
            code(FieldRole::GatesBackward) == Some(1) || code(FieldRole::GatesForward) == Some(0);
        layout.reversed = [code(FieldRole::SourcesForward) == Some(0), reverses_gates];
        match found {
            Some((_, placement, seen)) => layout.follow_picture(placement, seen),
            None => layout.follow_settings(panel, trace),
        }
        if panel.controller.family == Family::Uc81xx {
            let resolution = panel.controller.command_for(Role::Resolution);
            let resolution = resolution.and_then(|command| chip.registers.get(&command.opcode));
            let is_sent = resolution.is_some_and(|register| register.origin == Origin::Host);
            let columns = match Window::new(panel, windows[layout.refresh].at_write.as_ref()) {
                Some(window) => window.size().map(|(width, _)| width),
                None => code(FieldRole::SourceCount).filter(|_| is_sent),
            };
            let sent =
                columns.map(|columns| (columns as usize).next_multiple_of(8 / chip.rams[0].bits()));
            let width = panel.chip_width();
            layout.ram_width =
                sent.filter(|sent| *sent >= width && *sent != width.next_multiple_of(8));
        }
        layout
    }

    fn follow_picture(&mut self, placement: Placement, seen: Codes) {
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
    fn follow_settings(&mut self, panel: &Panel, trace: &Trace) {
        self.notes.push("The trace does not show picture A, so the plane codes and the orientation are the controller's defaults, under the settings that the trace sends.".into());
        [self.placement.mirror_x, self.placement.mirror_y] = self.reversed;
        for (key, _) in
            ["mirror_x", "mirror_y"].into_iter().zip(self.reversed).filter(|flip| flip.1)
        {
            self.notes.push(format!("The trace reverses a scan, which flips the picture. `{key}` flips it back: remove that key if the panel shows a mirror image."));
        }
        let unit = usize::from(panel.controller.x_unit);
        let columns = widest_window(panel, trace, FieldRole::FirstX, FieldRole::LastX)
            .map(|window| window.start * unit..window.end * unit);
        let rows = widest_window(panel, trace, FieldRole::FirstY, FieldRole::LastY);
        let sides = [
            (columns, panel.width, "x_offset", "columns", &mut self.placement.x_offset),
            (rows, panel.height, "y_offset", "rows", &mut self.placement.y_offset),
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

/// The addresses of the widest window that the trace sets along one side of an SSD16xx's RAM.
fn widest_window(
    panel: &Panel,
    trace: &Trace,
    start: FieldRole,
    end: FieldRole,
) -> Option<Range<usize>> {
    let of_first_chip = sent(&panel.controller, trace).filter(|(command, _)| command.chip == 0);
    let windows = of_first_chip.filter_map(|(command, data)| {
        let (start, end) = (command.code(start, data)? as usize, command.code(end, data)? as usize);
        Some(start.min(end)..start.max(end) + 1)
    });
    windows.max_by_key(|window| window.len())
}
