//! E-paper drivers, generated and checked from a TOML datasheet.
//!
//! ```
//! use embedded_graphics::prelude::*;
//! use embedded_graphics::primitives::{Circle, PrimitiveStyle};
//!
//! inkspec::panel!(pub mod weather = "waa0213a2aaa6nxxx000");
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let sim = inkspec_sim::Simulator::new("waa0213a2aaa6nxxx000")?;
//! # let (spi, dc, reset, busy, delay) = (sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
//! let mut display = weather::Display::new(spi, dc, reset, busy, delay);
//! let mut frame = weather::Frame::new();
//! frame.set_rotation(inkspec::Rotation::Deg90);
//! let sun = Circle::new(Point::new(20, 20), 60);
//! sun.into_styled(PrimitiveStyle::with_fill(weather::Color::Black)).draw(&mut frame)?;
//! display.show(&frame)?; // wake, send, full refresh, supplies off, deep sleep
//! # assert!(sim.is_asleep());
//! # Ok(())
//! # }
//! ```
//!
//! No panel has been tried on hardware. Each description names the datasheet or the vendor's driver
//! that it rests on.
//!
//! # Features
//!
//! - `macros` (default): `panel!`. Turn it off when a build script or `inkspec generate` makes the driver.
//! - `defmt`: errors implement `defmt::Format`.
#![no_std]

#[cfg(feature = "macros")]
pub use inkspec_macros::panel;
#[doc(hidden)]
pub use inkspec_runtime::__v1;
#[doc(inline)]
pub use inkspec_runtime::{
    AsyncAwake, AsyncBurst, AsyncDisplay, Awake, Band, Burst, Checked, Command, Display, Error,
    Frame, OtpCommand, OutOfRange, Page, PartialMode, Ratings, Refreshing, Reply, Rotation,
    Setting, Settings, State, Timeout, TimeoutCause, TimeoutStep, Update, WholeMode, bus, checked,
    lines, units,
};
