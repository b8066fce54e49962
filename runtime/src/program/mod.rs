//! Programs, and the interpreter that turns them into bus operations without doing any.

mod extended;
pub mod isa;
mod needs;
mod pixels;
mod plain;
mod wait;
mod window;

pub use extended::{Extension, Step, Windowed};
pub use needs::Needs;
pub use plain::{Op, kind_of_setting};
pub use wait::Wait;

use core::ops::Range;

use crate::frame::{Format, Palette};

/// The most bytes in one write. Many DMA controllers count in 16 bits, and their HALs panic past that.
const LONGEST_WRITE: usize = 32_768;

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
    /// Whether its programs drive two chip selects.
    const HAS_TWO_SELECTS: bool = false;
}

/// What a loop must know of the wires. A display of `()` leaves that to its bus and its programs.
pub trait Wiring {
    const SELECTS_EACH_BYTE: bool;
    const HAS_TWO_SELECTS: bool;
}

impl<P: Panel> Wiring for P {
    const SELECTS_EACH_BYTE: bool = P::SELECTS_EACH_BYTE;
    const HAS_TWO_SELECTS: bool = P::HAS_TWO_SELECTS;
}

impl Wiring for () {
    const HAS_TWO_SELECTS: bool = true;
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
    /// What its programs [use](isa::uses), and those of the full mode if it can fall back on them.
    #[doc(hidden)]
    const USES: u16 = isa::uses::ALL;
}

impl<M: Mode> Needs for M {
    const USES: u16 = M::USES;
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

    /// At least the bytes of a row, in the first plane and in the last. A white row may have none.
    fn row(&mut self, old: bool, row: usize) -> [&[u8]; 2];

    /// Takes the new frame for the old one too, since a full refresh will have put it on the glass.
    fn forget_old(&mut self) {}

    /// Takes as many bytes from the start of a range as one write can carry.
    #[inline(always)]
    fn take(&mut self, old: bool, range: &mut Range<usize>) -> Option<&[u8]> {
        let mut most = range.end.checked_sub(range.start).filter(|left| *left > 0)?;
        if self.format().plane_bytes() > LONGEST_WRITE {
            most = most.min(LONGEST_WRITE);
        }
        let bytes = self.bytes(old, range.start);
        let bytes = bytes.get(..most).unwrap_or(bytes);
        range.start += bytes.len();
        // An empty run cannot happen, and still must not loop for good.
        (!bytes.is_empty()).then_some(bytes)
    }

    fn value(&mut self, old: bool, column: usize, row: usize) -> u8 {
        let format = *self.format();
        format.get((column, row), |offset| self.bytes(old, offset).first().copied().unwrap_or(0))
    }
}

/// Which instructions a mode's programs have. Most full refreshes are plain, and need no extension.
pub trait Dialect {
    type Extension<N: Needs>: Extension;
}

/// The extension that runs a mode's programs.
pub type ExtensionOf<M> = <<M as Mode>::Dialect as Dialect>::Extension<M>;

/// The dialect without windows, branches or conversion of pixels.
#[derive(Debug)]
pub struct Plain;

/// The dialect with those.
#[derive(Debug)]
pub struct Extended;

impl Dialect for Plain {
    type Extension<N: Needs> = Self;
}

impl Dialect for Extended {
    type Extension<N: Needs> = Windowed<N>;
}

impl Extension for Plain {
    type Scratch = [u8; 0];

    #[inline(always)]
    fn new(_: &Format, _: bool) -> Self {
        Self
    }
}
