//! Deciding whether geometry that lies exactly in some planes of a volume is inside it.
//!
//! A volume includes its boundary, but two holes that touch have no boundary between them. So it is
//! not enough to count every plane as inside. What lies in some planes is in the volume if it could
//! take one small step, in any direction, and then be inside.
//!
//! ```text
//!     ##########a##########       a: a step up is inside, so it is kept
//!     ####+-----+-----+####
//!     ####|     b     |####       b: every step ends in one hole or the other
//!     ####+-----+-----+####
//! ```

use glam::DVec3;

use super::formula::Formula;
use super::plane::Plane;

/// Where more planes than this meet, the steps are too many to try, and the place counts as inside.
const MAX_PLANES: usize = 12;
/// Two directions count as parallel if the sine of their angle is at most this.
const PARALLEL: f64 = 1e-9;

/// Up to three moves, each infinitely smaller than the one before.
type SmallStep = [DVec3; 3];

/// Simplifies `formula` for geometry that lies in the planes of some leaves: those for which `lying_in` gives one.
pub(super) fn on_planes<Leaf: Copy>(
    formula: &Formula<Leaf>,
    lying_in: impl Fn(&Leaf) -> Option<Plane>,
) -> Formula<Leaf> {
    let mut normals: Vec<DVec3> = Vec::new();
    for normal in formula.leaves().iter().filter_map(|leaf| lying_in(leaf)?.normal().try_normalize()) {
        if normals.len() <= MAX_PLANES && normals.iter().all(|known| known.cross(normal).length() > PARALLEL)
        {
            normals.push(normal);
        }
    }
    let with = |holds: &dyn Fn(Plane) -> bool| {
        formula
            .substitute(&mut |leaf| lying_in(leaf).map_or(Formula::Leaf(*leaf), |plane| holds(plane).into()))
    };
    if normals.len() > MAX_PLANES {
        return with(&|_| true);
    }
    Formula::any(steps(&normals).map(|step| with(&|plane| is_inside_after(step, plane))))
}

/// A step into every cell that the planes divide the space around them into, and along every wall
/// between two: each is reached along a line where two planes meet, then along one, then off it.
fn steps(normals: &[DVec3]) -> impl Iterator<Item = SmallStep> {
    const SIGNS: [f64; 3] = [1.0, -1.0, 0.0];
    let around = |&normal: &DVec3| {
        normals.iter().flat_map(move |&other| {
            let line = normal.cross(other).normalize_or_zero();
            let moves = [line, normal.cross(line), normal];
            let choices = if normal == other { 3 } else { 27 };
            (0..choices)
                .map(move |k| [moves[0] * SIGNS[k / 9], moves[1] * SIGNS[k / 3 % 3], moves[2] * SIGNS[k % 3]])
        })
    };
    normals.iter().flat_map(around).chain([SmallStep::default()])
}

fn is_inside_after(step: SmallStep, plane: Plane) -> bool {
    let Some(normal) = plane.normal().try_normalize() else { return true };
    let leaves_by = step.into_iter().map(|along| normal.dot(along)).find(|rise| rise.abs() > PARALLEL);
    leaves_by.map_or(!plane.is_open, |rise| rise > 0.0)
}
