//! Holds the descriptions against values read from their datasheets.

mod inherited;
mod ssd16xx;
mod support;
mod uc81xx;
