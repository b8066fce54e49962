//! Where the picture lies in RAM and how it is coded, worked out from picture A.

use std::collections::BTreeMap;

use inkspec_codegen::model::{Family, Panel, Role};

use crate::pictures::{is_in_patch_b, picture_a};
use crate::settings::ram_of;
use inkspec_sim::history::{ChipState, History, Ram};
use inkspec_sim::{Event, Ink, Trace};

/// The furthest that any known glass is from the first source.
const MOST_X_OFFSET: usize = 16;
/// Some vendors start the row counter a row or two out, which rolls the picture.
const ROLLS: [isize; 5] = [0, 1, -1, 2, -2];

pub type Codes = BTreeMap<Ink, u8>;

#[derive(Clone, Copy, Default)]
pub struct Placement {
    pub x_offset: usize,
    pub y_offset: usize,
    pub mirror_x: bool,
    pub mirror_y: bool,
    roll: isize,
}

pub struct Layout {
    pub placement: Placement,
    /// Pixels in each row that is sent, where that is not the default.
    pub ram_width: Option<usize>,
    /// The bits and codes of RAM 1 and RAM 2, where the driver has to fill them.
    pub planes: [Option<(usize, Codes)>; 2],
    /// The refresh that shows picture A.
    pub showing: Option<usize>,
    pub note: Option<&'static str>,
    /// The vendor scans the sources, and the gates, backwards.
    reversed: [bool; 2],
    /// RAM holds four greys, and no waveform on the wire says which is which.
    has_otp_codes: bool,
}

impl Layout {
    pub fn find(probe: &Panel, trace: &Trace, history: &History) -> Self {
        let chips: Vec<&ChipState> =
            history.refreshes.iter().filter_map(|refresh| refresh.chips.first()).collect();
        let is_written = |ram: usize| {
            let fills = |event: &Event| matches!(event, Event::Command { opcode, data } if ram_of(probe.controller.role(*opcode)) == Some(ram) && !data.is_empty());
            trace.events().iter().any(fills)
        };
        let written = [is_written(0), is_written(1)];
        let find = |(index, chip): (usize, &&ChipState)| {
            placements(probe).find_map(|at| Some((index, at, codes(probe, chip, at, written)?)))
        };
        // A refresh that redraws everything says most about the full mode, so those come first.
        let mut by_kind: Vec<_> = chips.iter().enumerate().collect();
        by_kind.sort_by_key(|(_, chip)| chip.differential);
        let found = by_kind.into_iter().filter(|_| probe.chips.is_empty()).find_map(find);

        let chip = chips[found.as_ref().map_or(chips.len() - 1, |found| found.0)];
        let code = |role: Role, field: &str| {
            let command = probe.controller.command_for(role)?;
            command.code(field, &chip.registers.get(&command.opcode)?.data)
        };
        let reverses_gates =
            code(Role::GateScan, "tb") == Some(1) || code(Role::PanelSetting, "ud") == Some(0);
        let mut layout = Self {
            placement: Placement::default(),
            ram_width: None,
            planes: [None, None],
            showing: None,
            note: None,
            reversed: [code(Role::PanelSetting, "shl") == Some(0), reverses_gates],
            has_otp_codes: probe.inks.contains(&Ink::Dark) && !chip.host_waveform,
        };
        if let Some((index, placement, planes)) = found {
            (layout.showing, layout.placement, layout.planes) = (Some(index), placement, planes);
            if placement.roll != 0 {
                layout.note = Some(
                    "The traced driver starts on the wrong row, which rolls its picture. This description does not.",
                );
            }
        } else if probe.chips.is_empty() {
            layout.note = Some(
                "The trace does not show picture A, so the plane codes and the orientation are the controller's defaults.",
            );
            let start = code(Role::XWindow, "start")
                .zip(code(Role::XWindow, "end"))
                .map(|(start, end)| start.min(end));
            layout.placement.x_offset = (start.unwrap_or(0) as usize
                * usize::from(probe.controller.x_unit))
            .min(MOST_X_OFFSET);
        }
        if probe.controller.family == Family::Uc81xx && probe.chips.is_empty() {
            let bits = chip.rams[0].bits();
            let sent = code(Role::Resolution, "hres")
                .map_or(0, |columns| (columns as usize).next_multiple_of(8 / bits));
            let width = usize::from(probe.width);
            layout.ram_width =
                Some(sent).filter(|sent| *sent >= width && *sent != width.next_multiple_of(8));
        }
        layout
    }

