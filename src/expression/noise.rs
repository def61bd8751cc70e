//! Random numbers and noise as pure functions of their arguments, so that a scene looks the same every time.
//!
//! They are written here because the values must never change, which no crate promises.

use glam::{DVec3, dvec3};

/// From 0 up to 1, and unrelated for different seeds.
pub(super) fn random(seeds: &[f64]) -> f64 {
    if seeds.iter().any(|seed| seed.is_nan()) {
        return f64::NAN;
    }
    // Adding 0 makes -0 the same seed as 0.
    let hash = seeds.iter().fold(0, |hash, seed| split_mix(hash ^ (seed + 0.0).to_bits()));
    (hash >> 11) as f64 / (1_u64 << 53) as f64
}

/// One step of the SplitMix64 generator.
fn split_mix(state: u64) -> u64 {
    let state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let state = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let state = (state ^ state >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ state >> 31
}

/// Value noise: a random value from -1 to 1 at each whole point, and a smooth blend between them.
pub(super) fn noise(x: f64, y: f64, z: f64) -> f64 {
    let cell = dvec3(x, y, z).floor();
    let blend = (dvec3(x, y, z) - cell).map(|t| t * t * t * (t * (6.0 * t - 15.0) + 10.0));
    let share = |corner: u32| {
        let offset = DVec3::from([0, 1, 2].map(|axis| f64::from(corner >> axis & 1)));
        let weight = (offset * blend + (1.0 - offset) * (1.0 - blend)).element_product();
        weight * (2.0 * random(&(cell + offset).to_array()) - 1.0)
    };
    (0..8).map(share).sum()
}
