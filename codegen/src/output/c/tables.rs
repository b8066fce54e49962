//! A panel's header, and the source that holds its programs and frame formats.

use std::collections::HashSet;
use std::fmt::Write;

use inkspec_runtime::__private::isa::variant;

use super::merge::merge;
use super::name::{Name, identifier};
use super::text::{Files, HEADER, comment, copies};
use crate::lower::{self, Detail, Driver, FrameLayout, LoweredMode, Variants, listing};
use crate::model::{Ink, Mode, ModeKind, Panel};
use crate::text::joined;

/// The variants that C has, by their bits in `INKSPEC_ONLY`. It has no typed settings.
const BOARDS: [usize; 4] =
    [0, variant::NO_BUSY, variant::NO_RESET, variant::NO_BUSY + variant::NO_RESET];

const LEGEND: &str = "Each step's bytes stand beside what they do. `0x00, OPCODE` sends a command, and a \
    count below 0x80 is followed by that many bytes of its data. Any other first byte is an instruction \
    to the runtime, such as a wait, and is not sent. Indented steps run only on some boards, by whether \
    they have a BUSY line and a reset line.";

/// In the order of their numbers in `inkspec.h`.
const INKS: [Ink; 9] = {
    use Ink::*;
    [Black, White, Red, Yellow, Blue, Green, Orange, Dark, Light]
};

/// `NAME.h`, `NAME.c` and the runtime.
pub fn files(panel: &Panel, name: &Name) -> Files {
    let driver = lower::driver_with(panel, Detail::Listing);
    let mut taken = HashSet::new();
    let modes = panel.modes.iter().map(|mode| unique(&identifier(&mode.name), &mut taken));
    let tables = Tables { panel, driver: &driver, name, modes: modes.collect() };
    let own = [(format!("{name}.h"), tables.header()), (format!("{name}.c"), tables.source())];
    own.into_iter().chain(copies(inkspec_c::RUNTIME)).collect()
}

fn unique(wanted: &str, taken: &mut HashSet<String>) -> String {
    let numbered = (2..).map(|number| format!("{wanted}_{number}"));
    let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
    names.find(|name| taken.insert(name.clone())).unwrap_or_default()
}

struct Tables<'a> {
    panel: &'a Panel,
    driver: &'a Driver,
    name: &'a Name,
    /// What follows the panel's name in that of each mode.
    modes: Vec<String>,
}

impl Tables<'_> {
    fn first_line(&self) -> String {
        format!("{HEADER} from `{}`. Change the description, not this file.\n", self.panel.id)
    }

    fn each_mode(&self) -> impl Iterator<Item = (&Mode, &LoweredMode, &String)> {
        let modes = self.panel.modes.iter().zip(&self.driver.modes).zip(&self.modes);
        modes.map(|((mode, lowered), name)| (mode, lowered, name))
    }

    fn header(&self) -> String {
        let Self { panel, name, .. } = self;
        let upper = name.upper();
        let mut macros = format!(
            "// Pixels across and down, before any rotation.\n\
             #define {upper}_WIDTH {}\n#define {upper}_HEIGHT {}\n",
            panel.width, panel.height
        );
        if let Some(hertz) = panel.most_spi_hz() {
            macros += &format!("// The fastest SPI clock.\n#define {upper}_SPI_HZ {hertz}UL\n");
        }
        let mut modes = String::new();
        for (mode, lowered, own) in self.each_mode() {
            let layout = &self.driver.frames[lowered.frame];
            if layout.mode == mode.name {
                let prefix = match layout.is_main {
                    true => upper.clone(),
                    false => format!("{upper}_{}", own.to_uppercase()),
                };
                let _ = write!(
                    macros,
                    "\n// The bytes of a frame in {}, and of one row of it for paged drawing.\n\
                     #define {prefix}_FRAME_BYTES {}\n#define {prefix}_ROW_BYTES {}\n",
                    joined(&mode.inks, ", "),
                    layout.format.frame_bytes(),
                    layout.page_row_bytes()
                );
            }
            let call = match mode.kind {
                ModeKind::Partial => "inkspec_update_area and inkspec_update_changes",
                ModeKind::Full | ModeKind::Fast => "inkspec_update",
            };
            let about = comment([format!("The `{}` refresh, for {call}. {}", mode.name, mode.doc)]);
            let _ = write!(modes, "\n{about}extern const inkspec_mode {name}_{own};\n");
        }
        format!(
            "{}//\n{}\n#ifndef INKSPEC_PANEL_{upper}_H\n#define INKSPEC_PANEL_{upper}_H\n\n\
             #include \"inkspec.h\"\n\n{macros}\n\
             #ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n\
             extern const inkspec_panel {name};\n{modes}\n\
             #ifdef __cplusplus\n}}\n#endif\n\n#endif\n",
            self.first_line(),
            self.about()
        )
    }

    /// The panel, and its evidence with the notices that their licences ask to keep.
    fn about(&self) -> String {
        let panel = self.panel;
        let summary = format!(
            "{}: {} x {} pixels in {}, on the {}. inkspec has not tried it on hardware.",
            panel.name,
            panel.width,
            panel.height,
            joined(&panel.inks, ", "),
            panel.controller.name
        );
        let sources = panel.all_sources();
        let credits = sources.map(|source| source.credit(str::to_owned));
        comment([summary, panel.doc.clone()].into_iter().chain(credits))
    }

    fn source(&self) -> String {
        let Self { panel, driver, name, .. } = self;
        let mut text = format!(
            "{}\n#include \"{name}.h\"\n#include \"inkspec_private.h\"\n\n\
             #if INKSPEC_TABLES != 1\n\
             #error \"{name}.c and the runtime are from different releases: generate every panel again\"\n\
             #endif\n\n{}",
            self.first_line(),
            comment([LEGEND])
        );
        for (index, layout) in driver.frames.iter().enumerate() {
            text += &frame_format(&format!("inkspec_{name}_format_{index}"), layout);
        }
        for (mode, lowered, own) in self.each_mode() {
            let spec = lowered.spec();
            let [program, shutdown] =
                ["sequence", "shutdown"].map(|kind| format!("inkspec_{name}_{kind}_{own}"));
            let is_extended = lowered.is_extended || panel.has_two_selects;
            text += &sequence(&program, &lowered.program[0].purpose, &lowered.program, is_extended);
            let purpose = "Turns the supplies off after an error, on a board with no reset line.";
            // The other boards never run it, so they take the same steps and need no guard.
            let blind = |board: usize| lowered.shutdown[board | variant::NO_RESET].clone();
            text += &sequence(&shutdown, purpose, &std::array::from_fn(blind), is_extended);
            text += &initialiser(
                &format!("const inkspec_mode {name}_{own}"),
                &[
                    ("is_partial", (mode.kind == ModeKind::Partial).to_string()),
                    ("counts", spec.counts.to_string()),
                    ("has_main_frame", spec.has_main_frame.to_string()),
                    ("is_windowed", spec.is_windowed.to_string()),
                    ("base", spec.base.to_string()),
                    ("lacks", spec.lacks.to_string()),
                    ("panel", format!("&{name}")),
                    ("format", format!("&inkspec_{name}_format_{}", lowered.frame)),
                    ("extension", if is_extended { "inkspec_extended" } else { "NULL" }.into()),
                    ("program", program),
                    ("shutdown", shutdown),
                ],
            );
        }
        let full = driver.modes[0].spec();
        text + &initialiser(
            &format!("const inkspec_panel {name}"),
            &[
                ("full", format!("&{name}_{}", self.modes[0])),
                ("fingerprint", format!("0x{:08X}UL", driver.fingerprint)),
                ("partials_between_full", panel.partials_between_full.to_string()),
                ("keeps_ram", full.keeps_ram.to_string()),
                ("alternates", full.alternates.to_string()),
                ("selects_each_byte", panel.controller.select_each_byte.to_string()),
                ("has_two_selects", panel.has_two_selects.to_string()),
            ],
        )
    }
}

