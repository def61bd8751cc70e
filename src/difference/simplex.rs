//! Points, segments and triangles, and the search for the nearest of many.

use glam::DVec3;

use crate::geometry::{Aabb, Bvh, BvhNode, distance_to_segment, sides};

const LEAF_SIZE: usize = 6;

/// A point, a segment or a triangle. The corners that it lacks repeat its last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Simplex(pub(super) [DVec3; 3]);

/// The points whose dot product with `normal` is `offset`.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    normal: DVec3,
    offset: f64,
}

impl Plane {
    pub(super) fn through(point: DVec3, normal: DVec3) -> Self {
        let normal = normal.normalize_or_zero();
        Self { normal, offset: normal.dot(point) }
    }

    pub(super) fn height_of(self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }
}

impl Simplex {
    pub(super) fn new(corners: &[DVec3]) -> Self {
        Self([0, 1, 2].map(|index| corners[index.min(corners.len() - 1)]))
    }

    pub(super) fn corners(&self) -> &[DVec3] {
        let [a, b, c] = self.0;
        &self.0[..if b != c { 3 } else { 1 + usize::from(a != b) }]
    }

    pub(super) fn hull(&self) -> Aabb {
        let [a, b, c] = self.0;
        Aabb { min: a.min(b).min(c), max: a.max(b).max(c) }
    }

    fn normal(&self) -> DVec3 {
        (self.0[1] - self.0[0]).cross(self.0[2] - self.0[0])
    }

    pub(super) fn distance_to(&self, point: DVec3) -> f64 {
        let normal = self.normal();
        let is_over = sides(&self.0).all(|[from, to]| (to - from).cross(point - from).dot(normal) > 0.0);
        if is_over {
            return normal.dot(point - self.0[0]).abs() / normal.length();
        }
        sides(&self.0).map(|side| distance_to_segment(side, point)).fold(f64::INFINITY, f64::min)
    }

    /// The distance from a triangle's plane. It is 0 for a segment or a point.
    pub(super) fn height_of(&self, point: DVec3) -> f64 {
        Plane::through(self.0[0], self.normal()).height_of(point).abs()
    }

    /// The planes between which a point is nearest to the inside of the simplex, and not to its border.
    pub(super) fn side_planes(&self) -> impl Iterator<Item = Plane> {
        let normal = self.normal();
        let across = move |side: DVec3| if normal == DVec3::ZERO { side } else { normal.cross(side) };
        sides(&self.0).map(move |[from, to]| Plane::through(from, across(to - from)))
    }
}

pub(super) struct SimplexTree {
    pub(super) simplices: Vec<Simplex>,
    bvh: Bvh<()>,
    /// One for each node of `bvh`.
    slabs: Vec<Option<Slab>>,
}

/// The space between two parallel planes. The boxes of a fan of slivers all overlap, but their slabs do not.
struct Slab {
    plane: Plane,
    heights: [f64; 2],
}

impl Slab {
    /// A slab along the longest side of one of the simplices, if that side is about as long as their box.
    fn around(simplices: &[Simplex], hull: &Aabb) -> Option<Self> {
        let sample = &simplices[simplices.len() / 2];
        let length = |[from, to]: &[DVec3; 2]| from.distance(*to);
        let (side, plane) = sides(&sample.0)
            .zip(sample.side_planes())
            .max_by(|a, b| length(&a.0).total_cmp(&length(&b.0)))?;
        (simplices.len() > LEAF_SIZE && length(&side) > 0.5 * hull.size().max_element()).then(|| {
            let heights =
                simplices.iter().flat_map(|simplex| simplex.0).map(|corner| plane.height_of(corner));
            Self {
                plane,
                heights: heights
                    .fold([0.0; 2], |[low, high]: [f64; 2], height| [low.min(height), high.max(height)]),
            }
        })
    }

