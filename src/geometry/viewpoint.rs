//! A surface as one instance of it is seen: which edges outline it, and which way its faces turn.

use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::bvh::BvhNode;
use super::clusters::Leaf;
use super::edge_kind::{CREASE_COSINE, EdgeKind, SizeClass};
use super::solid_soup::EdgeRole;
use super::surface::Surface;

#[derive(Clone, Copy)]
pub(crate) struct Viewpoint<'a> {
    surface: &'a Surface,
    /// The eye in the mesh's coordinates, at infinity for a parallel view. A face's plane is positive there
    /// if the eye sees its front, whatever mirroring or stretching comes afterwards.
    eye: DVec4,
    /// The inverse transpose of the transform to the world, up to a positive factor.
    normal_matrix: DMat3,
    keeps_angles: bool,
    /// Networks of creases that are smaller than this are left out of the outline.
    smallest: SizeClass,
    /// Whether the tangent edges of a solid are part of the outline.
    shows_tangent_edges: bool,
}

impl Surface {
    pub(crate) fn seen_from(&self, to_world: &DMat4, t1: &DMat4) -> Viewpoint<'_> {
        // The eye is the one point whose x, y and w in clip space are all zero.
        let rows = [0, 1, 3].map(|row| t1.row(row));
        let minor = |keep: fn(DVec4) -> DVec3| keep(rows[0]).dot(keep(rows[1]).cross(keep(rows[2])));
        let eye = DVec4::new(minor(DVec4::yzw), -minor(DVec4::xzw), minor(DVec4::xyw), -minor(DVec4::xyz));
        let eye = if t1.row(2).dot(eye) > 0.0 { -eye } else { eye };

        // The cofactors are the inverse transpose times the determinant, and exist for any matrix.
        let linear = DMat3::from_mat4(*to_world);
        let unit =
            [0, 1, 2].map(|column| linear.col(column).length()).into_iter().fold(f64::MIN_POSITIVE, f64::max);
        let [x, y, z] = [0, 1, 2].map(|column| linear.col(column) / unit);
        let normal_matrix = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * x.dot(y.cross(z)).signum();
        let keeps_angles = (normal_matrix.transpose() * normal_matrix).abs_diff_eq(DMat3::IDENTITY, 1e-6);
        Viewpoint {
            surface: self,
            eye,
            normal_matrix,
            keeps_angles,
            smallest: SizeClass::of(0.0),
            shows_tangent_edges: false,
        }
    }
}

impl<'a> Viewpoint<'a> {
    /// Leaves out each network of creases that spans less than a `fraction` of the mesh.
    pub(crate) fn without_creases_under(self, fraction: f64) -> Self {
        Self { smallest: SizeClass::of(fraction), ..self }
    }

    pub(crate) fn with_tangent_edges(self) -> Self {
        Self { shows_tangent_edges: true, ..self }
    }

    /// Whether an edge is a silhouette, a crease or a boundary.
    #[inline(always)]
    pub(crate) fn is_outline(&self, edge: usize) -> bool {
        self.is_in_outline(self.surface.edge_kinds[edge])
            || (self.shows_tangent_edges && self.surface.edge_roles[edge] == EdgeRole::Tangent)
    }

    /// Whether it is certain that no edge under `node` is part of the outline.
    #[inline]
    pub(crate) fn has_no_outline(&self, node: &BvhNode<Leaf>) -> bool {
        let normal_bounds = &self.surface.normal_bounds[node.index()];
        self.keeps_angles
            && !self.shows_tangent_edges
            && normal_bounds.largest_line.is_none_or(|largest| largest > self.smallest)
            && normal_bounds.all_turn_one_way(&node.hull, self.eye)
    }

    /// The ends of the lines that are part of the outline, but are not edges of the mesh.
    pub(crate) fn virtual_edges(&self) -> impl Iterator<Item = [u32; 2]> {
        self.surface.virtual_edges.iter().filter(|edge| self.is_in_outline(edge.kind)).map(|edge| edge.ends)
    }

