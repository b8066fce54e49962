//! A display that knows its picture by a checksum, and tells what each update did.

mod methods;
mod settings;
mod state;

pub(crate) use self::methods::tracked_methods;
pub use self::settings::Tracked;
pub use self::state::TrackedState;
