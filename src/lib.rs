//! E-paper drivers, generated and checked from a TOML datasheet.
#![no_std]
