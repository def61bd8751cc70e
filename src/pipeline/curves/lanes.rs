//! The arithmetic of flattening, for four pieces at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, mask64x4};
use glam::DVec3;

use super::TOLERANCE;
use crate::pipeline::viewport::Viewport;

/// The x, y, z and w of four points.
pub(super) type Homogeneous<S> = [f64x4<S>; 4];

#[inline(always)]
pub(super) fn midpoints<S: Simd>(a: Homogeneous<S>, b: Homogeneous<S>) -> Homogeneous<S> {
    [(a[0] + b[0]) * 0.5, (a[1] + b[1]) * 0.5, (a[2] + b[2]) * 0.5, (a[3] + b[3]) * 0.5]
}

#[inline(always)]
pub(super) fn are_flat<S: Simd, const N: usize, const AFFINE: bool>(
    controls: &[Homogeneous<S>; N],
    size: DVec3,
) -> mask64x4<S> {
    let start = scaled(divided_by_w::<S, AFFINE>(controls[0]), size);
    let chord = difference(scaled(divided_by_w::<S, AFFINE>(controls[N - 1]), size), start);
    let length_squared = dot(chord, chord).max(f64::MIN_POSITIVE);
    let mut are_flat = mask64x4::splat(length_squared.token(), true);
    for point in &controls[1..N - 1] {
        let offset = difference(scaled(divided_by_w::<S, AFFINE>(*point), size), start);
        let share = (dot(offset, chord) / length_squared).max(0.0).min(1.0);
        let away = difference(offset, [chord[0] * share, chord[1] * share, chord[2] * share]);
        are_flat &= dot(away, away).simd_le(TOLERANCE * TOLERANCE);
    }
    are_flat
}

/// The x, y and z of four points.
type Cartesian<S> = [f64x4<S>; 3];

#[inline(always)]
fn divided_by_w<S: Simd, const AFFINE: bool>([x, y, z, w]: Homogeneous<S>) -> Cartesian<S> {
    if AFFINE {
        return [x, y, z];
    }
    let scale = f64x4::splat(x.token(), 1.0) / w;
    [x * scale, y * scale, z * scale]
}

/// A raster's T2 only scales and shifts.
#[inline(always)]
pub(super) fn on_device<S: Simd, const AFFINE: bool>(
    Viewport { t2, .. }: &Viewport,
    points: Homogeneous<S>,
) -> Cartesian<S> {
    let [x, y, z] = divided_by_w::<S, AFFINE>(points);
    [x * t2.x_axis.x + t2.w_axis.x, y * t2.y_axis.y + t2.w_axis.y, z * t2.z_axis.z + t2.w_axis.z]
}

#[inline(always)]
fn scaled<S: Simd>([x, y, z]: Cartesian<S>, by: DVec3) -> Cartesian<S> {
    [x * by.x, y * by.y, z * by.z]
}

#[inline(always)]
fn difference<S: Simd>(a: Cartesian<S>, b: Cartesian<S>) -> Cartesian<S> {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
fn dot<S: Simd>(a: Cartesian<S>, b: Cartesian<S>) -> f64x4<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
