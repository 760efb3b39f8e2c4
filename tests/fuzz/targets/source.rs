#![no_main]

#[path = "../../parsers/checks.rs"]
mod checks;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    ys::fuzzing::lay_out(data);
    if let Some(program) = checks::source(data) {
        ys::fuzzing::inspect(&program);
    }
});
