//! The simulator, held against datasheets and other people's drivers.

mod bench;
mod captures;
mod glass_keys;
mod history;
mod logs;
mod misuse;
mod mode_bits;
mod other_chips;
mod parts;
mod pictures;
mod real_luts;
mod shared;
mod ssd;
mod traces;
mod uc;
mod waveforms;
mod witnesses;
