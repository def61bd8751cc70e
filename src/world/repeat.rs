//! Repeated nodes. Runs of 2, 4, 8... copies have hulls, so a million copies are culled in a few tests.

use glam::{DMat4, DVec3, DVec4};

use crate::geometry::Aabb;

#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    pub(crate) count: u64,
    pub(crate) step: DMat4,
}

/// Up to this length, a run's hull is made from each of its copies. A box of boxes of boxes would
/// swell with every turn.
const MEASURED_COPIES: u64 = 256;

impl Repeat {
    /// Whether the hulls of the longer runs are much larger than their contents.
    pub(super) fn has_loose_hulls(&self) -> bool {
        let keeps_axes = |axis: DVec4| axis.truncate().cmpne(DVec3::ZERO).bitmask().count_ones() <= 1;
        self.count > MEASURED_COPIES
            && ![self.step.x_axis, self.step.y_axis, self.step.z_axis].into_iter().all(keeps_axes)
    }
}

/// The first 2^k copies, for each k.
#[derive(Debug, Default)]
pub(super) struct CopyRuns(Vec<CopyRun>);

#[derive(Debug)]
pub(super) struct CopyRun {
    pub(super) hull: Aabb,
    /// The transform from this run to the next one of the same length.
    pub(super) stride: DMat4,
}

impl CopyRuns {
    /// `copy_hull` gives the hull of a copy that has been moved by some power of the step.
    pub(super) fn new(repeat: &Repeat, copy_hull: impl Fn(&DMat4) -> Aabb) -> Self {
        let mut runs = vec![CopyRun { hull: copy_hull(&DMat4::IDENTITY), stride: repeat.step }];
        for level in 0..repeat.count.max(1).ilog2() {
            let CopyRun { hull, stride } = runs[level as usize];
            let second_half = if 2 << level <= MEASURED_COPIES {
                let steps = std::iter::successors(Some(stride), |step| Some(repeat.step * *step));
                steps.take(1 << level).fold(Aabb::EMPTY, |hull, step| hull.union(copy_hull(&step)))
            } else {
                hull.transformed(&stride)
            };
            runs.push(CopyRun { hull: hull.union(second_half), stride: stride * stride });
        }
        Self(runs)
    }

    /// The run of `copies`, which is a power of two.
    pub(super) fn of(&self, copies: u64) -> &CopyRun {
        debug_assert!(copies.is_power_of_two());
        &self.0[copies.ilog2() as usize]
    }

    pub(super) fn hull_of_first(&self, copies: u64) -> Aabb {
        let (mut hull, mut start) = (Aabb::EMPTY, DMat4::IDENTITY);
        for (_, run) in self.0.iter().enumerate().rev().filter(|(level, _)| copies >> level & 1 == 1) {
            hull = hull.union(run.hull.transformed(&start));
            start *= run.stride;
        }
        hull
    }
}
