//! The reader of quotations, the printer and the documents, under notations that the input
//! declares.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| nominal_fuzz::quote(text));
