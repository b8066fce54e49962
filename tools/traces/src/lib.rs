//! What the command line does with traces: read them in words, compare them, and make panels of them.

mod decode;
mod diff;
mod difference;
mod import;
mod own_driver;
mod pictures;
mod read;
mod report;
mod settings;

pub use decode::decode;
pub use diff::{compare, diff};
pub use difference::{Difference, Moment, Place, Subject};
pub use import::{Imported, Request, import};
pub use pictures::{is_in_patch_b, picture_a};
pub use read::read;
pub use report::report;
