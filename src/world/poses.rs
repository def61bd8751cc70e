//! A world with all its moments side by side, standing still, for a camera to be fitted to.
//!
//! Two kinds of hull are too loose to fit to: that of an animated node, which may turn any way, and
//! that of a long run of turned copies, which is a box of boxes of boxes. Here each gives way to a
//! group of separate, still copies, whose hull is tight, and flat if they are.

use std::sync::Arc;

use glam::DMat4;
use rustc_hash::{FxHashMap, FxHashSet};

use super::keyframes::Keyframes;
use super::node::{Node, Parts};
use super::repeat::Repeat;

/// About how many nodes all the poses may have together.
const BUDGET: usize = 200_000;
const MIN_MOMENTS_PER_NODE: usize = 16;
const MAX_MOMENTS_PER_NODE: usize = 2048;
/// Nested keyframes of different lengths are followed for at most this many loops of the longest.
const MAX_LOOPS: u32 = 12;
/// A long run is sampled by this many copies at each end, and four times as many in between. Copies
/// reach farthest at an end, or else come round to the same places again and again.
const END_COPIES: u64 = 256;

pub(super) fn all_poses(root: &Arc<Node>) -> Arc<Node> {
    let max_moments =
        (BUDGET / loose_nodes(root).len().max(1)).clamp(MIN_MOMENTS_PER_NODE, MAX_MOMENTS_PER_NODE);
    PoseBuilder { max_moments, cache: FxHashMap::default() }.still(root, None)
}

/// The root and each node with a loose hull, once however often it is used.
fn loose_nodes(root: &Node) -> Vec<&Node> {
    let (mut found, mut seen, mut next) = (vec![root], FxHashSet::default(), 0);
    while let Some(&node) = found.get(next) {
        let loose = node.parts.children.iter().filter(|child| child.has_loose_hull);
        found.extend(loose.filter(|child| seen.insert(Arc::as_ptr(child))).map(Arc::as_ref));
        next += 1;
    }
    found
}

struct PoseBuilder {
    max_moments: usize,
    /// Keyed by the node and the bits of the time.
    cache: FxHashMap<(*const Node, Option<u64>), Arc<Node>>,
}

impl PoseBuilder {
    /// A still copy of `node` at `time`, or at all times. The outermost animated node picks the moments.
    fn still(&mut self, node: &Arc<Node>, time: Option<f64>) -> Arc<Node> {
        let pose = (Arc::as_ptr(node), time.map(f64::to_bits));
        if !node.has_loose_hull {
            return Arc::clone(node);
        }
        if let Some(done) = self.cache.get(&pose) {
            return Arc::clone(done);
        }
        let times: Vec<Option<f64>> = match (time, &node.parts.keyframes) {
            (None, Some(own)) => self.moments_of(node, own).into_iter().map(Some).collect(),
            _ => vec![time],
        };
        let mut copy_at = |time: Option<f64>| {
            let children = node.parts.children.iter().map(|child| self.still(child, time)).collect();
            let transform = node.matrix(time.unwrap_or(0.0));
            Node::new(Parts { transform, keyframes: None, repeat: None, children, ..node.parts.clone() })
        };
        let still =
            repeated(Node::group(times.into_iter().map(&mut copy_at).collect()), node.parts.repeat.as_ref());
        self.cache.insert(pose, Arc::clone(&still));
        still
    }

    fn moments_of(&self, node: &Node, own: &Keyframes) -> Vec<f64> {
        let tracks: Vec<&Keyframes> =
            loose_nodes(node).into_iter().filter_map(|node| node.parts.keyframes.as_ref()).collect();
        let is_whole = |loops: f64| !loops.is_finite() || (loops - loops.round()).abs() < 1e-6;
        let mut spans = (1..=MAX_LOOPS).map(|loops| node.duration * f64::from(loops));
        let period = spans.find(|span| tracks.iter().all(|track| is_whole(span / track.duration())));
        let period = period.unwrap_or(node.duration * f64::from(MAX_LOOPS));

        let mut moments: Vec<f64> = Vec::new();
        for track in &tracks {
            let within_loop = track.moments(tracks.len() > 1);
            let loops = (period / track.duration()).ceil().max(1.0);
            let starts = (0..(loops as usize).clamp(1, MAX_MOMENTS_PER_NODE))
                .step_by(1 + within_loop.len() * tracks.len() / BUDGET);
            moments.extend(starts.flat_map(|start| {
                within_loop.iter().map(move |time| start as f64 * track.duration() + time)
            }));
        }
        moments.sort_by(f64::total_cmp);
        moments.dedup();
        let stride = moments.len().div_ceil(self.max_moments);
        let key_times = if stride > 1 { own.times().collect() } else { Vec::new() };
        moments.into_iter().step_by(stride).chain(key_times).collect()
    }
}

fn repeated(content: Arc<Node>, repeat: Option<&Repeat>) -> Arc<Node> {
    let Some(repeat) = repeat else { return content };
    if !repeat.has_loose_hulls() {
        let repeat = Some(repeat.clone());
        return Node::new(Parts { repeat, children: vec![content], ..Parts::default() });
    }
    let ends = (0..END_COPIES).flat_map(|copy| [copy, repeat.count - 1 - copy]);
    // Take one copy from each equal share of the run, jittered so as not to fall in step with any rotation.
    let shares = 4 * END_COPIES;
    let jittered = |share: u64| share as f64 + ((share * share) as f64 * JITTER).fract();
    let between = (0..shares).map(|share| (jittered(share) / shares as f64 * repeat.count as f64) as u64);
    let copy = |index: u64| {
        let transform = power(repeat.step, index);
        Node::new(Parts { transform, children: vec![Arc::clone(&content)], ..Parts::default() })
    };
    Node::group(ends.chain(between).map(copy).collect())
}

/// The seed of the jitter. Any number that is far from a simple fraction would do.
const JITTER: f64 = std::f64::consts::SQRT_2;

fn power(matrix: DMat4, exponent: u64) -> DMat4 {
    if exponent == 0 {
        return DMat4::IDENTITY;
    }
    let half = power(matrix, exponent / 2);
    if exponent % 2 == 1 { half * half * matrix } else { half * half }
}
