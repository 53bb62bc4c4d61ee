#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    frusta::internals::fuzz::paste(bytes);
});
