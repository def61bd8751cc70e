//! For each branch of a mesh's edges, enough to tell that none of them is part of the outline.
//!
//! An edge is a silhouette only if one of its faces turns to the eye and the other away. If the normals
//! of a branch lie in a small box, then from most places they all turn the same way.

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::aabb::Aabb;
use super::clusters::Clusters;
use super::facets::Facets;
use super::joint::{Joint, Smallness};

#[derive(Clone, Copy, Debug)]
pub(super) struct Smoothness {
    normals: Aabb,
    /// Of the largest crease, or whole if some edge may show from anywhere.
    pub(super) largest_line: Option<Smallness>,
}

impl Smoothness {
    const NO_EDGES: Self = Self { normals: Aabb::EMPTY, largest_line: None };

    /// By branch.
    pub(super) fn of_branches(edges: &Clusters<2>, joints: &[Joint], facets: &Facets) -> Vec<Self> {
        let of_joint = |&joint: &Joint| match joint {
            Joint::Pair { facets: pair, agree, is_crease, smallness } => {
                let [a, b] = pair.map(|facet| Aabb::at(facets.planes[facet as usize].xyz()));
                Self {
                    normals: a.union(b),
                    largest_line: if agree { is_crease.then_some(smallness) } else { Some(Smallness::WHOLE) },
                }
            }
            Joint::Sliver | Joint::Divided => Self::NO_EDGES,
            Joint::Loose | Joint::Boundary { .. } | Joint::NonManifold => {
                Self { largest_line: Some(Smallness::WHOLE), ..Self::NO_EDGES }
            }
        };
        edges.tree.summarise(
            |items| joints[items].iter().map(of_joint).fold(Self::NO_EDGES, Self::union),
            Self::union,
        )
    }

    fn union(self, other: Self) -> Self {
        Self {
            normals: self.normals.union(other.normals),
            largest_line: self.largest_line.into_iter().chain(other.largest_line).min(),
        }
    }

    /// For faces that pass through `hull`, by interval arithmetic on `normal . (eye - point)`.
    #[inline]
    pub(super) fn all_turn_one_way(&self, hull: &Aabb, eye: DVec4) -> bool {
        /// A face that counts as planar may miss its own edge by a little.
        const DOUBT: f64 = 1e-3;
        let (to_eye, spread) = (eye.xyz() - hull.centre() * eye.w, hull.size() * 0.5 * eye.w.abs());
        let (normal, wobble) = (self.normals.centre(), self.normals.size() * 0.5 + DVec3::splat(DOUBT));
        normal.dot(to_eye).abs() > normal.abs().dot(spread) + wobble.dot(to_eye.abs() + spread)
    }
}
