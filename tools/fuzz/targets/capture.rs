//! Any file gives a trace that can be written and read again, or an error.
#![no_main]

use std::io::Cursor;
use std::path::Path;

use inkspec_sim::Trace;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(trace) =
        inkspec_traces::read(Cursor::new(bytes), Path::new("fuzz"), &Default::default())
    {
        assert_eq!(Trace::parse(trace.to_string()).unwrap(), trace);
    }
});
