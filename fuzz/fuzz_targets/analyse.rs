//! Every feature, on text of either language.

#![no_main]

use ide::Language;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let has_lambda = text.contains(['\\', 'λ']);
    let language = if has_lambda {
        Language::Lam
    } else {
        Language::Nom
    };
    nominal_fuzz::analyse(language, text);
});
