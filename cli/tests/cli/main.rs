//! The `inkspec` command, run as a user runs it.

mod boards;
mod c;
mod catalogue;
mod demos;
#[cfg(target_os = "linux")]
mod device;
mod files;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod hats;
mod images;
mod inks;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod linux;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod mock;
mod new;
mod outside;
mod replay;
mod sandbox;
mod search;
mod show;
