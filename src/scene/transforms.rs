//! Transforms, keyframes and clip volumes, checked and made into matrices and planes.

use glam::{DMat3, DMat4, DQuat, DVec3, DVec4, dvec3};

use super::checks::Mistake;
use super::schema::{KeyframeSpec, Transform, VolumeSpec};
use super::values::Values;
use crate::clip::Volume;
use crate::error::Error;
use crate::limits;
use crate::mistakes::{each, try_all};
use crate::notation::{Located, Real, Vector};
use crate::world::{Keyframe, Keyframes};

/// The product of a list of transforms, of which the first acts first.
pub(super) fn compose(source: &str, values: Values<'_>, list: &[Located<Transform>]) -> Result<DMat4, Error> {
    let matrices =
        each(list.iter().map(|transform| transform.checked(source, |transform| matrix(values, transform))))?;
    list.iter().zip(matrices).try_fold(DMat4::IDENTITY, |earlier, (transform, matrix)| {
        transform.checked(source, |_| match product(matrix, earlier) {
            product if product.is_finite() => Ok(product),
            _ => Err("these transforms multiply to numbers that are not finite".to_owned().into()),
        })
    })
}

/// An entry that cancels to within rounding becomes 0, so that moves by 0.1, 0.2 and -0.3 end where they began.
fn product(later: DMat4, earlier: DMat4) -> DMat4 {
    let entries = (later * earlier).to_cols_array();
    let terms = (later.abs() * earlier.abs()).to_cols_array();
    let is_noise = |k: usize| entries[k].abs() < 4.0 * f64::EPSILON * terms[k];
    DMat4::from_cols_array(&std::array::from_fn(|k| if is_noise(k) { 0.0 } else { entries[k] }))
}

fn matrix(values: Values<'_>, transform: &Transform) -> Result<DMat4, Mistake> {
    Ok(match transform {
        Transform::Translate(x, y, z) => {
            DMat4::from_translation(dvec3(values.real(x)?, values.real(y)?, values.real_or(z, 0.0)?))
        }
        Transform::Scale(all, None, _) => DMat4::from_diagonal(DVec3::splat(values.real(all)?).extend(1.0)),
        Transform::Scale(x, Some(y), z) => {
            DMat4::from_diagonal(DVec4::new(values.real(x)?, values.real(y)?, values.real_or(z, 1.0)?, 1.0))
        }
        Transform::Shear { xy, xz, yx, yz, zx, zy } => {
            let [xy, xz, yx, yz, zx, zy] = [xy, xz, yx, yz, zx, zy].map(|amount| values.real_or(amount, 0.0));
            DMat4::from_mat3(DMat3::from_cols(
                dvec3(1.0, yx?, zx?),
                dvec3(xy?, 1.0, zy?),
                dvec3(xz?, yz?, 1.0),
            ))
        }
        Transform::Matrix(x, y, z, w) => {
            let [x, y, z, w] = [x, y, z, w].map(|row| values.reals(row));
            DMat4::from_cols_array_2d(&[x?, y?, z?, w?]).transpose()
        }
        Transform::Shadow { light, plane } => {
            let plane = plane.as_ref().map_or(Ok(DVec4::Y.into()), |plane| values.reals(plane))?;
            shadow(values.point(light)?, plane.into())?
        }
        _ => {
            // A quarter turn comes out with 1e-16 for 0, which would tip a flat shape out of its plane.
            let snapped =
                |entry: f64| if (entry - entry.round()).abs() < 1e-15 { entry.round() } else { entry };
            DMat4::from_cols_array(
                &DMat4::from_quat(rotation(values, transform)?).to_cols_array().map(snapped),
            )
        }
    })
}

fn rotation(values: Values<'_>, transform: &Transform) -> Result<DQuat, Mistake> {
    let about = |axis: DVec3, degrees: &Real| {
        Ok(DQuat::from_axis_angle(axis, (values.real(degrees)? % 720.0).to_radians()))
    };
    match transform {
        Transform::RotateX(degrees) => about(DVec3::X, degrees),
        Transform::RotateY(degrees) => about(DVec3::Y, degrees),
        Transform::RotateZ(degrees) => about(DVec3::Z, degrees),
        Transform::Rotate { axis, degrees } => about(values.direction("axis", axis)?, degrees),
        Transform::Quaternion(x, y, z, w) => {
            let cause = "a quaternion must not be zero; the one that does not turn is (0, 0, 0, 1)";
            let unit = DVec4::new(values.real(x)?, values.real(y)?, values.real(z)?, values.real(w)?)
                .try_normalize()
                .ok_or_else(|| cause.to_owned())?;
            Ok(DQuat::from_vec4(unit))
        }
        _ => Err("`rotate` must be RotateX, RotateY, RotateZ, Rotate or Quaternion".to_owned().into()),
    }
}

/// Takes a point P to where the line from the light L through it meets the plane:
/// `(plane . L) P - (plane . P) L`. Its w is positive while P is nearer to the plane than L is.
fn shadow(light: DVec4, plane: DVec4) -> Result<DMat4, Mistake> {
    let light = if light.w < 0.0 { -light } else { light };
    let height = plane.dot(light);
    if plane.truncate() == DVec3::ZERO {
        let cause = "`plane` is (a, b, c, d), and its normal (a, b, c) must not be zero";
        return Err(Mistake::in_field("plane", cause));
    }
    if height == 0.0 {
        let cause = "the light lies in the plane, so it casts no shadow there; move it off";
        return Err(Mistake::in_field("light", cause));
    }
    let [x, y, z, w] = [0, 1, 2, 3].map(|axis| DVec4::AXES[axis] - light * (plane[axis] / height));
    Ok(DMat4::from_cols(x, y, z, w))
}

