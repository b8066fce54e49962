//! An e-paper simulator behind embedded-hal traits.
//!
//! A [`Simulator`] hands out an SPI device, pins and a delay, each both blocking and async. It sees
//! nothing but what a driver does with them, and runs on a virtual clock. Afterwards it gives the
//! [`Picture`] on the glass, any [`Misuse`] of the controller, and the [`Trace`] of the wires.
//!
//! ```
//! use embedded_hal::{digital::OutputPin, spi::SpiDevice};
//! use inkspec_sim::{MisuseKind, Simulator};
//!
//! let sim = Simulator::new("gdew0213c38")?;
//! let (mut spi, mut dc) = (sim.spi(), sim.dc());
//!
//! // This driver powers the panel on, and forgets to power it off.
//! dc.set_low()?;
//! spi.write(&[0x04])?;
//!
//! assert_eq!(sim.finish()[0].kind, MisuseKind::SuppliesLeftOn);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod board;
mod device;
mod error;
mod glass;
#[doc(hidden)]
pub mod history;
mod line;
mod misuse;
mod parts;
mod picture;
mod ram;
mod registers;
mod replay;
mod simulator;
mod trace;

pub use board::Totals;
pub use error::Error;
#[doc(hidden)]
pub use error::LineError;
pub use glass::Handover;
#[doc(inline)]
pub use inkspec_codegen::model::Ink;
pub use line::{Line, PartError};
pub use misuse::{Misuse, MisuseKind};
pub use parts::{BareSpi, Delay, Input, Output, ReadBus, Spi, block_on};
pub use picture::{Palette, Picture};
pub use simulator::Simulator;
pub use trace::{Event, Trace};
#[doc(hidden)]
pub use trace::{capture, is_table, read_whole};
