//! Boundary representations (B-reps): solids as CAD programs keep them, and their tessellation.
//!
//! A face is part of a surface, bounded by loops of edges, and an edge is part of a curve. Each edge is
//! sampled once, and its two faces share those points, so the mesh of a closed solid is closed too.

mod axes;
mod curve;
mod delaunay;
mod domain;
mod face_mesh;
mod grid;
mod region;
mod solid;
mod spline;
mod spline_surface;
mod surface;
mod sweep;
mod tessellation;
mod tolerance;
mod trim;

use glam::DVec3;
use rustc_hash::FxHashMap;

pub(crate) use axes::Axes;
pub(crate) use curve::{BoundedCurve, Curve};
pub(crate) use face_mesh::{Triangle, unpaired};
pub(crate) use solid::Solid;
pub(crate) use spline::{MAX_DEGREE, Spline};
pub(crate) use spline_surface::SplineSurface;
pub(crate) use surface::ParametricSurface;
pub(crate) use tessellation::Meter;

use crate::color::Rgb;

#[derive(Debug, Default)]
pub(crate) struct Brep {
    pub(crate) vertices: Vec<DVec3>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) faces: Vec<Face>,
}

#[derive(Debug)]
pub(crate) struct Edge {
    /// Indices of the vertices at the curve's start and end.
    pub(crate) ends: [u32; 2],
    pub(crate) curve: BoundedCurve,
}

/// One use of an edge in a loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coedge {
    pub(crate) edge: usize,
    pub(crate) is_forward: bool,
}

#[derive(Debug)]
pub(crate) struct Face {
    /// Seen from the front of the surface, the face lies on the left of each loop.
    pub(crate) loops: Vec<Vec<Coedge>>,
    pub(crate) geometry: FaceGeometry,
    /// Whether the outside of the solid is at the back of the surface.
    pub(crate) is_reversed: bool,
    pub(crate) color: Option<Rgb>,
}

#[derive(Debug)]
pub(crate) enum FaceGeometry {
    Surface(ParametricSurface),
    /// The face came already tessellated. Its corners are vertices of the B-rep.
    Triangles(Vec<Triangle>),
    /// The surface could not be read, for this reason. The face has only its edges.
    Unknown(String),
}

impl Brep {
    /// The vertices at which a coedge starts and ends.
    pub(crate) fn ends_of(&self, Coedge { edge, is_forward }: Coedge) -> [u32; 2] {
        let [start, end] = self.edges[edge].ends;
        if is_forward { [start, end] } else { [end, start] }
    }

    /// Puts the coedges of a loop end to end, since some files list them in no order.
    pub(crate) fn chain(&self, coedges: &mut [Coedge]) {
        /// The search goes no farther ahead than this, so that a long broken loop cannot take quadratic time.
        const MAX_LOOKAHEAD: usize = 1000;
        for next in 1..coedges.len() {
            let end = self.ends_of(coedges[next - 1])[1];
            let mut candidates = coedges[next..].iter().take(MAX_LOOKAHEAD);
            if let Some(offset) = candidates.position(|&coedge| self.ends_of(coedge)[0] == end) {
                coedges[next..=next + offset].rotate_right(1);
            }
        }
    }

    /// The loops that a face has once its seams are taken out, or `None` if it has no seam.
    fn loops_without_seams(&self, face: &Face) -> Option<Vec<Vec<Coedge>>> {
        let mut uses: FxHashMap<usize, usize> = FxHashMap::default();
        face.loops.iter().flatten().for_each(|coedge| *uses.entry(coedge.edge).or_default() += 1);
        let mut kept: Vec<Coedge> = face.loops.concat();
        kept.retain(|coedge| uses[&coedge.edge] == 1);
        self.chain(&mut kept);
        let loops = kept.chunk_by(|&last, &next| self.ends_of(last)[1] == self.ends_of(next)[0]);
        (kept.len() < uses.len()).then(|| loops.map(Vec::from).collect())
    }
}

/// Turns a loop round, so that it has its face on the other side.
pub(crate) fn reverse_loop(coedges: &mut [Coedge]) {
    coedges.reverse();
    for coedge in coedges {
        coedge.is_forward = !coedge.is_forward;
    }
}
