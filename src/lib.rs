//! E-paper drivers, generated and checked from a TOML datasheet.
//!
//! `panel!` declares a module that holds one panel's driver. The types there are short names for this
//! crate's, so their methods are listed here, on [`Display`], [`AsyncDisplay`] and [`Frame`].
//!
//! # Showing a frame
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
//! # Naming the display
//!
//! [`SpiDisplay`] takes the parts in the order that `new` does, and [`SpiError`] is its error.
//!
//! ```
//! # use inkspec_sim::{Delay, Input, Output, Spi};
//! inkspec::panel!(mod weather = "waa0213a2aaa6nxxx000");
//!
//! struct Station {
//!     display: weather::SpiDisplay<Spi, Output, Output, Input, Delay>,
//!     frame: weather::Frame,
//! }
//!
//! impl Station {
//!     fn refresh(&mut self) -> Result<(), inkspec::SpiError<Spi, Output, Output, Input>> {
//!         self.display.show(&self.frame)
//!     }
//! }
//! # fn main() {}
//! ```
//!
//! # One function for any panel
//!
//! [`Panel`], [`Mode`], [`Palette`], [`Storage`] and [`StorageMut`] are the bounds of generic code.
//!
//! ```
//! use embedded_graphics::{pixelcolor::Rgb888, prelude::*, primitives::Rectangle};
//! use inkspec::{Frame, Panel, SpiDisplay, SpiError, StorageMut};
//! # use inkspec_sim::{Delay, Input, Output, Spi};
//!
//! fn warn<P: Panel>(
//!     display: &mut SpiDisplay<P, Spi, Output, Output, Input, Delay>,
//!     frame: &mut Frame<P::Color, impl StorageMut>,
//! ) -> Result<(), SpiError<Spi, Output, Output, Input>> {
//!     let bar = Rectangle::new(Point::zero(), Size::new(P::WIDTH, 16));
//!     let Ok(()) = frame.nearest::<Rgb888>().fill_solid(&bar, Rgb888::RED); // or else black
//!     display.show(frame)
//! }
//! ```
//!
//! # Evidence
//!
//! No panel has been tried on hardware. Each description names the datasheet or the vendor's driver
//! that it rests on.
//!
//! # Features
//!
//! - `macros` (default): `panel!` and `board!`. Turn it off when a build script or `inkspec generate`
//!   makes the driver.
//! - `pictures`: `logo!` and `screen!`, which turn image files into constants at build time.
//! - `defmt`: errors implement `defmt::Format`.
#![no_std]

#[cfg(feature = "macros")]
pub use inkspec_macros::{board, panel};
#[cfg(feature = "pictures")]
pub use inkspec_picture_macros::{logo, screen};
#[doc(hidden)]
pub use inkspec_runtime::__v1;
#[cfg(feature = "pictures")]
#[doc(inline)]
pub use inkspec_runtime::Logo;
#[doc(inline)]
pub use inkspec_runtime::{
    Answer, AsyncAwake, AsyncBurst, AsyncDisplay, AsyncSpiDisplay, AsyncSpiError, Awake, Band,
    Burst, Checked, Command, Converted, Display, Error, Fallback, Frame, Mode, OtpCommand,
    OutOfRange, Outcome, Page, Palette, Panel, PartialMode, Probe, ProbeError, Ratings, Refreshing,
    Reply, Rotation, Setting, Settings, SpiDisplay, SpiError, State, Storage, StorageMut, Timeout,
    TimeoutCause, TimeoutStep, Tracked, TrackedState, Update, WholeMode, bus, checked, lines,
    units, updates,
};

#[cfg(doctest)]
#[doc = include_str!("README.md")]
struct Readme;
