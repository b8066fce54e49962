//! The runtime behind every inkspec driver. Depend on the `inkspec` crate, which re-exports it.
//!
//! It knows no opcode and no controller. A generated driver holds its sequences as packed bytes; one
//! interpreter turns those into bus operations, and a blocking and an async loop carry them out.
#![no_std]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used, clippy::expect_used)]

mod aliases;
mod asynch;
mod blocking;
pub mod bus;
mod command;
mod driver;
#[doc(hidden)]
mod encode;
mod error;
mod frame;
#[doc(hidden)]
mod generated;
#[doc(hidden)]
pub mod isa;
mod last_update;
pub mod lines;
mod logo;
mod misnamed;
mod outcome;
mod panel;
#[doc(hidden)]
mod plan;
mod probe;
#[doc(hidden)]
mod program;
mod ratings;
mod state;
mod tracked;
pub mod units;
mod update;

pub use aliases::{AsyncSpiDisplay, AsyncSpiError, SpiDisplay, SpiError};
pub use asynch::{AsyncAwake, AsyncBurst, AsyncDisplay};
pub use blocking::{Awake, Burst, Display, Refreshing};
pub use command::{Checked, Command, OtpCommand, OutOfRange, Reply, Setting, Settings};
pub use error::{Error, Timeout, TimeoutCause, TimeoutStep};
pub use frame::{Band, Converted, Frame, Page, Palette, Rotation, Storage, StorageMut};
#[doc(inline)]
pub use generated::Mode;
pub use logo::Logo;
pub use outcome::{Fallback, Outcome};
pub use panel::Panel;
pub use probe::{Answer, Probe, ProbeError};
pub use ratings::Ratings;
pub use state::State;
pub use tracked::{Tracked, TrackedState};
pub use update::{PartialMode, Update, WholeMode};

/// The types that the methods of a panel's `modes` return, to name a [`Refreshing`] in a struct.
pub mod updates {
    pub use crate::update::{Area, Changes, Paged, Whole};
}

/// What generated code calls. Users commit that code, so nothing here changes: a new form is `__v2`.
#[doc(hidden)]
pub mod __v1 {
    pub use embedded_graphics_core::pixelcolor::{BinaryColor, PixelColor};

    pub use crate::command::{Data, checked};
    pub use crate::encode::{Field, Input, Operand, Relation, Run, encode, extract, quantity};
    pub use crate::frame::{Format, Ink, Palette};
    pub use crate::generated::{Mode, ModeSpec, Panel};
    pub use crate::probe::{Question, probe};
    pub use crate::program::{Extended, Plain};
    pub use crate::ratings::ratings;
    pub use crate::update::{partial_mode, whole_mode};
}

/// What the other inkspec crates call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::frame::Area;
    pub use crate::isa;
    pub use crate::plan::{Context, Plan, plan_partial, plan_whole};
    pub use crate::program::PixelSource;
}
