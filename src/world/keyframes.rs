//! Animation. Scale and translation are interpolated linearly, and rotation along a great arc of
//! the sphere of unit quaternions, so that it turns at a steady rate about one axis.

use glam::{DMat4, DQuat, DVec3};

use crate::geometry::Aabb;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Keyframe {
    pub(crate) time: f64,
    pub(crate) scale: DVec3,
    pub(crate) rotation: DQuat,
    pub(crate) translation: DVec3,
}

/// At least one key, in order of time.
#[derive(Clone, Debug)]
pub(crate) struct Keyframes(Vec<Keyframe>);

impl Keyframes {
    pub(crate) fn new(keys: Vec<Keyframe>) -> Option<Self> {
        (!keys.is_empty()).then_some(Self(keys))
    }

    pub(super) fn duration(&self) -> f64 {
        self.0[self.0.len() - 1].time
    }

    pub(super) fn at(&self, time: f64) -> DMat4 {
        let duration = self.duration();
        let wraps = duration > 0.0 && !(0.0..=duration).contains(&time);
        let time = if wraps { time.rem_euclid(duration) } else { time };
        let next = self.0.partition_point(|key| key.time <= time);
        let (from, to) = (self.0[next.saturating_sub(1)], self.0[next.min(self.0.len() - 1)]);
        let amount = if to.time > from.time { (time - from.time) / (to.time - from.time) } else { 0.0 };
        DMat4::from_scale_rotation_translation(
            from.scale.lerp(to.scale, amount),
            from.rotation.slerp(to.rotation, amount).normalize(),
            from.translation.lerp(to.translation, amount),
        )
    }

    pub(super) fn times(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|key| key.time)
    }

    /// Times within one loop that sample the motion closely: each key, and every few degrees of a turn.
    /// A straight move needs only its keys, unless it `is_combined` with other motions.
    pub(super) fn moments(&self, is_combined: bool) -> Vec<f64> {
        const DEGREES_PER_STEP: f64 = 7.5;
        /// The end of a loop is the start of the next, so the last key is approached from before.
        const JUST_BEFORE: f64 = 1.0 - 1e-9;
        let between = |pair: &[Keyframe]| {
            let (from, to) = (pair[0], pair[1]);
            let degrees = from.rotation.angle_between(to.rotation).to_degrees();
            let steps = (degrees / DEGREES_PER_STEP).ceil().max(if is_combined { 4.0 } else { 1.0 });
            (0..steps as u32).map(move |step| from.time + (to.time - from.time) * f64::from(step) / steps)
        };
        self.0.windows(2).flat_map(between).chain([self.duration() * JUST_BEFORE]).collect()
    }

    /// A box around everywhere that the animation can take `hull`, allowing for any rotation.
    pub(super) fn swept_hull(&self, hull: Aabb) -> Aabb {
        if !hull.is_bounded() {
            return hull;
        }
        let farthest_corner = hull.min.abs().max(hull.max.abs());
        let reach = |key: &Keyframe| Aabb::at(key.translation).grown((farthest_corner * key.scale).length());
        self.0.iter().map(reach).fold(Aabb::EMPTY, Aabb::union)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rotation_takes_the_shorter_arc_at_a_steady_rate_and_loops() {
        let key = |time, degrees: f64| Keyframe {
            time,
            scale: DVec3::ONE,
            rotation: DQuat::from_rotation_z(degrees.to_radians()),
            translation: DVec3::ZERO,
        };
        let keys = Keyframes::new(vec![key(0.0, 0.0), key(4.0, 240.0)]).unwrap();
        for (time, degrees) in
            [(0.0, 0.0), (1.0, -30.0), (3.0, -90.0), (4.0, -120.0), (5.0, -30.0), (-1.0, -90.0)]
        {
            let turned = keys.at(time).transform_point3(DVec3::X);
            assert!((turned.y.atan2(turned.x).to_degrees() - degrees).abs() < 1e-6, "at {time}: {turned}");
        }
    }
}