/// The array that holds a program for each kind of board.
fn sequence(array: &str, purpose: &str, variants: &Variants, has_jumps: bool) -> String {
    let mut text =
        format!("\n{}static const uint8_t {array}[] INKSPEC_FLASH = {{\n", comment([purpose]));
    for run in merge(&BOARDS.map(|variant| &variants[variant]), has_jumps) {
        let is_guarded = run.variants != 0b1111;
        if is_guarded {
            let (boards, words) = (run.variants, boards_in_words(run.variants));
            let _ = writeln!(text, "    INKSPEC_ONLY(0x{boards:X}, {}), // {words}", run.length());
        }
        let indent = if is_guarded { "        " } else { "    " };
        text.extend(listing(run.steps).iter().map(|line| format!("{indent}{line}\n")));
    }
    text + "    INKSPEC_END,\n};\n"
}

fn boards_in_words(boards: u8) -> String {
    let kinds = ["both lines", "no BUSY line", "no reset line", "neither line"];
    let chosen = kinds.into_iter().enumerate().filter(|(index, _)| boards >> index & 1 == 1);
    let words = match boards {
        0b0011 => "a reset line".into(),
        0b1100 => "no reset line".into(),
        0b0101 => "a BUSY line".into(),
        0b1010 => "no BUSY line".into(),
        0b0010 => "a reset line and no BUSY line".into(),
        0b0100 => "a BUSY line and no reset line".into(),
        _ => joined(chosen.map(|(_, kind)| kind), ", or "),
    };
    format!("on a board with {words}:")
}

fn frame_format(name: &str, layout: &FrameLayout) -> String {
    let format = &layout.format;
    let white = |plane| format.pattern(plane, format.white);
    let values = INKS.map(|ink| match layout.values.iter().find(|(other, _)| *other == ink) {
        Some((_, value)) => value.to_string(),
        None => "0xFF".into(),
    });
    initialiser(
        &format!("static const inkspec_format {name}"),
        &[
            ("width", format.width.to_string()),
            ("height", format.height.to_string()),
            ("columns", format.columns.to_string()),
            ("row_bytes", format.row_bytes().to_string()),
            ("indent", format.indent.to_string()),
            ("flip_x", format.flip_x.to_string()),
            ("flip_y", format.flip_y.to_string()),
            ("planes", format.planes.to_string()),
            ("bits", format.bits.to_string()),
            ("white", format!("{{0x{:02X}, 0x{:02X}}}", white(0), white(1))),
            ("values", format!("{{{}}}", values.join(", "))),
        ],
    )
}

/// Members go by position, with their names in comments, since C++ before 2020 cannot name them.
fn initialiser(declaration: &str, members: &[(&str, String)]) -> String {
    let lines = members.iter().map(|(member, value)| format!("    {value}, // {member}\n"));
    format!("\n{declaration} = {{\n{}}};\n", lines.collect::<String>())
}
