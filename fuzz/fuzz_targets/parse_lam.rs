#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| nominal_fuzz::parse(analysis::Language::Lam, text));