    fn distance_to(&self, point: DVec3) -> f64 {
        let height = self.plane.height_of(point);
        (self.heights[0] - height).max(height - self.heights[1]).max(0.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Nearest {
    pub(super) index: usize,
    pub(super) distance: f64,
    /// How many simplices and boxes the search tested.
    pub(super) tests: usize,
}

impl SimplexTree {
    pub(super) fn new(mut simplices: Vec<Simplex>) -> Self {
        sort_by_halving(&mut simplices);
        let hull_of = |run: std::ops::Range<usize>| {
            simplices[run].iter().map(Simplex::hull).fold(Aabb::EMPTY, Aabb::union)
        };
        let bvh = Bvh::by_halving(simplices.len(), LEAF_SIZE, hull_of);
        let slabs =
            bvh.nodes().map(|node| Slab::around(&simplices[node.items.clone()], &node.hull)).collect();
        Self { simplices, bvh, slabs }
    }

    /// The simplex nearest to `point`, or one that `precision` takes to be as near. The search starts from the
    /// one at `guess`.
    pub(super) fn nearest(&self, point: DVec3, guess: usize, precision: Precision) -> Nearest {
        let mut best = Nearest { index: guess, distance: self.simplices[guess].distance_to(point), tests: 1 };
        let gap = |hull: &Aabb| point.distance_squared(point.max(hull.min).min(hull.max));
        let gap_to_node = |node: &BvhNode<()>| {
            self.slabs[node.index()]
                .as_ref()
                .map_or(0.0, |slab| slab.distance_to(point).powi(2))
                .max(gap(&node.hull))
        };
        let is_backwards =
            |first: &BvhNode<()>, second: &BvhNode<()>| gap_to_node(second) < gap_to_node(first);
        let mut reach = precision.reach(best.distance).powi(2);
        self.bvh.visit_in_order(is_backwards, &(), |node, ()| {
            best.tests += 1;
            if gap_to_node(node) >= reach {
                return None;
            }
            for index in if node.leaf.is_some() { node.items.clone() } else { 0..0 } {
                let simplex = &self.simplices[index];
                best.tests += 1;
                if gap(&simplex.hull()) < reach && simplex.height_of(point).powi(2) < reach {
                    let distance = simplex.distance_to(point);
                    if distance < best.distance {
                        (best.index, best.distance, reach) =
                            (index, distance, precision.reach(distance).powi(2));
                    }
                }
            }
            Some(())
        });
        best
    }
}

/// Which distances a search need not tell apart.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// Any distance up to this is as good as 0.
    pub(super) zero: f64,
    /// Any distance from the first of these to the second is as good as another.
    pub(super) alike: [f64; 2],
}

impl Precision {
    /// How near a simplex has to be to matter, once one has been found at `distance`.
    fn reach(self, distance: f64) -> f64 {
        match distance {
            _ if distance <= self.zero => 0.0,
            _ if distance <= self.alike[1] => distance.min(self.alike[0]),
            _ => distance,
        }
    }
}

/// Orders the simplices so that each half of the list, and of its halves, lies on one side of a plane.
fn sort_by_halving(simplices: &mut [Simplex]) {
    const SAMPLES: usize = 64;
    const MIN_PARALLEL: usize = 4096;
    if simplices.len() <= LEAF_SIZE {
        return;
    }
    let position = |simplex: &Simplex| simplex.0[0] + simplex.0[1] + simplex.0[2];
    let samples = simplices.iter().step_by(simplices.len().div_ceil(SAMPLES));
    let axis = samples
        .map(|simplex| Aabb::at(position(simplex)))
        .fold(Aabb::EMPTY, Aabb::union)
        .size()
        .max_position();
    let middle = simplices.len() / 2;
    simplices.select_nth_unstable_by(middle, |a, b| position(a)[axis].total_cmp(&position(b)[axis]));
    let (first, second) = simplices.split_at_mut(middle);
    if middle < MIN_PARALLEL {
        [first, second].into_iter().for_each(sort_by_halving);
    } else {
        rayon::join(|| sort_by_halving(first), || sort_by_halving(second));
    }
}
