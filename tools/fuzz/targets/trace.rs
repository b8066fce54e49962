//! A trace, a log or a CSV that parses comes back the same from its own text.
#![no_main]

use inkspec_sim::{Error, Trace};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Trace::parse(bytes) {
        Ok(trace) => assert_eq!(Trace::parse(trace.to_string()).unwrap(), trace),
        Err(Error::Trace { line, .. }) => assert!((1..=bytes.len() + 1).contains(&line)),
        Err(other) => panic!("an error with no line: {other}"),
    }
});
