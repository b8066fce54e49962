//! An e-paper simulator behind embedded-hal traits.
