//! From a checked panel to the packed programs and frame formats that the runtime takes.

mod assembler;
mod frame;
mod operands;
mod program;
mod uses;
mod words;

use std::collections::{BTreeMap, HashSet};

use inkspec_runtime::__private::isa::{flag, variant};
use inkspec_runtime::__v1::ModeSpec;

use self::assembler::Assembler;
pub use self::frame::FrameLayout;
pub use self::program::{Detail, LEGEND, Program, comment_lines, listing};
use crate::model::{Mode, ModeKind, Panel, Step};

/// A program for each kind of board.
pub type Variants = [Program; variant::COUNT];

/// Everything that a driver holds.
pub struct Driver {
    /// The full mode's comes first.
    pub frames: Vec<FrameLayout>,
    /// In the order of the panel's.
    pub modes: Vec<LoweredMode>,
    pub wake: Variants,
    pub idle: Variants,
    pub fingerprint: u32,
}

impl Driver {
    /// Each distinct program, since many variants come out the same. The usual board's are first.
    pub fn programs(&self) -> Vec<&Program> {
        let of_modes = self.modes.iter().flat_map(|mode| [&mode.program, &mode.shutdown]);
        let all: Vec<&Variants> = of_modes.chain([&self.wake, &self.idle]).collect();
        let mut seen = HashSet::new();
        (0..variant::COUNT)
            .flat_map(|variant| all.iter().map(move |variants| &variants[variant]))
            .filter(|program| seen.insert(&program.code))
            .collect()
    }
}

/// The bytes of each variant.
pub fn codes(variants: &Variants) -> [&[u8]; variant::COUNT] {
    variants.each_ref().map(|program| program.code.as_slice())
}

/// One mode. See [`ModeSpec`].
pub struct LoweredMode {
    /// Its index in [`Driver::frames`].
    pub frame: usize,
    pub is_extended: bool,
    /// What its programs use of the interpreter, and those that it falls back on.
    pub uses: u16,
    pub program: Variants,
    pub shutdown: Variants,
    spec_without_programs: ModeSpec<'static>,
}

impl LoweredMode {
    pub fn spec(&self) -> ModeSpec<'_> {
        ModeSpec {
            program: codes(&self.program),
            shutdown: codes(&self.shutdown),
            ..self.spec_without_programs
        }
    }
}

/// A driver whose programs are bare bytes.
pub fn driver(panel: &Panel) -> Driver {
    driver_with(panel, Detail::Bytes)
}

pub fn driver_with(panel: &Panel, detail: Detail) -> Driver {
    let full = &panel.modes[0];
    let mut frames = vec![FrameLayout::new(panel, full)];
    let mut modes: Vec<LoweredMode> = Vec::new();
    for mode in &panel.modes {
        let has_other_inks = mode.inks.len() != panel.inks.len()
            || mode.inks.iter().any(|ink| !panel.inks.contains(ink));
        let mut frame = 0;
        if mode.kind == ModeKind::Full && has_other_inks {
            frame = frames.len();
            frames.push(FrameLayout::new(panel, mode));
        }
        let mut lowered = lower_mode(Target { panel, mode, frame: &frames[frame], detail }, frame);
        lowered.is_extended |= mode.kind == ModeKind::Fast && modes[0].is_extended;
        lowered.uses |= modes.first().map_or(0, |full| full.uses);
        modes.push(lowered);
    }

    let target = Target { panel, mode: full, frame: &frames[0], detail };
    let (wake, _) = target.assemble("wake", "Wakes the chip for typed commands", |assembler| {
        assembler.stage("init", &full.init)
    });
    let (idle, _) = target.assemble("idle", "Waits after a typed command", |assembler| {
        assembler.wait_after_command()
    });
    Driver {
        wake,
        idle,
        fingerprint: hash(format!("{} {} {}", panel.id, panel.width, panel.height).bytes()),
        frames,
        modes,
    }
}

/// What programs are assembled for.
#[derive(Clone, Copy)]
struct Target<'a> {
    panel: &'a Panel,
    mode: &'a Mode,
    frame: &'a FrameLayout,
    detail: Detail,
}

impl Target<'_> {
    /// The variants of a program, and whether any needs the extended interpreter.
    fn assemble(
        self,
        name: &str,
        purpose: &str,
        write: impl Fn(&mut Assembler),
    ) -> (Variants, bool) {
        let mut is_extended = false;
        let variants = std::array::from_fn(|variant| {
            let program = Program::new(name, purpose, variant, self.detail);
            let mut assembler = Assembler::new(self.panel, self.mode, self.frame, variant, program);
            write(&mut assembler);
            is_extended |= assembler.is_extended;
            assembler.program
        });
        (variants, is_extended)
    }
}

