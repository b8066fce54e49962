//! The simulator, held against datasheets and other people's drivers.

mod bench;
mod captures;
mod glass_keys;
mod history;
mod misuse;
mod other_chips;
mod parts;
mod pictures;
mod shared;
mod ssd;
mod traces;
mod uc;
mod waveforms;
mod witnesses;
