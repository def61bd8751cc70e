//! Which parts of one shape are far from another, and how far the farthest point is: the one-sided Hausdorff distance.
//!
//! The distance to one simplex is convex, so over a convex piece it is greatest at a corner. That bounds the distance
//! from the piece to the whole other shape. A piece whose bound decides nothing is cut by a plane through a side of the
//! nearest simplex, so a flat face that was triangulated in another way is settled exactly, in a few cuts.

use std::collections::{BinaryHeap, VecDeque};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use glam::DVec3;
use rayon::iter::ParallelIterator;
use rayon::slice::ParallelSlice;
use rustc_hash::FxHashSet;

use super::simplex::{Plane, Precision, Simplex, SimplexTree};
use crate::geometry::{Aabb, sides};

/// How many box and distance tests the cutting of all the simplices may take. Each simplex gets a share by its size.
/// Once a share is spent, the remaining pieces are judged by their middle and one corner.
const TESTS: f64 = 1e7;
/// How many simplices are measured first, for a lower bound on the result. Distances below that bound need not be exact.
const SAMPLES: usize = 500;
/// How many pieces the final search for the farthest point starts from.
const CANDIDATES: usize = 100_000;
/// How many box and distance tests the final search may take.
const REFINING_TESTS: usize = 3_000_000;
/// The relative error at which the final search stops.
const PRECISION: f64 = 1e-4;
/// The most simplices in one parallel task.
const CHUNK: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// A point farther than this from the other shape has changed.
    pub(super) tolerance: f64,
    /// Distances below this are not told apart.
    pub(super) noise: f64,
    /// The border of a change is found to within this.
    pub(super) resolution: f64,
}

/// The result of measuring one shape against another.
#[derive(Default)]
pub(super) struct Excess {
    /// The simplices that are at least partly unchanged.
    pub(super) kept: Vec<Simplex>,
    pub(super) changed: Vec<Simplex>,
    pub(super) distance: f64,
    /// The pieces that may have a point at more than `distance`.
    candidates: Vec<Piece>,
}

/// A convex part of a simplex.
struct Piece {
    corners: Vec<DVec3>,
    /// The simplex of the other shape that is nearest to the middle, and how far it is from there.
    nearest: usize,
    at_middle: f64,
    /// Some point of the piece is this far from the other shape, and none is farther than `at_most`.
    at_least: f64,
    at_most: f64,
}

pub(super) fn excess(own: &[Simplex], other: &SimplexTree, thresholds: Thresholds) -> Excess {
    if other.simplices.is_empty() {
        return Excess {
            changed: own.to_vec(),
            distance: if own.is_empty() { 0.0 } else { f64::INFINITY },
            ..Excess::default()
        };
    }
    // An edit usually leaves most of a file exactly as it was.
    let identical: FxHashSet<u64> = other.simplices.iter().map(fingerprint).collect();
    let size = |simplex: &Simplex| simplex.hull().size().max_element();
    let is_new = |simplex: &&Simplex| !identical.contains(&fingerprint(simplex));
    let tests_per_length = TESTS / own.iter().filter(is_new).map(size).sum::<f64>();
    let search = |known: f64| Search { other, thresholds, known, guess: 0, tests: 0 };
    let samples = own.iter().step_by(own.len() / SAMPLES + 1).filter(is_new);
    let known =
        samples.map(|simplex| search(0.0).measure(simplex.corners().to_vec()).at_least).fold(0.0, f64::max);
    let of_chunk = |chunk: &[Simplex]| {
        let (mut found, mut search) = (Excess { distance: known, ..Excess::default() }, search(known));
        for simplex in chunk {
            if !is_new(&simplex) {
                found.kept.push(*simplex);
            } else {
                search.classify(simplex, (tests_per_length * size(simplex)) as usize, &mut found);
            }
        }
        found.drop_settled(thresholds.noise);
        found.candidates.sort_by(|a, b| b.at_most.total_cmp(&a.at_most));
        found.candidates.truncate(1 + CANDIDATES * chunk.len() / own.len());
        found.candidates.shrink_to_fit();
        found
    };
    let mut all = Excess::default();
    for found in own.par_chunks(CHUNK.min(own.len() / 64 + 1)).map(of_chunk).collect::<Vec<Excess>>() {
        all.kept.extend(found.kept);
        all.changed.extend(found.changed);
        all.candidates.extend(found.candidates);
        all.distance = all.distance.max(found.distance);
    }
    all.drop_settled(thresholds.noise);
    search(0.0).refine(&mut all);
    all
}

