//! What firmware asks for: a mode, and a picture to show in it.

mod kinds;
mod modes;
mod sources;

pub use self::kinds::{Area, Changes, Paged, Update, Whole};
pub use self::modes::{PartialMode, WholeMode, partial_mode, whole_mode};
pub use self::sources::Frames;
