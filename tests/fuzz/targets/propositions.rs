#![no_main]

#[path = "../../parsers/checks.rs"]
mod checks;

libfuzzer_sys::fuzz_target!(|data: &[u8]| checks::propositions(data));
