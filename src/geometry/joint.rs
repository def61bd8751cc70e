//! How faces meet along a line, which decides whether that line is part of the outline.

use glam::DVec3;

use super::facets::Facets;

/// The cosine of 30 degrees, less a hair so that a fold of exactly 30 is smooth at every edge.
pub(super) const CREASE_COSINE: f64 = 0.866_025_403;

/// How much smaller something is than its mesh, in quarters of an octave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Smallness(u8);

impl Smallness {
    pub(super) const WHOLE: Self = Self(0);

    /// For a `share` of the mesh's size.
    pub(super) fn of(share: f64) -> Self {
        Self((-4.0 * libm::log2(share)) as u8)
    }
}

/// The facets that meet at an edge. Faces without area are not counted.
#[derive(Clone, Copy, Debug)]
pub(super) enum Joint {
    /// A line that belongs to no face.
    Loose,
    /// Only faces without area have it.
    Sliver,
    /// Other faces meet it part by part, and [`Seam`]s or their own edges stand for it.
    Divided,
    /// `forward` says that the facet runs along it from its lesser vertex to its greater.
    Boundary {
        facet: u32,
        forward: bool,
    },
    /// `agree` says that the two are wound the same way round.
    Pair {
        facets: [u32; 2],
        agree: bool,
        is_crease: bool,
        /// Of the network of creases that it is a part of.
        smallness: Smallness,
    },
    NonManifold,
}

/// A line that is no edge of the mesh, yet may be part of its outline.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seam {
    pub(super) ends: [u32; 2],
    pub(super) joint: Joint,
}

impl Joint {
    /// With one more facet.
    pub(super) fn and(self, facet: u32, forward: bool, facets: &Facets) -> Self {
        let normal = facets.normal(facet);
        match self {
            Self::Loose if normal == DVec3::ZERO => Self::Sliver,
            _ if normal == DVec3::ZERO => self,
            Self::Loose | Self::Sliver => Self::Boundary { facet, forward },
            // Faces wound the same way round run along their shared edge in opposite directions.
            Self::Boundary { facet: first, forward: other } => {
                let (agree, cosine) = (forward != other, normal.dot(facets.normal(first)));
                Self::Pair {
                    facets: [first, facet],
                    agree,
                    is_crease: if agree { cosine } else { -cosine } < CREASE_COSINE,
                    smallness: Smallness::WHOLE,
                }
            }
            Self::Pair { .. } | Self::NonManifold | Self::Divided => Self::NonManifold,
        }
    }
}
