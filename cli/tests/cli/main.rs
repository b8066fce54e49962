//! The `inkspec` command, run as a user runs it.

mod boards;
mod catalogue;
#[cfg(target_os = "linux")]
mod device;
mod files;
mod images;
mod inks;
mod new;
mod outside;
mod replay;
mod sandbox;
mod search;
mod show;
