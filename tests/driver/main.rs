//! Generated drivers, run on the simulator.

mod archive;
mod boards;
mod colours;
mod commands;
mod drawing;
mod faults;
mod generic;
mod language;
mod linking;
mod memory;
mod modes;
mod power;
mod probe;
mod random;
mod rough;
mod rough_random;
mod search;
mod support;
mod tasks;
mod timing;
mod tracked;
mod transfers;
mod two_selects;
mod windows;

inkspec::panel!(mod winstar = "waa0213a2aaa6nxxx000");
inkspec::panel!(mod seengreat = "seengreat-2in13-rbw");
inkspec::panel!(mod epa = "epa128296a101a");
inkspec::panel!(mod microtips = "mt-depg0583rwu790f2");
inkspec::panel!(mod c38 = "gdew0213c38");
inkspec::panel!(mod wide = "tests/driver/panels/wide.toml");
inkspec::panel!(mod bytewise = "tests/driver/panels/bytewise.toml");
inkspec::panel!(mod carried = "tests/driver/panels/carried.toml");
inkspec::panel!(mod cascade = "tests/driver/panels/cascade.toml");
inkspec::panel!(mod crooked = "tests/driver/panels/crooked.toml");
inkspec::panel!(mod halves = "tests/driver/panels/halves.toml");
inkspec::panel!(mod branching = "tests/driver/panels/branching.toml");
