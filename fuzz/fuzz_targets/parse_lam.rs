//! Parsing, reparsing and formatting of `.lam` text.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| nominal_fuzz::parse(ide::Language::Lam, text));
