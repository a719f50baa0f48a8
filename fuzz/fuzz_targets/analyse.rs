#![no_main]

use ide::Language;

libfuzzer_sys::fuzz_target!(|text: &str| {
    nominal_fuzz::analyse(
        if text.contains(['\\', 'λ']) {
            Language::Lam
        } else {
            Language::Nom
        },
        text,
    );
});