fn lower_mode(target: Target, frame_index: usize) -> LoweredMode {
    let Target { panel, mode, frame, .. } = target;
    let is_partial = mode.kind == ModeKind::Partial;
    let (before_settings, after_settings) = panel.split_refresh(mode);
    let purpose = format!("The `{}` refresh, from waking to sleep", mode.name);
    let (program, is_extended) = target.assemble(&mode.name, &purpose, |assembler| {
        let mut section = |flag: u8, write: &dyn Fn(&mut Assembler)| {
            if is_partial { assembler.section(flag, write) } else { write(assembler) }
        };
        section(flag::WAKE, &|assembler| {
            assembler.stage("init", &mode.init);
            assembler.stage("setup", &mode.setup);
        });
        section(flag::RESTORE, &|assembler| assembler.restore(&mode.restore));
        section(flag::UPDATE, &|assembler| {
            assembler.windowed("write", &mode.write);
            if assembler.has(variant::SETTINGS) {
                assembler.windowed("refresh, up to the settings", &before_settings);
                assembler.settings();
                assembler.windowed("refresh", &after_settings);
            } else {
                assembler.windowed("refresh", &mode.refresh);
            }
        });
        section(flag::SYNC, &|assembler| assembler.windowed("sync", &mode.sync));
        section(flag::SLEEP, &|assembler| assembler.stage("sleep", &mode.sleep));
    });
    let purpose = "Turns the supplies off, at the end of a guard or after an error";
    let (shutdown, _) = target.assemble(&format!("{}_shutdown", mode.name), purpose, |assembler| {
        assembler.wait_in_case_busy();
        assembler.stage("sleep", &mode.sleep);
    });

    let lacking = frame.values.iter().filter(|(ink, _)| !mode.inks.contains(ink));
    let spec_without_programs = ModeSpec {
        program: Default::default(),
        shutdown: Default::default(),
        counts: mode.kind != ModeKind::Full,
        has_main_frame: frame_index == 0,
        is_windowed: mode.windowed,
        keeps_ram: panel.keeps_ram_in_sleep,
        alternates: panel.modes.iter().any(Mode::alternates),
        base: if frame_index == 0 { ram_layout(panel, mode) } else { 0 },
        lacks: lacking.fold(0, |mask, (_, value)| mask | 1 << value),
    };
    let uses =
        program.iter().chain(&shutdown).fold(0, |bits, program| bits | uses::of(&program.code));
    LoweredMode { frame: frame_index, is_extended, uses, program, shutdown, spec_without_programs }
}

/// The last codes that some steps write to each part of RAM, by opcode and first column.
fn ram_contents(panel: &Panel, steps: &[Step]) -> BTreeMap<(u8, u16), Vec<u8>> {
    let contents = Step::planes(steps).into_iter().map(|plane| {
        let first_column = plane.columns.as_ref().map_or(0, |columns| *columns.start());
        let codes = panel.inks.iter().map(|ink| plane.code(*ink));
        ((panel.controller.ram_opcode(plane.opcode), first_column), codes.collect())
    });
    contents.collect()
}

/// A number for the way that a partial mode needs RAM, if this mode leaves it so.
///
/// It is a hash, so that saved state does not outlive a change to the description's planes.
fn ram_layout(panel: &Panel, mode: &Mode) -> u8 {
    let needed = if mode.kind == ModeKind::Partial {
        ram_contents(panel, &mode.restore)
    } else {
        // A partial mode that lacks an ink has to find where that ink is, so it fills RAM itself.
        let partials = panel.modes.iter().filter(|other| {
            other.kind == ModeKind::Partial && other.inks.len() == panel.inks.len()
        });
        let left = ram_contents(panel, &mode.write);
        let mut layouts = partials.map(|partial| ram_contents(panel, &partial.restore));
        layouts
            .find(|needed| needed.iter().all(|(place, codes)| left.get(place) == Some(codes)))
            .unwrap_or_default()
    };
    let bytes = needed.iter().flat_map(|((opcode, _), codes)| std::iter::once(opcode).chain(codes));
    if needed.is_empty() { 0 } else { (hash(bytes.copied()) % 255 + 1) as u8 }
}

/// FNV-1a. Saved state depends on it, so it cannot change.
fn hash(bytes: impl Iterator<Item = u8>) -> u32 {
    bytes.fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
