//! What stands in for `linux` on any other system.

use std::path::Path;

use super::slides::Slides;
use super::wiring::Wiring;
use crate::failure::{Failure, Result};

const ONLY_LINUX: &str = "only Linux can drive a real panel";

pub fn drive(_: &Wiring, _: &Slides) -> Result {
    Err(Failure::Usage(ONLY_LINUX.into()))
}

pub fn read_inky_eeprom(_: &Path) -> Result<Vec<u8>> {
    Err(Failure::Usage(ONLY_LINUX.into()))
}
