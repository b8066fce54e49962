//! The interpreter, which turns a program into bus operations without doing any.
//!
//! A mode's [`uses`](crate::isa::uses) and a frame's format are constants, and the code that they rule
//! out is dropped only where they are seen as such. So the large functions that test them are
//! `inline(always)`, as is the blocking loop that passes them on. Without that, and without LTO, the
//! benchmark's clock takes 2.5 kB more.

mod extended;
mod extension;
mod pixels;
mod plain;
mod source;
mod wait;
mod window;

pub use extended::Extended;
pub use extension::{Extension, Plain, Step};
pub use plain::{Op, Wiring, kind_of_setting_part};
pub use source::PixelSource;
pub use wait::Wait;
