//! Every move of the tool. Which of them are the work is known only when the file has ended.

use glam::DVec3;

use crate::geometry::EllipticArc;
use crate::import::linework::Linework;

/// A slicer names a few dozen. Beyond this many, a new name is no new feature.
const MOST_FEATURES: usize = 64;
/// Heights that are closer than this, in millimetres, are one layer.
const THINNEST_LAYER: f64 = 0.02;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Travel,
    Feed,
    Extrusion,
}

/// There are millions, so each keeps only its end.
struct Stop {
    to: DVec3,
    purpose: Purpose,
    feature: Option<u8>,
    is_arc: bool,
    starts_layer: bool,
}

pub(super) struct Move<'a> {
    pub(super) ends: [DVec3; 2],
    arc: Option<&'a EllipticArc>,
    /// If the file extrudes, the moves that do are its work; otherwise those at the feed rate.
    pub(super) is_work: bool,
    /// An index of [`Toolpath::features`].
    pub(super) feature: Option<u8>,
    starts_layer: bool,
}

impl Move<'_> {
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
    /// As the slicer names them.
    pub(super) features: Vec<String>,
    stops: Vec<Stop>,
    arcs: Vec<EllipticArc>,
    feature: Option<u8>,
    is_new_layer: bool,
    extrudes: bool,
}

impl Toolpath {
    #[inline]
    pub(super) fn line_to(&mut self, to: DVec3, purpose: Purpose) {
        if to != self.position {
            self.stop_at(to, purpose, None);
        }
    }

    pub(super) fn arc_to(&mut self, to: DVec3, arc: EllipticArc, purpose: Purpose) {
        self.stop_at(to, purpose, Some(arc));
    }

    #[inline]
    fn stop_at(&mut self, to: DVec3, purpose: Purpose, arc: Option<EllipticArc>) {
        let starts_layer = std::mem::take(&mut self.is_new_layer);
        self.stops.push(Stop { to, purpose, feature: self.feature, is_arc: arc.is_some(), starts_layer });
        self.arcs.extend(arc);
        self.extrudes |= purpose == Purpose::Extrusion;
        self.position = to;
    }

    pub(super) fn start_layer(&mut self) {
        self.is_new_layer = true;
    }

    pub(super) fn start_feature(&mut self, name: &str) {
        let index = self.features.iter().position(|known| known == name).unwrap_or(self.features.len());
        if index == self.features.len() && index < MOST_FEATURES {
            self.features.push(name.to_owned());
        }
        self.feature = (index < MOST_FEATURES).then_some(index as u8);
    }

    pub(super) fn moves(&self) -> impl Iterator<Item = Move<'_>> {
        let work = if self.extrudes { Purpose::Extrusion } else { Purpose::Feed };
        let (mut from, mut arcs) = (DVec3::ZERO, self.arcs.iter());
        self.stops.iter().map(move |&Stop { to, purpose, feature, is_arc, starts_layer }| Move {
            ends: [std::mem::replace(&mut from, to), to],
            arc: if is_arc { arcs.next() } else { None },
            is_work: purpose == work,
            feature,
            starts_layer,
        })
    }

    /// The top of each layer, lowest first. A spiral has no level moves, so where the slicer marks its
    /// layers, those count; otherwise each height at which the tool works level is one.
    pub(super) fn layers(&self) -> Vec<f64> {
        let is_marked = self.stops.iter().any(|stop| stop.starts_layer);
        let (mut tops, mut top) = (Vec::new(), None);
        for step in self.moves() {
            let [from, to] = step.ends.map(|end| end.z);
            if step.starts_layer {
                // What comes before the first mark only primes the nozzle.
                tops.extend(top.replace(f64::NEG_INFINITY));
            }
            if step.is_work {
                top = top.or((!is_marked).then_some(to)).map(|top| top.max(to));
                tops.extend((!is_marked && from == to && tops.last() != Some(&to)).then_some(to));
            }
        }
        tops.extend(top);
        tops.retain(|top| top.is_finite());
        tops.sort_by(|a, b| b.total_cmp(a));
        tops.dedup_by(|lower, kept| *kept - *lower < THINNEST_LAYER);
        tops.reverse();
        tops
    }
}
