//! The embedded-hal parts that a driver is given. Each is both blocking and async.

mod delay;
mod pins;
mod read_bus;
mod spi;
mod timer;
mod two_selects;

pub use self::delay::Delay;
pub use self::pins::{Input, Output};
pub use self::read_bus::ReadBus;
pub use self::spi::Spi;
pub use self::timer::block_on;
pub use self::two_selects::BareSpi;
