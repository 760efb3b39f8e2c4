//! The `random` constant.

use super::Value;

/// An integer from 0 to 2³¹ − 1, small enough to multiply. Runs with `--seed` depend on this
/// function never changing.
pub(crate) fn random(seed: u64, site: u32) -> Value {
    let bits = mix(mix(seed) ^ u64::from(site));
    Value::Integer((bits >> 33) as i64)
}

/// One step of SplitMix64.
fn mix(state: u64) -> u64 {
    let mut bits = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
