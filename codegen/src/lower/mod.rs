//! From a checked panel to the packed programs and frame formats that the runtime takes.

mod assembler;
mod frame;
mod operands;

use std::collections::BTreeMap;

use inkspec_runtime::__private::isa::{flag, variant};
use inkspec_runtime::__v1::ModeSpec;

use self::assembler::Assembler;
pub use self::frame::FrameLayout;
use crate::model::{Action, Mode, ModeKind, Panel, Step};

/// A program for each kind of board.
pub type Variants = [Vec<u8>; variant::COUNT];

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

/// One mode. See [`ModeSpec`].
pub struct LoweredMode {
    /// Its index in [`Driver::frames`].
    pub frame: usize,
    pub is_extended: bool,
    program: Variants,
    shutdown: Variants,
    /// With empty programs.
    facts: ModeSpec<'static>,
}

impl LoweredMode {
    pub fn spec(&self) -> ModeSpec<'_> {
        ModeSpec {
            program: self.program.each_ref().map(Vec::as_slice),
            shutdown: self.shutdown.each_ref().map(Vec::as_slice),
            ..self.facts
        }
    }
}

pub fn driver(panel: &Panel) -> Driver {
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
        let mut lowered = lower_mode(panel, mode, frame, &frames[frame]);
        lowered.is_extended |= mode.kind == ModeKind::Fast && modes[0].is_extended;
        modes.push(lowered);
    }

    let of_full = |write: fn(&mut Assembler, &Mode)| {
        assemble(panel, full, &frames[0], |assembler| write(assembler, full)).0
    };
    Driver {
        wake: of_full(|assembler, full| assembler.steps(&full.init)),
        idle: of_full(|assembler, _| assembler.wait_after_command()),
        fingerprint: hash(format!("{} {} {}", panel.id, panel.width, panel.height).bytes()),
        frames,
        modes,
    }
}

/// The variants of a program, and whether any needs the extended interpreter.
fn assemble(
    panel: &Panel,
    mode: &Mode,
    frame: &FrameLayout,
    write: impl Fn(&mut Assembler),
) -> (Variants, bool) {
    let mut is_extended = false;
    let variants = std::array::from_fn(|variant| {
        let mut assembler = Assembler::new(panel, mode, frame, variant);
        write(&mut assembler);
        is_extended |= assembler.is_extended;
        assembler.code
    });
    (variants, is_extended)
}

fn lower_mode(panel: &Panel, mode: &Mode, frame_index: usize, frame: &FrameLayout) -> LoweredMode {
    let is_partial = mode.kind == ModeKind::Partial;
    let (before_settings, after_settings) = panel.split_refresh(mode);
    let (program, is_extended) = assemble(panel, mode, frame, |assembler| {
        let mut section = |flag: u8, write: &dyn Fn(&mut Assembler)| {
            if is_partial { assembler.section(flag, write) } else { write(assembler) }
        };
        section(flag::WAKE, &|assembler| {
            assembler.steps(&mode.init);
            assembler.steps(&mode.setup);
        });
        section(flag::RESTORE, &|assembler| assembler.restore(&mode.restore));
        section(flag::UPDATE, &|assembler| {
            assembler.windowed(&mode.write);
            if assembler.has(variant::SETTINGS) {
                assembler.windowed(&before_settings);
                assembler.settings();
                assembler.windowed(&after_settings);
            } else {
                assembler.windowed(&mode.refresh);
            }
        });
        section(flag::SYNC, &|assembler| assembler.windowed(&mode.sync));
        section(flag::SLEEP, &|assembler| assembler.steps(&mode.sleep));
    });
    let (shutdown, _) = assemble(panel, mode, frame, |assembler| {
        assembler.wait_for_anything();
        assembler.steps(&mode.sleep);
    });

    let lacking = frame.values.iter().filter(|(ink, _)| !mode.inks.contains(ink));
    let mut all_steps = panel.modes.iter().flat_map(Mode::all_steps);
    let facts = ModeSpec {
        program: Default::default(),
        shutdown: Default::default(),
        counts: mode.kind != ModeKind::Full,
        has_main_frame: frame_index == 0,
        is_windowed: mode.windowed,
        keeps_ram: panel.keeps_ram_in_sleep,
        alternates: all_steps.any(|step| matches!(step.action, Action::Alternate(_))),
        base: if frame_index == 0 { base(panel, mode) } else { 0 },
        lacks: lacking.fold(0, |mask, (_, value)| mask | 1 << value),
    };
    LoweredMode { frame: frame_index, is_extended, program, shutdown, facts }
}

/// The last codes that some steps write to each part of RAM, by opcode and first column.
fn ram_contents(panel: &Panel, steps: &[Step]) -> BTreeMap<(u8, u16), Vec<u8>> {
    let mut contents = BTreeMap::new();
    for step in Step::flatten(steps) {
        if let Action::Write(plane) = &step.action {
            let first_column = plane.columns.as_ref().map_or(0, |columns| *columns.start());
            let codes = panel.inks.iter().map(|ink| frame::code(plane, *ink));
            contents.insert((plane.opcode, first_column), codes.collect());
        }
    }
    contents
}

/// A number for the way that a partial mode needs RAM, if this mode leaves it so.
///
/// It is a hash, so that saved state does not outlive a change to the description's planes.
fn base(panel: &Panel, mode: &Mode) -> u8 {
    let needed = if mode.kind == ModeKind::Partial {
        ram_contents(panel, &mode.restore)
    } else {
        // A partial mode that lacks an ink has to find where that ink is, so it makes its own base.
        let partials = panel.modes.iter().filter(|other| {
            other.kind == ModeKind::Partial && other.inks.len() == panel.inks.len()
        });
        let left = ram_contents(panel, &mode.write);
        let mut needs = partials.map(|partial| ram_contents(panel, &partial.restore));
        needs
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
