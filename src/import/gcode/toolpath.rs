//! Every move of the tool. Which moves are work and which are travel is known only at the end of the file.

use glam::DVec3;

use crate::geometry::{Aabb, EllipticArc};
use crate::import::linework::Linework;

/// Slicers name a few dozen features. Moves under any further name belong to no feature.
const MAX_FEATURES: usize = 64;
/// Heights that are closer than this, in millimetres, are one layer.
const MIN_LAYER_HEIGHT: f64 = 0.02;

/// The work of a file is its moves of the last of these kinds that it has. All its other moves are travel.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MoveKind {
    #[default]
    Travel,
    /// A move at the feed rate, with no tool known to be on.
    Feed,
    /// A move at the feed rate while M101 has an extruder running.
    Pumped,
    /// A move at the feed rate with the spindle or the laser on.
    Cut,
    /// A move that drives an extruder forwards.
    Extrusion,
}

/// A stored move. A file has millions, so each keeps only its end.
struct Waypoint {
    to: DVec3,
    kind: MoveKind,
    feature: Option<u8>,
    is_arc: bool,
    starts_layer: bool,
}

pub(super) struct ToolMove<'a> {
    pub(super) ends: [DVec3; 2],
    arc: Option<&'a EllipticArc>,
    pub(super) is_work: bool,
    /// An index of [`Toolpath::features`].
    pub(super) feature: Option<u8>,
    pub(super) starts_layer: bool,
}

impl ToolMove<'_> {
    pub(super) fn hull(&self) -> Aabb {
        match self.arc {
            Some(arc) => Aabb::around(arc.pieces(self.ends).flatten()),
            None => Aabb::at(self.ends[0]).union(Aabb::at(self.ends[1])),
        }
    }

    #[inline]
    pub(super) fn add_to(&self, linework: &mut Linework) {
        match self.arc {
            Some(arc) => linework.arc(arc, self.ends),
            None => linework.line(self.ends[0], self.ends[1]),
        }
    }
}

#[derive(Default)]
pub(super) struct Toolpath {
    pub(super) position: DVec3,
    /// The slicer's names for the features, such as `Skirt`.
    pub(super) features: Vec<String>,
    waypoints: Vec<Waypoint>,
    arcs: Vec<EllipticArc>,
    feature: Option<u8>,
    is_new_layer: bool,
    work: MoveKind,
}

impl Toolpath {
    #[inline]
    pub(super) fn line_to(&mut self, to: DVec3, kind: MoveKind) {
        if to != self.position {
            self.push_waypoint(to, kind, None);
        }
    }

    pub(super) fn arc_to(&mut self, to: DVec3, arc: EllipticArc, kind: MoveKind) {
        self.push_waypoint(to, kind, Some(arc));
    }

    #[inline]
    fn push_waypoint(&mut self, to: DVec3, kind: MoveKind, arc: Option<EllipticArc>) {
        let starts_layer = std::mem::take(&mut self.is_new_layer);
        self.waypoints.push(Waypoint {
            to,
            kind,
            feature: self.feature,
            is_arc: arc.is_some(),
            starts_layer,
        });
        self.arcs.extend(arc);
        self.work = self.work.max(kind);
        self.position = to;
    }

    pub(super) fn start_layer(&mut self) {
        self.is_new_layer = true;
    }

    pub(super) fn start_feature(&mut self, name: &str) {
        let index = self.features.iter().position(|known| known == name).unwrap_or(self.features.len());
        if index == self.features.len() && index < MAX_FEATURES {
            self.features.push(name.to_owned());
        }
        self.feature = (index < MAX_FEATURES).then_some(index as u8);
    }

    pub(super) fn is_print(&self) -> bool {
        matches!(self.work, MoveKind::Pumped | MoveKind::Extrusion)
    }

    pub(super) fn moves(&self) -> impl Iterator<Item = ToolMove<'_>> {
        let work = self.work.max(MoveKind::Feed);
        let mut from = DVec3::ZERO;
        let mut arcs = self.arcs.iter();
        self.waypoints.iter().map(move |&Waypoint { to, kind, feature, is_arc, starts_layer }| ToolMove {
            ends: [std::mem::replace(&mut from, to), to],
            arc: if is_arc { arcs.next() } else { None },
            is_work: kind == work,
            feature,
            starts_layer,
        })
    }

    /// The top of each layer, lowest first. The slicer's layer marks are used if there are any, since a
    /// spiral has no level moves. Otherwise each height with a level working move is a layer.
    pub(super) fn layers(&self) -> Vec<f64> {
        let is_marked = self.waypoints.iter().any(|stop| stop.starts_layer);
        let mut tops = Vec::new();
        let mut top: Option<f64> = None;
        for step in self.moves() {
            let [from, to] = step.ends.map(|end| end.z);
            if step.starts_layer {
                // What comes before the first mark only primes the nozzle.
                tops.extend(top.replace(f64::NEG_INFINITY));
            }
            if step.is_work && (top.is_some() || !is_marked) {
                top = Some(top.unwrap_or(to).max(to));
                if !is_marked && from == to && tops.last() != Some(&to) {
                    tops.push(to);
                }
            }
        }
        tops.extend(top);
        tops.retain(|top| top.is_finite());
        tops.sort_by(|a, b| b.total_cmp(a));
        tops.dedup_by(|lower, kept| *kept - *lower < MIN_LAYER_HEIGHT);
        tops.reverse();
        tops
    }
}
