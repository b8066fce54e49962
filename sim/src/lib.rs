//! An e-paper simulator behind embedded-hal traits.
//!
//! A [`Simulator`] hands out an SPI device, pins and a delay, each both blocking and async. It sees
//! nothing but what a driver does with them, and runs on a virtual clock. Afterwards it gives the
//! [`Picture`] on the glass, any [`Misuse`] of the controller, and the [`Trace`] of the wires.

mod board;
mod device;
mod error;
mod glass;
#[doc(hidden)]
pub mod history;
mod misuse;
mod parts;
#[doc(hidden)]
pub mod photo;
mod picture;
mod replay;
mod simulator;
#[doc(hidden)]
pub mod tools;
mod trace;

pub use board::Totals;
pub use device::Handover;
pub use error::Error;
#[doc(inline)]
pub use inkspec_codegen::model::Ink;
pub use misuse::{Misuse, MisuseKind};
pub use parts::{Delay, Input, Line, Output, PartError, ReadBus, Spi, block_on};
pub use picture::{Palette, Picture};
pub use simulator::Simulator;
pub use trace::{Event, Trace};
