//! How faces meet along a line, which decides whether that line is part of the outline.

use glam::DVec3;

use super::facets::Facets;
use super::solid_soup::EdgeRole;

/// Slightly less than the cosine of 30 degrees, so that a fold of exactly 30 is smooth at every edge.
pub(super) const CREASE_COSINE: f64 = 0.866_025_403;

/// How much smaller something is than its mesh, in quarters of an octave. A greater class is smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SizeClass(u8);

impl SizeClass {
    pub(super) const WHOLE: Self = Self(0);

    /// The class of something that spans a `fraction` of the mesh.
    pub(super) fn of(fraction: f64) -> Self {
        Self((-4.0 * libm::log2(fraction)) as u8)
    }
}

/// The facets that meet at an edge. Faces without area are not counted.
#[derive(Clone, Copy, Debug)]
pub(super) enum EdgeKind {
    /// A line that belongs to no face.
    Loose,
    /// An edge that belongs only to faces without area.
    Sliver,
    /// An edge split by T-junctions. [`VirtualEdge`]s, or the other faces' edges, stand for its parts.
    Divided,
    /// An edge of one face. `forward` says that the face runs from the edge's lower vertex to its higher.
    Boundary {
        facet: u32,
        forward: bool,
    },
    /// An edge of two faces. `same_winding` says that they are wound the same way round.
    Pair {
        facets: [u32; 2],
        same_winding: bool,
        is_crease: bool,
        /// The size of the network of creases that the edge belongs to.
        size_class: SizeClass,
    },
    NonManifold,
}

/// A line that is no edge of the mesh, yet may be in its outline: a diagonal, or part of a divided edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct VirtualEdge {
    pub(super) ends: [u32; 2],
    pub(super) kind: EdgeKind,
}

impl EdgeKind {
    /// The kind of an edge in the mesh of a solid, where its `role` says whether it is a crease.
    pub(super) fn in_role(self, role: EdgeRole) -> Self {
        match self {
            Self::Pair { facets, same_winding, size_class, .. } => {
                Self::Pair { facets, same_winding, is_crease: role == EdgeRole::Sharp, size_class }
            }
            _ if role == EdgeRole::Sharp => Self::Loose,
            _ => Self::Sliver,
        }
    }

    /// The kind that the edge becomes when one more facet meets it.
    pub(super) fn with_facet(self, facet: u32, forward: bool, facets: &Facets) -> Self {
        let normal = facets.normal(facet);
        match self {
            Self::Loose if normal == DVec3::ZERO => Self::Sliver,
            _ if normal == DVec3::ZERO => self,
            Self::Loose | Self::Sliver => Self::Boundary { facet, forward },
            // Faces wound the same way round run along their shared edge in opposite directions.
            Self::Boundary { facet: first, forward: other } => {
                let same_winding = forward != other;
                let cosine = normal.dot(facets.normal(first));
                Self::Pair {
                    facets: [first, facet],
                    same_winding,
                    is_crease: if same_winding { cosine } else { -cosine } < CREASE_COSINE,
                    size_class: SizeClass::WHOLE,
                }
            }
            Self::Pair { .. } | Self::NonManifold | Self::Divided => Self::NonManifold,
        }
    }
}
