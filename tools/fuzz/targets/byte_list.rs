//! A list of bytes that parses comes back the same from its own text. Numbers never panic.
#![no_main]

use inkspec_codegen::literal;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let span = Default::default();
    if let Ok(bytes @ [_, ..]) = literal::bytes(text, span).as_deref() {
        assert_eq!(literal::bytes(&literal::hex(bytes), span).ok().as_deref(), Some(bytes));
    }
    let _ = (literal::integer(text), literal::code(text), literal::quantity(text, None, span));
});
