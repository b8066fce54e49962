//! Programs, and the interpreter that turns them into bus operations without doing any.

mod extended;
pub mod isa;
mod job;
mod pixels;
mod wait;

pub use extended::Extended;
pub use job::{Job, Op};
pub use wait::Wait;

use crate::frame::{Format, Palette};

/// A program in each of its [variants](isa::variant).
pub type Variants<'a> = [&'a [u8]; isa::variant::COUNT];

/// A generated marker for one panel.
pub trait Panel: Sized + 'static {
    type Full: Mode<Panel = Self>;
    /// Tells its saved state from another panel's.
    const FINGERPRINT: u32;
    const PARTIALS_BETWEEN_FULL: u16;
    /// The full mode's `init`.
    const WAKE: Variants<'static>;
    /// A [wait](isa::WAIT) for idle that is long enough for anything, for each variant.
    const IDLE: Variants<'static>;
    /// Whether the controller needs chip select raised after each byte.
    const SELECTS_EACH_BYTE: bool = false;
}

/// What a loop must know of the wires. A display of `()` leaves that to its bus.
pub trait Wiring {
    const SELECTS_EACH_BYTE: bool;
}

impl<P: Panel> Wiring for P {
    const SELECTS_EACH_BYTE: bool = P::SELECTS_EACH_BYTE;
}

impl Wiring for () {
    const SELECTS_EACH_BYTE: bool = false;
}

/// Any refresh mode. Each marker in a generated driver's `modes`, such as `Partial`, has this trait.
///
/// A function that takes a [`PartialMode<M>`](crate::PartialMode) or a
/// [`WholeMode<M>`](crate::WholeMode) works for every panel that has such a mode. Only generated code
/// implements it.
pub trait Mode: 'static {
    /// The panel that has this mode.
    type Panel: Panel;
    /// The colour type of the frames that it shows.
    type Color: Palette<Panel = Self::Panel>;
    /// It serves the full mode's programs too, where this mode can fall back on those.
    #[doc(hidden)]
    type Dialect: Dialect;
    #[doc(hidden)]
    const SPEC: ModeSpec<'static>;
}

/// All that the runtime knows of a mode.
#[derive(Clone, Copy, Debug)]
pub struct ModeSpec<'a> {
    /// From waking to sleep. A partial mode's is divided into sections.
    pub program: Variants<'a>,
    /// Waits for idle, and then runs the mode's `sleep`.
    pub shutdown: Variants<'a>,
    /// Whether it counts towards the next full refresh.
    pub counts: bool,
    /// Whether it shows the full mode's kind of frame.
    pub has_main_frame: bool,
    pub is_windowed: bool,
    /// Whether RAM outlasts its `sleep`.
    pub keeps_ram: bool,
    /// Whether any mode of the panel has an `alternate` step.
    pub alternates: bool,
    /// Names how RAM holds the picture afterwards, and for a partial mode before. 0 is none.
    pub base: u8,
    /// A bit for each stored value whose ink the mode cannot show.
    pub lacks: u16,
}

/// Where a job's pixels come from.
pub trait Source {
    fn format(&self) -> &Format;

    /// At least one byte of the new or the old frame, from an offset within it. Any that lie past
    /// the end of that plane are not used.
    fn bytes(&mut self, old: bool, offset: usize) -> &[u8];

    fn byte(&mut self, old: bool, offset: usize) -> u8 {
        self.bytes(old, offset).first().copied().unwrap_or(0)
    }

    fn value(&mut self, old: bool, column: u16, row: u16) -> u8 {
        let format = *self.format();
        format.get((column.into(), row.into()), |offset| self.byte(old, offset))
    }
}

/// Which instructions a job understands. Most full refreshes are plain, and link none of the rest.
pub trait Dialect {
    fn new(format: &Format, parity: bool) -> Self;
    fn extended(&mut self) -> Option<&mut Extended>;
}

/// The dialect without windows, branches or conversion of pixels.
#[derive(Debug)]
pub struct Plain;

impl Dialect for Plain {
    #[inline(always)]
    fn new(_: &Format, _: bool) -> Self {
        Self
    }

    #[inline(always)]
    fn extended(&mut self) -> Option<&mut Extended> {
        None
    }
}
