//! What a generated driver tells the runtime of its panel and its modes.
//!
//! Committed drivers name these items and their members through `__v1`, so none can be renamed.

use crate::frame::Palette;
use crate::isa;
use crate::program::{Extension, Wiring};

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

impl<P: Panel> Wiring for P {
    const SELECTS_EACH_BYTE: bool = P::SELECTS_EACH_BYTE;
    const HAS_TWO_SELECTS: bool = P::HAS_TWO_SELECTS;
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
    /// What runs the instructions that are not plain, in its programs and in any that it falls back on.
    #[doc(hidden)]
    type Dialect: Extension;
    #[doc(hidden)]
    const SPEC: ModeSpec<'static>;
    /// What its programs [use](isa::uses), and those of the full mode if it can fall back on them.
    #[doc(hidden)]
    const USES: u16 = isa::uses::ALL;
}

/// All that the runtime knows of a mode.
#[derive(Clone, Copy, Debug)]
pub struct ModeSpec<'a> {
    /// From waking to sleep. A partial mode's is divided into sections.
    pub program: Variants<'a>,
    /// Waits for idle, and then runs the mode's `sleep`.
    pub shutdown: Variants<'a>,
    /// Whether it counts towards the next full refresh, as a fast or a partial one does.
    pub counts: bool,
    /// Whether it shows the full mode's kind of frame.
    pub has_main_frame: bool,
    pub is_windowed: bool,
    /// Whether RAM outlasts its `sleep`.
    pub keeps_ram: bool,
    /// Whether any mode of the panel has an `alternate` step.
    pub alternates: bool,
    /// Identifies the planes and codes in which RAM holds the picture after this mode. A partial
    /// mode needs the same beforehand. 0 if RAM is of no use to a partial refresh.
    pub base: u8,
    /// A bit for each stored value whose ink the mode cannot show.
    pub lacks: u16,
}