    /// The `[glass]` keys to try, likeliest first.
    pub fn glass_guesses(&self, probe: &Panel) -> Vec<String> {
        let flags = ["reverse_sources = true\n", "reverse_gates = true\n"];
        let is_reversed = |(_, is_reversed): &(&str, bool)| *is_reversed && probe.chips.is_empty();
        let scan: String =
            flags.into_iter().zip(self.reversed).filter(is_reversed).map(|(key, _)| key).collect();
        let mut extras = vec![String::new(), "otp = []\n".into()];
        match &self.planes {
            [Some((1, low)), Some((1, high))] if self.has_otp_codes => {
                let codes = low.iter().map(|(ink, code)| (*ink, code | high[ink] << 1)).collect();
                extras.insert(0, format!("otp = [{{ codes = {} }}]\n", inline(&codes)));
            }
            [Some((bits @ 2.., codes)), None] => {
                extras.push(format!("bits = {bits}\ncodes = {}\n", inline(codes)))
            }
            _ => {}
        }
        if let Some(command) = probe.controller.command_for(Role::DataInterval)
            && let Some(ddx) = command.layout.field("ddx")
        {
            extras.extend((0..=ddx.max_code()).map(|code| {
                let mut data = command.layout.reset_bytes();
                ddx.insert(code, &mut data);
                let bytes = inkspec_codegen::literal::hex(&data);
                format!("defaults = [\"{:02X} {bytes}\"] # only the polarity is known, from the planes\n", command.opcode)
            }));
        }
        extras.into_iter().map(|extra| format!("{scan}{extra}")).collect()
    }
}

pub fn inline(codes: &Codes) -> String {
    let pairs: Vec<String> = codes.iter().map(|(ink, code)| format!("{ink} = {code}")).collect();
    format!("{{ {} }}", pairs.join(", "))
}

/// Every way that the glass might lie over RAM, the plainest first.
fn placements(probe: &Panel) -> impl Iterator<Item = Placement> {
    let y_offset = probe.y_offset.into();
    let shifts = ROLLS
        .into_iter()
        .flat_map(|roll| (0..=MOST_X_OFFSET).map(move |x_offset| (roll, x_offset)));
    shifts.flat_map(move |(roll, x_offset)| {
        (0..4).map(move |flips| Placement {
            x_offset,
            y_offset,
            mirror_x: flips & 2 != 0,
            mirror_y: flips & 1 != 0,
            roll,
        })
    })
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

/// The planes that hold picture A at a placement, if together they tell all its inks apart.
fn codes(
    probe: &Panel,
    chip: &ChipState,
    at: Placement,
    written: [bool; 2],
) -> Option<[Option<(usize, Codes)>; 2]> {
    let mut planes = [0, 1].map(|ram| {
        let codes = written[ram].then(|| plane_codes(probe, &chip.rams[ram], at)).flatten();
        codes.map(|codes| (chip.rams[ram].bits(), codes))
    });
    let code_pair = |ink: &Ink| {
        planes.each_ref().map(|plane| plane.as_ref().and_then(|(_, codes)| codes.get(ink).copied()))
    };
    let distinct: std::collections::BTreeSet<_> = probe.inks.iter().map(code_pair).collect();
    if distinct.len() < probe.inks.len() {
        return None;
    }
    // A RAM that counts, and that the vendor leaves to chance, gets a copy of the other.
    for ram in [0, 1] {
        if planes[ram].is_none()
            && (chip.uses_ram[ram] || written[ram])
            && chip.rams[ram].bits() == chip.rams[1 - ram].bits()
        {
            planes[ram] = planes[1 - ram].clone();
        }
    }
    Some(planes)
}

/// Each ink's code, if RAM has the same one wherever picture A has that ink.
fn plane_codes(probe: &Panel, ram: &Ram, at: Placement) -> Option<Codes> {
    let (width, height) = (u32::from(probe.width), u32::from(probe.height));
    let picture = picture_a(width, height, &probe.inks);
    let flip =
        |is_flipped: bool, at: u32, size: u32| if is_flipped { size - 1 - at } else { at } as usize;
    let margin = at.roll.unsigned_abs() as u32;
    let mut codes = [None; 16];
    // The top rows hold every ink, and the diagonal fixes the place. The last ones show the height.
    for y in (margin..height.saturating_sub(margin)).filter(|y| *y < 72 || *y + 8 > height) {
        let row = (flip(at.mirror_y, y, height) + at.y_offset).checked_add_signed(at.roll)?;
        for x in (0..width).filter(|x| !is_in_patch_b(*x, y)) {
            let code = ram.code(flip(at.mirror_x, x, width) + at.x_offset, row)?;
            if *codes[picture(x, y) as usize].get_or_insert(code) != code {
                return None;
            }
        }
    }
    probe.inks.iter().map(|ink| Some((*ink, codes[*ink as usize]?))).collect()
}
