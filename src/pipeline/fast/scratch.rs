//! The memory that one thread of the fast path works in.

use glam::DVec3;

use crate::device::Chord;
use crate::geometry::{MAX_ELEMENTS, MAX_VERTICES};
use crate::raster::LineLanes;

pub(crate) struct Scratch {
    pub(in crate::pipeline) lines: LineLanes,
    pub(super) outcodes: [i32; MAX_VERTICES],
    /// The edges that have dots to be drawn, and the indices of those that need interpolation.
    pub(super) drawn: Sieve<[u8; 2]>,
    pub(super) cut: Sieve<u16>,
    pub(super) chords: Vec<Chord>,
    pub(super) on_device: Vec<DVec3>,
}

impl Scratch {
    pub(in crate::pipeline) fn new() -> Box<Self> {
        let (drawn, cut) = (Sieve([[0; 2]; EDGE_SLOTS]), Sieve([0; EDGE_SLOTS]));
        Box::new(Self {
            lines: LineLanes::new(),
            outcodes: [0; MAX_VERTICES],
            drawn,
            cut,
            chords: Vec::new(),
            on_device: Vec::new(),
        })
    }
}

const EDGE_SLOTS: usize = MAX_ELEMENTS.next_power_of_two();

/// A list that keeps some of what it is offered.
pub(super) struct Sieve<Edge>(pub(super) [Edge; EDGE_SLOTS]);

impl<Edge> Sieve<Edge> {
    /// Always writes, and then counts or not: whether an edge is wanted is too random for a branch.
    #[inline(always)]
    pub(super) fn push_if(&mut self, count: &mut usize, edge: Edge, is_wanted: bool) {
        self.0[*count % EDGE_SLOTS] = edge;
        *count += usize::from(is_wanted);
    }
}