pub(super) fn keyframes(
    source: &str,
    values: Values<'_>,
    list: &[Located<KeyframeSpec>],
) -> Result<Option<Keyframes>, Error> {
    let key = |(index, written): (usize, &Located<KeyframeSpec>)| {
        let key = &written.value;
        let previous = list[..index].last().and_then(|previous| values.real(&previous.value.time).ok());
        let turn = |rotate: &Located<Transform>| rotate.checked(source, |rotate| rotation(values, rotate));
        try_all!(
            time = written.checked(source, |key| key_time(values.real(&key.time)?, previous)),
            scale = written.checked(source, |key| key
                .scale
                .as_ref()
                .map_or(Ok(DVec3::ONE), |scale| values.vector(scale, 1.0))),
            rotation = key.rotate.as_ref().map_or(Ok(DQuat::IDENTITY), turn),
            translation = written.checked(source, |key| values.vector_or(&key.translate, DVec3::ZERO)),
        );
        Ok(Keyframe { time, scale, rotation, translation })
    };
    each(list.iter().enumerate().map(key)).map(Keyframes::new)
}

/// The first keyframe whose rotation is a whole number of turns from the one before, so that nothing would move.
pub(super) fn first_whole_turn<'a>(
    values: Values<'_>,
    list: &'a [Located<KeyframeSpec>],
) -> Option<&'a Located<KeyframeSpec>> {
    let turn = |key: &Located<KeyframeSpec>| match key.value.rotate.as_ref().map(|rotate| &rotate.value) {
        None => Some((DQuat::IDENTITY, 0.0)),
        Some(
            written @ (Transform::RotateX(degrees)
            | Transform::RotateY(degrees)
            | Transform::RotateZ(degrees)
            | Transform::Rotate { degrees, .. }),
        ) => Some((rotation(values, written).ok()?, values.real(degrees).ok()?)),
        Some(_) => None,
    };
    let is_whole_turn = |pair: &&[Located<KeyframeSpec>]| {
        let (Some((from, start)), Some((to, end))) = (turn(&pair[0]), turn(&pair[1])) else { return false };
        (end - start).abs() > 180.0 && from.dot(to).abs() > 1.0 - 1e-12
    };
    list.windows(2).find(is_whole_turn).map(|pair| &pair[1])
}

fn key_time(time: f64, previous: Option<f64>) -> Result<f64, Mistake> {
    let cause = match previous {
        _ if time < 0.0 => format!("the time of a keyframe must be 0 or more, not {time}"),
        Some(previous) if time <= previous => {
            format!("keyframes must be in order of increasing time, but {time} comes after {previous}")
        }
        _ => return Ok(time),
    };
    Err(Mistake::in_field("time", cause))
}

pub(super) fn clip(source: &str, values: Values<'_>, clip: &Located<VolumeSpec>) -> Result<Volume, Error> {
    if plane_count(&clip.value) > limits::PLANES {
        let cause = format!("this volume is past the limit of {} planes", limits::PLANES);
        return Err(clip.at.error(source, &[], cause));
    }
    Ok(volume(source, values, clip)?.with_both_bodies())
}

fn plane_count(volume: &VolumeSpec) -> usize {
    match volume {
        VolumeSpec::HalfSpace { .. } => 1,
        VolumeSpec::Box { .. } => 6,
        VolumeSpec::All(parts) | VolumeSpec::Any(parts) => {
            parts.iter().map(|part| plane_count(&part.value)).sum()
        }
        VolumeSpec::Built(volume) => volume.planes().len(),
        VolumeSpec::Not(inner) => plane_count(&inner.value),
    }
}

fn volume(source: &str, values: Values<'_>, written: &Located<VolumeSpec>) -> Result<Volume, Error> {
    let volumes = |parts: &[Located<VolumeSpec>]| each(parts.iter().map(|part| volume(source, values, part)));
    match &written.value {
        VolumeSpec::HalfSpace { point, normal } => written.checked(source, |_| {
            let (point, normal) =
                (values.vector_or(point, DVec3::ZERO)?, values.direction("normal", normal)?);
            Ok(Volume::half_space(point.into(), normal.into()))
        }),
        VolumeSpec::Box { min, max } => written.checked(source, |_| cuboid(values, min, max)),
        VolumeSpec::All(parts) => volumes(parts).map(Volume::all),
        VolumeSpec::Any(parts) => volumes(parts).map(Volume::any),
        VolumeSpec::Built(volume) => Ok(volume.clone()),
        VolumeSpec::Not(inner) => Ok(volume(source, values, inner)?.complement()),
    }
}

/// A box whose corners are both written without z has no limit in z.
fn cuboid(values: Values<'_>, min: &Vector, max: &Vector) -> Result<Volume, Mistake> {
    let (low, high) = (values.vector(min, 0.0)?, values.vector(max, 0.0)?);
    if !low.cmple(high).all() {
        return Err(Mistake::in_field("min", "`min` must not be more than `max` on any axis"));
    }
    if min.0.len() + max.0.len() > 4 {
        return Ok(Volume::cuboid(low.into(), high.into()));
    }
    let sides = [(low, DVec3::X), (high, DVec3::NEG_X), (low, DVec3::Y), (high, DVec3::NEG_Y)];
    Ok(Volume::all(sides.map(|(point, normal)| Volume::half_space(point.into(), normal.into()))))
}
