//! The proof reader, and the checker's readers and rules behind it.
//!
//! An input is a whole proof file, or else a problem, a zero byte and records, which get their checksum here.
#![no_main]

use beleg_proof_format::MAGIC;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let proof = match bytes.iter().position(|&byte| byte == 0) {
        Some(zero) if bytes[0] != MAGIC[0] => beleg_fuzz::frame(&bytes[..zero], &bytes[zero + 1..]),
        _ => bytes.to_vec(),
    };
    if let Err(error) = beleg_tests::verify(&proof) {
        assert!(error.to_string().len() < 10_000, "{error}");
    }
});