fn fingerprint(simplex: &Simplex) -> u64 {
    let mut corners = simplex.0.map(|corner| corner.to_array().map(f64::to_bits));
    corners.sort_unstable();
    BuildHasherDefault::<DefaultHasher>::new().hash_one(corners.as_flattened())
}

impl Excess {
    fn could_be_farther(&self, piece: &Piece, noise: f64) -> bool {
        piece.at_most > noise.max(self.distance * (1.0 + PRECISION))
    }

    fn drop_settled(&mut self, noise: f64) {
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.retain(|piece| self.could_be_farther(piece, noise));
        self.candidates = candidates;
    }
}

struct Search<'a> {
    other: &'a SimplexTree,
    thresholds: Thresholds,
    /// Some point is known to be this far from the other shape.
    known: f64,
    /// The last simplex that was found, which is likely to be near the next point too.
    guess: usize,
    tests: usize,
}

impl Search<'_> {
    fn distance(&mut self, point: DVec3) -> f64 {
        /// A point that is this near, as a share of the noise, lies on the simplex but for rounding.
        const ROUNDING: f64 = 1e-6;
        let precision = Precision {
            zero: ROUNDING * self.thresholds.noise,
            alike: [self.thresholds.tolerance, self.known],
        };
        let nearest = self.other.nearest(point, self.guess, precision);
        (self.guess, self.tests) = (nearest.index, self.tests + nearest.tests);
        nearest.distance
    }

    fn measure(&mut self, corners: Vec<DVec3>) -> Piece {
        let at_middle = self.distance(corners.iter().sum::<DVec3>() / corners.len() as f64);
        let (nearest, simplex) = (self.guess, self.other.simplices[self.guess]);
        let at_most = corners.iter().map(|&corner| simplex.distance_to(corner)).fold(0.0, f64::max);
        // The corner that stands highest over a triangle is the likeliest to be farther from the shape than the middle.
        let elevation = |corner: DVec3| {
            if simplex.corners().len() == 3 { simplex.height_of(corner) } else { simplex.distance_to(corner) }
        };
        let corner = corners
            .iter()
            .copied()
            .max_by(|&a, &b| elevation(a).total_cmp(&elevation(b)))
            .unwrap_or_default();
        let is_worth_trying = elevation(corner) > self.thresholds.noise
            && (at_middle <= self.thresholds.tolerance || at_most > self.known);
        let at_least = if is_worth_trying { at_middle.max(self.distance(corner)) } else { at_middle };
        Piece { corners, nearest, at_middle, at_least, at_most }
    }

    /// Cuts a simplex until each piece is near the other shape or far from it, or until `allowance` is spent.
    fn classify(&mut self, simplex: &Simplex, allowance: usize, found: &mut Excess) {
        let Thresholds { tolerance, resolution, noise } = self.thresholds;
        self.tests = 0;
        let mut waiting = VecDeque::from([self.measure(simplex.corners().to_vec())]);
        let (first_changed, mut is_partly_kept) = (found.changed.len(), false);
        while let Some(piece) = waiting.pop_front() {
            found.distance = found.distance.max(piece.at_least);
            let is_spent = self.tests > allowance;
            let is_small = piece.corners.iter().all(|corner| corner.distance(piece.corners[0]) <= resolution);
            let is_far = if is_spent && is_small { piece.at_least } else { piece.at_middle } > tolerance;
            // Once a change has been found here, only its border is left to find.
            let min_length =
                if is_far || found.changed.len() > first_changed { resolution } else { noise.max(tolerance) };
            let is_settled = piece.at_most <= tolerance
                || is_spent
                || (is_far && piece.corners.iter().all(|&corner| self.distance(corner) > tolerance));
            if !is_settled && let Some(halves) = self.halves(&piece, min_length) {
                waiting.extend(halves);
                continue;
            }
            is_partly_kept |= !is_far;
            if is_far {
                let corners = &piece.corners;
                let fan = (0..corners.len().saturating_sub(2).max(1))
                    .map(|k| Simplex::new(&[&corners[..1], &corners[(k + 1).min(corners.len())..]].concat()));
                found.changed.extend(fan);
            }
            if found.could_be_farther(&piece, noise) {
                found.candidates.push(piece);
            }
        }
        if is_partly_kept {
            found.kept.push(*simplex);
        } else {
            found.changed.truncate(first_changed);
            found.changed.push(*simplex);
        }
    }

    /// Branch and bound: always cuts the piece that might have the farthest point.
    fn refine(&mut self, found: &mut Excess) {
        let mut pieces = std::mem::take(&mut found.candidates);
        // The bits of numbers that are not negative are in the same order as the numbers.
        let mut heap: BinaryHeap<(u64, usize)> =
            pieces.iter().map(|piece| piece.at_most.to_bits()).zip(0..).collect();
        while let Some((_, index)) = heap.pop()
            && found.could_be_farther(&pieces[index], self.thresholds.noise)
            && self.tests < REFINING_TESTS
        {
            for half in self.halves(&pieces[index], PRECISION * found.distance).into_iter().flatten() {
                found.distance = found.distance.max(half.at_least);
                heap.push((half.at_most.to_bits(), pieces.len()));
                pieces.push(half);
            }
        }
    }

    /// Cuts a piece by a plane through a side of its nearest simplex, or else in half if it is longer than `min_length`.
    fn halves(&mut self, piece: &Piece, min_length: f64) -> Option<[Piece; 2]> {
        let hull = piece.corners.iter().map(|&corner| Aabb::at(corner)).fold(Aabb::EMPTY, Aabb::union);
        let margin = 0.25 * self.thresholds.noise;
        let reach = |side_plane: &Plane| {
            let heights = piece.corners.iter().map(|&corner| side_plane.height_of(corner));
            heights.clone().fold(0.0, f64::max).min(-heights.fold(0.0, f64::min))
        };
        let side_plane =
            self.other.simplices[piece.nearest].side_planes().max_by(|a, b| reach(a).total_cmp(&reach(b)));
        let across = (hull.size().max_element() > min_length.max(margin))
            .then(|| Plane::through(hull.centre(), DVec3::AXES[hull.size().max_position()]));
        let plane = side_plane.filter(|side_plane| reach(side_plane) > margin).or(across)?;
        let [first, second] = [1.0, -1.0].map(|side| part_on_side(&piece.corners, plane, side));
        (!first.is_empty() && !second.is_empty())
            .then(|| [first, second].map(|corners| self.measure(corners)))
    }
}

/// The part of a point, a segment or a convex polygon that lies on one `side` of a plane. The clipper in
/// `clip` would not do, since it drops whatever has no area.
fn part_on_side(corners: &[DVec3], plane: Plane, side: f64) -> Vec<DVec3> {
    let mut kept = Vec::new();
    for [from, to] in sides(corners) {
        let [start, end] = [from, to].map(|point| side * plane.height_of(point));
        kept.extend((start >= 0.0).then_some(from));
        let is_repeat = corners.len() == 2 && from == corners[1];
        kept.extend((start * end < 0.0 && !is_repeat).then(|| from.lerp(to, start / (start - end))));
    }
    kept
}
