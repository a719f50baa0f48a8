//! Parsing, reparsing and formatting of `.nom` text.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| nominal_fuzz::parse(ide::Language::Nom, text));
