//! Turning an image file into a picture that a panel can show, and the test card.

mod bitmap;
mod card;
mod colours;
mod dither;
mod fit;
mod light;
mod logo;
mod mix;
mod nearest;
mod read;
mod screen;

pub use self::bitmap::Bitmap;
pub use self::card::{before_partial, test_card};
pub use self::colours::Colours;
pub use self::fit::{Fitting, rotation};
pub use self::logo::{Logo, LogoFitting};
pub use self::read::read;
pub use self::screen::prepare;
