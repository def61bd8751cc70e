//! A world with all its moments side by side, standing still, for a camera to be fitted to.
//!
//! Two kinds of hull are too loose to fit to: that of an animated node, which may turn any way, and
//! that of a long run of turned copies, which is a box of boxes of boxes. Here each gives way to a
//! group of plain copies, whose hull is tight, and flat if they are.

use std::sync::Arc;

use glam::DMat4;
use rustc_hash::{FxHashMap, FxHashSet};

use super::keyframes::Keyframes;
use super::node::{Node, Parts};
use super::repeat::Repeat;

/// About how many nodes all the poses may have together, and the least and the most moments that one node has.
const BUDGET: usize = 200_000;
const LEAST_MOMENTS: usize = 16;
const MOST_MOMENTS: usize = 2048;
/// Nested keyframes of different lengths are followed through so many loops of the longest, at most.
const MOST_LOOPS: u32 = 12;
/// Of a long run, so many copies are taken at each end, and four times as many in between. Copies
/// reach farthest at an end, or else come round to the same places again and again.
const END_COPIES: u64 = 256;

pub(super) fn all_poses(root: &Arc<Node>) -> Arc<Node> {
    let moments = (BUDGET / loose_nodes(root).len().max(1)).clamp(LEAST_MOMENTS, MOST_MOMENTS);
    Poser { moments, made: FxHashMap::default() }.still(root, None)
}

/// Each once, however often it is used.
fn loose_nodes(root: &Node) -> Vec<&Node> {
    let (mut found, mut seen, mut next) = (vec![root], FxHashSet::default(), 0);
    while let Some(&node) = found.get(next) {
        let children = node
            .parts
            .children
            .iter()
            .filter(|child| child.has_loose_hull && seen.insert(Arc::as_ptr(child)));
        found.extend(children.map(Arc::as_ref));
        next += 1;
    }
    found
}

#[derive(PartialEq, Eq, Hash)]
struct Pose {
    node: *const Node,
    time_bits: Option<u64>,
}

struct Poser {
    /// The most for one node.
    moments: usize,
    made: FxHashMap<Pose, Arc<Node>>,
}

impl Poser {
    /// `node` at `time`, or with none at all times. The outermost animated node picks the moments for all within it.
    fn still(&mut self, node: &Arc<Node>, time: Option<f64>) -> Arc<Node> {
        let pose = Pose { node: Arc::as_ptr(node), time_bits: time.map(f64::to_bits) };
        if let Some(done) = if node.has_loose_hull { self.made.get(&pose) } else { Some(node) } {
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
        self.made.insert(pose, Arc::clone(&still));
        still
    }

    fn moments_of(&self, node: &Node, own: &Keyframes) -> Vec<f64> {
        let tracks: Vec<&Keyframes> =
            loose_nodes(node).into_iter().filter_map(|node| node.parts.keyframes.as_ref()).collect();
        let is_whole = |loops: f64| !loops.is_finite() || (loops - loops.round()).abs() < 1e-6;
        let mut spans = (1..=MOST_LOOPS).map(|loops| node.duration * f64::from(loops));
        let period = spans.find(|span| tracks.iter().all(|track| is_whole(span / track.duration())));
        let period = period.unwrap_or(node.duration * f64::from(MOST_LOOPS));

        let mut moments: Vec<f64> = Vec::new();
        for track in &tracks {
            let (within_loop, loops) =
                (track.moments(tracks.len() > 1), (period / track.duration()).ceil().max(1.0));
            let starts = (0..(loops as usize).clamp(1, MOST_MOMENTS))
                .step_by(1 + within_loop.len() * tracks.len() / BUDGET);
            moments.extend(starts.flat_map(|start| {
                within_loop.iter().map(move |time| start as f64 * track.duration() + time)
            }));
        }
        moments.sort_by(f64::total_cmp);
        moments.dedup();
        let stride = moments.len().div_ceil(self.moments);
        moments.into_iter().step_by(stride).chain(own.times().filter(|_| stride > 1)).collect()
    }
}

fn repeated(content: Arc<Node>, repeat: Option<&Repeat>) -> Arc<Node> {
    let Some(repeat) = repeat else { return content };
    if !repeat.swells() {
        return Node::new(Parts {
            repeat: Some(repeat.clone()),
            children: vec![content],
            ..Parts::default()
        });
    }
    let ends = (0..END_COPIES).flat_map(|copy| [copy, repeat.count - 1 - copy]);
    // One from each equal share of the run, at a place in it that is in step with no turn.
    let shares = 4 * END_COPIES;
    let between = (0..shares).map(|share| {
        ((share as f64 + ((share * share) as f64 * SCATTER).fract()) / shares as f64 * repeat.count as f64)
            as u64
    });
    let copy = |copy: u64| {
        Node::new(Parts {
            transform: power(repeat.step, copy),
            children: vec![Arc::clone(&content)],
            ..Parts::default()
        })
    };
    Node::group(ends.chain(between).map(copy).collect())
}

/// Any number that is far from a fraction would do.
const SCATTER: f64 = std::f64::consts::SQRT_2;

fn power(matrix: DMat4, exponent: u64) -> DMat4 {
    let Some(half) = (exponent > 0).then(|| power(matrix, exponent / 2)) else { return DMat4::IDENTITY };
    if exponent % 2 == 1 { half * half * matrix } else { half * half }
}
