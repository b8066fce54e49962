//! The runtime behind every inkspec driver.
#![no_std]