    #[inline(always)]
    fn is_in_outline(&self, kind: EdgeKind) -> bool {
        match kind {
            EdgeKind::Pair { facets, same_winding, is_crease, size_class } => {
                let faces_eye = |facet: u32| self.surface.facets.planes[facet as usize].dot(self.eye) > 0.0;
                let is_silhouette = (faces_eye(facets[0]) == faces_eye(facets[1])) != same_winding;
                let is_crease = if self.keeps_angles || self.surface.is_of_solid() {
                    is_crease
                } else {
                    self.is_crease_in_world(facets, same_winding)
                };
                is_silhouette | (is_crease & (size_class <= self.smallest))
            }
            EdgeKind::Sliver | EdgeKind::Divided => false,
            EdgeKind::Loose | EdgeKind::Boundary { .. } | EdgeKind::NonManifold => true,
        }
    }

    /// The unit normal in the world of the side of a triangle's face that the eye sees.
    #[inline]
    pub(crate) fn normal_of(&self, triangle: usize) -> DVec3 {
        self.normal_of_plane(self.plane_of(triangle))
    }

    /// As [`Self::normal_of`], for any plane in the mesh's coordinates that has a unit normal.
    #[inline]
    pub(crate) fn normal_of_plane(&self, plane: DVec4) -> DVec3 {
        self.world_normal(plane.xyz()) * plane.dot(self.eye).signum()
    }

    /// Whether the eye sees a triangle's corners run anticlockwise in the mesh's coordinates.
    #[inline]
    pub(crate) fn sees_front_of(&self, triangle: usize) -> bool {
        self.plane_of(triangle).dot(self.eye) > 0.0
    }

    /// Prepares to light the corners of triangles from the direction `to_light` in the world.
    pub(crate) fn smooth_light(&self, to_light: DVec3) -> SmoothLight<'a> {
        SmoothLight {
            surface: self.surface,
            eye: self.eye,
            to_light: self.normal_matrix.transpose() * to_light,
            stretch: (!self.keeps_angles).then_some(self.normal_matrix),
        }
    }

    #[inline]
    fn plane_of(&self, triangle: usize) -> DVec4 {
        self.surface.facets.planes[self.surface.face_of[triangle] as usize]
    }

    fn is_crease_in_world(&self, facets: [u32; 2], same_winding: bool) -> bool {
        let [a, b] = facets.map(|facet| self.world_normal(self.surface.facets.normal(facet)));
        a.dot(if same_winding { b } else { -b }) < CREASE_COSINE
    }

    #[inline]
    fn world_normal(&self, normal: DVec3) -> DVec3 {
        let normal = self.normal_matrix * normal;
        if self.keeps_angles { normal } else { normal.normalize_or_zero() }
    }
}

/// A light, carried into a mesh's coordinates so that no normal has to be carried out of them.
pub(crate) struct SmoothLight<'a> {
    surface: &'a Surface,
    eye: DVec4,
    to_light: DVec3,
    /// The normal matrix, if it changes the lengths of normals.
    stretch: Option<DMat3>,
}

impl SmoothLight<'_> {
    /// At each corner of a triangle, the cosine between the light and the normal of the side that the eye sees.
    /// The side is found from the corners' positions, since reading the face's plane would miss the cache.
    #[inline]
    pub(crate) fn cosines(&self, triangle: usize, [a, b, c]: [DVec3; 3], vertices: &[DVec4]) -> [f64; 3] {
        let [first, second, third] = self.surface.corner_normals(vertices)[triangle];
        let across = (b - a).cross(c - a);
        let side = (across.dot(self.eye.xyz() - a * self.eye.w) * across.dot(first.get())).signum();
        let cosine = |normal: DVec3| match self.stretch {
            None => side * normal.dot(self.to_light),
            Some(matrix) => {
                side * normal.dot(self.to_light) / (matrix * normal).length().max(f64::MIN_POSITIVE)
            }
        };
        [cosine(first.get()), cosine(second.get()), cosine(third.get())]
    }

    /// As [`Self::cosines`], for the triangle's own normal. That needs nothing but its corners.
    #[inline]
    pub(crate) fn flat_cosine(&self, [a, b, c]: [DVec3; 3]) -> f64 {
        let across = (b - a).cross(c - a);
        let length = self.stretch.map_or(across, |matrix| matrix * across).length_squared().sqrt();
        across.dot(self.eye.xyz() - a * self.eye.w).signum() * across.dot(self.to_light)
            / length.max(f64::MIN_POSITIVE)
    }
}
